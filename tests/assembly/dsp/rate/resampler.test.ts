import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { db, noise, rms } from "../measure.js";
import { errorDb, expectIndifferentToCuts, loadBlocks, tone } from "../spectral/blocks.js";

const blocks = await loadBlocks();
const { exports, get, put, run } = blocks;
const resample = (samples: Float32Array, from: number, to: number) => get(exports.resample(put(samples), from, to));
const middle = (samples: Float32Array) => samples.slice(samples.length / 4, -samples.length / 4);

describe.each([
  [44100, 48000],
  [48000, 44100],
  [96000, 44100],
  [8000, 192000],
  [192000, 22050],
  [44100.5, 48000],
])("resampling from %d to %d Hz", (from, to) => {
  const lower = Math.min(from, to);
  const frames = Math.round((600 * from) / lower);

  test("gives the same sine at the same time, with errors 95 dB down", () => {
    for (const hz of [0.01, 0.13, 0.31, 0.44].map((share) => share * lower)) {
      const output = resample(tone(frames, hz / from), from, to);
      expect(output.length).toBe(Math.ceil((frames * to) / from));
      expect(errorDb(middle(output), middle(tone(output.length, hz / to)))).toBeLessThan(-95);
    }
    expect(
      errorDb(
        middle(resample(tone(frames, (0.45 * lower) / from), from, to)),
        middle(tone(Math.ceil((frames * to) / from), (0.45 * lower) / to)),
      ),
    ).toBeLessThan(db(10 ** (0.001 / 20) - 1));
  });

  test("gives the same bits however blocks are cut", () => {
    expectIndifferentToCuts(blocks, exports.newResampler(from, to), 1500);
  });
});

test("what the new rate cannot hold is 95 dB down", () => {
  for (const hz of [22060, 22200, 23000, 30000, 47000]) {
    expect(db(rms(middle(resample(tone(2000, hz / 96000), 96000, 44100))) * Math.SQRT2)).toBeLessThan(-95);
  }
});

test("resampling agrees with sox", () => {
  const input = tone(8000, 0.01).map((x, i) => 0.3 * x + 0.3 * Math.sin(2.4 * i));
  const raw = (rate: string) => ["-t", "f32", "-c", "1", "-r", rate, "-"];
  const bytes = execFileSync("sox", [...raw("44100"), ...raw("48000"), "rate", "-v"], {
    input: new Uint8Array(input.buffer),
  });
  const theirs = new Float32Array(Uint8Array.from(bytes).buffer);
  expect(errorDb(resample(input, 44100, 48000).slice(500, 8000), theirs.slice(500, 8000))).toBeLessThan(-95);
});

test("equal rates and empty recordings pass, and impossible rates are refused", () => {
  expect(resample(noise(50), 48000, 48000)).toEqual(noise(50));
  expect(resample(noise(0), 44100, 48000)).toHaveLength(0);
  for (const rate of [0, -1, NaN, Infinity, 100]) {
    expect(() => resample(noise(50), rate, 48000)).toThrow("at most 256 times apart");
  }
});

describe("SincInterpolator", () => {
  const play = (source: Float32Array, start: number, speed: number, frames: number) =>
    run(exports.newPlayer(put(source), start, speed), new Float32Array(frames));

  test.each([0.1, 0.5, 0.97, 1, 1.01, 1.5, 2, 5.3, 8, -1.2])("at speed %d, errors are 85 dB down", (speed) => {
    for (const cycles of [0.02, 0.2, 0.36].map((share) => share / Math.max(1, Math.abs(speed)))) {
      const expected = tone(500, cycles * speed, 1000.25 / speed);
      expect(errorDb(play(tone(6000, cycles), 1000.25, speed, 500), expected)).toBeLessThan(-85);
    }
  });

  test.each([1.06, 1.5, 2, 7.9])("at speed %d, what would alias is 85 dB down", (speed) => {
    for (const cycles of [0.502 / speed, 0.52 / speed, 0.499]) {
      expect(db(rms(play(tone(6000, cycles), 1000, speed, 500)) * Math.SQRT2)).toBeLessThan(-85);
    }
  });

  test("there is silence on both sides of a recording, and speed 1 leaves it untouched", () => {
    const source = noise(40);
    const padded = Float32Array.from([...new Float32Array(500), ...source, ...new Float32Array(500)]);
    expect(play(source, -200.5, 1.25, 400)).toEqual(play(padded, 299.5, 1.25, 400));
    expect(play(source, -500, 1, 1040)).toEqual(padded);
    for (const far of [NaN, 1e300, -Infinity]) expect(play(source, far, 0.5, 9)).toEqual(new Float32Array(9));
  });

  test("gives the same bits however blocks are cut", () => {
    expectIndifferentToCuts(blocks, exports.newPlayer(put(noise(2000)), 0, 1.37), 1500);
  });
});
