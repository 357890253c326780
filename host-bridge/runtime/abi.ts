// The numbers of docs/abi.md. `assembly/abi` defines them.

/** The newest ABI that this package builds and runs. It runs every older one too. */
export const ABI_VERSION = 1;

/** The module's custom sections. */
export const SECTIONS = { manifest: "plugwright", editor: "plugwright.editor", lines: "plugwright.lines" } as const;

/** The header's 32-bit fields. */
export enum Field {
  Audio,
  Controls,
  Readings,
  Input,
  InputCapacity,
  Output,
  OutputCapacity,
  State,
  StateCapacity,
  Handover,
  HandoverCapacity,
  InputSize,
  OutputTaken,
  Enabled,
  Offline,
  OutputSize,
  StateSize,
  StateRevision,
  Latency,
  TailSeconds,
  FilesOutdated,
  Crossfading,
  Watched,
  DroppedMidi,
  SilencedBlocks,
  MaxLatency,
}

export enum EventKind {
  Param = 1,
  Midi,
  Transport,
  Property,
  PropertyRequest,
  Feed,
  Watch,
}

export const EVENT_HEADER_BYTES = 12;
export const HOST_FORMATS = ["npm", "lv2", "web"] as const;

/** The largest file that a property loads. */
export const MAX_FILE_BYTES = 512 * 1024 * 1024;

export interface DspExports {
  create(): void;
  describe(): number;
  parameterToText(index: number, value: number): number;
  parameterFromText(index: number, text: number): number;
  parameterToNormalized(index: number, value: number): number;
  parameterFromNormalized(index: number, position: number): number;
  restore(image: number): void;
  filePath(index: number): number;
  loadFile(index: number, content: number): void;
  prepare(
    sampleRate: number,
    hostFrames: number,
    inputs: number,
    sideChain: number,
    outputs: number,
    format: number,
    offline: number,
    hostName: number,
  ): number;
  takeLogLine(): number;
  process(frames: number): void;
  reset(): void;
  handOver(): void;
  takeOver(keepsState: number, crossfades: number): void;
}
