import { describe, expect, test } from "vitest";
import {
  constant,
  db,
  firstDifference,
  largestError,
  magnitudeAt,
  noise,
  peak,
  pitchOf,
  RATE,
  rms,
  signal,
  sine,
} from "./measure.js";
import { GATE, loadRig, WAVES } from "./rig.js";

const make = await loadRig();
const sinc = (x: number) => Math.sin(Math.PI * x) / (Math.PI * x);

describe("an oscillator", () => {
  const series = {
    sine: (n: number) => Number(n === 1),
    triangle: (n: number) => ((n % 2) * 8) / (Math.PI * n) ** 2,
    saw: (n: number) => 2 / (Math.PI * n),
    pulse: (n: number) => (4 * Math.abs(Math.sin(0.3 * Math.PI * n))) / (Math.PI * n),
  };
  // A tenth of a second holds whole cycles, so every partial and every alias lies on a multiple of 10 Hz.
  const partial = (samples: Float32Array, hz: number) => (2 * magnitudeAt(samples, hz)) / samples.length;

  test.each(["sine", "triangle", "saw", "pulse"] as const)("%s has the partials of its Fourier series", (wave) => {
    const samples = make("oscillator", [WAVES[wave], 430, 0.3]).run(constant(4800));
    expect(partial(samples, 0)).toBeLessThan(1e-4);
    for (let n = 1; n <= 40; n++) {
      const smoothing = wave === "sine" ? 1 : sinc((430 * n) / RATE) ** 4;
      expect(partial(samples, 430 * n)).toBeCloseTo(series[wave](n) * smoothing, 4);
    }
  });

  test.each([
    ["saw", 430, -85],
    ["saw", 2030, -70],
    ["pulse", 2030, -70],
    ["triangle", 2030, -95],
    ["sine", 2030, -110],
  ] as const)("%s at %d Hz has no alias under 10 kHz above %d dB", (wave, hz, limit) => {
    const samples = make("oscillator", [WAVES[wave], hz, 0.5]).run(constant(4800));
    let loudest = 0;
    for (let probe = 10; probe < 10000; probe += 10)
      if (probe % hz) loudest = Math.max(loudest, partial(samples, probe));
    expect(db(loudest / partial(samples, hz))).toBeLessThan(limit);
  });

  test.each([44100, 48000, 96000, 192000])("is in tune at %d Hz", (rate) => {
    expect(pitchOf(make("oscillator", [WAVES.sine, 440], rate).run(constant(rate)), rate)).toBeCloseTo(440, 3);
  });

  test("integrates a modulated frequency", () => {
    const control = signal(4000, (i) => 1 + 0.5 * Math.sin(i / 50));
    let phase = 0;
    const exact = control.map((ratio) =>
      Math.sin((phase += (2 * Math.PI * 700 * ratio) / RATE) - (2 * Math.PI * 700 * ratio) / RATE),
    );
    expect(largestError(make("bent", [WAVES.sine, 700]).run(constant(4000), { control }), exact)).toBeLessThan(1e-4);
  });

  test.each(Object.values(WAVES))("of shape %d is the same when modulated by 1", (wave) => {
    const [steady, bent] = (["oscillator", "bent"] as const).map((kind) =>
      make(kind, [wave, 33.3, 0.2]).run(constant(3000), { control: constant(3000, 1) }),
    );
    expect(firstDifference(steady, bent)).toBe(-1);
  });
});

describe("an LFO", () => {
  test.each([
    [0, (t: number) => Math.sin(2 * Math.PI * t)],
    [1, (t: number) => (2 / Math.PI) * Math.asin(Math.sin(2 * Math.PI * t))],
    [2, (t: number) => 2 * ((t + 0.5) % 1) - 1],
    [3, (t: number) => (t % 1 < 0.5 ? 1 : -1)],
  ])("draws shape %d", (shape, at) => {
    const exact = signal(9000, (i) => at(i / 4096));
    expect(largestError(make("lfo", [shape, RATE / 4096]).run(constant(9000)), exact)).toBeLessThan(1e-6);
  });

  test("holds a new random value for each cycle", () => {
    const samples = make("lfo", [4, RATE / 256, 7]).run(constant(2560));
    expect(new Set(samples).size).toBe(10);
    expect(samples.every((x, i) => x === samples[i - (i % 256)])).toBe(true);
  });
});

