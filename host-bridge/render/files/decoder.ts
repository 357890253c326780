import { PlugwrightError } from "../../runtime/errors.js";
import { type Channels, copyOf, frameCount, joinChunks } from "../audio.js";
import { channelViews, createCodec, prepareChannels } from "./codec.js";

/** What a file's header says. */
export interface AudioInfo {
  sampleRate: number;
  channelCount: number;
  /** The precision of the stored samples. */
  bitDepth: number;
  /** WAV's speaker positions, or 0. */
  channelMask: number;
  /** Absent where the header leaves it open. A damaged file may hold fewer. */
  frames?: number;
}

/** A whole file, with full scale at ±1. */
export interface DecodedAudio extends AudioInfo {
  channels: Channels;
  frames: number;
  /** Says so if the file is cut short. */
  warnings: string[];
}

/** Audio that is decoded as it is iterated, once. */
export interface AudioStream extends AudioInfo, AsyncIterable<Channels> {
  /** Complete once the iteration has ended. */
  warnings: string[];
  /** Lets go of the source. Ending the iteration does so too. */
  close(): Promise<void>;
}

/** The file is in a format that the built-in codecs do not read. */
export class UnsupportedFormatError extends PlugwrightError {
  override name = "UnsupportedFormatError";

  constructor(
    message: string,
    /** Such as "MP3". Empty where the content is not recognised at all. */
    readonly format: string,
  ) {
    super(message);
  }
}

/** The bytes that go into the codec at a time: one chunk of 24-bit samples. */
export const INPUT_BYTES = 3 << 18;
/** The most samples that `decodeAudio` holds: 2 GiB, or an hour and a half of stereo at 48 kHz. */
const MAX_SAMPLES = 2 ** 29;

/** Takes a file's bytes piece by piece, and gives its audio. */
class Decoder {
  info: AudioInfo | undefined;
  readonly warnings: string[] = [];
  isFinished = false;
  private readonly codec = createCodec();

  constructor(
    private readonly name: string,
    size = -1,
  ) {
    this.codec.exports.setFileSize(size);
  }

  /** With no bytes, marks the end. */
  add(bytes?: Uint8Array): void {
    const { exports, memory } = this.codec;
    if (bytes) {
      const address = exports.addInput(bytes.length);
      new Uint8Array(memory.buffer).set(bytes, address);
    } else {
      exports.endInput();
    }
    if (this.info) return;
    if (!exports.readHeader()) return this.throwAnyError();
    const frames = exports.expectedFrames();
    this.info = {
      sampleRate: exports.sampleRate(),
      channelCount: exports.channelCount(),
      bitDepth: exports.bitDepth(),
      channelMask: exports.channelMask() >>> 0,
      frames: frames < 0 ? undefined : frames,
    };
    prepareChannels(this.codec, this.info.channelCount);
  }

  /** Decodes what has been added. Each chunk is overwritten by the next. */
  *chunks(): Generator<Channels> {
    if (!this.info) return;
    const { exports } = this.codec;
    for (let frames; (frames = exports.read()) > 0;) yield channelViews(this.codec, this.info.channelCount, frames);
    this.throwAnyError();
    this.isFinished = exports.isFinished() !== 0;
    if (exports.warning()) this.warnings.push(this.message(exports.warning()));
  }

  private message(address: number): string {
    return `${this.name}: ${this.codec.heap.__getString(address)}.`;
  }

  private throwAnyError(): void {
    const { exports, heap } = this.codec;
    if (!exports.error()) return;
    const message = this.message(exports.error());
    const format = exports.foreignFormat();
    throw format ? new UnsupportedFormatError(message, heap.__getString(format)) : new PlugwrightError(message);
  }
}

/** Decodes a whole WAV, AIFF or FLAC file, recognised by its content. Messages call it `name`. */
export function decodeAudio(file: Uint8Array | ArrayBuffer, name = "audio"): DecodedAudio {
  const bytes = ArrayBuffer.isView(file) ? file : new Uint8Array(file);
  const decoder = new Decoder(name, bytes.length);
  const chunks: Channels[] = [];
  let samples = 0;
  for (let at = 0; !decoder.isFinished; at += INPUT_BYTES) {
    decoder.add(at < bytes.length ? bytes.subarray(at, at + INPUT_BYTES) : undefined);
    for (const chunk of decoder.chunks()) {
      samples += chunk.length * frameCount(chunk);
      if (samples > MAX_SAMPLES) throw new PlugwrightError(`${name}: more than ${MAX_SAMPLES} samples. Stream it.`);
      chunks.push(copyOf(chunk));
    }
  }
  const info = decoder.info!;
  const channels = joinChunks(chunks, info.channelCount);
  return { ...info, channels, frames: frameCount(channels), warnings: decoder.warnings };
}

/**
 * Reads a file's header from `source`, and the rest as the result is iterated. Each chunk is overwritten by the next.
 * `size` is the file's, where known.
 */
export async function streamAudio(
  source: AsyncIterator<Uint8Array>,
  name: string,
  size?: number,
): Promise<AudioStream> {
  const decoder = new Decoder(name, size);
  const feed = async (): Promise<void> => {
    const piece = await source.next();
    decoder.add(piece.done ? undefined : piece.value);
  };
  const close = async (): Promise<void> => void (await source.return?.());
  try {
    while (!decoder.info) await feed();
  } catch (error) {
    await close();
    throw error;
  }
  return {
    ...decoder.info,
    warnings: decoder.warnings,
    close,
    async *[Symbol.asyncIterator]() {
      try {
        for (yield* decoder.chunks(); !decoder.isFinished; yield* decoder.chunks()) await feed();
      } finally {
        await close();
      }
    },
  };
}
