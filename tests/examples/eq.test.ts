import { expect, test } from "vitest";
import {
  db,
  firstDifference,
  impulse,
  magnitudeAt,
  noise,
  peak,
  RATE,
  roughness,
  sine,
} from "../assembly/dsp/measure.js";
import { loadExample, testCommonPromises } from "./player.js";

const example = await loadExample("eq");
const { play } = example;
const gainAt = (hz: number, set: Record<string, number>, rate = RATE) =>
  db(magnitudeAt(play(impulse(rate), { set, rate }).right, hz, rate));

testCommonPromises(example, {
  set: { high_pass_on: 1, low_pass_on: 1, low_shelf_gain: 3, band2_gain: -6, high_shelf_gain: 2 },
});

test("changes nothing at its defaults", () => {
  const input = noise(RATE);
  const { left, tailSeconds } = play(input);
  expect(firstDifference(left, input)).toBe(-1);
  expect(tailSeconds).toBe(0);
});

test.each([44100, 192000])("each band does what its knobs say at %d Hz", (rate) => {
  for (const band of ["band1", "band2", "band3", "band4"]) {
    const set = { [`${band}_frequency`]: 1234, [`${band}_gain`]: -7 };
    expect(gainAt(1234, set, rate)).toBeCloseTo(-7, 3);
    expect(gainAt(1234, { ...set, [`${band}_on`]: 0 }, rate)).toBeCloseTo(0, 3);
  }
  expect(gainAt(100, { low_shelf_gain: 12 }, rate)).toBeCloseTo(6, 3);
  expect(gainAt(0, { low_shelf_gain: 12 }, rate)).toBeCloseTo(12, 3);
  expect(gainAt(rate / 2, { high_shelf_gain: -9, output: 2 }, rate)).toBeCloseTo(-7, 3);
  expect(gainAt(30, { high_pass_on: 1 }, rate)).toBeCloseTo(-3.01, 2);
  expect(gainAt(7.5, { high_pass_on: 1 }, rate)).toBeCloseTo(-24.1, 1);
  expect(gainAt(18000, { low_pass_on: 1 }, rate)).toBeCloseTo(-3.01, 2);
});

test.each([
  { band1_gain: 12 },
  { band2_frequency: 60 },
  { high_pass_on: 1 },
  { low_pass_on: 1 },
  { band2_on: 0 },
  { low_shelf_gain: -18 },
])("a jump to %j does not click", (change) => {
  const set = { band2_gain: 9, high_pass_frequency: 300, low_pass_frequency: 100 };
  const { left } = play(sine(RATE, 200, 0.1), { set, events: [[24060, change]] });
  expect(db(roughness(left.subarray(12000)) / peak(left))).toBeLessThan(-40);
});

test("meters its output", () => {
  expect(
    play(sine(RATE, 1000, 0.1), { right: sine(RATE, 1000, 0.5), set: { output: -3 } }).reading("level"),
  ).toBeCloseTo(-9.02, 1);
});
