import { describe, expect, test } from "vitest";
import {
  constant,
  db,
  decayTime,
  firstDifference,
  impulse,
  largestError,
  magnitudeAt,
  noise,
  octaveBand,
  peak,
  RATE,
  rms,
  signal,
  sine,
} from "./measure.js";
import { loadRig, WAYS } from "./rig.js";

const make = await loadRig();
const delayed = (samples: Float32Array, frames: number) => signal(samples.length, (i) => samples[i - frames] ?? 0);

describe("a delay line", () => {
  test.each([1, 2, 255, 510, 511, 1534])("of %d frames gives the very samples at its longest delay", (frames) => {
    const input = noise(6000);
    for (const [way, cubic] of [
      [WAYS.read, 0],
      [WAYS.read, 1],
      [WAYS.readWhole, 0],
    ]) {
      const output = make("delay", [way, cubic, frames]).run(input, { control: constant(6000, 1e6), cuts: [512, 77] });
      expect(firstDifference(output, delayed(input, frames))).toBe(-1);
    }
  });

  test.each([
    ["linear", 0, -53],
    ["cubic", 1, -88],
  ])("with a moving %s tap follows a 1 kHz sine", (_, cubic, errorDb) => {
    const control = signal(9000, (i) => 40 + 30 * Math.sin(i / 300));
    const exact = signal(9000, (i) => Math.sin((2 * Math.PI * 1000 * (i - control[i])) / RATE));
    for (const way of [WAYS.read, WAYS.echo]) {
      const output = make("delay", [way, cubic, 100]).run(sine(9000, 1000), { control });
      expect(db(largestError(output.subarray(100), exact.subarray(100)))).toBeLessThan(errorDb);
    }
  });

  test.each([2, 5, 300])("echoes every %d frames", (frames) => {
    const output = make("delay", [WAYS.echo, 1, 300, 0.5]).run(impulse(1000), { control: constant(1000, frames) });
    expect(
      largestError(
        output,
        signal(1000, (i) => (i && i % frames === 0 ? 2 ** (1 - i / frames) : 0)),
      ),
    ).toBeLessThan(1e-14);
  });

  test("refuses to read ahead into what has not been written", () => {
    const unit = make("delay", [WAYS.readAhead, 1, 300]);
    expect(() => unit.run(noise(64), { control: constant(64, 65) })).not.toThrow();
    expect(() => unit.run(noise(64), { control: constant(64, 64.5) })).toThrow(
      "readAhead needs delays longer than the block",
    );
  });

  test("refuses an impossible length", () => {
    expect(() => make("delay", [0, 0, -1])).toThrow("maxDelayFrames ≥ 0");
    expect(() => make("delay", [0, 0, 1e9])).toThrow("16 million frames");
  });
});

test("comb and all-pass filters have their transfer functions", () => {
  const comb = make("comb", [37, 0.8]).run(impulse(9000));
  const allPass = make("allPass", [37, 0.8]).run(impulse(9000));
  expect([comb[36], comb[37], allPass[0]]).toEqual([0, 1, Math.fround(-0.8)]);
  for (const hz of [0, 300, 648, 1297, 15000]) {
    const angle = (2 * Math.PI * hz * 37) / RATE;
    expect(magnitudeAt(comb, hz)).toBeCloseTo(1 / Math.hypot(1 - 0.8 * Math.cos(angle), 0.8 * Math.sin(angle)), 5);
    expect(magnitudeAt(allPass, hz)).toBeCloseTo(1, 5);
  }
});

test("a crossfade delay fades to each length in turn", () => {
  const input = noise(3000);
  const output = make("faded", [10, 512, 400]).run(input, { changes: { 500: [9999], 600: [0] }, cuts: [512] });
  const [first, second] = [delayed(input, 10), delayed(input, 512)];
  const progress = (frame: number) => Math.min(Math.max((frame + 1) / 400, 0), 1);
  const exact = input.map(
    (x, i) => first[i] + (second[i] - first[i]) * progress(i - 500) + (x - second[i]) * progress(i - 900),
  );
  expect(largestError(output, exact)).toBeLessThan(1e-6);
  expect(firstDifference(output.subarray(1300), input.subarray(1300))).toBe(-1);
});

test("a ring buffer keeps order up to its capacity, and refuses more", () => {
  const input = noise(5000);
  expect(firstDifference(make("queue", [512, 256]).run(input, { cuts: [256, 31] }), delayed(input, 256))).toBe(-1);
  expect(() => make("queue", [512, 257]).run(input)).toThrow("the ring buffer is full");
});

describe("the feedback delay network", () => {
  test.each([44100, 192000])("decays on time at %d Hz", (rate) => {
    const response = make("network", [0, 1.5, 60, 1, 6000, 0.3], rate).run(impulse(2 * rate));
    for (const hz of [250, 1000, 4000]) expect(decayTime(octaveBand(response, hz, rate), rate) / 1.5).toBeCloseTo(1, 1);
  });

  test("gives the treble its own decay", () => {
    const response = make("network", [0, 3, 60, 0.25, 1000, 0], 96000).run(impulse(4 * 96000));
    const treble = [1, 2, 3].reduce((samples) => octaveBand(samples, 10000, 96000), response);
    expect(Math.abs(decayTime(treble, 96000) / 0.75 - 1)).toBeLessThan(0.1);
    expect(Math.abs(decayTime(octaveBand(response, 60, 96000), 96000) / 3 - 1)).toBeLessThan(0.1);
  });

  test.each([0.5, 4])("with a decay of %d s keeps the input's power, in two unrelated channels", (seconds) => {
    const input = octaveBand(noise(4 * RATE), 1000);
    const [left, right] = [0, 1].map((side) =>
      make("network", [side, seconds, 60, 1, 6000, 0.3])
        .run(input, { control: input })
        .subarray(2 * RATE),
    );
    for (const side of [left, right]) expect(Math.abs(db(rms(side) / rms(input)))).toBeLessThan(1.5);
    const correlation = left.reduce((sum, x, i) => sum + x * right[i], 0) / left.length / rms(left) / rms(right);
    expect(Math.abs(correlation)).toBeLessThan(0.15);
  });

  test("does not grow while its size is thrown about at the longest decay", () => {
    const changes = Object.fromEntries(
      Array.from({ length: 100 }, (_, i) => [4000 * i, [0, 1000, i % 2 ? 5 : 30, 1, 6000, 2]]),
    );
    const output = make("network", [0, 1000, 20, 1, 6000, 2]).run(noise(400000).fill(0, 4000), { changes });
    expect(peak(output.subarray(-RATE))).toBeLessThan(peak(output.subarray(0, RATE)));
  });
});
