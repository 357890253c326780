import fc from "fast-check";
import { expect, test } from "vitest";
import { constant, RATE } from "../assembly/dsp/measure.js";
import { loadExample, type Take } from "./player.js";

const { play } = await loadExample("arpeggiator");
type Event = NonNullable<Take["events"]>[number];
const chord = (frame: number, ...notes: number[]) => notes.map((note): Event => [frame, [0x90, note, 100]]);
const lift = (frame: number, ...notes: number[]) => notes.map((note): Event => [frame, [0x80, note, 0]]);
const control = (frame: number, controller: number, value = 0): Event => [frame, [0xb0, controller, value]];
const START = { playing: true, tempo: 120, frame: 0, bar: 0, beatInBar: 0 };
/** A sixteenth at 120 beats a minute. */
const STEP = 6000;

function perform(events: Event[], take: Take = {}, length = RATE) {
  const { midi } = play(constant(length), { events, transport: [[0, START]], ...take });
  const starts = midi.filter(([, status]) => status >> 4 === 9);
  return { midi, notes: starts.map((start) => start[2]), frames: starts.map(([frame]) => frame) };
}

test.each([
  [{ pattern: 0 }, [60, 64, 67, 60, 64, 67, 60, 64]],
  [{ pattern: 1 }, [67, 64, 60, 67, 64, 60, 67, 64]],
  [{ pattern: 2 }, [60, 64, 67, 64, 60, 64, 67, 64]],
  [{ pattern: 3 }, [64, 60, 67, 64, 60, 67, 64, 60]],
  [{ pattern: 2, octaves: 2 }, [60, 64, 67, 72, 76, 79, 76, 72]],
])("%j plays %j", (set, notes) => {
  expect(perform(chord(0, 64, 60, 67), { set }).notes).toEqual(notes);
});

test("random reaches every note, and no octave leaves the keyboard", () => {
  const { notes } = perform(chord(0, 60, 110), { set: { pattern: 4, octaves: 3, rate: 8 } }, 4 * RATE);
  expect(new Set(notes)).toEqual(new Set([60, 72, 84, 110, 122]));
});

test("notes keep their key's channel and velocity, and last for the gate", () => {
  const { midi } = perform([[0, [0x95, 60, 33]]], { set: { gate: 25 } }, 7000);
  expect(midi).toEqual([
    [0, 0x95, 60, 33],
    [1500, 0x85, 60, 0],
    [6000, 0x95, 60, 33],
  ]);
});

test.each([
  [1, 1],
  [2, 2 / 3],
  [3, 3 / 4],
  [5, 1 / 3],
  [8, 1 / 8],
])("rate %i stays on the host's grid for a minute", (rate, beats) => {
  const { frames } = perform(
    chord(0, 60),
    { set: { rate }, rate: 44100, transport: [[0, { ...START, tempo: 133 }]] },
    60 * 44100 - 9,
  );
  expect(frames).toEqual(
    Array.from({ length: Math.ceil(133 / beats) }, (_, i) => Math.ceil((i * beats * 60 * 44100) / 133 - 1e-6) + 0),
  );
});

test("a key between steps waits for the grid, but one that is just late catches its step", () => {
  expect(perform(chord(2500, 60)).frames.slice(0, 2)).toEqual([STEP, 2 * STEP]);
  expect(perform(chord(STEP + 500, 60)).frames.slice(0, 2)).toEqual([STEP + 500, 2 * STEP]);
});

test("swing delays every second step, and the time signature does not change their length", () => {
  expect(perform(chord(0, 60), { set: { swing: 75 } }).frames.slice(0, 4)).toEqual([0, 9000, 12000, 21000]);
  const transport: Take["transport"] = [[0, { ...START, beatsPerBar: 6, beatUnit: 8 }]];
  expect(perform(chord(0, 60), { transport }).frames.slice(0, 2)).toEqual([0, STEP]);
});

test("it follows a change of tempo, a loop and a leap, and goes on when the host stops", () => {
  const after = (frame: number, position: object) =>
    perform(chord(0, 60), {
      transport: [
        [0, START],
        [frame, position],
      ],
    }).frames.slice(0, 5);
  expect(after(9000, { tempo: 60 })).toEqual([0, 6000, 15000, 27000, 39000]);
  expect(after(12001, { ...START, beatInBar: 0.0005 })).toEqual([0, 6000, 12000, 17989, 23989]);
  expect(after(7000, { frame: 500000, bar: 5, beatInBar: 0.625 })).toEqual([0, 6000, 10000, 16000, 22000]);
  expect(after(7000, { playing: false })).toEqual([0, 6000, 12000, 18000, 24000]);
});

test("while the host is stopped it starts with the first key, at the host's tempo", () => {
  expect(perform(chord(1234, 60), { transport: [[0, { tempo: 90 }]] }).frames.slice(0, 3)).toEqual([1234, 9234, 17234]);
});

test("the latch keeps a chord until the next, and the pedal adds to it", () => {
  const events = [...chord(0, 60, 64), ...lift(100, 60, 64), ...chord(20000, 50), ...lift(20100, 50)];
  expect(perform(events).notes).toEqual([60]);
  expect(perform([...events, [33000, { latch: 0 }]], { set: { latch: 1 } }).notes).toEqual([60, 64, 60, 64, 50, 50]);
  expect(perform([control(0, 64, 127), ...events, control(40000, 64)]).notes).toEqual([60, 64, 60, 64, 60, 64, 50]);
});

test.each([120, 123])("controller %i ends a latched chord at once", (controller) => {
  const { midi } = perform([...chord(0, 60, 60, 64), control(100, controller)], { set: { latch: 1 } });
  expect(midi).toEqual([
    [0, 0x90, 60, 100],
    [100, 0x80, 60, 0],
    [100, 0xb0, controller, 0],
  ]);
});

test("other messages pass through at their frames", () => {
  const events: [number, number[]][] = [
    [5, [0xb0, 1, 9]],
    [700, [0xe0, 1, 2]],
    [900, [0xf0, 1, 2, 3, 0xf7]],
  ];
  expect(perform(events).midi).toEqual(events.map(([frame, bytes]) => [frame, ...bytes]));
});

test("whatever is played, every note ends before the next, however blocks are cut", () => {
  const frame = fc.nat(RATE);
  const key = fc.tuple(frame, fc.nat(20000), fc.nat(127));
  const setting = fc.record({
    pattern: fc.nat(4),
    rate: fc.nat(8),
    gate: fc.nat(100),
    swing: fc.nat(75),
    octaves: fc.nat(4),
  });
  const position = fc.record({
    playing: fc.boolean(),
    tempo: fc.integer({ min: 30, max: 400 }),
    bar: fc.integer({ min: -2, max: 9 }),
    beatInBar: fc.nat(3),
  });
  fc.assert(
    fc.property(
      fc.array(key),
      fc.array(fc.tuple(frame, setting)),
      fc.array(fc.tuple(frame, position)),
      (keys, settings, transport) => {
        const events = [
          ...keys.flatMap(([at, length, note]) => [...chord(at, note), ...lift(at + length, note)]),
          ...settings,
        ];
        const [whole, cut] = [[512], [7, 1, 255, 64]].map(
          (cuts) => perform(events, { transport, cuts }, 4 * RATE).midi,
        );
        expect(cut).toEqual(whole);
        expect(whole.length % 2).toBe(0);
        whole.forEach(([, status, note], i) =>
          expect([status, note]).toEqual(i % 2 ? [0x80, whole[i - 1][2]] : [0x90, note]),
        );
      },
    ),
    { numRuns: 40 },
  );
});
