// With g the corner, k the damping, p = 2g/(1 + g·(g + k)) and q = g·p, a frame takes the integrators' states to
//   s₁′ = (1 − k·p − q)·s₁ − p·s₂ + p·x      s₂′ = p·s₁ + (1 − q)·s₂ + q·x
// The band and low outputs are the means of each state before and after.
import { Channel } from "../channel";
import {
  bytesOf,
  first,
  highHalves,
  horner,
  loadUpTo,
  lower,
  lowHalves,
  minus,
  multiplyAdd,
  narrowedPair,
  plus,
  scaled,
  splat,
  STATE_FLOOR,
  times,
  upper,
  widened,
  within,
} from "../lanes";
import { FilterType, HIGHEST_CUTOFF, LOWEST_CUTOFF, SecondOrder } from "./second-order";

/** How many frames' coefficients are worked out at a time. */
@inline const BATCH: i32 = 64;

/** sin πx for x in [0, ½], up to a constant factor, and within a relative 2e-6. */
@inline function sineOfCutoff(x: v128): v128 {
  const square = times(x, x);
  return times(horner(horner(horner(splat(-0.17774231), square, 0.80965509), square, -1.64482578), square, 1), x);
}

/** Stores p at `to` and q at `toQ`, for four cutoffs in cycles a frame. With g as rise/base, one division serves both. */
@inline export function storeCoefficients(to: usize, toQ: usize, cutoffs: v128, shift: f32, damping: f32): void {
  const x = within(cutoffs, <f32>LOWEST_CUTOFF, <f32>HIGHEST_CUTOFF);
  const rise = scaled(sineOfCutoff(x), shift);
  const base = sineOfCutoff(minus(splat(0.5), x));
  const scale = f32x4.div(
    plus(rise, rise),
    multiplyAdd(multiplyAdd(base, splat(damping), rise), rise, times(base, base)),
  );
  v128.store(to, times(base, scale));
  v128.store(toQ, times(rise, scale));
}

/** a·x₀ + b·x₁, for the two lanes of x. */
@inline function transformed(a: v128, b: v128, x: v128): v128 {
  return f64x2.add(f64x2.mul(a, lowHalves(x, x)), f64x2.mul(b, highHalves(x, x)));
}

/**
 * A second-order filter made of two trapezoidal integrators. With no input its stored energy can only fall, whatever
 * the cutoff does, so it is the one to sweep. It has the responses of `Biquad`, and passes sound unchanged until it is
 * designed.
 */
@final
export class StateVariableFilter extends SecondOrder {
  private states: v128 = f64x2.splat(0);
  private p: f64 = 0.5;
  private q: f64 = 0.5;
  /** A steady filter advances two frames at a time. Between the two, the first one's input waits here. */
  private waiting: f32 = 0;
  private isWaiting: bool = false;
  private stateFrom1: v128 = f64x2.splat(0);
  private stateFrom2: v128 = f64x2.splat(0);
  private stateFromFirst: v128 = f64x2.splat(0);
  private stateFromSecond: v128 = f64x2.splat(0);
  private outputFrom1: v128 = f64x2.splat(0);
  private outputFrom2: v128 = f64x2.splat(0);
  private outputFromFirst: v128 = f64x2(1, 0);
  private outputFromSecond: v128 = f64x2(0, 1);

  /** `hz` is held below 0.49 of the sample rate, `q` within 0.01 to 1000 and `gainDb` within ±120. */
  design(type: FilterType, hz: f32, q: f32 = Mathf.SQRT1_2, gainDb: f32 = 0): StateVariableFilter {
    const oldCorner = this.$corner;
    const oldDamping = this.$damping;
    this.$setShape(type, hz, q, gainDb);
    const g = this.$corner;
    if (g != oldCorner || this.$damping != oldDamping) this.catchUp(oldDamping);
    this.p = (2 * g) / (1 + g * (g + this.$damping));
    this.q = g * this.p;
    this.updateMatrices();
    return this;
  }

  reset(): void {
    this.states = f64x2.splat(0);
    this.isWaiting = false;
  }

  /** Filters one sample. */
  next(sample: f32): f32 {
    const at = memory.data(4, 4);
    store<f32>(at, sample);
    this.runSteady(at, at, 1);
    return load<f32>(at);
  }

  process(input: Channel, output: Channel): void {
    this.runSteady(input.data, output.resize(input.length).data, input.length);
  }

  /** Filters with a cutoff in Hz for each frame, in place of the designed one. */
  processModulated(input: Channel, cutoffs: Channel, output: Channel): void {
    const frames = input.length;
    assert(cutoffs.length >= frames, "the channels differ in length");
    output.resize(frames);
    this.catchUp(this.$damping);
    const batch = memory.data(8 * BATCH, 16);
    const period: f32 = 1 / this.sampleRate;
    const shift = <f32>this.$cornerShift;
    const damping = <f32>this.$damping;
    for (let done = 0; done < frames; done += BATCH) {
      const run = min(frames - done, BATCH);
      const from = cutoffs.data + bytesOf(done);
      for (let i: usize = 0, bytes = bytesOf(run); i < bytes; i += 16) {
        storeCoefficients(
          batch + i,
          batch + i + 4 * BATCH,
          scaled(loadUpTo(from + i, bytes - i), period),
          shift,
          damping,
        );
      }
      this.runBatch(input.data + bytesOf(done), output.data + bytesOf(done), run, batch);
    }
  }

