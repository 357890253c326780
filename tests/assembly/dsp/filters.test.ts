import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  constant,
  db,
  impulse,
  largestError,
  magnitudeAt,
  noise,
  peak,
  RATE,
  roughness,
  signal,
  sine,
} from "./measure.js";
import { loadRig, TYPES } from "./rig.js";

const make = await loadRig();

/** The Audio EQ Cookbook's analogue prototypes, as the coefficients of s², s and 1 above and below. */
function prototype(type: number, q: number, gainDb: number) {
  const a = 10 ** (gainDb / 40);
  const shelf = Math.sqrt(a) / q;
  const poles = [1, 1 / q, 1];
  return [
    [[0, 0, 1], poles],
    [[1, 0, 0], poles],
    [[0, 1 / q, 0], poles],
    [[1, -1 / q, 1], poles],
    [[1, 0, 1], poles],
    [
      [1, a / q, 1],
      [1, 1 / (a * q), 1],
    ],
    [
      [a, a * shelf, a * a],
      [a, shelf, 1],
    ],
    [
      [a * a, a * shelf, a],
      [1, shelf, a],
    ],
  ][type];
}

const warped = (hz: number, cutoff: number, rate = RATE) =>
  Math.tan((Math.PI * hz) / rate) / Math.tan((Math.PI * cutoff) / rate);

function gainOf([type, cutoff, q, gainDb]: number[], hz: number, rate = RATE) {
  const w = warped(hz, cutoff, rate);
  const [above, below] = prototype(type, q, gainDb).map(([a, b, c]) => Math.hypot(c - a * w * w, b * w));
  return above / below;
}

const PROBES = [20, 110, 470, 1000, 3300, 9000, 19000];

describe.each(["biquad", "stateVariable", "swept", "voiced"] as const)("%s", (kind) => {
  test("the measured and the drawn response equal the transfer function", () => {
    const design = fc.tuple(
      fc.nat(7),
      fc.integer({ min: 100, max: 20000 }),
      fc.constantFrom(0.3, 0.707, 2, 8),
      fc.integer({ min: -18, max: 18 }),
    );
    fc.assert(
      fc.property(design, fc.constantFrom(44100, 48000, 96000), (settings, rate) => {
        const unit = make(kind, settings, rate);
        const response = unit.run(impulse(100000), { control: constant(100000, settings[1]) });
        for (const hz of PROBES) {
          const expected = gainOf(settings, hz, rate);
          expect(Math.abs(magnitudeAt(response, hz, rate) - expected)).toBeLessThan(1e-5 + 2e-4 * expected);
          if (/biquad|state/.test(kind) && expected > 1e-9) expect(unit.responseDb(hz)).toBeCloseTo(db(expected), 3);
        }
      }),
      { numRuns: 30 },
    );
  });

  test.each([
    ["lowPass", "lowpass 1500 1.3q"],
    ["highPass", "highpass 1500 1.3q"],
    ["bandPass", "bandpass 1500 1.3q"],
    ["allPass", "allpass 1500 1.3q"],
    ["notch", "bandreject 1500 1.3q"],
    ["peak", "equalizer 1500 1.3q 7"],
    ["lowShelf", "bass 7 1500 1.3q"],
    ["highShelf", "treble 7 1500 1.3q"],
  ] as const)("%s gives the samples of sox's %s", (type, effect) => {
    const input = noise(4000, 0.1);
    const raw = "-t f32 -r 48000 -c 1 -";
    const bytes = execFileSync("sox", `-D ${raw} ${raw} ${effect}`.split(" "), { input: Buffer.from(input.buffer) });
    const ours = make(kind, [TYPES[type], 1500, 1.3, 7]).run(input, { control: constant(4000, 1500) });
    expect(largestError(ours, new Float32Array(new Uint8Array(bytes).buffer))).toBeLessThan(1e-6);
  });
});

test("a biquad at 20 Hz keeps its shape at 192 kHz", () => {
  const settings = [TYPES.peak, 20, 1, 12];
  const response = make("biquad", settings, 192000).run(impulse(200000));
  for (const hz of [5, 20, 40])
    expect(db(magnitudeAt(response, hz, 192000))).toBeCloseTo(db(gainOf(settings, hz, 192000)), 3);
});

