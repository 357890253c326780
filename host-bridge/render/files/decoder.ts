import { PlugwrightError } from "../../runtime/errors.js";
import { type Channels, CHUNK_SAMPLES, copyOf, frameCount, joinChunks } from "../audio.js";
import { CodecChannels, createCodec } from "./codec.js";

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
  /** @internal Takes the next chunk out of the iteration, if that needs no waiting. */
  takeReady?(): Channels | undefined;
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
const INPUT_BYTES = 3 * CHUNK_SAMPLES;
/** The most samples that `decodeAudio` holds: 2 GiB, or an hour and a half of stereo at 48 kHz. */
const MAX_SAMPLES = 2 ** 29;

/** Takes a file's bytes piece by piece, and gives its audio. */
class Decoder {
  info: AudioInfo | undefined;
  readonly warnings: string[] = [];
  isFinished = false;
  private readonly codec = createCodec();
  private channels: CodecChannels | undefined;
  /** What has been given, and has yet to go into the codec. */
  private waiting: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly name: string,
    size = -1,
  ) {
    this.codec.exports.setFileSize(size);
  }

  /** With no bytes, marks the end. They must stay as they are until `next` gives nothing. */
  give(bytes?: Uint8Array): void {
    if (!bytes) return this.pull(() => 0);
    this.waiting = bytes;
    while (!this.info && this.waiting.length > 0) this.addWaiting();
  }

  /** The next chunk of what has been given, if there is one. It is overwritten by the one after. */
  next(): Channels | undefined {
    const { exports } = this.codec;
    for (; this.info && !this.isFinished; this.addWaiting()) {
      const frames = exports.read();
      if (frames > 0) return this.channels!.first(frames);
      this.throwAnyError();
      this.isFinished = exports.isFinished() !== 0;
      if (this.isFinished && exports.warning()) this.warnings.push(this.message(exports.warning()));
      if (this.isFinished || this.waiting.length === 0) break;
    }
    return undefined;
  }

  /** Like `give`, with bytes that `read` puts straight into the codec. It returns how many, and 0 at the end. */
  pull(read: (target: Uint8Array) => number): void {
    const { exports, memory } = this.codec;
    const address = exports.reserveInput(INPUT_BYTES);
    const size = read(new Uint8Array(memory.buffer, address, INPUT_BYTES));
    if (size > 0) exports.addInput(size);
    else exports.endInput();
    if (!this.info) this.readHeader();
  }

  private addWaiting(): void {
    const piece = this.waiting.subarray(0, INPUT_BYTES);
    this.waiting = this.waiting.subarray(INPUT_BYTES);
    this.pull((target) => {
      target.set(piece);
      return piece.length;
    });
  }

  private readHeader(): void {
    const { exports } = this.codec;
    if (!exports.readHeader()) return this.throwAnyError();
    const frames = exports.expectedFrames();
    this.info = {
      sampleRate: exports.sampleRate(),
      channelCount: exports.channelCount(),
      bitDepth: exports.bitDepth(),
      channelMask: exports.channelMask() >>> 0,
      frames: frames < 0 ? undefined : frames,
    };
    this.channels = new CodecChannels(this.codec, this.info.channelCount);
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
  for (const piece of [bytes, undefined]) {
    if (!decoder.isFinished) decoder.give(piece);
    for (let chunk; (chunk = decoder.next());) {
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
 * `size` is the file's, where known. `readNow` takes the source's next bytes without waiting.
 */
export async function streamAudio(
  source: AsyncIterator<Uint8Array>,
  name: string,
  size?: number,
  readNow?: (target: Uint8Array) => number,
): Promise<AudioStream> {
  const decoder = new Decoder(name, size);
  const feed = async (): Promise<void> => {
    const piece = await source.next();
    decoder.give(piece.done ? undefined : piece.value);
  };
  const takeReady = (): Channels | undefined => {
    const chunk = decoder.next();
    if (chunk || decoder.isFinished || !readNow) return chunk;
    decoder.pull(readNow);
    return decoder.next();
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
    takeReady,
    async *[Symbol.asyncIterator]() {
      try {
        for (let chunk; (chunk = decoder.next()) || !decoder.isFinished;) {
          if (chunk) yield chunk;
          else await feed();
        }
      } finally {
        await close();
      }
    },
  };
}
