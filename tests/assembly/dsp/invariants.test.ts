// What every block promises.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { constant, firstDifference, noise, peak, RATE, signal, underflows } from "./measure.js";
import { GATE, type Kind, loadRig, type RunOptions, TYPES, WAVES, WAYS } from "./rig.js";

const make = await loadRig();
const makeNative = await loadRig("native");

const FRAMES = 9000;
// Sound, then a gap in which short tails die out, then sound again.
const input = noise(FRAMES).fill(0, 2500, 7000);
const wave = (middle: number, swing: number) => signal(FRAMES, (i) => middle + swing * Math.sin(i / 90));
const sections = (count: number) => [
  count,
  ...Array.from({ length: count }, (_, i) => [(i + 5) % 8, 300 * 1.6 ** i, 0.9, 5 - i]).flat(),
];

interface Case extends RunOptions {
  kind: Kind;
  settings: number[];
  blocksOnly?: boolean;
}

const effects: Case[] = [
  ...Object.values(TYPES).flatMap((type): Case[] => [
    { kind: "biquad", settings: [type, 900, 2, 7], changes: { 500: [0], 900: [1] } },
    { kind: "stateVariable", settings: [type, 900, 2, 7], changes: { 501: [type, 3000, 1, 7] } },
    { kind: "voiced", settings: [type, 900, 2, 7], control: wave(9000, 8900), blocksOnly: true },
    { kind: "swept", settings: [type, 900, 2, 7], control: wave(9000, 8900), blocksOnly: true },
  ]),
  { kind: "biquad", settings: [TYPES.lowPass, 12000, 0.5] },
  { kind: "biquad", settings: [TYPES.highPass, 20, 0.7] },
  { kind: "stateVariable", settings: [TYPES.lowPass, 12000, 0.5] },
  ...[1, 3, 4, 9].map((count): Case => ({
    kind: "cascade",
    settings: sections(count),
    changes: { 333: [0, 0], 7100: [0, 1] },
  })),
  { kind: "onePole", settings: [0, 12000] },
  { kind: "onePole", settings: [1, 300] },
  { kind: "dcBlocker", settings: [] },
  { kind: "crossover", settings: [800, 0], blocksOnly: true },
  { kind: "crossover", settings: [800, 1], blocksOnly: true },
  ...[0, 1].flatMap((cubic): Case[] => [
    { kind: "delay", settings: [WAYS.read, cubic, 100], control: wave(50, 60), blocksOnly: true },
    { kind: "delay", settings: [WAYS.echo, cubic, 100, 0.6], control: wave(50, 60) },
    { kind: "delay", settings: [WAYS.readAhead, cubic, 700, -0.6], control: wave(600, 60) },
  ]),
  { kind: "delay", settings: [WAYS.readWhole, 0, 510], control: wave(510, 0), blocksOnly: true },
  ...[1, 7, 600].flatMap((delay): Case[] => [
    { kind: "comb", settings: [delay, 0.7] },
    { kind: "allPass", settings: [delay, -0.7] },
  ]),
  { kind: "faded", settings: [5, 512, 301], changes: { 100: [512], 250: [77], 1999: [0] }, blocksOnly: true },
  { kind: "queue", settings: [700, 150] },
  {
    kind: "network",
    settings: [0, 1, 20, 0.3, 3000, 1],
    changes: { 1001: [0, 2, 40, 0.5, 9000, 0.3] },
    blocksOnly: true,
  },
  { kind: "network", settings: [1, 0.05, 150, 0.05, 24000, 2], blocksOnly: true },
  { kind: "peak", settings: [0.01, 3] },
  { kind: "peak", settings: [0, 100] },
  { kind: "rms", settings: [10] },
];

const others: Case[] = [
  ...Object.values(WAVES).flatMap((shape): Case[] => [
    { kind: "oscillator", settings: [shape, 1234.5, 0.3] },
    { kind: "bent", settings: [shape, 1234.5, 0.3], control: wave(1, 1.1), blocksOnly: true },
  ]),
  ...[0, 1, 2, 3, 4].map((shape): Case => ({ kind: "lfo", settings: [shape, 33, 5] })),
  { kind: "noise", settings: [3] },
  {
    kind: "adsr",
    settings: [],
    changes: {
      0: [GATE.set, 3, 20, 0.4, 30],
      5: [GATE.start, 1],
      401: [GATE.set, 3, 9, 0.6, 30],
      2001: [GATE.release],
      2500: [GATE.start, 0.5],
      5003: [GATE.stop],
    },
  },
  { kind: "ramp", settings: [], changes: { 3: [1, 700], 402: [-2, 1001] } },
  { kind: "curve", settings: [0.2, 4, 0.5] },
];

const named = (cases: Case[]) => cases.map((it) => [`${it.kind} ${it.settings.slice(0, 4).join(" ")}`, it] as const);

describe.each(named([...effects, ...others]))("%s", (_, it) => {
  test("gives the same bits in any blocks, by the sample, after a reset and natively", () => {
    const expected = make(it.kind, it.settings).run(input, it);
    const difference = (actual: Float32Array) => firstDifference(actual, expected);
    expect(peak(expected)).toBeGreaterThan(1e-4);
    expect(peak(expected)).toBeLessThan(100);
    const cuts = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 512 })), { minLength: 1 });
    fc.assert(
      fc.property(cuts, (cuts) => difference(make(it.kind, it.settings).run(input, { ...it, cuts })) === -1),
      { numRuns: 6, examples: [[[1]]] },
    );
    if (!it.blocksOnly) expect(difference(make(it.kind, it.settings).run(input, { ...it, bySample: true }))).toBe(-1);
    expect(difference(makeNative(it.kind, it.settings).run(input, { ...it, cuts: [61, 2, 256] }))).toBe(-1);
    const used = make(it.kind, it.settings);
    used.run(noise(777), { control: it.control });
    used.reset();
    expect(difference(used.run(input, it))).toBe(-1);
  });
});

test("an underflow in wasm is noticed", () => {
  expect(underflows(() => make("comb", [1, 1e-30]).run(constant(9, 1e-12)))).toBe(true);
});

test.each(named(effects))("%s dies to exact silence with no subnormal on the way", (_, it) => {
  const unit = make(it.kind, it.settings);
  const second = constant(RATE);
  const control = it.control && signal(RATE, (i) => it.control![i % FRAMES]);
  let tail = unit.run(noise(2000), { control });
  const sank = underflows(() => {
    for (let i = 0; i < 30; i++) tail = unit.run(second, { control, cuts: [512] });
  });
  expect(sank).toBe(false);
  expect(peak(tail)).toBe(0);
});

test.each(
  named(
    [...effects, ...others].filter(({ kind }) => /biquad|Variable|swept|voiced|Pole|osc|bent|lfo|peak|rms/.test(kind)),
  ),
)("%s stays finite with wild settings", (_, { kind, settings }) => {
  for (const wild of [NaN, Infinity, -Infinity, -1, 0, 1e30]) {
    const output = make(kind, [settings[0], wild, wild, wild]).run(noise(600), { control: constant(600, wild) });
    expect(output.every(Number.isFinite), String(wild)).toBe(true);
  }
});
