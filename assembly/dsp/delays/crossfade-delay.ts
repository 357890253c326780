import { Channel } from "../channel";
import { bytesOf, limited, minus, multiplyAdd, splat, storeUpTo, times } from "../lanes";
import { Ring } from "./ring";

/** A delay of whole frames that crossfades to a new length, with no click and no bend: for look-ahead and pre-delay. */
@final
export class CrossfadeDelay {
  /** Up to `maxDelayFrames`. A change waits for the fade before it to end. `reset` takes it at once. */
  delayFrames: i32 = 0;
  private current: i32 = 0;
  private previous: i32 = 0;
  private remaining: i32 = 0;
  private readonly ring: Ring;

  /** `maxFrames` is the longest block. Allocates. */
  constructor(
    readonly maxDelayFrames: i32,
    private readonly maxFrames: i32,
    private readonly fadeFrames: i32,
  ) {
    assert(
      maxDelayFrames >= 0 && maxFrames > 0 && fadeFrames > 0,
      "a delay needs maxDelayFrames ≥ 0, maxFrames > 0 and fadeFrames > 0",
    );
    this.ring = new Ring(maxDelayFrames + maxFrames, 4);
  }

  reset(): void {
    this.ring.reset();
    this.current = this.wanted;
    this.remaining = 0;
  }

  process(input: Channel, output: Channel): void {
    assert(input.length <= this.maxFrames, "the block is longer than the delay's maxFrames");
    this.ring.write(input.data, input.length);
    let to = output.resize(input.length).data;
    for (let left = input.length; left > 0;) {
      if (this.remaining == 0) {
        if (this.current == this.wanted) return this.ring.read(left + this.current, to, left);
        this.previous = this.current;
        this.current = this.wanted;
        this.remaining = this.fadeFrames;
      }
      const run = min(left, this.remaining);
      this.fade(left, to, run);
      to += bytesOf(run);
      left -= run;
    }
  }


  @inline private get wanted(): i32 {
    return limited(this.delayFrames, 0, this.maxDelayFrames);
  }

  /** `age` is that of the first frame's input. */
  private fade(age: i32, to: usize, frames: i32): void {
    const step = splat(1 / <f32>this.fadeFrames);
    for (let i = 0; i < frames; i += 4) {
      const remaining = f32x4.convert_i32x4_s(i32x4.sub(i32x4.splat(this.remaining - i), i32x4(1, 2, 3, 4)));
      const coming = v128.load(this.ring.addressOf(age - i + this.current));
      const going = v128.load(this.ring.addressOf(age - i + this.previous));
      storeUpTo(
        to + bytesOf(i),
        bytesOf(frames - i),
        multiplyAdd(minus(going, coming), times(remaining, step), coming),
      );
    }
    this.remaining -= frames;
  }
}
