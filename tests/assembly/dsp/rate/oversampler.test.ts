import { describe, expect, test } from "vitest";
import { db, firstDifference, noise } from "../measure.js";
import { dft, errorDb, expectIndifferentToCuts, loadBlocks, tone } from "../spectral/blocks.js";

const blocks = await loadBlocks();
const { exports, run } = blocks;
const [ROUND_TRIP, UP, DOWN] = [0, 1, 2];
const impulse = (frames: number, at = 0) => Array.from({ length: frames }, (_, i) => Number(i === at));
const sweep = (from: number, to: number) => Array.from({ length: 201 }, (_, i) => from + ((to - from) * i) / 200);
const gainDb = (response: ArrayLike<number>, cycles: number) => db(Math.hypot(...dft(response, cycles)));

describe.each([2, 4, 8, 16])("oversampling %i times", (factor) => {
  test("is flat to 0.42 of the rate, and is a pure delay of the stated latency there", () => {
    const stream = exports.newOversampler(factor, ROUND_TRIP);
    expect(exports.latencyOf(stream)).toBe({ 2: 58, 4: 64, 8: 66, 16: 67 }[factor]);
    const response = run(stream, impulse(200));
    for (const cycles of sweep(0, 0.42)) expect(Math.abs(gainDb(response, cycles))).toBeLessThan(0.002);
    const delayed = tone(800, 0.41, 200 - exports.latencyOf(stream));
    expect(errorDb(run(stream, tone(1000, 0.41)).slice(200), delayed)).toBeLessThan(-70);
  });

  test("keeps images 90 dB down", () => {
    const response = run(exports.newOversampler(factor, UP), impulse(64));
    for (let image = 1; image <= factor / 2; image++) {
      const levels = sweep(image - 0.42, image + 0.42).map((cycles) => gainDb(response, cycles / factor));
      expect(Math.max(...levels) - db(factor)).toBeLessThan(-90);
    }
  });

  test("keeps all that lies above the base rate's Nyquist frequency 90 dB down", () => {
    const stream = exports.newOversampler(factor, DOWN);
    const phases = Array.from({ length: factor }, (_, i) => run(stream, impulse(100 * factor, factor - 1 - i)));
    const response = Array.from({ length: 100 * factor }, (_, i) => phases[i % factor][Math.floor(i / factor)]);
    expect(gainDb(response, 0)).toBeCloseTo(0, 2);
    for (let band = 1; band < factor; band++) {
      const levels = sweep(band / 2, (band + 1) / 2).map((cycles) => gainDb(response, cycles / factor));
      expect(Math.max(...levels)).toBeLessThan(-90);
    }
  });

  test("gives the same bits however blocks are cut", () => {
    expectIndifferentToCuts(blocks, exports.newOversampler(factor, ROUND_TRIP), 1500);
  });
});

test("a factor of 1 changes nothing; other factors and long blocks are refused", () => {
  const stream = exports.newOversampler(1, ROUND_TRIP);
  expect(exports.latencyOf(stream)).toBe(0);
  expect(run(stream, noise(300))).toEqual(noise(300));
  expect(() => exports.newOversampler(3, ROUND_TRIP)).toThrow("must be 1, 2, 4, 8 or 16");
  expect(() => run(stream, noise(300), [257])).toThrow("longer than the oversampler's maxFrames");
});

test("the saturator gives its curve's mean between neighbouring samples, by block or by sample", () => {
  const input = noise(999).map((x) => 20 * x ** 3);
  const area = (x = 0) => Math.hypot(1, x);
  const expected = Array.from(input, (x, i) => (area(x) - area(input[i - 1])) / (x - (input[i - 1] ?? 0)));
  const output = run(exports.newSaturator(0, 0), input);
  expect(errorDb(output, expected)).toBeLessThan(-130);
  expect(firstDifference(run(exports.newSaturator(1, 0), input), output)).toBe(-1);
  expect(run(exports.newSaturator(0, 0), [1e38, 1e38, -Infinity, -Infinity])[3]).toBe(-1);
  expectIndifferentToCuts(blocks, exports.newSaturator(0, 0), 999);
});

test("a biased saturator is silent at rest, clips one side sooner, and ignores how blocks are cut", () => {
  const stream = exports.newSaturator(0, 1);
  expect(run(stream, new Float32Array(9))).toEqual(new Float32Array(9));
  const [, high, , low] = run(stream, [1e4, 1e4, -1e4, -1e4]);
  expect(high).toBeCloseTo(1 - Math.SQRT1_2, 5);
  expect(low).toBeCloseTo(-1 - Math.SQRT1_2, 5);
  exports.reset(stream);
  expectIndifferentToCuts(blocks, stream, 999);
});
