import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { BUFFERED, type Command, LIT, loadPlayer, picture, RAW, SIDE, WHOLE } from "./player.js";

const WHITE: Command = ["color", 0xffffffff];
const FILL: Command = ["fill"];
const at = (x, y) => y * SIDE + x;
const bytesOf = (maps) => Buffer.concat(Object.values(maps).map((map) => new Uint8Array(map.buffer)));
const coveredArea = ({ color }) => color.reduce((sum, pixel) => sum + (pixel & 255) / 255, 0);

function inkBounds({ color }) {
  const inked = [...color.keys()].filter((i) => color[i] & 255);
  const [xs, ys] = [inked.map((i) => i % SIDE), inked.map((i) => Math.floor(i / SIDE))];
  return { left: Math.min(...xs), right: Math.max(...xs) + 1, top: Math.min(...ys), bottom: Math.max(...ys) + 1 };
}

const real = (min, max) => fc.integer({ min: min * 64, max: max * 64 }).map((n) => n / 64.1);
const command = (name, ...args) => fc.tuple(fc.constant(name), ...args);
const [place, size, height, color] = [real(-40, 170), real(0, 90), fc.nat(65535), fc.nat(0xffffffff)];
const shape = fc.oneof(
  command("lineTo", place, place),
  command("moveTo", place, place),
  command("bezierCurveTo", place, place, place, place, place, place),
  command("arc", place, place, size, real(-7, 7), real(-7, 7)),
  command("roundRect", place, place, size, size, real(0, 30)),
  command("ellipse", place, place, size, size),
);
const setting = fc.oneof(
  command("color", color),
  command("linear", place, place, place, place, color, color),
  command("radial", place, place, size, color, color),
  command("conic", place, place, real(0, 6), color, color),
  command("grain", real(0, 40), size),
  command("dome", height, height),
  command("bevel", height, height, real(0, 20)),
  command("material", color),
  command("opacity", real(0, 2)),
  command("rotate", real(-1, 1)),
  command("scale", real(1, 2), real(1, 2)),
  command("save"),
  command("restore"),
);
const finish = fc.oneof(
  { weight: 4, arbitrary: command("fill", fc.nat(1)) },
  { weight: 4, arbitrary: command("stroke", real(0, 20), fc.nat(2), fc.nat(2)) },
  { weight: 1, arbitrary: command("clip", fc.nat(1)) },
);
const step = fc.tuple(fc.array(setting, { maxLength: 4 }), fc.array(shape, { minLength: 1, maxLength: 5 }), finish);
const scenes = fc
  .tuple(fc.array(step, { minLength: 1, maxLength: 6 }), place, place, size, real(5, 40))
  .map(([steps, x, y, side, fontSize]): Command[] => [
    WHITE,
    ["image", "picture.png", x, y, side, 90 - side],
    ...steps.flatMap(([settings, shapes, end]) => [...settings, ...shapes, end]),
    ["text", "Wg8 é", y, x, fontSize],
    FILL,
  ]);

let player;
beforeAll(async () => void (player = await loadPlayer()));

describe("any scene", () => {
  test("drawn in four parts equals the whole, and stays inside each part", () => {
    fc.assert(
      fc.property(scenes, fc.nat(2), fc.nat(SIDE), fc.nat(SIDE), (scene, mode, x, y) => {
        const [right, below] = [SIDE - x, SIDE - y];
        const parts = [
          [x, y, right, below],
          [0, 0, x, y],
          [0, y, x, below],
          [x, 0, right, y],
        ];
        expect(bytesOf(player.draw(scene, mode, parts)).equals(bytesOf(player.draw(scene, mode)))).toBe(true);
        const corner = player.draw(scene, LIT, [parts[1]]);
        const outside = (value, i) => value !== 0 && (i % SIDE >= x || i >= y * SIDE);
        expect([corner.color, corner.depth, corner.material].some((map) => map.some(outside))).toBe(false);
      }),
      { numRuns: 200 },
    );
  });

  test("has the same pixels through the C runtime", async () => {
    const native = await loadPlayer("native");
    fc.assert(
      fc.property(scenes, fc.nat(2), (scene, mode) =>
        bytesOf(native.draw(scene, mode)).equals(bytesOf(player.draw(scene, mode))),
      ),
      { numRuns: 200 },
    );
  });

  test("allocates nothing when it is drawn again", () => {
    const nextAddresses = () => [16, 1 << 10, 1 << 20].map((bytes) => player.exports.nextAddress(bytes));
    for (const scene of fc.sample(scenes, 30)) {
      player.draw(scene, BUFFERED);
      const before = nextAddresses();
      player.exports.play(scene.length, BUFFERED, ...WHOLE);
      expect(nextAddresses()).toEqual(before);
    }
  });

  test("with absurd numbers ends, and leaves the canvas sound", () => {
    const square: Command[] = [WHITE, ["rect", 10, 10, 20.5, 20], FILL];
    const absurd = fc.constantFrom(NaN, Infinity, -Infinity, 3e38, -1e30, 1e9, -5e6, 1e-30, 0, -1);
    fc.assert(
      fc.property(scenes, fc.array(fc.tuple(fc.nat(), fc.nat(), absurd), { minLength: 4 }), (scene, changes) => {
        const spoiled = structuredClone(scene);
        for (const [which, where, value] of changes) {
          const target = spoiled[which % spoiled.length];
          const index = where % target.length;
          if (typeof target[index] === "number") target[index] = value;
        }
        player.draw(spoiled, LIT);
        expect(coveredArea(player.draw(square))).toBeCloseTo(410, 0);
      }),
      { numRuns: 150 },
    );
  });
});

