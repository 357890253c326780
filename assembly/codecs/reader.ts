import { Channel } from "../dsp/channel";
import { AudioFormat, Source } from "./source";

/** Reads one kind of file, as far as the source's window allows at each call. */
export abstract class Reader {
  format: AudioFormat = new AudioFormat();
  framesRead: i64 = 0;
  /** Whether every sample has been read. */
  isFinished: bool = false;

  constructor(protected source: Source) {}

  /** Reads on in the header, and returns whether it is complete. */
  abstract readHeader(): bool;

  /** Decodes up to `frames` into `channels` from `start` on. Returns how many: 0 when it can go no further. */
  abstract read(channels: Channel[], start: i32, frames: i32): i32;

  /** The length if the header's claim is in proportion to the file's size, otherwise -1. */
  abstract plausibleFrames(): i64;
}
