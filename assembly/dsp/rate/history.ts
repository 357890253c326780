import { Channel } from "../channel";
import { bytesOf, flushed, loadUpTo, storeUpTo } from "../lanes";
import { FIR_STRIDE } from "./fir";

/** A block of a stream at a fixed address, with the frames that came before it in front, and slack behind for a `Fir`. */
@final
export class History {
  /** The address of the block. */
  readonly data: usize;
  private readonly samples: Channel;

  constructor(earlierFrames: i32, maxFrames: i32) {
    const earlier = (earlierFrames + 3) & ~3;
    const samples = new Channel(earlier + maxFrames + 2 * FIR_STRIDE);
    this.samples = samples;
    this.data = samples.data + bytesOf(earlier);
  }

  reset(): void {
    this.samples.clear();
  }

  /** Makes a block of `frames` part of the past. */
  advance(frames: i32): void {
    const shift = bytesOf(frames);
    for (let at = this.samples.data, end = this.data; at < end; at += 16) v128.store(at, v128.load(at + shift));
  }
}

/** Copies samples, zeroing those too quiet to be multiplied safely. */
export function copyFlushed(to: usize, from: usize, frames: i32): void {
  const bytes = bytesOf(frames);
  for (let i: usize = 0; i < bytes; i += 16) storeUpTo(to + i, bytes - i, flushed(loadUpTo(from + i, bytes - i)));
}