describe("coverage", () => {
  test("is the area of any triangle", () => {
    const corner = fc.tuple(real(0, SIDE), real(0, SIDE));
    fc.assert(
      fc.property(corner, corner, corner, (a, b, c) => {
        const area = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2;
        const drawn = player.draw([WHITE, ["moveTo", ...a], ["lineTo", ...b], ["lineTo", ...c], FILL]);
        expect(Math.abs(coveredArea(drawn) - area)).toBeLessThan(0.6);
      }),
    );
  });

  test("of a ring that is wider than its radius has no hole", () => {
    const area = coveredArea(player.draw([WHITE, ["ellipse", 64, 64, 12, 12], ["stroke", 50]]));
    expect(area / (Math.PI * 37 ** 2)).toBeCloseTo(1, 2);
  });

  test("of a line with no length is its cap", () => {
    const dot = (cap) => coveredArea(player.draw([WHITE, ["moveTo", 50, 50], ["lineTo", 50, 50], ["stroke", 20, cap]]));
    expect(dot(0)).toBe(0);
    expect(dot(1) / (Math.PI * 100)).toBeCloseTo(1, 2);
    expect(dot(2)).toBe(400);
  });
});

describe("a lit surface", () => {
  test("gets only what the paint names, with emission in alpha", () => {
    const square: Command[] = [["rect", 8, 8, 16, 16], FILL];
    const maps = (...paint) => Object.values(player.draw([...paint, ...square], LIT)).map((map) => map[at(10, 10)]);
    expect(maps(["color", 0xff112233], ["glow", 0x40])).toEqual([0x40112233, 0, 0, 0]);
    expect(maps(["height", 65535])).toEqual([0, 65535, 0, 0]);
    expect(maps(["material", 0xff445566])).toEqual([0, 0, 0xff445566, 0]);
    expect(maps(["height", 51000], ["opacity", 0.2])).toEqual([0, 10200, 0, 0]);
  });

  test("a dome is a paraboloid over the shape", () => {
    const { depth } = player.draw([["dome", 10000, 50000], ["ellipse", 60.5, 60.5, 50, 25], FILL], LIT);
    expect(depth[at(60, 60)]).toBe(50000);
    for (const place of [at(85, 60), at(35, 60), at(75, 70)]) expect(Math.abs(depth[place] - 40000)).toBeLessThan(40);
  });

  test("a bevel follows the distance from the outline, in the canvas's units", () => {
    const expected = (inside) => Math.round(40000 - 32000 * (1 - Math.min(inside / 8, 1)) ** 2);
    const paint: Command[] = [
      ["scale", 2, 2],
      ["bevel", 8000, 40000, 4],
    ];
    const filled = player.draw([...paint, ["rect", 5, 5, 50, 50], FILL], LIT);
    const stroked = player.draw([...paint, ["moveTo", 0, 15], ["lineTo", 60, 15], ["stroke", 20]], LIT);
    for (let i = 0; i < 12; i++) {
      for (const height of [
        filled.depth[at(10 + i, 60)],
        filled.depth[at(60, 109 - i)],
        stroked.depth[at(60, 10 + i)],
      ]) {
        expect(height).toBe(expected(i + 0.5));
      }
    }
  });

  test("with opacities keeps straight colour", () => {
    const square: Command[] = [["rect", 8, 8, 16.5, 16], FILL];
    const { color, depth, opacity } = player.draw([["color", 0xff0000c8], ["height", 30000], ...square], BUFFERED);
    expect([color[at(24, 10)], depth[at(24, 10)]]).toEqual([200, 30000]);
    expect([0, 1, 2].map((map) => opacity[at(24, 10 + map * SIDE)])).toEqual([128, 128, 0]);
    const twice = player.draw([["color", 0x800000ff], ...square, ["color", 0x8000ff00], FILL], BUFFERED);
    expect([twice.color[at(10, 10)], twice.opacity[at(10, 10)]]).toEqual([0xaa55, 192]);
  });
});

