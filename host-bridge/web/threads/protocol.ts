// What the main thread, the worker that prepares an instance, and the worklet say to each other.
import type { Layout, PluginInfo } from "../../runtime/info.js";
import type { TransportPosition } from "../../runtime/plugin-instance.js";
import type { PluginState, PropertyValue } from "../../runtime/state.js";
import type { Failure } from "./failure.js";

/** What an instance is made from. */
export interface Recipe {
  wasm: WebAssembly.Module;
  /** Tells a node's modules apart, which lose their identity when they are posted. */
  build: number;
  info: PluginInfo;
  layout: Layout;
  sampleRate: number;
  hostFrames: number;
  offline: boolean;
  state: Partial<PluginState>;
}

export interface PrepareJob {
  recipe: Recipe;
  /** Each file's content by its path, or why there is none. */
  files: Map<string, Blob | string>;
}

/** A page of wasm memory, which is also what the rendering thread copies at a time. */
export const PAGE_BYTES = 65536;

/** All of a prepared instance but its memory's content. */
export interface Outline {
  pages: number;
  globals: Uint8Array<ArrayBuffer>;
  /** The header's. */
  address: number;
}

/** A prepared instance as plain bytes. */
export interface Snapshot {
  outline: Outline;
  memory: Uint8Array<ArrayBuffer>;
  log: string[];
}

/** Something for the plugin to do, at a `time` of the context's clock or else at once. */
export type Cue = { time?: number } & (
  | { type: "parameter"; id: string; value: number; rampFrames: number; serial?: number }
  | { type: "midi"; data: ArrayLike<number> }
  | { type: "transport"; position: TransportPosition }
  | { type: "property"; id: string; value: PropertyValue }
  | { type: "records"; records: Uint8Array }
  | { type: "bypass"; bypassed: boolean }
);

export interface SwapOptions {
  /** Whether the new instance continues the old one's state, as against restoring another. */
  keepsState: boolean;
  /** Properties in which the new instance is meant to differ. */
  changes?: Record<string, PropertyValue>;
}

/** The processor's methods that the node calls. */
export interface Calls {
  cue(cue: Cue): void;
  clearCues(): void;
  /** Does what a render quantum would, but for the sound. */
  settle(): void;
  saveState(): PluginState;
  /** Parameters that are set from now on outlast the next swap. */
  beginRestore(): void;
  receive(recipe: Recipe, outline: Outline): void;
  /** Takes the next page, and hands the buffer back: memory that stayed here would wake this thread's collector. */
  addPage(page: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer>;
  swap(options: SwapOptions): void;
  destroy(): void;
}

export interface Call {
  /** Absent where no answer is wanted. */
  id?: number;
  method: string;
  values: unknown[];
}

/** How the plugin is doing. It is sent when something has changed, at most about 60 times a second. */
export interface Report {
  readings: Float32Array;
  /** That of the last parameter cue that the readings take in. */
  serial: number;
  /** Whole event records, for editors. */
  records: Uint8Array;
  midi: { time: number; data: Uint8Array }[];
  latency: number;
  stateRevision: number;
  filesOutdated: boolean;
  /** The share of real time that the plugin takes. */
  load: number;
}

export type Notice =
  | { type: "answer"; id: number; value?: unknown; failure?: Failure }
  | { type: "report"; report: Report }
  | { type: "swapped" }
  | { type: "trap"; failure: Failure }
  | { type: "custom"; value: unknown };
