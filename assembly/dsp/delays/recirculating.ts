import { Channel } from "../channel";
import { bytesOf, first, flushed, limited, loadUpTo, minus, multiplyAdd, splat, storeUpTo, times } from "../lanes";

/** The loop v[n] = x[n] + feedback·v[n − delay], which comb and all-pass filters read differently. */
abstract class RecirculatingDelay {
  /** Held within ±0.9999. */
  feedback: f32;
  private readonly $loop: Channel;
  private $position: i32 = 0;

  /** Allocates. */
  constructor(delayFrames: i32, feedback: f32) {
    assert(delayFrames >= 1 && delayFrames <= 1 << 24, "the delay must be from 1 to 16 million frames");
    this.feedback = feedback;
    this.$loop = new Channel(delayFrames);
  }

  reset(): void {
    this.$loop.clear();
    this.$position = 0;
  }

  /** @internal */
  @inline protected $runSample(sample: f32, isAllPass: bool): f32 {
    const at = this.$loop.data + bytesOf(this.$position);
    if (++this.$position == this.$loop.length) this.$position = 0;
    return first(circulate(at, 4, splat(sample), this.$heldFeedback, isAllPass));
  }

  /** @internal */
  @inline protected $runBlock(input: Channel, output: Channel, isAllPass: bool): void {
    const feedback = this.$heldFeedback;
    let from = input.data;
    let to = output.resize(input.length).data;
    for (let frames = input.length; frames > 0;) {
      const run = min(frames, this.$loop.length - this.$position);
      const at = this.$loop.data + bytesOf(this.$position);
      const bytes = bytesOf(run);
      for (let i: usize = 0; i < bytes; i += 16) {
        storeUpTo(to + i, bytes - i, circulate(at + i, bytes - i, loadUpTo(from + i, bytes - i), feedback, isAllPass));
      }
      this.$position = this.$position + run == this.$loop.length ? 0 : this.$position + run;
      frames -= run;
      from += bytes;
      to += bytes;
    }
  }


  @inline private get $heldFeedback(): v128 {
    return splat(limited<f32>(this.feedback, -0.9999, 0.9999));
  }
}


@inline function circulate(at: usize, bytes: usize, x: v128, feedback: v128, isAllPass: bool): v128 {
  const delayed = loadUpTo(at, bytes);
  const entering = flushed(multiplyAdd(delayed, feedback, x));
  storeUpTo(at, bytes, entering);
  return isAllPass ? minus(delayed, times(entering, feedback)) : delayed;
}

/** A feedback comb filter of a fixed delay D: H = z⁻ᴰ/(1 − feedback·z⁻ᴰ). */
@final
export class CombFilter extends RecirculatingDelay {
  /** Filters one sample. */
  next(sample: f32): f32 {
    return this.$runSample(sample, false);
  }

  process(input: Channel, output: Channel): void {
    this.$runBlock(input, output, false);
  }
}

/** A Schroeder all-pass filter of a fixed delay D, for diffusion: H = (z⁻ᴰ − feedback)/(1 − feedback·z⁻ᴰ). */
@final
export class AllPassDelay extends RecirculatingDelay {
  /** Filters one sample. */
  next(sample: f32): f32 {
    return this.$runSample(sample, true);
  }

  process(input: Channel, output: Channel): void {
    this.$runBlock(input, output, true);
  }
}
