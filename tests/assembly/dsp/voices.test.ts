import fc from "fast-check";
import { expect, test } from "vitest";
import { loadKernel } from "../../../scripts/kernel.js";

const { make, setMode, on, off, controller, fade, read } = (await loadKernel("tests/assembly/dsp/voices.as.ts"))
  .exports;
const [POLY, MONO, LEGATO] = [0, 1, 2];

const actions: Record<string, (number: number) => unknown> = {
  "+": (note) => on(note, note + 10),
  "-": (note) => off(note),
  p: (value) => controller(64, value),
  c: (number) => controller(number, 0),
  f: (voice) => fade(voice),
  m: (mode) => setMode(mode),
};

/** Plays words such as "+60", and gives the three voices: "60" is held, "(60)" is released and "." is silent. */
function play(mode: number, script: string) {
  make(mode);
  for (const word of script.split(" ").filter(Boolean)) actions[word[0]](Number(word.slice(1)));
  return [0, 1, 2].map((voice) => [".", `${read(voice, 1)}`, `(${read(voice, 1)})`][read(voice, 0)]).join(" ");
}

test.each([
  ["gives each note a voice", POLY, "+60 +64 -60", "(60) 64 ."],
  ["prefers a silent voice", POLY, "+60 +64 +67 -60 -64 f1 +70", "(60) 70 67"],
  ["steals the voice released first", POLY, "+60 +64 +67 -67 -64 +70", "60 (64) 70"],
  ["steals from the pedal before a key", POLY, "+60 +64 +67 p127 -64 +70", "60 70 67"],
  ["steals the oldest key last", POLY, "+60 +64 +67 +70 +72", "70 72 67"],
  ["ignores the note-off of a stolen note", POLY, "+60 +64 +67 +70 -60", "70 64 67"],
  ["uses a key's own voice again", POLY, "+60 -60 +60", "60 . ."],
  ["holds a stacked note until its last note-off", POLY, "+60 +60 -60 +64 +64 -64 -64", "60 (64) ."],
  ["holds notes on the pedal", POLY, "+60 p64 -60 +64 -64", "60 64 ."],
  ["lifts the pedal, but not the keys", POLY, "p127 +60 +64 -60 -64 +64 p63", "(60) 64 ."],
  ["lifts the pedal on controller 121", POLY, "p127 +60 -60 c121", "(60) . ."],
  ["ignores impossible notes and stray note-offs", POLY, "+128 +-1 -128 -60 +60 -60", "(60) . ."],
  ["returns to the newest key that is down", MONO, "+60 +67 +64 +70 -64 -70", "67 . ."],
  ["sustains a mono note", MONO, "+60 p127 +64 -60 -64", "64 . ."],
  ["releases a chord on turning mono", POLY, "+60 +64 m1", "(60) (64) ."],
])("%s", (_, mode, script, voices) => expect(play(mode, script)).toBe(voices));

test("mono starts again at each change, and legato only after a gap", () => {
  play(MONO, "+60 +64 -64");
  expect([read(0, 2), read(0, 3)]).toEqual([3, 70]);
  expect(play(LEGATO, "+60 +64 -64 +67")).toBe("67 . .");
  expect([read(0, 2), read(0, 3)]).toEqual([1, 70]);
  play(LEGATO, "+60 -60 +64");
  expect(read(0, 2)).toBe(2);
});

const words = fc.array(fc.constantFrom(..."+60 +61 +62 +63 +64 -60 -61 -62 -63 -64 p0 p127 m0 m1 m2".split(" ")), {
  maxLength: 40,
});

test("controllers 120 and 123 end stacked, sustained and mono notes, and leave no key behind", () => {
  fc.assert(
    fc.property(words, (played) => {
      expect(play(POLY, `${played.join(" ")} c120`)).toBe(". . .");
      expect(play(POLY, `${played.join(" ")} c123`)).not.toMatch(/(^| )\d/);
      expect(play(POLY, `${played.join(" ")} c123 p0 +60 -60`)).not.toMatch(/(^| )\d/);
    }),
  );
});

test("no note sticks once every note-on has had its note-off and the pedal is up", () => {
  fc.assert(
    fc.property(words, (played) => {
      const offs = played.filter((word) => word[0] === "+").map((word) => `-${word.slice(1)}`);
      expect(play(POLY, [...played, ...offs, "p0"].join(" "))).not.toMatch(/(^| )\d/);
    }),
  );
});
