import { bytesOf, flushed, highPairs, lowPairs } from "../lanes";
import { Fir } from "./fir";
import { History } from "./history";
import { LowPass } from "./low-pass";

/** Doubles a stream's rate and halves it again, with polyphase linear-phase filters. Frames count at the lower rate. */
@final
export class Octave {
  /** The delay from `input` to the output of `down`, in frames. */
  readonly latency: i32;
  /** The caller writes the block for `up` here. */
  readonly input: History;
  private readonly even: History;
  private readonly odd: History;
  private readonly interpolator: Fir;
  private readonly decimator: Fir;
  /** Every other output of a half-band filter is its input, delayed: this is its address. */
  private readonly centre: usize;

  /**
   * `halfBand` has its cutoff at ¼ and an odd reach. `innerLatency` is the delay between `up` and `down`, in samples at
   * the higher rate.
   */
  constructor(halfBand: LowPass, lowPass: LowPass, innerLatency: i32, maxFrames: i32) {
    const upReach = <i32>halfBand.reach;
    const input = new History(upReach, maxFrames);
    const interpolator = new Fir(upReach, true);
    for (let lag = 0; 2 * lag < upReach; lag++) {
      const weight = <f32>(2 * halfBand.at(upReach - 2 * lag));
      interpolator.add(weight, input.data - bytesOf(lag), input.data - bytesOf(upReach - lag));
    }
    const downReach = <i32>lowPass.reach;
    const even = new History(downReach, maxFrames);
    const odd = new History(downReach, maxFrames);
    const decimator = new Fir(downReach + 1, true);
    // Keeping the odd samples instead of the even ones makes an odd delay whole at the lower rate.
    const delay = upReach + innerLatency + downReach;
    const middle = downReach - (delay & 1);
    for (let time = downReach; time >= 0; time--) {
      const weight = <f32>(lowPass.at(time) * (time == 0 ? 0.5 : 1));
      decimator.add(weight, addressOf(even, odd, middle - time), addressOf(even, odd, middle + time));
    }
    this.latency = delay >> 1;
    this.input = input;
    this.even = even;
    this.odd = odd;
    this.interpolator = interpolator;
    this.decimator = decimator;
    this.centre = input.data - bytesOf(upReach >> 1);
  }

  reset(): void {
    this.input.reset();
    this.even.reset();
    this.odd.reset();
  }

  /** Writes 2·frames samples and up to 14 more. */
  up(to: usize, frames: i32): void {
    // The even branch is idle until `down`.
    let filtered = this.even.data;
    let delayed = this.centre;
    this.interpolator.run(filtered, frames);
    for (const end = filtered + bytesOf(frames); filtered < end; filtered += 32, delayed += 32, to += 64) {
      const even0 = flushed(v128.load(filtered));
      const even1 = flushed(v128.load(filtered, 16));
      const odd0 = v128.load(delayed);
      const odd1 = v128.load(delayed, 16);
      v128.store(to, lowPairs(even0, odd0));
      v128.store(to, highPairs(even0, odd0), 16);
      v128.store(to, lowPairs(even1, odd1), 32);
      v128.store(to, highPairs(even1, odd1), 48);
    }
    this.input.advance(frames);
  }

  /** Replaces 2·frames samples by `frames`, rounded up to a `Fir`'s stride. */
  down(samples: usize, frames: i32): void {
    let even = this.even.data;
    let odd = this.odd.data;
    for (let from = samples, end = even + bytesOf(frames); even < end; from += 32, even += 16, odd += 16) {
      const a = flushed(v128.load(from));
      const b = flushed(v128.load(from, 16));
      v128.store(even, v128.shuffle<f32>(a, b, 0, 2, 4, 6));
      v128.store(odd, v128.shuffle<f32>(a, b, 1, 3, 5, 7));
    }
    this.decimator.run(samples, frames);
    this.even.advance(frames);
    this.odd.advance(frames);
  }
}

/** Where the sample lies that came `lag` ≥ −1 before the block's first. */
function addressOf(even: History, odd: History, lag: i32): usize {
  return (lag & 1 ? odd : even).data - bytesOf((lag + 1) >> 1);
}
