import { Channel } from "../channel";
import { Ring } from "./ring";

/** A first-in, first-out queue of samples, for work that has a block size of its own. */
@final
export class RingBuffer {
  private queued: i32 = 0;
  private readonly ring: Ring;

  /** Allocates. */
  constructor(readonly capacity: i32) {
    this.ring = new Ring(capacity, 1);
  }

  /** How many frames wait to be read. */
  @inline get length(): i32 {
    return this.queued;
  }

  /** Empties the queue. */
  reset(): void {
    this.queued = 0;
  }

  /** Appends a block, which must fit. */
  write(input: Channel): void {
    this.grow(input.length);
    this.ring.write(input.data, input.length);
  }

  /** Appends one sample, which must fit. */
  push(sample: f32): void {
    this.grow(1);
    this.ring.push(sample);
  }

  /** Fills `output` with the oldest frames, and leaves them queued. */
  peek(output: Channel): void {
    assert(output.length <= this.queued, "the ring buffer holds too few frames");
    this.ring.read(this.queued, output.data, output.length);
  }

  /** Drops the oldest frames. */
  skip(frames: i32): void {
    assert(<u32>frames <= <u32>this.queued, "the ring buffer holds too few frames");
    this.queued -= frames;
  }

  /** Fills `output` with the oldest frames, and drops them. */
  read(output: Channel): void {
    this.peek(output);
    this.skip(output.length);
  }

  /** Takes the oldest sample. */
  shift(): f32 {
    this.skip(1);
    return load<f32>(this.ring.addressOf(this.queued + 1));
  }


  @inline private grow(frames: i32): void {
    assert(frames <= this.capacity - this.queued, "the ring buffer is full");
    this.queued += frames;
  }
}
