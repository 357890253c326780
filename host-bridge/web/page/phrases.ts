// The music of the built-in loops: four bars of 4/4 in A minor.
import type { MidiFile } from "../../render/files/midi-reader.js";

export const LOOP_BEATS = 16;

export interface Note {
  /** In beats, as is the length. */
  start: number;
  length: number;
  pitch: number;
  velocity: number;
}

/** What a player loops. Times are in seconds. */
export type Sequence = Pick<MidiFile, "events" | "duration"> & Partial<Pick<MidiFile, "tempoMap">>;

const CHORDS = [
  [57, 60, 64, 67],
  [53, 57, 60, 64],
  [55, 60, 64, 67],
  [55, 59, 62, 69],
];
const ROOTS = [33, 29, 36, 31];

type Hit = [start: number, length: number, pitch: number, velocity: number];

function eachBar(hits: (chord: number[], root: number) => Hit[]): Note[] {
  return CHORDS.flatMap((chord, bar) =>
    hits(chord, ROOTS[bar]).map(([start, length, pitch, velocity]) => ({
      start: 4 * bar + start,
      length,
      pitch,
      velocity,
    })),
  );
}

export const PHRASES = {
  Chords: eachBar((chord) =>
    chord.flatMap((pitch): Hit[] => [
      [0, 1.4, pitch, 92],
      [1.5, 2.2, pitch, 72],
    ]),
  ),
  Arpeggio: eachBar((chord) =>
    [0, 1, 2, 3, 2, 3, 1, 2].map((step, i): Hit => [i / 2, 0.4, chord[step] + 12, i % 2 ? 70 : 100]),
  ),
  "Bass line": eachBar((_, root) => [
    [0, 0.7, root, 110],
    [1.5, 0.4, root, 90],
    [2.5, 0.4, root + 12, 100],
    [3, 0.7, root + 7, 90],
  ]),
} satisfies Record<string, Note[]>;

export function toSequence(notes: Note[], tempo: number): Sequence {
  const seconds = 60 / tempo;
  const events = notes.flatMap(({ start, length, pitch, velocity }) => [
    { time: start * seconds, data: Uint8Array.of(0x90, pitch, velocity) },
    { time: (start + length) * seconds, data: Uint8Array.of(0x80, pitch, 64) },
  ]);
  return { events: events.sort((a, b) => a.time - b.time), duration: LOOP_BEATS * seconds };
}

export function pitchToHz(pitch: number): number {
  return 440 * 2 ** ((pitch - 69) / 12);
}
