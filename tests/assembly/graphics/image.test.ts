import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hasOracle, readOracle } from "../../../scripts/graphics-scenes.js";
import { channelsOf, edgesAt, firstDifference, get, loadGraphics, noiseImage, put } from "./support.js";

const kernel = await loadGraphics();
const { exports } = kernel;
const area = fc.tuple(fc.integer({ min: -6, max: 30 }), fc.integer({ min: -6, max: 20 }), fc.nat(32), fc.nat(20));
const holds = ([x, y, width, height], i, j) => i >= x && i < x + width && j >= y && j < y + height;
const picture = (width, height, valueAt, Kind: typeof Uint8Array | typeof Uint16Array = Uint16Array) => ({
  width,
  height,
  data: new Kind(width * height).map((_, at) => valueAt(at % width, Math.floor(at / width))),
});

describe("Image", () => {
  test("filling a view changes only the pixels inside the view and the rectangle", () => {
    fc.assert(
      fc.property(area, area, (view, [x, y, width, height]) => {
        const before = noiseImage(2, 27, 17, 1);
        const image = put(kernel, 2, before);
        exports.setArea(...view);
        const cropped = exports.crop(2, image);
        exports.setArea(x, y, width, height);
        exports.fillArea(cropped, 7);
        const moved = [x + Math.max(view[0], 0), y + Math.max(view[1], 0), width, height];
        const expected = picture(27, 17, (i, j) =>
          holds(view, i, j) && holds(moved, i, j) ? 7 : before.data[j * 27 + i],
        );
        expect(firstDifference(get(kernel, 2, image).data, expected.data)).toBe(-1);
      }),
    );
  });

  test("a copy is clipped, and may overlap its source", () => {
    fc.assert(
      fc.property(area, ([x, y]) => {
        const before = noiseImage(2, 27, 17, 2);
        const image = put(kernel, 2, before);
        exports.copy(image, image, x, y);
        const expected = picture(
          27,
          17,
          (i, j) => before.data[holds([x, y, 27, 17], i, j) ? (j - y) * 27 + i - x : j * 27 + i],
        );
        expect(firstDifference(get(kernel, 2, image).data, expected.data)).toBe(-1);
      }),
    );
  });

  test("a bad size or position traps with its cause", () => {
    expect(() => exports.newImage(4, -1, 4)).toThrow("sides are 0 to 16384");
    expect(() => exports.newImage(4, 4, 16385)).toThrow("sides are 0 to 16384");
    expect(() => exports.getPixel(exports.newImage(2, 3, 3), 3, 0)).toThrow("outside the image");
    expect(() => exports.blend(2, ...[3, 4, 3].map((side) => exports.newImage(2, side, 3)))).toThrow("differ in size");
  });

  test("colours are red, green, blue and alpha in memory", () => {
    const bytes = [0, 1, 2, 3].map((index) => [...new Uint8Array(Int32Array.of(exports.namedColor(index)).buffer)]);
    expect(bytes).toEqual([
      [0x11, 0x22, 0x33, 255],
      [0, 255, 7, 9],
      [128, 25, 128, 255],
      [64, 3, 191, 64],
    ]);
  });
});

test("a dirty set covers each added pixel once, and no other unless it overflows", () => {
  fc.assert(
    fc.property(fc.array(area, { maxLength: 12 }), fc.constantFrom(1, 3, 6, 400), (added, capacity) => {
      exports.newDirty(capacity);
      const count = added.map((rect) => (exports.setArea(...rect), exports.addDirty())).at(-1) ?? 0;
      const held = Array.from({ length: count }, (_, i) => edgesAt(kernel, exports.dirtyRect(i)));
      const rects = held.map(([left, top, right, bottom]) => [left, top, right - left, bottom - top]);
      expect(rects.every(([, , width, height]) => width > 0 && height > 0)).toBe(true);
      const wrong = picture(72, 50, (i, j) => {
        const times = rects.filter((rect) => holds(rect, i - 8, j - 8)).length;
        return added.some((rect) => holds(rect, i - 8, j - 8)) ? times !== 1 : times > (capacity < 400 ? 1 : 0);
      });
      expect(wrong.data.indexOf(1)).toBe(-1);
    }),
  );
});