test("noise is uniform and white, and each seed has its own", () => {
  const [first, second] = [0, 1].map((seed) => make("noise", [seed]).run(constant(100000)));
  const correlation = (other: Float32Array, lag: number) =>
    (3 * first.reduce((sum, x, i) => sum + x * other[(i + lag) % 1e5], 0)) / 1e5;
  for (let tenth = 0; tenth < 10; tenth++) {
    expect(first.filter((x) => Math.floor((x + 1) * 5) === tenth).length / 1e4).toBeCloseTo(1, 1);
  }
  for (let lag = 0; lag < 16; lag++) {
    expect(Math.abs(correlation(first, lag + 1))).toBeLessThan(0.012);
    expect(Math.abs(correlation(second, lag))).toBeLessThan(0.012);
  }
});

describe("an ADSR", () => {
  const play = (changes: Record<number, number[]>) =>
    make("adsr").run(constant(20000), {
      changes: { 0: [GATE.set, 10, 100, 0.5, 50], 100: [GATE.start, 0.8], ...changes },
    });
  const steps = (samples: Float32Array) => samples.subarray(1).map((x, i) => x - samples[i]);

  test("ends each stage on its frame", () => {
    const levels = play({ 10000: [GATE.release] });
    expect(levels.findIndex((x) => x > 0)).toBe(100);
    expect(levels.indexOf(Math.fround(0.8))).toBe(100 + 480 - 1);
    expect(levels.indexOf(Math.fround(0.4), 600)).toBe(100 + 480 + 4800 - 1);
    expect(levels.indexOf(0, 600)).toBe(10000 + 2400 - 1);
    expect(levels[10000 + 1200 - 1]).toBeCloseTo((0.4 * 31) / 1023, 6);
    expect(steps(levels.subarray(579)).every((step) => step <= 0)).toBe(true);
  });

  test("never jumps when it is released, retriggered, retimed or stopped", () => {
    const levels = play({
      300: [GATE.release],
      500: [GATE.start, 1],
      1500: [GATE.set, 10, 400, 0.5, 9000],
      3000: [GATE.start, 0.2],
      9000: [GATE.stop],
    });
    expect(peak(steps(levels))).toBeLessThan(0.004);
    expect(levels.indexOf(0, 9000)).toBe(9000 + 240 - 1);
  });
});

test("a ramp is straight, and arrives exactly", () => {
  const values = make("ramp").run(constant(300), { changes: { 0: [1, 100], 20: [1, 5], 50: [-0.3, 200] } });
  const exact = signal(300, (i) => (i < 50 ? (i + 1) / 100 : Math.max(0.5 - 0.004 * (i - 49), -0.3)));
  expect(largestError(values, exact)).toBeLessThan(1e-6);
  expect(values.indexOf(Math.fround(-0.3))).toBe(249);
});

describe("dynamics", () => {
  test("a peak follower has its attack and release times", () => {
    expect(make("peak", [10, 100]).run(constant(480, -1))[479]).toBeCloseTo(1 - 1 / Math.E, 5);
    const levels = make("peak", [0, 100]).run(constant(5000).fill(-1, 0, 1));
    expect(levels[0]).toBe(1);
    expect(levels[4800]).toBeCloseTo(1 / Math.E, 5);
  });

  test("an RMS follower reads the RMS, with its time", () => {
    expect(make("rms", [10]).run(constant(480, 1))[479] ** 2).toBeCloseTo(1 - 1 / Math.E, 5);
    for (const input of [sine(2 * RATE, 1000), noise(2 * RATE)])
      expect(make("rms", [200]).run(input).at(-1)).toBeCloseTo(rms(input), 2);
  });

  test.each([
    [4, 12],
    [2, 0],
    [Infinity, 6],
  ])("a compressor's curve of ratio %d and knee %d", (ratio, knee) => {
    const levels = signal(241, (i) => i / 4 - 50);
    const exact = levels.map((level) => {
      const over = level + 20;
      return (1 - 1 / ratio) * (2 * Math.abs(over) < knee ? (over + knee / 2) ** 2 / (2 * knee) : Math.max(over, 0));
    });
    expect(largestError(make("curve", [-20, ratio, knee]).run(levels), exact)).toBeLessThan(1e-5);
  });
});
