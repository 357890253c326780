import { expect, test } from "vitest";
import {
  amplitudeAt,
  constant,
  db,
  largestError,
  noise,
  peak,
  pitchOf,
  RATE,
  rms,
  roughness,
  sine,
} from "../assembly/dsp/measure.js";
import { loadExample, type Take, testCommonPromises } from "./player.js";
import { wav } from "./wav.js";

const example = await loadExample("sampler");
const { play } = example;
type Event = NonNullable<Take["events"]>[number];
const on = (frame: number, note: number, velocity = 127): Event => [frame, [0x90, note, velocity]];
const off = (frame: number, note: number): Event => [frame, [0x80, note, 0]];
const control = (frame: number, controller: number, value = 0): Event => [frame, [0xb0, controller, value]];
const tone = wav([sine(2 * RATE, 440, 0.5)]);
const perform = (events: Event[], take: Take = {}) =>
  play(constant(RATE / 2), { file: tone, events, ...take, set: { level: 0, ...take.set } });
const cents = (samples: Float32Array, hz: number, rate = RATE) =>
  1200 * Math.log2(pitchOf(samples.slice(2000), rate) / hz);

testCommonPromises(example, {
  events: [
    on(0, 60, 90),
    on(333, 67, 80),
    on(5000, 43, 70),
    [7000, [0xe0, 0, 80]],
    on(9001, 67, 100),
    ...[60, 67, 67, 43].map((note, i) => off(20000 + 3001 * i, note)),
  ],
});

test("the root key plays a stereo file untouched, from the note's frame", () => {
  const channels = [noise(5000, 0.5, 1), noise(5000, 0.5, 2)];
  const { left, right } = perform([on(777, 60)], { file: wav(channels), set: { attack: 0 } });
  expect(peak(left.slice(0, 777))).toBe(0);
  expect(largestError(left.slice(877, 5777), channels[0].slice(100))).toBeLessThan(1e-6);
  expect(largestError(right.slice(877, 5777), channels[1].slice(100))).toBeLessThan(1e-6);
  expect(peak(left.slice(5777))).toBe(0);
});

test.each([
  [44100, 48000],
  [48000, 44100],
  [22050, 96000],
  [96000, 48000],
  [44100, 192000],
])("a file of %i Hz is in tune and clean in a host at %i Hz", (fileRate, rate) => {
  const file = wav([sine(2 * fileRate, 440, 0.5, fileRate)], fileRate);
  for (const note of [48, 60, 67, 79]) {
    const speed = 2 ** ((note - 60) / 12);
    const { left } = perform([on(0, note)], { file, rate });
    expect(
      db(largestError(left.slice(2000), sine(left.length, 440 * speed, 0.5, rate).slice(2000)) / 0.5),
    ).toBeLessThan(-85);
  }
});

test("root, tune and bend move the pitch", () => {
  expect(cents(perform([on(0, 60)], { set: { root: 57, tune: -30 } }).left, 440)).toBeCloseTo(270, 1);
  expect(cents(perform([on(0, 60), [9, [0xe0, 0, 0]]], { set: { bend_range: 7 } }).left, 440)).toBeCloseTo(-700, 1);
  expect(cents(perform([[0, [0xe0, 0, 0]], control(0, 121), on(0, 60)]).left, 440)).toBeCloseTo(0, 1);
});

test("what is transposed past the Nyquist frequency does not alias", () => {
  const { left } = perform([on(0, 79)], { file: wav([sine(2 * RATE, 9000, 0.5)]) });
  expect(db(peak(left.slice(1000)) / 0.5)).toBeLessThan(-85);
});

test("with no file there is a built-in sound at middle C; a missing file is silent", () => {
  const { left } = perform([on(0, 69)], { file: undefined });
  expect(amplitudeAt(left, 440)).toBeGreaterThan(20 * amplitudeAt(left, 425));
  expect(rms(left)).toBeGreaterThan(0.1);
  const missing = perform([on(0, 69)], { file: null });
  expect(peak(missing.left)).toBe(0);
  expect(missing.log.join()).toContain("Cannot load");
});

test("start skips into the file, and velocity sets the level", () => {
  const file = wav([constant(8000, 0.5).fill(0.25, 4000)]);
  expect(perform([on(0, 60)], { file, set: { start: 50 } }).left[1000]).toBeCloseTo(0.25, 5);
  expect(perform([on(0, 60, 64)], { file, set: { velocity: 100 } }).left[1000]).toBeCloseTo(0.5 * (64 / 127) ** 2, 5);
  expect(perform([on(0, 60, 1)], { file, set: { velocity: 0 } }).left[1000]).toBeCloseTo(0.5, 5);
});

const lastsOn = (events: Event[], set = {}) => peak(perform(events, { set }).left.slice(-4000)) > 0;

test("a note ends with its key, unless the pedal or one shot keeps it", () => {
  expect(lastsOn([on(0, 60), off(100, 60)])).toBe(false);
  expect(lastsOn([on(0, 60), control(50, 64, 127), off(100, 60)])).toBe(true);
  expect(lastsOn([on(0, 60), off(100, 60)], { one_shot: 1 })).toBe(true);
});

test.each([120, 123])("controller %i ends stacked, sustained and one-shot notes", (controller) => {
  const events = [on(0, 60), on(1, 60), on(2, 64), control(3, 64, 127), off(4, 64), control(900, controller)];
  expect([lastsOn(events), lastsOn(events, { one_shot: 1 })]).toEqual([false, false]);
});

test("sixteen notes sound together, and neither stealing nor striking again clicks", () => {
  const notes = Array.from({ length: 17 }, (_, i) => 36 + 2 * i);
  const { left } = perform([...notes.map((note, i) => on(301 * i, note)), on(7000, 40)], { set: { attack: 5 } });
  const levels = notes.map((note) => amplitudeAt(left.slice(8000), 440 * 2 ** ((note - 60) / 12)));
  expect(levels.map((level) => level > 0.4)).toEqual(notes.map((_, i) => i > 0));
  expect(roughness(left)).toBeLessThan(0.03);
});
