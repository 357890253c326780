import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  blankScene,
  hasOracle,
  noiseBytes,
  oracleScene,
  paint,
  panelScene,
  readLit,
  readOracle,
  render,
  setSkybox,
  tileScene,
  windowsSkybox,
} from "../../../scripts/graphics-scenes.js";
import { BOX, DEFAULT_LIGHTS, halve, light } from "./reference.js";
import { compare, edgesAt, firstDifference, loadGraphics } from "./support.js";

const panel = panelScene(1, 2);
const sky = windowsSkybox(128, 96);

function expectMatch(actual, expected, name = "") {
  const { psnr, worst } = compare(actual, expected);
  expect(psnr, name).toBeGreaterThanOrEqual(50);
  expect(worst, name).toBeLessThanOrEqual(6);
}

function noiseScene(width, height, seed) {
  const [diffuse, material, depth] = [4, 4, 2].map((size, i) => noiseBytes(size * width * height, seed + i));
  return { width, height, diffuse, material, depth: new Uint16Array(depth.buffer) };
}

/** Sets an area of a scene's maps from `pixelAt`, which gives any of diffuse, depth and material. */
function draw(scene, area, pixelAt) {
  for (let y = area.y; y < area.y + area.height; y++) {
    for (let x = area.x; x < area.x + area.width; x++) {
      const { diffuse, depth, material } = pixelAt(x, y);
      const at = y * scene.width + x;
      if (diffuse) scene.diffuse.set(diffuse, 4 * at);
      if (material) scene.material.set(material, 4 * at);
      if (depth !== undefined) scene.depth[at] = depth;
    }
  }
}

function updateRects(kernel) {
  return Array.from({ length: kernel.exports.update() }, (_, i) => edgesAt(kernel, kernel.exports.changedRect(i)));
}

const areaOf = (rects) =>
  rects.reduce((total, [left, top, right, bottom]) => total + (right - left) * (bottom - top), 0);

describe("the picture", () => {
  test.skipIf(!hasOracle)("matches every render of Dplug's", async () => {
    const kernel = await loadGraphics();
    for (const { w, h, skybox, outputs } of JSON.parse(new TextDecoder().decode(readOracle("index.json"))).pbr) {
      setSkybox(kernel, { width: skybox.w, height: skybox.h, data: readOracle(skybox.file) });
      for (const { file, passes } of outputs) {
        kernel.exports.setPasses(passes.reduce((bits, pass) => bits | (1 << pass), 0));
        expectMatch(render(kernel, oracleScene(w, h)), readOracle(file), file);
      }
    }
  });

  const colored = {
    amounts: [0.2, 0.8, 1.5, 0.7, 1.2],
    colors: [
      [0.41, 0.44, 0.2],
      [0.1, 0.2, 0.3],
      [0.3, 0.1, 0.2],
    ],
    directions: [
      [-0.5, 1, 0.23],
      [0.2, 0.3, 1],
    ],
  };
  // Level stripes of every roughness, in metal and in plastic, are where blocks are lit from their corners.
  const stripes = blankScene(256, 192);
  draw(stripes, { x: 0, y: 0, ...stripes }, (x, y) => ({
    diffuse: [250, 240, 230, 0],
    material: [17 * (y >> 4) + (x & 128 ? 60 : 0), x & 64 ? 255 : 25, 255, 0],
  }));

  test.each([
    ["a panel", panel, sky, DEFAULT_LIGHTS],
    ["a panel of an odd size, under coloured lights", tileScene(panel, 171, 101), windowsSkybox(301, 77), colored],
    ["level stripes, lit from the front", stripes, sky, colored],
    ["noise", noiseScene(64, 40, 1), windowsSkybox(1, 1), DEFAULT_LIGHTS],
  ])("follows the formulas on %s", async (_, scene, skybox, lights) => {
    const kernel = await loadGraphics();
    setSkybox(kernel, skybox);
    lights.amounts.forEach((amount, i) => kernel.exports.setAmount(i, amount));
    lights.colors.forEach((color, i) => kernel.exports.setColor(i, ...color));
    lights.directions.forEach((direction, i) => kernel.exports.setDirection(i, ...direction));
    expectMatch(render(kernel, scene), light(scene, skybox, lights));
  });

  test("at scale 2, halved, is like that at scale 1", async () => {
    const kernel = await loadGraphics();
    const large = panelScene(2);
    const small = render(kernel, panel);
    const likeness = (scale) => compare(halve({ ...large, data: render(kernel, large, scale) }, BOX).data, small).psnr;
    expect(likeness(2)).toBeGreaterThan(48);
    expect(likeness(1)).toBeLessThan(34);
  });

  test("is the same in V8 and through the C runtime", async () => {
    const kernels = [await loadGraphics(), await loadGraphics("native")];
    for (const scene of [panel, noiseScene(75, 53, 4)]) {
      for (const scale of [0.5, 1, 1.5, 2])
        expect(firstDifference(...kernels.map((kernel) => render(kernel, scene, scale)))).toBe(-1);
    }
  });

  test("of level metal under the built-in skybox is smooth, and brighter at the top", async () => {
    const scene = blankScene(64, 200);
    draw(scene, { x: 0, y: 0, ...scene }, () => ({ diffuse: [200, 200, 200, 0], material: [100, 255, 0, 0] }));
    const lit = render(await loadGraphics(), scene);
    const column = Array.from({ length: 200 }, (_, y) => lit[4 * (64 * y + 32)]);
    expect(column[0] - column[199]).toBeGreaterThan(20);
    expect(Math.max(...column.slice(1).map((value, y) => Math.abs(value - column[y])))).toBeLessThanOrEqual(2);
  });

  test("takes a setting out of range as the nearest in range", async () => {
    const kernel = await loadGraphics();
    const renderWith = (amount, direction) => {
      [0, 1, 2].forEach((i) => (kernel.exports.setAmount(i, amount), kernel.exports.setColor(i, amount, 0.1, 0.2)));
      kernel.exports.setDirection(1, ...direction);
      return render(kernel, panel);
    };
    expect(firstDifference(renderWith(NaN, [0, 0, 0]), renderWith(0, [0, 0, 1]))).toBe(-1);
    expect(firstDifference(renderWith(Infinity, [NaN, 1, 1]), renderWith(4, [0, 0, 9]))).toBe(-1);
    expect(() => kernel.exports.resize(8193, 1, 1)).toThrow("0 to 8192");
    expect(() => kernel.exports.resize(8, 8, NaN)).toThrow("0.25 to 8");
  });

  test("comes from a subclass that replaces the compositor", async () => {
    expect((await loadGraphics()).exports.lightWithReplacement(0x123456)).toBe(0x123456);
  });
});

