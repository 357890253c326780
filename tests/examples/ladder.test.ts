import { expect, test } from "vitest";
import { amplitudeAt, db, impulse, magnitudeAt, peak, RATE, sine } from "../assembly/dsp/measure.js";
import { loadExample, testCommonPromises } from "./player.js";

const ladder = await loadExample("ladder");

test.each([0, 50, 95])("a quiet signal gets the analogue ladder's response, at %d percent resonance", (resonance) => {
  const cutoff = 1500;
  const quiet = impulse(RATE).map((x) => x * 1e-3);
  const { left } = ladder.play(quiet, { set: { cutoff, resonance } });
  for (const hz of [50, 700, 1500, 3000, 9000]) {
    // 1 / ((1 + jw)⁴ + k), with the bilinear transform's warping.
    const w = Math.tan((Math.PI * hz) / RATE) / Math.tan((Math.PI * cutoff) / RATE);
    const expected = 1 / Math.hypot(1 - 6 * w ** 2 + w ** 4 + 0.039 * resonance, 4 * w - 4 * w ** 3);
    expect(db(magnitudeAt(left, hz) / 1e-3), `${hz} Hz`).toBeCloseTo(db(expected), 2);
  }
});

test("drive adds odd harmonics, and the clipper bounds the level", () => {
  const { left } = ladder.play(sine(RATE, 200), { set: { cutoff: 20000, resonance: 0, drive: 24 } });
  expect(amplitudeAt(left, 600) / amplitudeAt(left, 200)).toBeGreaterThan(0.25);
  expect(amplitudeAt(left, 400)).toBeLessThan(1e-4);
  expect(peak(left)).toBeLessThan(1.05);
});

test("the two channels do not leak, and mono sounds like either", () => {
  const input = sine(4800, 300, 0.5);
  const stereo = ladder.play(input, { right: new Float32Array(4800) });
  expect(peak(stereo.right)).toBe(0);
  expect(ladder.play(input, { layout: 1 }).left).toEqual(stereo.left);
});

testCommonPromises(ladder, { set: { cutoff: 900, resonance: 85, drive: 9 } });
