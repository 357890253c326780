import type { TransportPosition } from "../runtime/plugin-instance.js";
import type { PluginModule } from "../runtime/plugin-module.js";
import type { PluginState } from "../runtime/state.js";
import type { Channels } from "./audio.js";
import type { TempoChange } from "./files/midi-reader.js";

/** A number in the parameter's unit, or text as the plugin reads it: "-6 dB", "-6,5", an enum's label in any case. */
export type ParameterValue = number | string | boolean;

/** A place on the input's timeline: give either seconds or a frame. */
export interface Timed {
  time?: number;
  frame?: number;
}

/**
 * How a point's value is reached. "step" jumps at the point. "ramp" moves there in a straight line from the point
 * before. "smooth" starts the plugin's own smoothing at the point, as a knob in a DAW does.
 */
export type AutomationShape = "step" | "ramp" | "smooth";

/** A parameter's value at a time. */
export interface AutomationPoint extends Timed {
  value: ParameterValue;
  /** "step" by default. */
  shape?: AutomationShape;
  /** @internal What messages call this point, such as "fade.csv:3". */
  origin?: string;
}

/** Points by parameter id. */
export type Automation = Record<string, readonly AutomationPoint[]>;

/** A message to play. */
export interface MidiInputEvent extends Timed {
  /** One whole message. */
  data: ArrayLike<number>;
}

/** A message that a plugin sent. */
export interface MidiOutputEvent {
  frame: number;
  /** In seconds. */
  time: number;
  data: Uint8Array;
}

/** How one plugin is set up. Of `preset`, `state`, and single values, each overrides those before it. */
export interface PluginSettings {
  /** A factory preset's name, in any case. */
  preset?: string;
  state?: Partial<PluginState>;
  parameters?: Record<string, ParameterValue>;
  /** A file property takes a path, or the file's content. */
  properties?: Record<string, number | string | boolean | Uint8Array>;
  automation?: Automation;
  bypass?: boolean;
}

/** A plugin of a chain, with settings of its own. */
export interface ChainLink extends PluginSettings {
  plugin: PluginModule;
}

/** One plugin, or several that each feed the next. */
export type Chain = PluginModule | readonly (PluginModule | ChainLink)[];

/** Whole or in chunks. A source that states another `sampleRate` than the render's is resampled. */
export type AudioSource =
  | readonly Float32Array[]
  | { channels: readonly Float32Array[]; sampleRate?: number }
  | (AsyncIterable<Channels> & {
      sampleRate?: number;
      channelCount?: number;
      frames?: number;
      close?(): Promise<void>;
    });

/** How far a render has come. */
export interface Progress {
  /** The frames of output so far. */
  frames: number;
  /** Absent where the input's length is unknown. An "auto" tail is not counted. */
  totalFrames?: number;
}

/** The settings among these are those of the first plugin. */
export interface RenderOptions extends PluginSettings {
  input?: AudioSource;
  sideChain?: AudioSource;
  /** The input's by default, or else 48000. */
  sampleRate?: number;
  /** The length before any tail, to which the input is cut or padded. By default, that of the input or the MIDI. */
  frames?: number;
  /** The same in seconds. */
  duration?: number;
  /** Seconds to add, or "auto" to go on until silence. 0 by default, but "auto" where the MIDI sets the length. */
  tail?: number | "auto";
  /** Events, or the bytes of a Standard MIDI File. */
  midi?: readonly MidiInputEvent[] | Uint8Array;
  /** Quarter notes a minute: 120 by default. It replaces a MIDI file's tempo map. */
  tempo?: number;
  /** Such as [6, 8]. It replaces a MIDI file's. */
  timeSignature?: [number, number];
  /** Stops, starts and jumps. Without them, the transport plays from the first beat on. */
  transport?: readonly (Timed & { position: TransportPosition })[];
  /** The content of the paths that file properties hold. Node reads any others from the disk. */
  files?: Record<string, Uint8Array>;
  /** Whether the output is moved earlier by the plugins' latency, as it is by default. */
  compensateLatency?: boolean;
  /** The most frames a call into a plugin. It never changes the output. */
  blockSize?: number;
  /** The seconds that a plugin may take to start or to process a block: 10 by default. Not enforced in browsers. */
  timeLimit?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** A plugin as a render left it. */
export interface PluginReport {
  state: PluginState;
  /** The values of its output parameters, by id. */
  readings: Record<string, number>;
}

/** All that a render gives but the audio. `state` and `readings` are those of the first plugin. */
export interface RenderSummary extends PluginReport {
  sampleRate: number;
  frames: number;
  /** In frames, over the whole chain. */
  latency: number;
  /** From the last plugin that has a MIDI output. */
  midi: MidiOutputEvent[];
  tempoMap: TempoChange[];
  chain: PluginReport[];
  warnings: string[];
}

/** What `render` gives. */
export interface RenderResult extends RenderSummary {
  output: Channels;
}

/** What rendering needs of its surroundings. */
export interface Platform {
  /** Runs `work`, and where it can, ends it after `seconds` by throwing `timedOut()`. */
  runWithin<Result>(seconds: number, work: () => Result, timedOut: () => Error): Result;
  readFile?: (path: string) => Uint8Array;
}
