import { expect, test } from "vitest";
import {
  amplitudeAt,
  constant,
  db,
  decayTime,
  firstDifference,
  impulse,
  largestError,
  noise,
  octaveBand,
  peak,
  RATE,
  rms,
  roughness,
  signal,
  sine,
} from "../assembly/dsp/measure.js";
import { loadExample, testCommonPromises } from "./player.js";
import { wav } from "./wav.js";

const example = await loadExample("convolver");
const { play } = example;
const WET = { dry: -60, wet: 0 };
const PLAIN = { ...WET, normalize: 0 };
const echo = (frames: number, at: number, level: number) => constant(frames).fill(level, at, at + 1);

testCommonPromises(example, { set: { low_cut: 100, pre_delay: 10 } });

test("a stereo file convolves each side with its own channel, without latency", () => {
  const response = [noise(10000, 0.02, 1), noise(10000, 0.02, 2)];
  const input = [noise(12000, 0.5, 3), noise(12000, 0.5, 4)];
  const { left, right, latency, tailSeconds } = play(input[0], { right: input[1], file: wav(response), set: PLAIN });
  expect(latency).toBe(0);
  expect(tailSeconds).toBeCloseTo(10000 / RATE, 5);
  [left, right].forEach((output, c) => {
    for (let frame = 0; frame < output.length; frame += 97) {
      expect(output[frame]).toBeCloseTo(
        response[c].reduce((sum, h, k) => sum + h * (input[c][frame - k] ?? 0), 0),
        4,
      );
    }
  });
});

test("a mono file serves both sides, and a file of four channels is true stereo", () => {
  const mono = play(impulse(100), { right: echo(100, 50, 1), file: wav([echo(10, 3, 0.5)]), set: PLAIN });
  expect([mono.left[3], mono.right[53]]).toEqual([0.5, 0.5]);
  const file = wav([1, 2, 3, 4].map((at) => echo(10, at, 0.5)));
  const { left, right } = play(impulse(100), { right: echo(100, 50, 1), file, set: PLAIN });
  const echoes = (samples: Float32Array) => [...samples.keys()].filter((i) => samples[i] > 0.4);
  expect([echoes(left), echoes(right)]).toEqual([
    [1, 53],
    [2, 54],
  ]);
});

test.each([22050, 44100, 96000])("a file of %i Hz keeps its delay and its level", (rate) => {
  const file = wav([echo(rate / 25, rate / 50, 0.5)], rate);
  for (const [set, level] of [
    [PLAIN, 0.5],
    [WET, 1],
  ] as const) {
    const { left } = play(sine(6000, 3010), { file, set });
    expect(largestError(left.slice(3000), sine(6000, 3010, level).slice(3000 - RATE / 50))).toBeLessThan(1e-4);
  }
});

test("with no file it is a wide room of about the dry level, whose treble dies first", () => {
  const { left, right, tailSeconds } = play(impulse(2.5 * RATE), { set: WET });
  expect(decayTime(octaveBand(left, 500))).toBeCloseTo(1.8, 0);
  expect(decayTime(octaveBand(left, 8000))).toBeLessThan(0.8 * decayTime(octaveBand(left, 500)));
  expect(db(rms(left) * Math.sqrt(left.length))).toBeCloseTo(0, 0);
  expect(Math.abs(left.reduce((sum, x, i) => sum + x * right[i], 0))).toBeLessThan(0.1);
  expect(db(peak(left.slice(tailSeconds * RATE)))).toBeLessThan(-120);
});

test("the room is the same at another rate", () => {
  const [at48, at96] = [48000, 96000].map((rate) =>
    amplitudeAt(play(sine(rate, 700, 0.1, rate), { rate, set: WET }).left.slice(rate / 2), 700, rate),
  );
  expect(db(at96 / at48)).toBeCloseTo(0, 1);
});

test.each([
  ["missing", null, "Cannot load"],
  ["no audio", new TextEncoder().encode("Not a sound at all, only some words."), "Cannot load"],
  ["too long", wav([constant(31 * 8000)], 8000), "30 s"],
])("a file that is %s is reported, and leaves the dry sound", (_, file, cause) => {
  const input = noise(3000, 0.5);
  const { left, log } = play(input, { file });
  expect(log.join()).toContain(cause);
  expect(largestError(left, input)).toBe(0);
});

test("a silent or empty file, or one of an absurd rate, adds nothing", () => {
  for (const file of [wav([constant(500)]), wav([constant(0)]), wav([impulse(5)], 10)]) {
    expect(peak(play(noise(3000), { file, set: WET }).left)).toBe(0);
  }
});

test("pre-delay, the filters and width act on the wet sound", () => {
  const file = wav([echo(4, 0, 0.5)]);
  expect(largestError(play(impulse(999), { file, set: { ...WET, pre_delay: 10.01 } }).left, echo(999, 480, 1))).toBe(0);
  for (const set of [{ low_cut: 1000 }, { high_cut: 1000 }]) {
    const { left } = play(sine(9000, 1000), { file, set: { ...WET, ...set } });
    expect(db(amplitudeAt(left.slice(3000), 1000))).toBeCloseTo(-3, 1);
  }
  const { left, right } = play(noise(5000), { right: constant(5000), set: { ...WET, width: 0 } });
  expect(peak(left)).toBeGreaterThan(0.01);
  expect(firstDifference(left, right)).toBe(-1);
});

test.each([{ pre_delay: 250 }, { low_cut: 1000 }, { high_cut: 1000 }, { normalize: 0 }, { wet: -60 }])(
  "a jump to %j does not click",
  (change) => {
    const file = wav([signal(8, (i) => 0.1 / (i + 1))]);
    const { left } = play(sine(RATE, 200, 0.2), { file, set: WET, events: [[RATE / 2 + 60, change]] });
    expect(db(roughness(left.subarray(RATE / 2)) / peak(left))).toBeLessThan(-35);
  },
);