describe("an image", () => {
  test("is embedded without loss, and drawn so at its own size", () => {
    const address = player.exports.imageData(player.setText(0, "picture.png"));
    expect(new Uint8Array(player.buffer(), address, picture.data.length)).toEqual(picture.data);
    const { color } = player.draw([["image", "picture.png", 3, 2, 48, 40]]);
    const source = new Uint32Array(picture.data.buffer);
    for (let y = 0; y < 32; y++)
      expect(color.slice(at(3, y + 2), at(51, y + 2))).toEqual(source.slice(y * 48, y * 48 + 48));
  });

  test("is averaged when it shrinks", () => {
    const { color } = player.draw([["image", "picture.png", 0, 0, 1, 5]]);
    expect(color[at(0, 0)]).toBe(0xff5a28c8);
    expect(color[at(0, 2)] & 255).toBeCloseTo(117.5, -0.3);
  });

  test("or a font that is missing is named", () => {
    expect(() => player.draw([["image", "logo.png", 0, 0, 9, 9]])).toThrow(
      'assets folder has no image named "logo.png"',
    );
    expect(() => player.exports.chooseFont(player.setText(0, "picture.png"))).toThrow('no font named "picture.png"');
  });
});

describe("text", () => {
  const write = (...args) => player.draw([WHITE, ["text", ...args], FILL], RAW);
  const width = (text, size = 20) => player.exports.measure(player.setText(0, text), size);

  test("is aligned", () => {
    const [left, centre, right] = [0, 1, 2].map((align) => inkBounds(write("HOH", 64, 60, 20, align)));
    expect(left.left).toBe(65);
    expect(right.right).toBe(63);
    expect(centre.left + centre.right).toBe(128);
    const [base, top, middle, bottom] = [0, 1, 2, 3].map((baseline) => inkBounds(write("H", 9, 60, 22, 0, baseline)));
    expect([base.bottom, top.bottom, middle.top + middle.bottom, bottom.bottom]).toEqual([60, 81, 120, 55]);
  });

  test.each([1, 1.25, 1.5, 2])("has sharp tops and feet at scale %d", (scale) => {
    for (const letter of "Ez") {
      const drawn = player.draw([WHITE, ["scale", scale, scale], ["text", letter, 10, 30.3, 13], FILL]);
      const { left, right, top, bottom } = inkBounds(drawn);
      const middle = (left + right) >> 1;
      expect([drawn.color[at(middle, top)] & 255, drawn.color[at(middle, bottom - 1)] & 255]).toEqual([255, 255]);
    }
  });

  test("that is too long ends in an ellipsis", () => {
    const room = width("Thresh…") + 2;
    expect(write("Threshold level", 4, 40, 20, 0, 0, room).color).toEqual(write("Thresh…", 4, 40, 20).color);
    expect(write("Thresh", 4, 40, 20, 0, 0, room).color).toEqual(write("Thresh", 4, 40, 20).color);
    expect(coveredArea(write("Threshold", 4, 40, 20, 0, 0, 5))).toBe(0);
  });

  test("has the characters in the project's source, and a box for others", () => {
    const box = write("漢", 4, 40, 30).color;
    expect(coveredArea({ color: box })).toBeGreaterThan(20);
    for (const known of ["≈", "≤", "🄰"]) expect(write(known, 4, 40, 30).color).not.toEqual(box);
    for (const unknown of ["≥", "🎹", "\ud800"]) expect(write(unknown, 4, 40, 30).color).toEqual(box);
  });

  test("in an author's font falls back to the built-in one", () => {
    const [latin, cyrillic] = [write("H", 4, 60, 50), write("Ж", 4, 60, 50)];
    player.exports.chooseFont(player.setText(0, "fonts/Black.ttf"));
    expect(coveredArea(write("H", 4, 60, 50))).toBeGreaterThan(1.5 * coveredArea(latin));
    expect(write("Ж", 4, 60, 50).color).toEqual(cyrillic.color);
    player.exports.chooseFont(-1);
  });
});
