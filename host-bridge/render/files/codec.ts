import bytes from "#wasm/codecs";
import { type Instance, instantiate } from "../../runtime/instantiate.js";
import { type Channels, chunkFrames } from "../audio.js";

/** See assembly/abi/tools/codecs.ts. */
interface CodecExports {
  prepareChannels(count: number, frames: number): void;
  channelAddress(index: number): number;
  setFileSize(bytes: number): void;
  reserveInput(bytes: number): number;
  addInput(bytes: number): void;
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

/** A codec's buffers. */
export class CodecChannels {
  private views: Channels = [];

  constructor(
    private readonly codec: Codec,
    private readonly count: number,
  ) {
    codec.exports.prepareChannels(count, chunkFrames(count));
  }

  /** Views of their first frames, which last until the next call into the codec. */
  first(frames: number): Channels {
    const { exports, memory } = this.codec;
    // When the memory grows, the old views become empty.
    if (this.views[0]?.length !== frames)
      this.views = Array.from(
        { length: this.count },
        (_, c) => new Float32Array(memory.buffer, exports.channelAddress(c), frames),
      );
    return this.views;
  }
}
