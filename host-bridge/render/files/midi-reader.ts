import { PlugwrightError } from "../../runtime/errors.js";

/** The tempo and time signature from `time`, in seconds, on. */
export interface TempoChange {
  time: number;
  /** Quarter notes a minute. */
  tempo: number;
  timeSignature: [number, number];
}

/** A Standard MIDI File, with its tracks merged and its ticks turned into seconds. */
export interface MidiFile {
  format: number;
  tracks: number;
  division: { ticksPerQuarter: number } | { fps: number; ticksPerFrame: number };
  /** Channel messages and SysEx, in order of time. */
  events: { time: number; data: Uint8Array }[];
  /** Begins at time 0. */
  tempoMap: TempoChange[];
  /** Up to the end of the longest track, in seconds. */
  duration: number;
  /** Says so if the file is cut short. */
  warnings: string[];
}

export const DEFAULT_TEMPO = 120;
export const SYSEX = 0xf0;
export const SYSEX_END = 0xf7;
export const META = 0xff;
export const META_END_OF_TRACK = 0x2f;
export const META_TEMPO = 0x51;
export const META_TIME_SIGNATURE = 0x58;

const MAX_FILE_BYTES = 4 << 20;

interface TrackEvent {
  tick: number;
  /** The type of a meta event. */
  meta?: number;
  data: Uint8Array;
}

class EndOfBytes extends Error {}

class Cursor {
  at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  take(count: number): Uint8Array {
    if (count > this.left) throw new EndOfBytes();
    return this.bytes.subarray(this.at, (this.at += count));
  }

  integer(width: number): number {
    return this.take(width).reduce((value, byte) => value * 256 + byte, 0);
  }

  id(): string {
    return String.fromCharCode(...this.take(Math.min(4, this.left)));
  }

  /** A variable-length quantity: up to four bytes of seven bits. */
  quantity(): number {
    let value = 0;
    for (let i = 0, byte = 0x80; i < 4 && byte & 0x80; i++) value = value * 128 + ((byte = this.integer(1)) & 0x7f);
    return value;
  }
}

/**
 * Reads a Standard MIDI File of format 0 or 1, bare or wrapped as RMID. Messages call it `name`. A `tempo`, in quarter
 * notes a minute, replaces the file's own.
 */
export function decodeMidi(file: Uint8Array | ArrayBuffer, name = "MIDI", tempo?: number): MidiFile {
  const bytes = ArrayBuffer.isView(file) ? file : new Uint8Array(file);
  const fail = (cause: string): never => {
    throw new PlugwrightError(`${name}: ${cause}.`);
  };
  if (bytes.length > MAX_FILE_BYTES) fail("a MIDI file may have up to 4 MiB");
  const cursor = new Cursor(unwrapRmid(bytes));
  if (cursor.id() !== "MThd") fail("this is not a Standard MIDI File");
  if (cursor.left < 10) fail("the file ends within its header");
  const [size, format, tracks, code] = [4, 2, 2, 2].map((width) => cursor.integer(width));
  if (format > 1 && tracks > 1) fail(`format ${format} is not supported. Save it as format 0 or 1`);
  const division = code & 0x8000 ? { fps: 256 - (code >> 8), ticksPerFrame: code & 0xff } : { ticksPerQuarter: code };
  if (size < 6 || Object.values(division).includes(0)) fail("the header is damaged");
  cursor.take(Math.min(size - 6, cursor.left));

  const events: TrackEvent[] = [];
  let found = 0;
  let isWhole = true;
  while (found < tracks && cursor.left >= 8) {
    const id = cursor.id();
    const claimed = cursor.integer(4);
    const body = new Cursor(cursor.take(Math.min(claimed, cursor.left)));
    if (id !== "MTrk") continue;
    found++;
    if (body.left < claimed) isWhole = false;
    try {
      readTrack(body, events, () => fail(`track ${found} is damaged at its byte ${body.at}`));
    } catch (error) {
      if (!(error instanceof EndOfBytes)) throw error;
      isWhole = false;
    }
  }
  if (found === 0 && tracks > 0) fail("the file has no track");
  const warnings = isWhole && found === tracks ? [] : [`${name}: the file is cut short; what is there is played.`];
  events.sort((a, b) => a.tick - b.tick);
  return { format, tracks, division, ...placeInTime(events, division, tempo), warnings };
}

