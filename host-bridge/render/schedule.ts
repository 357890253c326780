import { PlugwrightError } from "../runtime/errors.js";
import type { PluginInstance } from "../runtime/plugin-instance.js";
import { checkRange } from "./audio.js";
import { checkPosition } from "./checks.js";
import { decodeMidi, DEFAULT_TEMPO, type TempoChange } from "./files/midi-reader.js";
import type { ChainLink, MidiInputEvent, RenderOptions, Timed } from "./options.js";
import { parameterIndex, parameterValue } from "./settings.js";

/** Something to tell a plugin at a frame. */
export interface Cue {
  frame: number;
  /** Queues it at `offset` into the next block. Returns false if the queue is full. */
  send(instance: PluginInstance, offset: number): boolean;
}

export interface MidiCue {
  frame: number;
  data: ArrayLike<number>;
}

/** What every plugin of a chain plays along with. */
export interface Score {
  midi: MidiCue[];
  /** Absent where no MIDI was given. */
  midiFrames?: number;
  tempoMap: TempoChange[];
  transport: Cue[];
  warnings: string[];
}

const JUMP = -1;
const SMOOTH = 0;
const MAX_RAMP_FRAMES = 2 ** 31 - 1;

export const byFrame = (a: { frame: number }, b: { frame: number }): number => a.frame - b.frame;

function frameOf({ time, frame }: Timed, sampleRate: number, name: string): number {
  if ((time === undefined) === (frame === undefined))
    throw new PlugwrightError(`${name} needs either a time or a frame.`);
  if (frame !== undefined) return checkRange(frame, `${name}: the frame`, 0, Infinity, true);
  return Math.round(checkRange(time!, `${name}: the time`, 0, 1e9) * sampleRate);
}

/** Turns a plugin's automation into cues. Values at frame 0 go into `initial` instead, to be there from the start. */
export function automationCues(
  { plugin, automation = {} }: ChainLink,
  sampleRate: number,
  initial: Record<string, number>,
): Cue[] {
  const cues: Cue[] = [];
  for (const [id, lane] of Object.entries(automation)) {
    if (!Array.isArray(lane as unknown))
      throw new PlugwrightError("automation must give a list of points for each parameter id.");
    const index = parameterIndex(plugin.info, id, lane[0]?.origin);
    const points = lane.map((point, i) => {
      const { shape = "step", origin = `Point ${i + 1} of ${id}` } = point;
      if (!["step", "ramp", "smooth"].includes(shape)) {
        throw new PlugwrightError(`${origin}: the shape must be step, ramp or smooth, not "${shape}".`);
      }
      return {
        frame: frameOf(point, sampleRate, origin),
        value: parameterValue(plugin, index, point.value, origin),
        shape,
        origin,
      };
    });
    let previous = 0;
    for (const { frame, value, shape, origin } of points.sort(byFrame)) {
      const isRamp = shape === "ramp" && frame > previous;
      const glide = isRamp ? frame - previous : shape === "smooth" ? SMOOTH : JUMP;
      checkRange(glide, `${origin}: the length of a ramp, in frames,`, JUMP, MAX_RAMP_FRAMES);
      if (frame === 0) initial[id] = value;
      else
        cues.push({
          frame: isRamp ? previous : frame,
          send: (to, offset) => to.setParameter(index, value, offset, glide),
        });
      previous = frame;
    }
  }
  return cues;
}

/** Messages call a MIDI file `midiName`. */
export function readScore(options: RenderOptions, sampleRate: number, midiName?: string): Score {
  const { tempo, timeSignature } = options;
  if (tempo !== undefined) checkRange(tempo, "The tempo", 4, 2000);
  if (timeSignature !== undefined) {
    checkRange(timeSignature[0], "The upper number of the time signature", 1, 255, true);
    if (![1, 2, 4, 8, 16, 32, 64].includes(timeSignature[1])) {
      throw new PlugwrightError(
        `The lower number of the time signature must be 1, 2, 4, 8, 16, 32 or 64, not ${timeSignature[1]}.`,
      );
    }
  }
  const file = ArrayBuffer.isView(options.midi) ? decodeMidi(options.midi, midiName, tempo) : undefined;
  const events = (file?.events ?? options.midi ?? []) as readonly MidiInputEvent[];
  if (!Array.isArray(events as unknown))
    throw new PlugwrightError("midi must be a list of events, or the bytes of a MIDI file.");
  const midi = events.map((event, i) => {
    const name = `MIDI event ${i + 1}`;
    if (!(event.data?.[0] >= 0x80))
      throw new PlugwrightError(`${name} needs data that begins with a status byte, such as [0x90, 60, 100].`);
    return { frame: frameOf(event, sampleRate, name), data: event.data };
  });
  midi.sort(byFrame);

  const steady: TempoChange = { time: 0, tempo: tempo ?? DEFAULT_TEMPO, timeSignature: [4, 4] };
  const tempoMap = (file?.tempoMap ?? [steady]).map((change) => ({
    ...change,
    timeSignature: timeSignature ?? change.timeSignature,
  }));
  const moves = (options.transport ?? []).map((move, i): Cue => {
    const name = `Transport change ${i + 1}`;
    const position = checkPosition(move.position, name);
    return {
      frame: frameOf(move, sampleRate, name),
      send: (instance, offset) => instance.setTransport(position, offset),
    };
  });
  return {
    midi,
    midiFrames: options.midi && (file ? Math.round(file.duration * sampleRate) : (midi.at(-1)?.frame ?? 0)),
    tempoMap,
    transport: [...tempoCues(tempoMap, sampleRate), ...moves],
    warnings: file?.warnings ?? [],
  };
}

/** Each change states its exact position, so that rounding to frames does not add up. */
function tempoCues(tempoMap: TempoChange[], sampleRate: number): Cue[] {
  let bars = 0;
  return tempoMap.map(({ time, tempo, timeSignature: [beatsPerBar, beatUnit] }, i) => {
    const barsPerSecond = (tempo * beatUnit) / 4 / 60 / beatsPerBar;
    const frame = Math.max(0, Math.ceil(time * sampleRate - 1e-6));
    const here = bars + (frame / sampleRate - time) * barsPerSecond;
    const bar = Math.floor(here + 1e-9);
    const start = i === 0 ? { playing: true, frame: 0 } : {};
    const position = { ...start, tempo, beatsPerBar, beatUnit, bar, beatInBar: Math.max(0, here - bar) * beatsPerBar };
    bars += ((tempoMap[i + 1]?.time ?? time) - time) * barsPerSecond;
    return { frame, send: (instance, offset) => instance.setTransport(position, offset) };
  });
}
