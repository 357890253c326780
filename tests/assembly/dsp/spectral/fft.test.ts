import { describe, expect, test } from "vitest";
import { db, noise, rms } from "../measure.js";
import { dft, errorDb, expectIndifferentToCuts, loadBlocks, tone } from "./blocks.js";

const blocks = await loadBlocks();
const { exports, get, put, run } = blocks;
const zeros = (frames: number) => put(new Float32Array(frames));
const [RECTANGULAR, HANN, HAMMING, BLACKMAN, BLACKMAN_HARRIS, FLAT_TOP] = [0, 1, 2, 3, 4, 5];

/** Every bin of a small transform, and a spread of a large one's. */
function someBins(bins: number, size: number): number[] {
  const count = Math.min(bins, Math.max(12, 2 ** 20 / size));
  return Array.from({ length: count }, (_, i) => Math.round((i * (bins - 1)) / (count - 1)));
}

describe("FFT", () => {
  test.each([16, 32, 64, 128, 256, 512, 2048, 65536])("of %i complex values equals the DFT, and inverts", (size) => {
    const [x, y] = [noise(size, 1, 1), noise(size, 1, 2)];
    const [real, imaginary] = [put(x), put(y)];
    exports.complexFFT(real, imaginary, 0);
    const bins = someBins(size, size);
    const expected = bins.flatMap((k) => {
      const [[a, b], [c, d]] = [dft(x, k / size), dft(y, k / size)];
      return [a - d, b + c];
    });
    const parts = [get(real), get(imaginary)];
    expect(
      errorDb(
        bins.flatMap((k) => parts.map((part) => part[k])),
        expected,
      ),
    ).toBeLessThan(-130);
    exports.complexFFT(real, imaginary, 1);
    expect(errorDb([...get(real), ...get(imaginary)], [...x, ...y])).toBeLessThan(-130);
  });

  test.each([32, 64, 128, 256, 512, 1024, 4096, 131072])("of %i real samples equals the DFT, and inverts", (size) => {
    const x = noise(size);
    const [real, imaginary, back] = [zeros(size / 2 + 1), zeros(size / 2 + 1), zeros(size)];
    exports.realFFT(put(x), real, imaginary, 0);
    const bins = someBins(size / 2 + 1, size);
    const parts = [get(real), get(imaginary)];
    const actual = bins.flatMap((k) => parts.map((part) => part[k]));
    expect(
      errorDb(
        actual,
        bins.flatMap((k) => dft(x, k / size)),
      ),
    ).toBeLessThan(-130);
    exports.realFFT(back, real, imaginary, 1);
    expect(errorDb(get(back), x)).toBeLessThan(-130);
    expect(errorDb(get(real), parts[0])).toBe(-Infinity);
  });

  test("refuses a wrong size", () => {
    expect(() => exports.realFFT(zeros(1000), zeros(501), zeros(501), 0)).toThrow("power of two from 32");
    expect(() => exports.complexFFT(zeros(8), zeros(8), 0)).toThrow("power of two from 16");
    expect(() => exports.realFFT(zeros(64), zeros(32), zeros(32), 0)).toThrow("size/2 + 1 bins");
  });
});

describe("windows", () => {
  const highestSideLobe = (window: Float32Array, fromBin: number) => {
    const gain = (bin: number) => Math.hypot(...dft(window, bin / window.length));
    return db(Math.max(...Array.from({ length: 300 }, (_, i) => gain(fromBin + i / 20))) / gain(0));
  };

  test.each([
    [RECTANGULAR, 1, -13],
    [HANN, 2, -31],
    [HAMMING, 2, -42],
    [BLACKMAN, 3, -58],
    [BLACKMAN_HARRIS, 4, -92],
    [FLAT_TOP, 5, -92],
  ])("shape %i has, from bin %i, side lobes of %i dB", (shape, lobe, level) => {
    const window = zeros(512);
    exports.fillWindow(window, shape);
    expect(get(window)[256]).toBeCloseTo(1, 6);
    expect(Math.ceil(highestSideLobe(get(window), lobe))).toBe(level);
  });

  test.each([
    [6, -44],
    [12, -90],
  ])("Kaiser's with beta %i has side lobes of %i dB", (beta, level) => {
    const window = zeros(512);
    exports.fillKaiserWindow(window, beta);
    expect(Math.round(highestSideLobe(get(window), Math.hypot(1, beta / Math.PI)))).toBe(level);
  });
});

test("the analyzer reads the levels of the newest samples", () => {
  const amplitudes = zeros(513);
  const newest = tone(1024, 100.5 / 1024).map((x) => 0.5 * x + 0.25);
  exports.analyze(1024, FLAT_TOP, put([...noise(3333), ...newest]), amplitudes);
  const levels = get(amplitudes);
  expect(Math.abs(db(levels[100] / 0.5))).toBeLessThan(0.02);
  expect(levels[0]).toBeCloseTo(0.25, 4);
  expect(db(Math.max(...levels.slice(110)))).toBeLessThan(-92);
});

describe("OverlapAdd", () => {
  const gains = (gain: (bin: number) => number) => put(Array.from({ length: 129 }, (_, bin) => gain(bin)));

  test.each([
    [RECTANGULAR, 1],
    [HANN, 2],
    [HANN, 4],
    [BLACKMAN, 2],
    [BLACKMAN_HARRIS, 8],
    [FLAT_TOP, 4],
  ])("with window %i at overlap %i returns the input at its latency", (shape, overlap) => {
    const stream = exports.newOverlapAdd(
      256,
      overlap,
      shape,
      gains(() => 1),
    );
    const input = noise(2000);
    const delayed = [...new Float32Array(exports.latencyOf(stream)), ...input].slice(0, input.length);
    expect(errorDb(run(stream, input), delayed)).toBeLessThan(-120);
  });

  test("removes the bins that are zeroed and keeps the rest, however blocks are cut", () => {
    const stream = exports.newOverlapAdd(
      256,
      4,
      HANN,
      gains((bin) => Number(bin < 64)),
    );
    expectIndifferentToCuts(blocks, stream, 2000);
    expect(errorDb(run(stream, tone(2000, 0.05)).slice(600), tone(1400, 0.05, 600 - 256))).toBeLessThan(-100);
    expect(db(rms(run(stream, tone(2000, 0.45)).slice(600)))).toBeLessThan(-100);
  });

  test("refuses an overlap that cannot rebuild the signal", () => {
    expect(() => exports.newOverlapAdd(256, 1, HANN, zeros(129))).toThrow("raise the overlap");
    expect(() => exports.newOverlapAdd(256, 3, HANN, zeros(129))).toThrow("overlap must be a power of two");
  });
});
