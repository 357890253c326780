import { expect, test } from "vitest";
import { amplitudeAt, constant, db, peak, pitchOf, RATE, roughness } from "../assembly/dsp/measure.js";
import { loadExample, type Settings, type Take, testCommonPromises } from "./player.js";

const example = await loadExample("synth");
const on = (note: number, velocity = 127) => [0x90, note, velocity];
const off = (note: number) => [0x80, note, 0];
const control = (controller: number, value: number) => [0xb0, controller, value];
const hzOf = (note: number) => 440 * 2 ** ((note - 69) / 12);

const organ = {
  osc1_wave: 0,
  osc_mix: 0,
  cutoff: 20000,
  resonance: 0,
  filter_sweep: 0,
  key_tracking: 0,
  amp_sustain: 100,
  amp_release: 50,
  spread: 0,
};
const play = (events: Take["events"], set: Settings = {}, rate = RATE) =>
  example.play(constant(rate), { events, set: { ...organ, ...set }, rate });
const late = (samples: Float32Array) => samples.subarray(samples.length / 2);

testCommonPromises(example, {
  set: { amp_release: 20, glide: 30 },
  events: [
    ...[0, 1, 2, 3, 4, 5, 6, 7].flatMap((i): Take["events"] & {} => [
      [3 + 5001 * i, on(48 + 5 * i, 100)],
      [900 + 5001 * i, on(55 + 2 * i, 60)],
      [2000 + 5001 * i, [0xe0, 0, 16 * i]],
      [2500 + 5001 * i, off(48 + 5 * i)],
      [3000 + 5001 * i, control(1, 9 * i)],
    ]),
    [44000, control(123, 0)],
  ],
});

test.each([44100, 48000, 96000, 192000])("A4 is 440 Hz at %d Hz", (rate) => {
  expect(pitchOf(late(play([[0, on(69)]], {}, rate).left), rate)).toBeCloseTo(440, 2);
});

test("a note starts on its frame, and ends with its release", () => {
  const { left } = play([
    [1000, on(69)],
    [9000, off(69)],
  ]);
  expect(left.findIndex((x) => x !== 0)).toBe(1001);
  expect(left.findLastIndex((x) => x !== 0)).toBe(9000 + 2400 - 2);
});

test("the second oscillator has its interval and detune", () => {
  const { left } = play([[0, on(69)]], { osc2_wave: 0, osc_mix: 100, osc2_interval: -12, osc2_detune: 25 });
  expect(pitchOf(late(left))).toBeCloseTo(hzOf(57.25), 2);
});

test("pitch bend covers its range, and controller 121 centres it", () => {
  const pitch = (...events: number[][]) =>
    pitchOf(
      late(
        play(
          [on(69), ...events].map((event, i) => [100 * i, event]),
          { bend_range: 7 },
        ).left,
      ),
    );
  expect(pitch([0xe0, 127, 127])).toBeCloseTo(hzOf(76), 2);
  expect(pitch([0xe0, 0, 0])).toBeCloseTo(hzOf(62), 2);
  expect(pitch([0xe0, 0, 0], control(121, 0))).toBeCloseTo(440, 2);
});

test("sixteen notes sound together, and a seventeenth takes the oldest's place", () => {
  const notes = Array.from({ length: 17 }, (_, i) => 50 + 2 * i);
  const { left, reading } = play(notes.map((note, i) => [i, on(note)]));
  expect(reading("voices")).toBe(16);
  expect(notes.map((note) => amplitudeAt(late(left), hzOf(note)).toFixed(2))).toEqual([
    "0.00",
    ...Array(16).fill("0.20"),
  ]);
});

test("the pedal holds a note until it lifts", () => {
  const { left } = play([
    [0, on(60)],
    [10, control(64, 127)],
    [20, off(60)],
    [30000, control(64, 0)],
  ]);
  expect(peak(left.subarray(29000, 30000))).toBeCloseTo(0.2, 2);
  expect(peak(left.subarray(32400))).toBe(0);
});

test.each([0, 1, 2])("controllers 120 and 123 end stacked and sustained notes in mode %d", (mode) => {
  for (const [controller, frames] of [
    [120, 240],
    [123, 2400],
  ]) {
    const messages = [control(64, 127), on(60), on(60), on(64), off(64), on(67), control(controller, 0)];
    const { left, reading } = play(
      messages.map((message, i) => [1000 * i, message]),
      { mode },
    );
    expect(peak(left.subarray(5000, 6000))).toBeGreaterThan(0.1);
    expect([peak(left.subarray(6000 + frames)), reading("voices")]).toEqual([0, 0]);
  }
});

test("legato glides to the new note in its time", () => {
  const { left } = play(
    [
      [0, on(69)],
      [4800, on(81)],
    ],
    { mode: 2, glide: 400 },
  );
  expect(pitchOf(left.subarray(13920, 14880)) / hzOf(75)).toBeCloseTo(1, 2);
  expect(pitchOf(late(left))).toBeCloseTo(880, 2);
});

test("the filter's envelope and key tracking move its cutoff", () => {
  const set = { cutoff: hzOf(36), filter_sustain: 50, filter_decay: 100, filter_sweep: 4, key_tracking: 100 };
  expect(db(peak(late(play([[0, on(84)]], set).left)) / 0.2)).toBeCloseTo(-3.01, 1);
  expect(db(peak(late(play([[0, on(84)]], { ...set, resonance: 100 }).left)) / 0.2)).toBeCloseTo(db(16), 1);
});

test("velocity sets the level", () => {
  expect(peak(late(play([[0, on(69, 64)]], { velocity: 100 }).left))).toBeCloseTo(0.2 * (64 / 127) ** 2, 3);
});

test("retriggering, bending and stopping do not click", () => {
  const messages = [on(48), on(55, 20), [0xe0, 127, 127], off(55), control(120, 0)];
  const { left } = play(
    messages.map((message, i) => [5003 * i, message]),
    { mode: 1 },
  );
  expect(db(roughness(left) / peak(left))).toBeLessThan(-30);
});

test.each([
  { osc_mix: 100 },
  { amp_sustain: 0 },
  { cutoff: 60 },
  { resonance: 100 },
  { filter_sweep: -6 },
  { spread: 100 },
  { volume: -60 },
  { osc2_interval: 7 },
])("a jump to %j does not click", (change) => {
  const set = { osc2_wave: 0, osc2_interval: -5, osc_mix: 20, cutoff: 400, amp_decay: 100 };
  const { left } = play(
    [
      [0, on(48)],
      [1, on(52)],
      [24060, change],
    ],
    set,
  );
  expect(db(roughness(left.subarray(12000)) / peak(left))).toBeLessThan(-45);
});