describe.each([
  ["RGBA8", 4],
  ["L16", 2],
])("blending %s", (name, size) => {
  const blended = (source, target, opacity) => {
    const image = put(kernel, size, target);
    exports.blend(size, image, put(kernel, size, source), put(kernel, 1, opacity));
    return get(kernel, size, image).data;
  };

  test("equals its formula, in runs of clear, opaque and mixed pixels", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 70 }), fc.nat(), (width, seed) => {
        const [source, target, opacity] = [size, size, 1].map((bytes, i) => noiseImage(bytes, width, 6, seed + i));
        opacity.data.fill(0, 0, width).fill(255, width, 2 * width + 9);
        source.data.fill(-1, -width);
        const expected = target.data.map((under, i) => {
          const weight = opacity.data[size === 4 ? i >> 2 : i];
          return Math.floor((source.data[i] * weight + under * (255 - weight)) / 255);
        });
        expect(firstDifference(blended(source, target, opacity), expected)).toBe(-1);
      }),
    );
  });

  test.skipIf(!hasOracle)("equals Dplug's, but for the 1 that its L16 overflow loses", () => {
    const file = readOracle(`blend_${name.toLowerCase()}.raw`);
    const [source, target, after] = [0, 1, 2].map((i) => ({
      width: 256,
      height: 8,
      data: channelsOf(size, file.slice(i * 2048 * size, (i + 1) * 2048 * size)),
    }));
    const result = blended(
      source,
      target,
      picture(256, 8, (x) => x, Uint8Array),
    );
    const allowed = (value) => (value >= 32768 ? 1 : 0);
    expect(result.findIndex((value, i) => value < after.data[i] || value > after.data[i] + allowed(value))).toBe(-1);
  });
});

describe("resizeImage", () => {
  const resized = (size, source, width, height) => {
    const target = exports.newImage(size, width, height);
    exports.scale(size, target, put(kernel, size, source));
    return get(kernel, size, target).data;
  };
  const side = fc.integer({ min: 1, max: 40 });

  test("keeps a picture at its own size, and one colour at any", () => {
    fc.assert(
      fc.property(fc.constantFrom(1, 2, 4), side, side, side, side, (size, width, height, newWidth, newHeight) => {
        const source = noiseImage(size, width, height, 3);
        expect(firstDifference(resized(size, source, width, height), source.data)).toBe(-1);
        source.data.fill(-2);
        expect(new Set(resized(size, source, newWidth, newHeight))).toEqual(new Set([source.data[0]]));
      }),
    );
  });

  test.each([37, 250])("follows a smooth wave from 100 pixels to %i", (side) => {
    const wave = (n) => picture(n, n, (x, y) => 32768 + 30000 * Math.sin((8 * (x + 0.5) + 5 * (y + 0.5)) / n));
    const [result, expected] = [resized(2, wave(100), side, side), wave(side).data];
    const inside = (at) => holds([5, 5, side - 10, side - 10], at % side, Math.floor(at / side));
    expect(result.findIndex((value, at) => inside(at) && Math.abs(value - expected[at]) > 60)).toBe(-1);
  });

  test("turns stripes too fine for the target into grey, and clamps the overshoot at an edge", () => {
    const grey = resized(
      1,
      picture(200, 1, (x) => 255 * (x & 1), Uint8Array),
      37,
      1,
    ).slice(2, -2);
    expect(Math.max(...grey.map((value) => Math.abs(value - 127.5)))).toBeLessThanOrEqual(2);
    const edge = [
      ...resized(
        1,
        picture(8, 1, (x) => (x < 4 ? 0 : 255), Uint8Array),
        40,
        1,
      ),
    ];
    expect(edge).toEqual(edge.toSorted((a, b) => a - b));
  });
});
