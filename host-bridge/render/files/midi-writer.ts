import {
  DEFAULT_TEMPO,
  META,
  META_END_OF_TRACK,
  META_TEMPO,
  META_TIME_SIGNATURE,
  SYSEX,
  SYSEX_END,
  type TempoChange,
} from "./midi-reader.js";

/** At 120 quarter notes a minute, a tick is 52 µs. */
const TICKS_PER_QUARTER = 9600;
const MAX_DELTA = 0x0fffffff;
const META_TEXT = 0x01;

interface TimedMessage {
  time: number;
  data: ArrayLike<number>;
}

/** Adds a note-off at `time` for each note that has none. */
export function endHangingNotes(events: readonly TimedMessage[], time: number): TimedMessage[] {
  const held = new Uint32Array(16 * 128);
  for (const { data } of events) {
    const slot = (data[0] & 0x0f) * 128 + data[1];
    if (data[0] >> 4 === 9 && data[2] > 0) held[slot]++;
    else if (data[0] >> 5 === 4 && held[slot] > 0) held[slot]--;
  }
  const endings = [...held].flatMap((count, slot) =>
    Array(count).fill({ time, data: [0x80 | (slot >> 7), slot & 127, 0] }),
  );
  return [...events, ...endings];
}

/** The bytes of a Standard MIDI File of format 0. Times are in seconds; a `tempoMap` begins at 0. */
export function encodeMidi(
  events: readonly TimedMessage[],
  tempoMap: readonly TempoChange[] = [{ time: 0, tempo: DEFAULT_TEMPO, timeSignature: [4, 4] }],
): Uint8Array<ArrayBuffer> {
  const track: number[] = [];
  let tick = 0;
  let anchor = { time: 0, tick: 0, microseconds: 6e7 / DEFAULT_TEMPO };
  const add = (time: number, bytes: number[]): void => {
    const target = anchor.tick + Math.round(((time - anchor.time) * 1e6 * TICKS_PER_QUARTER) / anchor.microseconds);
    for (; target - tick > MAX_DELTA; tick += MAX_DELTA) track.push(...quantity(MAX_DELTA), META, META_TEXT, 0);
    for (const byte of [...quantity(Math.max(0, target - tick)), ...bytes]) track.push(byte);
    tick = Math.max(tick, target);
  };

  let signature = "";
  for (const entry of [...tempoMap, ...events].sort((a, b) => a.time - b.time)) {
    if ("data" in entry) {
      add(entry.time, messageBytes(Array.from(entry.data)));
      continue;
    }
    const microseconds = Math.min(0xffffff, Math.round(6e7 / entry.tempo));
    add(entry.time, [META, META_TEMPO, 3, ...bigEndian(microseconds, 3)]);
    // Later ticks count from the time that this tick really stands for, so that rounding does not add up.
    const time = anchor.time + ((tick - anchor.tick) * anchor.microseconds) / (1e6 * TICKS_PER_QUARTER);
    anchor = { time, tick, microseconds };
    const [beats, unit] = entry.timeSignature;
    if (signature !== `${beats}/${unit}`) track.push(0, META, META_TIME_SIGNATURE, 4, beats, Math.log2(unit), 24, 8);
    signature = `${beats}/${unit}`;
  }
  track.push(0, META, META_END_OF_TRACK, 0);
  const header = [0, 1, TICKS_PER_QUARTER].flatMap((field) => bigEndian(field, 2));
  return Uint8Array.from([...chunk("MThd", header), ...chunk("MTrk", track)]);
}

/** System messages other than SysEx have no place in a file but behind the escape. */
function messageBytes(data: number[]): number[] {
  if (data[0] < SYSEX) return data;
  const body = data[0] === SYSEX ? data.slice(1) : data;
  return [data[0] === SYSEX ? SYSEX : SYSEX_END, ...quantity(body.length), ...body];
}

function quantity(value: number): number[] {
  const bytes = [value & 0x7f];
  while ((value >>= 7) > 0) bytes.unshift(0x80 | (value & 0x7f));
  return bytes;
}

function bigEndian(value: number, width: number): number[] {
  return Array.from({ length: width }, (_, i) => (value >>> (8 * (width - 1 - i))) & 0xff);
}

function chunk(id: string, body: number[]): number[] {
  return [...Array.from(id, (letter) => letter.charCodeAt(0)), ...bigEndian(body.length, 4), ...body];
}
