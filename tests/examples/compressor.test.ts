import { expect, test } from "vitest";
import {
  amplitudeAt,
  constant,
  db,
  firstDifference,
  impulse,
  noise,
  peak,
  RATE,
  roughness,
  sine,
} from "../assembly/dsp/measure.js";
import { loadExample, testCommonPromises } from "./player.js";

const example = await loadExample("compressor");
const { play } = example;
const set = { threshold: -20, ratio: 4, knee: 0 };

testCommonPromises(example, { set: { look_ahead: 2 } });

test.each([
  [-30, 0, 0],
  [-8, 0, 9],
  [-20, 12, 1.125],
  [-26, 12, 0],
  [-8, 12, 9],
])("a tone at %d dB with a knee of %d dB loses %d dB, and the meters say so", (level, knee, reduction) => {
  const { left, reading } = play(sine(RATE, 1000, 10 ** (level / 20)), {
    set: { ...set, knee, release: 1000, makeup: 3 },
  });
  expect(db(peak(left.subarray(-480)))).toBeCloseTo(level - reduction + 3, 1);
  expect(reading("reduction")).toBeCloseTo(reduction, 1);
  expect(reading("level")).toBeCloseTo(level, 1);
});

test.each([44100, 96000])("attacks and releases on time at %d Hz", (rate) => {
  const input = constant(2 * rate, 1).fill(0.01, rate);
  const reductionAt = (seconds: number, attack: number) => {
    const frame = Math.round(seconds * rate);
    return -db(play(input, { set: { ...set, attack, release: 200 }, rate }).left[frame] / input[frame]);
  };
  expect(reductionAt(0.02, 20)).toBeCloseTo(15 * (1 - 1 / Math.E), 1);
  expect(reductionAt(1.2, 0.05)).toBeCloseTo(15 / Math.E, 1);
});

test("listens to the side-chain only when told to", () => {
  const take = { sideChain: constant(RATE, 1) };
  const input = constant(RATE, 0.01);
  expect(firstDifference(play(input, { ...take, set }).left, input)).toBe(-1);
  for (const layout of [0, 1])
    expect(db(play(input, { ...take, layout, set: { ...set, side_chain: 1 } }).left.at(-1)!)).toBeCloseTo(-55, 2);
});

test("turns both channels down together", () => {
  expect(db(play(constant(RATE, 0.01), { right: constant(RATE, 1), set }).left.at(-1)!)).toBeCloseTo(-55, 2);
});

test.each([0, 50, 100])("delays by the latency that it reports, at a mix of %d percent", (mix) => {
  const { left, latency } = play(
    impulse(999).map((x) => x / 128),
    { set: { look_ahead: 3.3, mix }, rate: 44100 },
  );
  expect(latency).toBe(146);
  expect(firstDifference(left, constant(999).fill(1 / 128, 146, 147))).toBe(-1);
});

test("look-ahead catches a sudden peak", () => {
  const burst = noise(9000).fill(0, 0, 3000);
  const overshoot = (ms: number) =>
    db(peak(play(burst, { set: { ...set, ratio: 20, attack: 1, look_ahead: ms } }).left)) + 19;
  expect(overshoot(0)).toBeGreaterThan(12);
  expect(overshoot(6)).toBeLessThan(0.5);
});

test.each([{ look_ahead: 7 }, { threshold: -50 }, { makeup: 12 }, { mix: 0 }, { side_chain: 1 }])(
  "a jump to %j does not click",
  (change) => {
    const { left } = play(sine(RATE, 200, 0.5), { set, events: [[24060, change]] });
    expect(db(roughness(left.subarray(12000)) / peak(left.subarray(12000)))).toBeLessThan(-45);
  },
);

test("keeps distortion of a 100 Hz tone below −50 dB at its defaults", () => {
  const steady = play(sine(RATE, 100, 0.5)).left.subarray(RATE / 2);
  expect(db(amplitudeAt(steady, 300) / amplitudeAt(steady, 100))).toBeLessThan(-50);
});