test("a cascade is the product of its sections, with no delay", () => {
  const sections = Array.from({ length: 7 }, (_, i) => [5 + (i % 3), 150 * 2 ** i, 1.1, 9 - 3 * i]);
  const input = noise(5000, 0.2);
  const inSeries = sections.reduce((samples, section) => make("biquad", section).run(samples), input);
  const cascade = make("cascade", [7, ...sections.flat()]);
  expect(largestError(cascade.run(input), inSeries)).toBeLessThan(1e-6);
  for (const hz of PROBES) {
    expect(cascade.responseDb(hz)).toBeCloseTo(db(sections.reduce((gain, it) => gain * gainOf(it, hz), 1)), 3);
  }
});

test.each([
  [TYPES.peak, 100, 4, 12],
  [TYPES.highPass, 50, 0.1, 0],
  [TYPES.lowPass, 20000, 200, 0],
])("a biquad of type %d at %d Hz falls by 90 dB in its ringSeconds", (...settings) => {
  const unit = make("cascade", [1, ...settings]);
  const third = Math.round((unit.ringSeconds() * RATE) / 3);
  const response = unit.run(impulse(3 * third));
  expect(db(peak(response.subarray(2 * third)) / peak(response.subarray(third))) / -30).toBeCloseTo(1, 1);
});

test("a biquad switches off without a click, and then changes nothing", () => {
  const input = sine(RATE, 60, 0.5);
  const output = make("biquad", [TYPES.highPass, 200, 0.7]).run(input, { changes: { 10200: [0] } });
  expect(roughness(output.subarray(5000))).toBeLessThan(1e-3);
  expect(largestError(output.subarray(20000), input.subarray(20000))).toBeLessThan(1e-14);
});

test.each([0.5, 20, 1000])("the state-variable filter of Q %d gains no energy under violent modulation", (q) => {
  const jumps = noise(RATE, 1, 5).map((x) => 20 * 1200 ** ((x + 1) / 2));
  const flips = signal(RATE, (i) => (i % 2 ? 20 : 23500));
  for (const control of [jumps, flips, sine(RATE, 4000, 9000).map((x) => x + 9020)]) {
    // An impulse leaves states of at most 2 in all, and the low-pass output is a mean of one of them.
    for (const kind of ["swept", "voiced"] as const) {
      expect(peak(make(kind, [TYPES.lowPass, 1000, q]).run(impulse(RATE), { control }))).toBeLessThan(2);
    }
  }
});

test.each([500, 501])("a new design at frame %d does what a step in the swept cutoff does", (frame) => {
  const input = noise(1000);
  const swept = make("swept", [TYPES.lowPass, 0, 3]).run(input, { control: constant(1000, 900).fill(5000, frame) });
  const changes = { [frame]: [TYPES.lowPass, 5000, 3, 0] };
  expect(largestError(make("stateVariable", [TYPES.lowPass, 900, 3]).run(input, { changes }), swept)).toBeLessThan(
    2e-5,
  );
});

test("one-pole filters follow 1/(1 + s) and s/(1 + s)", () => {
  const [low, high] = [0, 1].map((type) => make("onePole", [type, 700]).run(impulse(4000)));
  for (const hz of PROBES) {
    const w = warped(hz, 700);
    expect(magnitudeAt(low, hz)).toBeCloseTo(1 / Math.hypot(1, w), 6);
    expect(magnitudeAt(high, hz)).toBeCloseTo(w / Math.hypot(1, w), 6);
  }
});

test("the DC blocker removes an offset and keeps the bass", () => {
  expect(
    peak(
      make("dcBlocker")
        .run(constant(2 * RATE, 0.5))
        .subarray(-99),
    ),
  ).toBeLessThan(1e-12);
  expect(db(magnitudeAt(make("dcBlocker").run(impulse(RATE)), 20))).toBeCloseTo(-0.26, 2);
});

test("the crossover's bands are Linkwitz-Riley, and sum to an all-pass", () => {
  const [low, high] = [0, 1].map((band) => make("crossover", [1000, band]).run(impulse(4000)));
  for (const hz of PROBES) {
    const fourth = warped(hz, 1000) ** 4;
    expect(magnitudeAt(low, hz)).toBeCloseTo(1 / (1 + fourth), 6);
    expect(magnitudeAt(high, hz)).toBeCloseTo(fourth / (1 + fourth), 6);
  }
  const allPass = make("biquad", [TYPES.allPass, 1000, Math.SQRT1_2]).run(impulse(4000));
  expect(
    largestError(
      low.map((x, i) => x + high[i]),
      allPass,
    ),
  ).toBeLessThan(1e-7);
});
