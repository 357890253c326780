import { Channel } from "../channel";
import { bytesOf, flushed, splat } from "../lanes";

/**
 * The storage of the delays: the newest `size` samples of a stream, flushed as they are written. The first `overhang`
 * samples are repeated after the last, so that a run of that many can be read from anywhere without wrapping.
 */
@final
export class Ring {
  readonly data: usize;
  /** The size, a power of two, less one. */
  readonly mask: i32;
  /** Where the next sample goes. */
  head: i32 = 0;
  private readonly samples: Channel;

  constructor(
    frames: i32,
    private readonly overhang: i32,
  ) {
    assert(<u32>frames <= 1 << 24, "a delay must be from 0 to 16 million frames long");
    const size = 1 << (32 - clz(max(frames, overhang) - 1));
    const samples = new Channel(size + overhang);
    this.samples = samples;
    this.data = samples.data;
    this.mask = size - 1;
  }

  reset(): void {
    this.samples.clear();
    this.head = 0;
  }

  /** The address of the sample that was written `age` frames before the next one will be. */
  @inline addressOf(age: i32): usize {
    return this.data + bytesOf((this.head - age) & this.mask);
  }


  @inline push(sample: f32): void {
    const head = this.head;
    const kept = flushed(splat(sample));
    v128.store32_lane(this.data + bytesOf(head), kept, 0);
    if (head < this.overhang) v128.store32_lane(this.data + bytesOf(head + this.mask + 1), kept, 0);
    this.head = (head + 1) & this.mask;
  }

  write(from: usize, frames: i32): void {
    const size = this.mask + 1;
    while (frames > 0) {
      const head = this.head;
      const run = min(frames, size - head);
      let to = this.data + bytesOf(head);
      const end = to + bytesOf(run);
      for (; to + 32 <= end; to += 32, from += 32) {
        v128.store(to, flushed(v128.load(from)));
        v128.store(to, flushed(v128.load(from, 16)), 16);
      }
      for (; to < end; to += 4, from += 4) v128.store32_lane(to, flushed(v128.load32_zero(from)), 0);
      if (head < this.overhang) memory.copy(this.data + bytesOf(size), this.data, bytesOf(this.overhang));
      this.head = (head + run) & this.mask;
      frames -= run;
    }
  }

  /** Copies `frames` samples, starting with the one of `age`. */
  read(age: i32, to: usize, frames: i32): void {
    const start = (this.head - age) & this.mask;
    const run = min(frames, this.mask + 1 - start);
    memory.copy(to, this.data + bytesOf(start), bytesOf(run));
    if (run < frames) memory.copy(to + bytesOf(run), this.data, bytesOf(frames - run));
  }
}
