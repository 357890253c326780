import { expect, test } from "vitest";
import {
  amplitudeAt,
  constant,
  db,
  firstDifference,
  largestError,
  magnitudeAt,
  noise,
  peak,
  RATE,
  rms,
  roughness,
  sine,
} from "../assembly/dsp/measure.js";
import { loadExample, testCommonPromises } from "./player.js";

const example = await loadExample("distortion");
const { play } = example;

testCommonPromises(example, { set: { bias: 30, mix: 80 } });

/** All that is not a harmonic of 5 kHz, up to the Nyquist frequency, relative to the fundamental. */
function aliasesDb(rate: number, set: Record<string, number>) {
  // A tenth of a second holds whole periods, so taking the harmonics out leaves the rest exactly.
  const settled = play(sine(0.7 * rate, 5000, 1, rate), { rate, set }).left.slice(-rate / 10);
  const rest = Float64Array.from(settled);
  for (let hz = 0; hz < rate / 2; hz += 5000) {
    for (const wave of hz ? [Math.sin, Math.cos] : [Math.cos]) {
      const basis = rest.map((_, i) => wave((2 * Math.PI * hz * i) / rate));
      const share = basis.reduce((sum, x, i) => sum + x * rest[i], 0) / basis.reduce((sum, x) => sum + x * x, 0);
      basis.forEach((x, i) => (rest[i] -= share * x));
    }
  }
  const fundamental = (Math.SQRT2 * magnitudeAt(settled, 5000, rate)) / settled.length;
  return db(rms(Float32Array.from(rest)) / fundamental);
}

test.each([44100, 48000, 88200, 96000, 192000])(
  "at %i Hz, full drive on a full-scale 5 kHz sine keeps all aliases together 80 dB down",
  (rate) => {
    for (const bias of [0, 100]) expect(aliasesDb(rate, { drive: 36, tone: 20000, bias })).toBeLessThan(-80);
  },
);

const harmonicDb = (harmonic: number, set: Record<string, number>) => {
  const output = play(sine(RATE / 2, 500, 0.25), { set }).left.slice(RATE / 4);
  return db(amplitudeAt(output, 500 * harmonic) / amplitudeAt(output, 500));
};

test("drive adds odd harmonics, up to a square wave's, and bias adds even ones", () => {
  expect(harmonicDb(3, { drive: 0 })).toBeLessThan(-40);
  expect(harmonicDb(3, { drive: 36 })).toBeCloseTo(db(1 / 3), 0);
  expect(harmonicDb(2, { bias: 0 })).toBeLessThan(-90);
  expect(harmonicDb(2, { bias: 100 })).toBeGreaterThan(-20);
});

test("tight and tone are 3 dB down where they say", () => {
  const gainDb = (hz: number, set: Record<string, number>) =>
    db(amplitudeAt(play(sine(RATE / 2, hz, 0.001), { set: { drive: 0, ...set } }).left.slice(RATE / 4), hz) / 0.001);
  expect(gainDb(400, { tight: 400 })).toBeCloseTo(-3, 1);
  expect(gainDb(3000, { tone: 3000 })).toBeCloseTo(-3, 1);
});

test("the dry and the wet sound both arrive at the reported latency", () => {
  const input = noise(3000, 0.5);
  const { left, latency } = play(input, { set: { mix: 0 } });
  expect(largestError(left.slice(latency), input)).toBe(0);
  const wet = play(constant(300).fill(0.01, 0, 1), { set: { drive: 0, tone: 20000 } }).left;
  expect(wet.indexOf(peak(wet))).toBe(latency);
});

test("bias makes no sound of its own, even while it moves", () => {
  expect(peak(play(constant(9000), { set: { bias: 100 }, events: [[1000, { bias: 20 }]] }).left)).toBe(0);
});

test("the channels are independent, and the meters show the louder one's peaks", () => {
  const input = sine(9600, 1000, 0.1);
  const { left, right, reading } = play(input, { right: sine(9600, 1000, 0.5) });
  expect(firstDifference(left, play(input, { layout: 1 }).left)).toBe(-1);
  expect(reading("input_level")).toBeCloseTo(db(0.5), 1);
  expect(reading("output_level")).toBeCloseTo(db(peak(right.slice(4800))), 0);
});

test.each([{ drive: 0 }, { tight: 800 }, { bias: 100 }, { tone: 1000 }, { mix: 0 }, { level: -24 }])(
  "a jump to %j does not click",
  (change) => {
    const { left } = play(sine(RATE, 200, 0.05), { events: [[RATE / 2 + 60, change]] });
    expect(db(roughness(left.subarray(RATE / 2)) / peak(left))).toBeLessThan(-45);
  },
);
