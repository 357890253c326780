// Checks that two ways to the same place sound the same.
import { isDeepStrictEqual } from "node:util";
import { parseState, stateToJson, stateToTurtle } from "../../state/index.js";
import { Fault, NotApplicable, under } from "./check.js";
import { type Cue, LONGEST_BLOCK, type Player, type Recording, type Setting } from "./player.js";
import { decibels, difference, firstDifference, peakOf, seededRandom } from "./signals.js";
import { RATE, type Subject } from "./subject.js";

/** Where two recordings first differ, in words; or nothing. */
export function describeDifference(a: Recording, b: Recording): string | undefined {
  const frame = firstDifference(a.output, b.output);
  if (frame >= 0)
    return `the output differs from frame ${frame} on, by up to ${decibels(peakOf(difference(a.output, b.output)))}`;
  const at = (a.midi.length > b.midi.length ? a : b).midi.findIndex((_, i) => a.midi[i] !== b.midi[i]);
  return at < 0 ? undefined : `the MIDI output has ${b.midi[at] ?? "nothing"} in place of ${a.midi[at] ?? "nothing"}`;
}

export function checkBlockSizes(subject: Subject): string {
  const random = seededRandom(2);
  const cuts = Object.entries<() => number>({
    "1 frame": () => 1,
    "7 frames": () => 7,
    [`${LONGEST_BLOCK} frames`]: () => LONGEST_BLOCK,
    "random sizes": () => Math.floor(600 * random() ** 2),
  });
  const compare = (changes: Partial<Setting>, tried: typeof cuts): void => {
    const score = subject.performance(changes.layout);
    const usual = subject.start(changes).play(score);
    for (const [sizes, nextSize] of tried) {
      const problem = describeDifference(usual, subject.start(changes).play(score, nextSize));
      if (!problem) continue;
      throw new Fault(
        `in blocks of ${sizes}, ${problem}`,
        "Keep state between blocks, and count frames instead of acting once a block",
      );
    }
  };
  const [layout, ...others] = subject.layouts;
  subject.states.forEach(([words, state], i) =>
    under(words, () => compare({ layout, state }, i === 0 ? cuts : cuts.slice(-1))),
  );
  for (const other of others) under(`in the layout ${other.label}`, () => compare({ layout: other }, cuts.slice(-1)));
  return `the same bits in blocks of 0 to ${LONGEST_BLOCK} frames`;
}

/** What cannot be heard beside a full-scale signal. */
const INAUDIBLE = 1e-5;

export function checkReset(subject: Subject): string {
  const frames = RATE / 2;
  const remedy = "In reset(), clear every filter, delay line, follower and voice";
  for (const [words, state] of subject.states) {
    under(words, () => {
      const [used, idle] = [subject.start({ state }), subject.start({ state })];
      // The notes are still held at the reset.
      used.play(subject.burst(frames));
      idle.play({ frames });
      for (const { instance } of [used, idle]) instance.reset();
      // Voices may rightly start at random phases, so an instrument is only asked to be quiet.
      const next = subject.info.midiInput ? { frames: 2 * frames } : subject.burst(2 * frames, frames / 4);
      const [after, expected] = [used.play(next), idle.play(next)];
      const left = subject.info.midiInput
        ? peakOf(after.output) - 2 * peakOf(expected.output)
        : peakOf(difference(after.output, expected.output));
      if (left > INAUDIBLE)
        throw new Fault(`what played before reset() is still heard after it, at ${decibels(left)}`, remedy);
      const notesIn = ({ midi }: Recording): number =>
        midi.filter((line) => /^1(4[4-9]|5\d) \d+ [1-9]/.test(line)).length;
      if (notesIn(after) > notesIn(expected))
        throw new Fault("notes from before reset() are still sent after it", remedy);
    });
  }
  return "nothing is left of earlier sound";
}

/** A parameter that was set a frame later leaves a phase a frame behind, so the two may differ this much. */
const RESTORED_TOLERANCE = 0.02;

export function checkState(subject: Subject): string {
  const { module, controls, info } = subject;
  if (controls.length + info.properties.length === 0) throw new NotApplicable("it has no parameters or properties");
  const listen = (player: Player): Float32Array[] => {
    player.play({ frames: RATE });
    return player.play(subject.burst(RATE / 2, RATE / 4)).output;
  };
  for (let seed = 0; seed < 3; seed++) {
    const random = seededRandom(10 + seed);
    const position = (): number => 0.2 + 0.6 * random();
    const values = subject.parametersAt(position);
    const cues: Cue[] = [
      ...controls.map(({ id, index }) => ({ frame: 1, parameter: index, value: values[id], jumps: true })),
      ...subject.propertyCues(1, position),
    ];
    const changed = subject.start();
    changed.play({ frames: 2, cues });
    const saved = changed.instance.saveState();
    const state = parseState(stateToTurtle(parseState(stateToJson(saved, module), module), module), module);

    const restored = subject.start({ state });
    const { properties } = restored.instance.saveState();
    const lost = info.properties.find(({ id }) => !isDeepStrictEqual(properties[id], saved.properties[id]));
    if (lost) {
      throw new Fault(
        `the property "${lost.id}" has another value once restored`,
        "Do not set it in prepare() or reset(), which run after a restore",
      );
    }
    restored.play({ frames: 2 });
    const [expected, heard] = [listen(changed), listen(restored)];
    const error = peakOf(difference(expected, heard));
    if (error > INAUDIBLE + RESTORED_TOLERANCE * peakOf(expected)) {
      throw new Fault(
        `a restored instance differs by ${decibels(error)} from the one that was changed and saved`,
        "Read parameters and properties in processAudio(), not only in prepare() or reset(), and keep all settings in them",
      );
    }
  }
  return "sounds the same after saving and restoring, through JSON and Turtle";
}