function unwrapRmid(bytes: Uint8Array): Uint8Array {
  const cursor = new Cursor(bytes);
  const [riff, , form] = [cursor.id(), cursor.id(), cursor.id()];
  while (riff === "RIFF" && form === "RMID" && cursor.left >= 8) {
    const id = cursor.id();
    const size = cursor.take(4).reduceRight((value, byte) => value * 256 + byte, 0);
    const body = cursor.take(Math.min(size + (size % 2), cursor.left));
    if (id === "data") return body;
  }
  return bytes;
}

function readTrack(cursor: Cursor, events: TrackEvent[], fail: () => never): void {
  let tick = 0;
  // The standard has meta events cancel running status, but files rely on its lasting.
  let running = 0;
  let packets: Uint8Array[] = [];
  while (cursor.left > 0) {
    tick += cursor.quantity();
    let status = cursor.integer(1);
    if (status < 0x80) {
      status = running || fail();
      cursor.at--;
    }
    if (status === META) {
      const meta = cursor.integer(1);
      events.push({ tick, meta, data: cursor.take(cursor.quantity()) });
      if (meta === META_END_OF_TRACK) return;
    } else if (status === SYSEX || status === SYSEX_END) {
      // A SysEx may come in several packets. A later packet with no first one holds any bytes at all.
      const packet = cursor.take(cursor.quantity());
      if (status === SYSEX) packets = [Uint8Array.of(SYSEX)];
      packets.push(packet);
      if (packets.length > 1 && packet.at(-1) !== SYSEX_END) continue;
      const data = Uint8Array.from(packets.flatMap((part) => [...part]));
      if (data[0] >= 0x80) events.push({ tick, data });
      packets = [];
    } else {
      const values = status < SYSEX ? cursor.take((status & 0xe0) === 0xc0 ? 1 : 2) : fail();
      // Some sequencers write a velocity or a controller's value above 127.
      events.push({
        tick,
        data: Uint8Array.of((running = status), ...values).map((x, i) => (i ? Math.min(x, 127) : x)),
      });
    }
  }
}

function placeInTime(
  merged: TrackEvent[],
  division: MidiFile["division"],
  fixedTempo: number | undefined,
): Pick<MidiFile, "events" | "tempoMap" | "duration"> {
  const events: MidiFile["events"] = [];
  let current: TempoChange = { time: 0, tempo: fixedTempo ?? DEFAULT_TEMPO, timeSignature: [4, 4] };
  const tempoMap = [current];
  let changeTick = 0;
  let time = 0;
  for (const { tick, meta, data } of merged) {
    const ticksPerSecond =
      "fps" in division
        ? (division.fps === 29 ? 30000 / 1001 : division.fps) * division.ticksPerFrame
        : (division.ticksPerQuarter * current.tempo) / 60;
    time = current.time + (tick - changeTick) / ticksPerSecond;
    if (meta === undefined) events.push({ time, data });
    const change = readChange(meta === META_TEMPO && fixedTempo ? undefined : meta, data);
    if (!change) continue;
    if (tick === changeTick) tempoMap.pop();
    tempoMap.push((current = { ...current, ...change, time }));
    changeTick = tick;
  }
  return { events, tempoMap, duration: time };
}

function readChange(meta: number | undefined, [a, b, c]: Uint8Array): Partial<TempoChange> | undefined {
  const microseconds = a * 65536 + b * 256 + c;
  if (meta === META_TEMPO && microseconds > 0) return { tempo: 6e7 / microseconds };
  if (meta === META_TIME_SIGNATURE && a > 0 && b <= 8) return { timeSignature: [a, 2 ** b] };
  return undefined;
}
