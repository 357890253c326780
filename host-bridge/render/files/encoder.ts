import { PlugwrightError } from "../../runtime/errors.js";
import { MAX_CHANNELS } from "../../runtime/info.js";
import { type Channels, checkChannels, checkRange, chunkFrames, frameCount, MAX_SAMPLE_RATE } from "../audio.js";
import { CodecChannels, createCodec } from "./codec.js";

/** The file types that are written without ffmpeg. */
export type Container = "wav" | "flac";
/** Integers of 16 or 24 bits, or floats of 32. */
export type SampleFormat = "s16" | "s24" | "f32";

/** How `encodeAudio` writes. */
export interface EncodeOptions {
  sampleRate: number;
  /** "wav" by default. */
  container?: Container;
  /** "f32" by default, and "s24" for FLAC. */
  format?: SampleFormat;
  /** Whether "s16" gets triangular dither, as it does by default. */
  dither?: boolean;
  /** WAV's speaker positions, for more than two channels. */
  channelMask?: number;
}

const BITS: Record<SampleFormat, number> = { s16: 16, s24: 24, f32: 32 };
const MAX_FLAC_CHANNELS = 8;

/** Makes a file's bytes piece by piece. Each piece is overwritten by the next. */
export class Encoder {
  private readonly codec = createCodec();
  private readonly channels: CodecChannels;
  private readonly isFloat: boolean;

  /** `frames` is the expected length, where known. */
  constructor(
    private readonly channelCount: number,
    options: EncodeOptions,
    frames = -1,
  ) {
    const { sampleRate, container = "wav", dither = true, channelMask = 0 } = options;
    const isFlac = container === "flac";
    const { format = isFlac ? "s24" : "f32" } = options;
    if (!isFlac && container !== "wav")
      throw new PlugwrightError(`The container must be wav or flac, not ${container}.`);
    if (!Object.hasOwn(BITS, format)) throw new PlugwrightError(`The format must be s16, s24 or f32, not ${format}.`);
    this.isFloat = format === "f32";
    if (isFlac && this.isFloat) throw new PlugwrightError("FLAC cannot hold f32 samples. Choose s16 or s24, or WAV.");
    checkRange(
      channelCount,
      `The channel count of a ${container.toUpperCase()} file`,
      1,
      isFlac ? MAX_FLAC_CHANNELS : MAX_CHANNELS,
    );
    checkRange(sampleRate, "The sample rate of a file", 1, MAX_SAMPLE_RATE, true);
    this.channels = new CodecChannels(this.codec, channelCount);
    this.codec.exports.startWriting(isFlac, sampleRate, BITS[format], channelMask, frames, dither);
  }

  /** The header, always of one size: at first for the expected length, and after `finish` for the true one. */
  header(): Uint8Array {
    return this.output(this.codec.exports.writeHeader());
  }

  /** Where audio can be put, so that `encode` need not copy it. It lasts until the next call. */
  buffer(): Channels {
    return this.channels.first(chunkFrames(this.channelCount));
  }

  *encode(channels: Channels): Generator<Uint8Array> {
    const step = chunkFrames(this.channelCount);
    const length = frameCount(channels);
    for (let start = 0; start < length; start += step) {
      const frames = Math.min(step, length - start);
      const buffers = this.buffer();
      const isInPlace = channels[0].buffer === buffers[0].buffer;
      if (!isInPlace) buffers.forEach((buffer, c) => buffer.set(channels[c].subarray(start, start + frames)));
      yield this.output(this.codec.exports.write(frames));
    }
  }

  finish(): Uint8Array {
    return this.output(this.codec.exports.finishWriting());
  }

  /** The largest magnitude so far, before any clipping. */
  get peak(): number {
    return this.codec.exports.peak();
  }

  get hasClipped(): boolean {
    return !this.isFloat && this.peak > 1;
  }

  private output(size: number): Uint8Array {
    return new Uint8Array(this.codec.memory.buffer, this.codec.exports.outputAddress(), size);
  }
}

/** The bytes of a WAV or FLAC file. Integer formats clip beyond ±1. */
export function encodeAudio(channels: Channels, options: EncodeOptions): Uint8Array<ArrayBuffer> {
  checkChannels(channels, "the audio");
  if (!options) throw new PlugwrightError("encodeAudio needs options with the sampleRate.");
  const encoder = new Encoder(channels.length, options, frameCount(channels));
  const pieces: Uint8Array[] = Array.from(encoder.encode(channels), (piece) => piece.slice());
  pieces.push(encoder.finish().slice());
  pieces.unshift(encoder.header());
  const file = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  pieces.reduce((at, piece) => (file.set(piece, at), at + piece.length), 0);
  return file;
}