  /** Takes in the waiting frame on its own. */
  private catchUp(k: f64): void {
    if (!this.isWaiting) return;
    const p = this.p,
      q = this.q;
    const unforced = transformed(f64x2(1 - k * p - q, p), f64x2(-p, 1 - q), this.states);
    this.states = f64x2.add(unforced, f64x2(p * this.waiting, q * this.waiting));
    this.isWaiting = false;
  }

  /** Two frames' outputs, and the states after them, are each a matrix times the states plus one times the inputs. */
  private updateMatrices(): void {
    const p = this.p,
      q = this.q,
      band = 0.5 * this.$band,
      low = 0.5 * this.$low;
    const once1 = f64x2(1 - this.$damping * p - q, p);
    const once2 = f64x2(-p, 1 - q);
    this.stateFrom1 = transformed(once1, once2, once1);
    this.stateFrom2 = transformed(once1, once2, once2);
    this.stateFromSecond = f64x2(p, q);
    this.stateFromFirst = transformed(once1, once2, this.stateFromSecond);
    const c1 = band * (1 + lower(once1)) + low * p;
    const c2 = low * (2 - q) - band * p;
    const direct = this.$direct + band * p + low * q;
    this.outputFrom1 = f64x2(c1, c1 * lower(once1) + c2 * p);
    this.outputFrom2 = f64x2(c2, c2 * (1 - q) - c1 * p);
    this.outputFromFirst = f64x2(direct, c1 * p + c2 * q);
    this.outputFromSecond = f64x2(0, direct);
  }

  private runSteady(from: usize, to: usize, frames: i32): void {
    const stateFrom1 = this.stateFrom1;
    const stateFrom2 = this.stateFrom2;
    const stateFromFirst = this.stateFromFirst;
    const stateFromSecond = this.stateFromSecond;
    const outputFrom1 = this.outputFrom1;
    const outputFrom2 = this.outputFrom2;
    const outputFromFirst = this.outputFromFirst;
    const outputFromSecond = this.outputFromSecond;
    let states = this.states;
    let isWaiting = this.isWaiting;
    const end = to + bytesOf(frames);
    if (isWaiting && frames > 0) {
      const x = widened(v128.load32_lane(from, splat(this.waiting), 1));
      v128.store32_lane(to, outputs(outputFrom1, outputFrom2, states, outputFromFirst, outputFromSecond, x), 1);
      states = advanced(stateFrom1, stateFrom2, states, stateFromFirst, stateFromSecond, x);
      isWaiting = false;
      from += 4;
      to += 4;
    }
    for (; to + 8 <= end; from += 8, to += 8) {
      const x = widened(v128.load64_zero(from));
      v128.store64_lane(to, outputs(outputFrom1, outputFrom2, states, outputFromFirst, outputFromSecond, x), 0);
      states = advanced(stateFrom1, stateFrom2, states, stateFromFirst, stateFromSecond, x);
    }
    if (to < end) {
      const alone = v128.load32_zero(from);
      v128.store32_lane(
        to,
        outputs(outputFrom1, outputFrom2, states, outputFromFirst, outputFromSecond, widened(alone)),
        0,
      );
      this.waiting = first(alone);
      isWaiting = true;
    }
    this.states = states;
    this.isWaiting = isWaiting;
  }

  /** `batch` holds each frame's p and q. */
  @inline private runBatch(from: usize, to: usize, frames: i32, batch: usize): void {
    const k = this.$damping,
      direct = this.$direct,
      band = 0.5 * this.$band,
      low = 0.5 * this.$low;
    let s1 = lower(this.states),
      s2 = upper(this.states);
    let before = band * s1 + low * s2;
    for (const end = to + bytesOf(frames); to < end; from += 4, to += 4, batch += 4) {
      const p = lower(widened(v128.load32_zero(batch)));
      const q = lower(widened(v128.load32_zero(batch, 4 * BATCH)));
      const x = lower(widened(v128.load32_zero(from))) + STATE_FLOOR;
      const next1 = (1 - q - k * p) * s1 + p * x - p * s2;
      s2 = (1 - q) * s2 + q * x + p * s1;
      s1 = next1;
      const after = band * s1 + low * s2;
      v128.store32_lane(to, narrowedPair(f64x2.splat(direct * x + before + after)), 0);
      before = after;
    }
    this.states = f64x2(s1, s2);
  }
}


@inline function outputs(from1: v128, from2: v128, states: v128, fromFirst: v128, fromSecond: v128, x: v128): v128 {
  return narrowedPair(f64x2.add(transformed(from1, from2, states), transformed(fromFirst, fromSecond, x)));
}


@inline function advanced(from1: v128, from2: v128, states: v128, fromFirst: v128, fromSecond: v128, x: v128): v128 {
  return f64x2.add(
    transformed(from1, from2, states),
    f64x2.add(transformed(fromFirst, fromSecond, x), f64x2.splat(STATE_FLOOR)),
  );
}
