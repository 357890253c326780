import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { transferPixels } from "../../../host-bridge/runtime/image-transfer.js";
import { hasOracle, readOracle } from "../../../scripts/graphics-scenes.js";
import { ALPHA, BOX, boxThenCubic, CUBIC, halve, pyramid, sampleBetween, sampleLevel } from "./reference.js";
import { channelsOf, edgesAt, firstDifference, get, loadGraphics, noiseImage, put } from "./support.js";

const side = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 70 }));
const kind = fc.constantFrom([4, BOX], [4, CUBIC], [4, ALPHA], [2, BOX], [2, CUBIC]);

describe.each(["v8", "native"])("Mipmap in %s", async (engine) => {
  const kernel = await loadGraphics(engine);
  const { exports } = kernel;
  const level = (size, index) => get(kernel, size, exports.mipmapLevel(size, index));
  const sample = (...args) => [...new Float32Array(kernel.buffer(), exports.sample(...args), 4)];

  function update(size, count, qualityOf, x, y, width, height) {
    exports.setArea(x, y, width, height);
    for (let index = 1; index < count; index++) exports.generateNext(size, qualityOf(index), index);
  }

  function expectLevels(size, count, expected) {
    expect(count).toBe(expected.length);
    expected.forEach(({ data }, index) => expect(firstDifference(level(size, index).data, data)).toBe(-1));
  }

  test("generateMipmaps equals the formulas at any size", () => {
    fc.assert(
      fc.property(kind, side, side, fc.nat(7), fc.nat(), ([size, quality], width, height, maxLevel, seed) => {
        const image = noiseImage(size, width, height, seed);
        image.data.fill(-1, 0, image.data.length >> 2);
        const count = exports.mipmapFrom(size, maxLevel, put(kernel, size, image));
        exports.generateAll(size, quality);
        expectLevels(size, count, pyramid(image, maxLevel, quality === BOX ? boxThenCubic : () => quality));
      }),
    );
  });

  test("updating a rectangle equals generating everything", () => {
    const place = fc.tuple(fc.nat(), fc.nat(), fc.nat(), fc.nat());
    fc.assert(
      fc.property(kind, side, side, place, ([size, quality], width, height, [a, b, c, d]) => {
        const image = put(kernel, size, noiseImage(size, width, height, a));
        const count = exports.mipmapFrom(size, 8, image);
        update(size, count, () => quality, 0, 0, width, height);
        const [x, y] = [a % width, b % height];
        const area = { x, y, width: 1 + (c % (width - x)), height: 1 + (d % (height - y)) };
        transferPixels("in", kernel, image, noiseImage(size, width, height, a + 1), area);
        update(size, count, () => quality, x, y, area.width, area.height);
        expectLevels(
          size,
          count,
          pyramid(level(size, 0), 8, () => quality),
        );
      }),
    );
  });

  test("alpha coverage rounds as f32 does where exact arithmetic would not", () => {
    // Every square of four pixels in this picture has a red whose mean of C²A lies beside a tie.
    const noise = noiseImage(4, 2, 1_000_000, 5).data;
    const squares = [];
    for (let at = 0; at < noise.length; at += 16) {
      let total = 130050;
      for (let i = at; i < at + 16; i += 4) total += noise[i] ** 2 * noise[i + 3];
      if ((total + 8) % 260100 < 16)
        squares.push({ bytes: noise.subarray(at, at + 16), exact: Math.floor(total / 260100) });
    }
    const image = {
      width: 2,
      height: 2 * squares.length,
      data: Uint8Array.from(squares.flatMap(({ bytes }) => [...bytes])),
    };
    const expected = halve(image, ALPHA);
    expect(squares.some(({ exact }, i) => exact !== expected.data[4 * i])).toBe(true);
    const count = exports.mipmapFrom(4, 1, put(kernel, 4, image));
    exports.generateAll(4, ALPHA);
    expectLevels(4, count, [image, expected]);
  });

  test("samples follow their formulas, and stay within the pixel's range", () => {
    const position = fc.integer({ min: 0, max: 480 }).map((n) => n / 10);
    for (const size of [2, 4]) {
      const image = noiseImage(size, 41, 23, 9);
      exports.mipmapFrom(size, 8, put(kernel, size, image));
      exports.generateAll(size, CUBIC);
      const levels = pyramid(image, 8, () => CUBIC);
      const [most, c] = size === 2 ? [65535, 0] : [255, 2];
      fc.assert(
        fc.property(fc.nat(24), position, position, (quarters, x, y) => {
          const whole = quarters >> 2;
          const expected = [
            sampleLevel(levels, whole, x, y, c),
            sampleBetween(levels, quarters / 4, x, y, c),
            Math.min(sampleLevel(levels, whole, x, y, c, true), most),
          ];
          expected.forEach((value, how) =>
            expect(sample(size, how, quarters / 4, x, y)[2] / most).toBeCloseTo(value / most, 4),
          );
        }),
      );
      for (const wild of [NaN, Infinity, -Infinity, 1e30]) {
        for (const how of [0, 1, 2]) expect(() => sample(size, how, wild, wild, -wild)).not.toThrow();
      }
    }
  });

  test("any resize works, and misuse is named", () => {
    const sizes = [
      [8, 64, 64],
      [8, 64, 2],
      [8, 0, 5],
      [2, 100, 100],
      [8, 1, 1],
      [8, 7, 5],
    ];
    expect(sizes.map((size) => exports.sizePyramid(1, ...size))).toEqual([7, 2, 0, 3, 1, 3]);
    expect(() => exports.generateMipmaps(1, ALPHA)).toThrow("AlphaCoverage needs RGBA8");
    expect(() => exports.pyramidLevel(1, 3)).toThrow("no such level");
  });

  test.skipIf(!hasOracle)("levels and samples equal Dplug's, bit for bit", () => {
    const chains = { purebox: () => BOX, diffuse: (index) => (index === 1 ? ALPHA : CUBIC) };
    const { mipmaps } = JSON.parse(new TextDecoder().decode(readOracle("index.json")));
    for (const { type, w, h, maxLevel, numLevels, chain, level0, upper, levels, samples } of mipmaps) {
      const [size, channels] = type === "l16" ? [2, 1] : [4, 4];
      const image = put(kernel, size, { width: w, height: h, data: readOracle(level0) });
      expect(exports.mipmapFrom(size, maxLevel, image)).toBe(numLevels);
      if (chain in chains) update(size, numLevels, chains[chain], 0, 0, w, h);
      else exports.generateAll(size, ["box", "cubic", "alphacov"].indexOf(chain));
      levels.forEach(({ w, h, offset }, i) => {
        const expected = channelsOf(size, readOracle(upper).slice(offset, offset + w * h * size));
        expect(firstDifference(level(size, i + 1).data, expected), `${upper} level ${i + 1}`).toBe(-1);
      });
      const records = samples ? [...new Float32Array(readOracle(samples).buffer)] : [];
      while (records.length) {
        const place = records.splice(0, 3);
        for (const how of [0, 1, 2]) {
          const expected = records
            .splice(0, channels)
            .map((value) => (how === 2 && size === 4 ? Math.min(value, 255) : value));
          expect(sample(size, how, ...place).slice(0, channels), `${samples} ${how} at ${place}`).toEqual(expected);
        }
      }
    }
  });

  test.skipIf(!hasOracle)("returned rectangles equal Dplug's", () => {
    const records = [...new Int32Array(readOracle("rects.i32").buffer)];
    while (records.length) {
      const [quality, width, height, left, top, right, bottom, ...expected] = records.splice(0, 11);
      exports.mipmapFrom(4, 1, exports.newImage(4, width, height));
      exports.setArea(left, top, right - left, bottom - top);
      expect(edgesAt(kernel, exports.generateNext(4, quality, 1))).toEqual(expected);
    }
  });
});
