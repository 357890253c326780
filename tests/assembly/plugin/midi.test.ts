import { describe, expect, test } from "vitest";
import { loadKernel } from "../../../scripts/kernel.js";
import { peak } from "../dsp/measure.js";
import { openFixture, start } from "./fixtures.js";

const keeper = await openFixture("keeper");
const tone = await openFixture("tone");
const FLOOD = 20;

/** The notes that a receiver of these messages would still be playing. */
function hanging(messages) {
  const counts = new Map();
  for (const [, status, note] of messages) {
    const key = `${status & 15}:${note}`;
    if (status >> 4 === 9) counts.set(key, (counts.get(key) ?? 0) + 1);
    if (status >> 4 === 8) counts.set(key, Math.max((counts.get(key) ?? 0) - 1, 0));
  }
  return [...counts].filter(([, count]) => count > 0).map(([key]) => key);
}

test.each([
  [[0x93, 60, 100], { kind: 0x90, channel: 3, first: 60, second: 100 }],
  [[0x90, 60, 0], { kind: 0x80 }],
  [[0xe0, 0, 0], { kind: 0xe0, bend: -1 }],
  [[0xe0, 0, 64], { bend: 0 }],
  [[0xe0, 127, 127], { bend: 1 }],
  [[0xd1, 77], { kind: 0xd0, pressure: 77 }],
  [[0xa1, 60, 33], { kind: 0xa0, pressure: 33 }],
  [[0xf8], { kind: 0xff }],
  [[0xf0, 1, 0xf7], { kind: 0xf0 }],
])("%j reads as %j", async (bytes, expected) => {
  const { exports } = await loadKernel("tests/assembly/plugin/message.as.ts");
  exports.view(bytes[0] | (bytes[1] << 8) | (bytes[2] << 16), bytes.length);
  expect(Object.fromEntries(Object.keys(expected).map((name) => [name, exports[name]()]))).toEqual(expected);
});

test("a note starts and ends on its frame", () => {
  const { instance, run } = start(tone);
  instance.sendMidi([0x90, 69, 100], 301);
  instance.sendMidi([0x80, 69, 0], 777);
  const output = run(1000);
  expect([output.findIndex((x) => x !== 0), output.findLastIndex((x) => x !== 0)]).toEqual([301, 776]);
});

test.each([120, 123])(
  "controller %d ends stacked and sustained notes in a plugin that does not know it",
  (controller) => {
    const { instance, run } = start(tone);
    for (const message of [
      [0xb2, 64, 127],
      [0x92, 60, 1],
      [0x92, 60, 1],
      [0x92, 64, 1],
      [0x82, 64, 0],
    ])
      instance.sendMidi(message);
    instance.sendMidi([0xb1, controller, 0], 10);
    expect(peak(run(100).subarray(50))).toBeGreaterThan(0.1);
    instance.sendMidi([0xb2, controller, 0]);
    expect(peak(run(100))).toBe(0);
  },
);

describe("the output", () => {
  test("keeps order and frames, SysEx included, however far ahead", () => {
    const { instance, midi, run } = start(keeper, { parameters: { midiDelay: 100_000 } });
    const sysEx = (length) => [0xf0, ...Array.from({ length }, (_, i) => (i + length) & 127), 0xf7];
    const sent = [
      [5, 0x90, 60, 1],
      [5, ...sysEx(5000)],
      [5, 0xc0, 4],
      [9, ...sysEx(2)],
      [9, ...sysEx(900)],
      [4000, 0xf8],
    ];
    for (const [frame, ...bytes] of sent) instance.sendMidi(bytes, frame);
    for (let i = 0; i < 30; i++) run(4096);
    expect(midi).toEqual(sent.map(([frame, ...bytes]) => [frame + 100_000, ...bytes]));
  });

  test("never gets a malformed message, and counts it", () => {
    const { instance, midi, run } = start(keeper);
    const malformed = [
      [],
      [60, 1],
      [0x90, 60],
      [0x90, 200, 1],
      [0xf0, ...Array(20_000).fill(0)],
      [0xf0, ...Array(99_000).fill(0)],
    ];
    for (const message of [...malformed, [0xc0, 4, 0]]) instance.sendMidi(message);
    run(1);
    expect([midi, instance.droppedMidi]).toEqual([[[0, 0xc0, 4]], malformed.length]);
  });

  test.each([6, 11, 40])("when %d hundred notes overfill it, drops are counted and no note hangs", (hundreds) => {
    const { instance, midi, run } = start(keeper, { parameters: { midiDelay: 10 } });
    instance.sendMidi([0xb0, FLOOD, 3]);
    instance.sendMidi([0xb0, FLOOD, hundreds], 500);
    run(4096);
    run(4096);
    expect(midi.filter(([, status]) => status >> 4 === 9).length).toBeGreaterThanOrEqual(300);
    expect(instance.droppedMidi).toBeGreaterThan(0);
    expect(hanging(midi)).toEqual([]);
  });

  test("ends its notes at once on all-notes-off, and cancels those that wait", () => {
    const { instance, midi, run, set } = start(keeper);
    instance.sendMidi([0x90, 60, 1]);
    set("midiDelay", 2000, 1);
    instance.sendMidi([0x90, 62, 1], 1);
    instance.sendMidi([0xb0, 123, 0], 50);
    run(4096);
    expect(midi).toEqual([
      [0, 0x90, 60, 1],
      [50, 0x80, 60, 0],
      [2050, 0xb0, 123, 0],
    ]);
  });

  test("under bypass passes MIDI through, and notes end across both changes", () => {
    const { instance, midi, run } = start(keeper, { parameters: { midiDelay: 10 } });
    const step = (bypassed, ...messages) => {
      instance.setBypassed(bypassed);
      for (const message of messages) instance.sendMidi(message);
      run(100);
    };
    step(false, [0x90, 60, 1]);
    step(true, [0x90, 62, 1], [0x80, 60, 0]);
    step(false, [0x80, 62, 0]);
    expect(midi.filter(([, status]) => status === 0x90)).toEqual([
      [10, 0x90, 60, 1],
      [100, 0x90, 62, 1],
    ]);
    expect(midi).toContainEqual([200, 0x80, 62, 0]);
    expect(hanging(midi)).toEqual([]);
  });

  test("of a replaced instance has its notes ended by the new one", () => {
    const [old, fresh] = [start(keeper), start(keeper)];
    old.instance.sendMidi([0x95, 60, 1]);
    old.run(10);
    fresh.instance.takeOverFrom(old.instance, { keepsState: true, crossfades: true });
    fresh.run(10);
    expect(fresh.midi).toEqual([[0, 0x85, 60, 0]]);
  });
});
