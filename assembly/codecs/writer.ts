import { Channel } from "../dsp/channel";
import { ByteQueue } from "./byte-queue";
import { PcmEncoder } from "./pcm-encoder";
import { AudioFormat } from "./source";

/** Writes one kind of file. The caller takes the bytes from `output` after each call. */
export abstract class Writer {
  output: ByteQueue = new ByteQueue();
  pcm: PcmEncoder;
  protected framesWritten: i64 = 0;

  /** `format.frames` is the expected length, or -1. */
  constructor(
    protected format: AudioFormat,
    dithers: bool,
  ) {
    this.pcm = new PcmEncoder(format, dithers);
  }

  /** Writes the header, always of one size: first for the expected length, and after `finish` for the true one. */
  abstract writeHeader(): void;

  abstract write(channels: Channel[], frames: i32): void;

  abstract finish(): void;

  protected addSamples(queue: ByteQueue, channels: Channel[], frames: i32): void {
    const bytes = frames * this.format.channels * this.format.width;
    this.pcm.encode(channels, frames, queue.reserve(bytes));
    queue.length += bytes;
    this.framesWritten += frames;
  }
}
