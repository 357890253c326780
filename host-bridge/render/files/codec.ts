import bytes from "#wasm/codecs";
import { type Instance, instantiate } from "../../runtime/instantiate.js";
import { type Channels, chunkFrames } from "../audio.js";

/** See assembly/abi/tools/codecs.ts. */
interface CodecExports {
  prepareChannels(count: number, frames: number): void;
  channelAddress(index: number): number;
  setFileSize(bytes: number): void;
  addInput(bytes: number): number;
  endInput(): void;
  readHeader(): number;
  channelCount(): number;
  sampleRate(): number;
  bitDepth(): number;
  channelMask(): number;
  expectedFrames(): number;
  read(): number;
  isFinished(): number;
  error(): number;
  warning(): number;
  foreignFormat(): number;
  startWriting(isFlac: boolean, rate: number, bits: number, mask: number, frames: number, dithers: boolean): void;
  writeHeader(): number;
  write(frames: number): number;
  finishWriting(): number;
  outputAddress(): number;
  peak(): number;
}

export type Codec = Instance<CodecExports>;

let module: WebAssembly.Module | undefined;

/** A fresh instance, to read or write one file. */
export function createCodec(): Codec {
  return instantiate<CodecExports>((module ??= new WebAssembly.Module(bytes)));
}

export function prepareChannels({ exports }: Codec, count: number): void {
  exports.prepareChannels(count, chunkFrames(count));
}

/** Views of the codec's buffers, which last until the next call into it. */
export function channelViews({ exports, memory }: Codec, count: number, frames: number): Channels {
  return Array.from({ length: count }, (_, c) => new Float32Array(memory.buffer, exports.channelAddress(c), frames));
}
