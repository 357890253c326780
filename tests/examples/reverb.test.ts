import { expect, test } from "vitest";
import {
  constant,
  db,
  decayTime,
  firstDifference,
  impulse,
  noise,
  octaveBand,
  peak,
  RATE,
  rms,
  roughness,
  sine,
} from "../assembly/dsp/measure.js";
import { loadExample, type Settings, testCommonPromises } from "./player.js";

const example = await loadExample("reverb");
const { play } = example;
const respond = (seconds: number, set: Settings, rate = RATE) =>
  play(impulse(Math.round(seconds * rate)), { set: { mix: 100, ...set }, rate });

testCommonPromises(example, {});

test.each([
  [0.3, 0, 48000],
  [0.3, 60, 48000],
  [0.3, 100, 48000],
  [0.8, 100, 44100],
  [2, 60, 48000],
  [2, 0, 192000],
  [6, 30, 96000],
  [20, 0, 44100],
  [20, 100, 48000],
])("a decay of %d s measures within a tenth at size %d and %d Hz", (decay, size, rate) => {
  const { left, right } = respond(decay + 0.3, { decay, size }, rate);
  for (const side of [left, right]) {
    // A room's reverberation time is the mean of the octaves at 500 Hz and 1 kHz.
    const [low, high] = [500, 1000].map((hz) => decayTime(octaveBand(side, hz, rate), rate));
    expect(Math.abs((low + high) / 2 / decay - 1)).toBeLessThan(0.1);
  }
});

test.each([0.5, 2, 10])("with no damping, a decay of %d s holds for the whole spectrum", (decay) => {
  expect(Math.abs(decayTime(respond(decay + 0.3, { decay, treble_decay: 100 }).left) / decay - 1)).toBeLessThan(0.1);
});

test("the tail is as dense as noise after 150 ms", () => {
  const window = respond(1, {}).left.subarray(0.15 * RATE, 0.19 * RATE);
  const level = rms(window);
  // Of Gaussian noise, 31.7% lies beyond one standard deviation. Of separate echoes, far less does.
  expect(window.filter((x) => Math.abs(x) > level).length / window.length).toBeGreaterThan(0.28);
});

test("the reported tail covers the sound", () => {
  const { left, tailSeconds } = respond(3, { decay: 1, pre_delay: 250 });
  expect(db(peak(left.subarray(tailSeconds * RATE)) / peak(left))).toBeLessThan(-90);
});

test("pre-delay moves the onset", () => {
  const [early, late] = [0, 100].map((ms) =>
    respond(0.5, { pre_delay: ms, modulation: 0 }).left.findIndex((x) => x !== 0),
  );
  expect(late - early).toBe(4800);
});

test("is dry at no mix, and mono at no width", () => {
  const input = noise(9000);
  expect(firstDifference(play(input, { set: { mix: 0 } }).left, input)).toBe(-1);
  const { left, right } = play(input, { right: constant(9000), set: { mix: 100, width: 0 } });
  expect(peak(left)).toBeGreaterThan(0.01);
  expect(firstDifference(left, right)).toBe(-1);
});

test.each([
  { size: 0 },
  { size: 100 },
  { pre_delay: 133 },
  { decay: 0.3 },
  { modulation: 100 },
  { mix: 0 },
  { low_cut: 800 },
])("a jump to %j does not click", (change) => {
  const { left } = play(sine(2 * RATE, 200, 0.2), { set: { mix: 100 }, events: [[RATE + 60, change]] });
  expect(db(roughness(left.subarray(RATE)) / peak(left))).toBeLessThan(-45);
});