describe("updates", () => {
  test("equal a full frame bit for bit, and name every pixel that changed", async () => {
    const [kernel, fresh] = [await loadGraphics(), await loadGraphics()];
    const side = fc.oneof(
      fc.integer({ min: 1, max: 20 }),
      fc.integer({ min: 21, max: 280 }),
      fc.integer({ min: 200, max: 280 }),
    );
    const value = fc.noBias(fc.nat(65535));
    const edit = fc.record({ place: fc.tuple(value, value, value, value), kind: fc.nat(4), value });
    const frames = fc.array(fc.array(edit, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(
        side,
        side,
        fc.constantFrom(0.25, 0.75, 1, 1, 1.5, 2, 3, 8),
        frames,
        (width, height, scale, frames) => {
          const scene = tileScene(panel, width, height);
          const shown = render(kernel, scene, scale);
          for (const edits of frames) {
            for (const { place, kind, value } of edits) {
              // Edits often touch the frame's edges.
              const [x, y] = [width, height].map((size, i) =>
                Math.min(Math.max((place[i] % (size + 40)) - 20, 0), size - 1),
              );
              const area = {
                x,
                y,
                width: Math.min(1 + (place[2] % 40), width - x),
                height: Math.min(1 + (place[3] % 40), height - y),
              };
              const bytes = [...noiseBytes(4, value)];
              const pixels = [
                { diffuse: bytes },
                { depth: value },
                { material: bytes },
                { diffuse: [9, 9, 9, 0], depth: 15000 },
              ];
              draw(scene, area, (i, j) => pixels[kind] ?? { depth: 15000 + ((i * j * value) % 40) });
              paint(kernel, scene, area);
            }
            const rects = updateRects(kernel);
            const lit = readLit(kernel, scene);
            for (const [left, top, right, bottom] of rects) {
              for (let row = top * width; row < bottom * width; row += width) {
                shown.set(lit.subarray(4 * (row + left), 4 * (row + right)), 4 * (row + left));
              }
            }
            expect(firstDifference(shown, render(fresh, scene, scale))).toBe(-1);
          }
        },
      ),
      { numRuns: 150 },
    );
  });

  test("relight little beyond what changed, everything after a change of lighting, and allocate nothing", async () => {
    const kernel = await loadGraphics();
    const scene = tileScene(panel, 800, 500);
    render(kernel, scene);
    const heap = kernel.exports.heapInUse();
    const knob = { x: 280, y: 184, width: 72, height: 72 };
    const relit = (pixel) => {
      draw(scene, { x: 310, y: 200, width: 4, height: 16 }, () => pixel);
      paint(kernel, scene, knob);
      return areaOf(updateRects(kernel));
    };
    expect(updateRects(kernel)).toEqual([]);
    expect(relit({ diffuse: [255, 255, 255, 0] })).toBe(72 * 72);
    expect(relit({ depth: 60000 })).toBeLessThan((800 * 500) / 25);
    expect(relit({ diffuse: [255, 255, 255, 255] })).toBeLessThan((800 * 500) / 10);

    kernel.exports.setDirection(0, 1, 0, 0);
    expect(updateRects(kernel)).toEqual([[0, 0, 800, 500]]);
    expect(kernel.exports.heapInUse()).toBe(heap);
    expect(firstDifference(readLit(kernel, scene), render(kernel, scene))).toBe(-1);
    expect(kernel.exports.heapInUse()).toBeGreaterThan(heap);
  });
});
