import { expect, test } from "vitest";
import { constant, largestError, RATE, roughness, signal } from "../assembly/dsp/measure.js";
import { loadExample, testCommonPromises } from "./player.js";

const tremolo = await loadExample("tremolo");
const ones = constant(2 * RATE, 1);
const START = { playing: true, frame: 0, bar: 0, beatInBar: 0 };
const { labels } = tremolo.parameters.find(({ id }) => id === "length");

/** The level of a full-depth tremolo, which lags by its low-pass at 100 Hz. */
const expected = (hz, offset = 0) =>
  signal(2 * RATE, (i) => 0.5 + 0.5 * Math.cos(2 * Math.PI * (hz * (i / RATE - 1 / (200 * Math.PI)) + offset)));
const errorOf = (found, wanted) => largestError(found.subarray(2000), wanted.subarray(2000));

test.each([
  ["1/4", { tempo: 90 }, 1.5],
  ["1/8.", { tempo: 90 }, 2],
  ["1/4T", { tempo: 120 }, 3],
  ["2/1", { tempo: 240 }, 0.5],
  ["1/4", { tempo: 90, beatsPerBar: 6, beatUnit: 8 }, 1.5],
  ["1/4", { tempo: 90, beatsPerBar: 2, beatUnit: 2 }, 1.5],
  ["1/4", { tempo: 90, playing: false }, 1.5],
])("%s at %j pulses at %d Hz", (label, position, hz) => {
  const set = { depth: 100, length: labels.indexOf(label), stereo: 90 };
  const { left, right } = tremolo.play(ones, { set, transport: [[0, { ...START, ...position }]] });
  expect(errorOf(left, expected(hz))).toBeLessThan(0.002);
  expect(errorOf(right, expected(hz, 0.25))).toBeLessThan(0.002);
});

test("it follows a leap without a click, and tells its editor where it is", () => {
  const transport = [
    [0, { ...START, tempo: 60 }],
    [1000, { bar: 7, beatInBar: 1.5 }],
  ];
  const { left, reading } = tremolo.play(ones, { set: { depth: 100, length: labels.indexOf("1/4") }, transport });
  expect(errorOf(left, expected(1, 0.5 - 1000 / RATE))).toBeLessThan(0.002);
  expect(roughness(left)).toBeLessThan(0.01);
  expect(reading("playhead")).toBeCloseTo(0.5 - 1000 / RATE, 5);
});

test("without sync, it has a rate of its own", () => {
  const { left } = tremolo.play(ones, { set: { depth: 100, sync: 0, rate: 2.5 }, transport: [[0, START]] });
  expect(errorOf(left, expected(2.5))).toBeLessThan(0.002);
});

testCommonPromises(tremolo, { transport: [[0, { ...START, tempo: 133 }]] });
