import { Channel } from "../channel";
import {
  bytesOf,
  horner,
  loadUpTo,
  minus,
  multiplyAdd,
  lower,
  narrowedPair,
  upper,
  widened,
  plus,
  scaled,
  splat,
  STATE_FLOOR,
  times,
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

/**
 * A second-order filter made of two trapezoidal integrators. With no input its stored energy can only fall, whatever
 * the cutoff does, so it is the one to sweep. It has the responses of `Biquad`, and passes sound unchanged until it is
 * designed.
 */
@final
export class StateVariableFilter extends SecondOrder {
  private s1: f64 = 0;
  // The second integrator's state, as a sum of three.
  private kept: f64 = 0;
  private gained: f64 = 0;
  private lastInput: f64 = 0;
  // With g the corner and k the damping, p = 2g/(1 + g·(g + k)) and q = g·p.
  private p: f64 = 0.5;
  private q: f64 = 0.5;

  /** `hz` is held below 0.49 of the sample rate, `q` within 0.01 to 1000 and `gainDb` within ±120. */
  design(type: FilterType, hz: f32, q: f32 = Mathf.SQRT1_2, gainDb: f32 = 0): StateVariableFilter {
    this.setShape(type, hz, q, gainDb);
    const g = this.corner;
    this.p = (2 * g) / (1 + g * (g + this.damping));
    this.q = g * this.p;
    return this;
  }

  reset(): void {
    this.s1 = this.kept = this.gained = this.lastInput = 0;
  }

  /** Filters one sample. */
  next(sample: f32): f32 {
    const at = memory.data(4, 4);
    store<f32>(at, sample);
    this.integrate(at, at, 1, 0);
    return load<f32>(at);
  }

  process(input: Channel, output: Channel): void {
    this.integrate(input.data, output.resize(input.length).data, input.length, 0);
  }

  /** Filters with a cutoff in Hz for each frame, in place of the designed one. */
  processModulated(input: Channel, cutoffs: Channel, output: Channel): void {
    const frames = input.length;
    assert(cutoffs.length >= frames, "the channels differ in length");
    output.resize(frames);
    const batch = memory.data(8 * BATCH, 16);
    const period = splat(1 / this.sampleRate);
    const shift = <f32>this.cornerShift;
    const damping = splat(<f32>this.damping);
    for (let done = 0; done < frames; done += BATCH) {
      const run = min(frames - done, BATCH);
      const from = cutoffs.data + bytesOf(done);
      for (let i: usize = 0, bytes = bytesOf(run); i < bytes; i += 16) {
        // g = rise/base, which leaves one division for both coefficients.
        const x = within(times(loadUpTo(from + i, bytes - i), period), <f32>LOWEST_CUTOFF, <f32>HIGHEST_CUTOFF);
        const rise = scaled(sineOfCutoff(x), shift);
        const base = sineOfCutoff(minus(splat(0.5), x));
        const scale = f32x4.div(
          plus(rise, rise),
          multiplyAdd(multiplyAdd(base, damping, rise), rise, times(base, base)),
        );
        v128.store(batch + i, times(base, scale));
        v128.store(batch + i, times(rise, scale), 4 * BATCH);
      }
      this.integrate(input.data + bytesOf(done), output.data + bytesOf(done), run, batch);
    }
  }

  /**
   * With u = s₂ − x: s₁ ← (1 − k·p − q)·s₁ − p·u and s₂ ← (1 − q)·u + p·s₁ + x. The three terms of s₂ are summed a frame
   * later, in the order that makes the shortest wait. The band and low outputs are the means of each state before and
   * after. All but the recursion works on two frames at once. `batch` holds each frame's p and q, or is 0.
   */
  @inline private integrate(from: usize, to: usize, frames: i32, batch: usize): void {
    const isModulated = batch != 0;
    const one = f64x2.splat(1);
    const k = f64x2.splat(this.damping);
    const direct = f64x2.splat(this.direct + this.low);
    const band = f64x2.splat(0.5 * this.band);
    const low = f64x2.splat(0.5 * this.low);
    const steadyP = f64x2.splat(this.p);
    const steadyQ = f64x2.splat(this.q);
    let s1 = this.s1,
      kept = this.kept,
      gained = this.gained;
    let x = f64x2.splat(this.lastInput);
    for (const end = to + bytesOf(frames); to < end; from += 8, to += 8, batch += 8) {
      const isPair = to + 4 < end;
      const p = isModulated ? widened(v128.load64_zero(batch)) : steadyP;
      const keeps2 = f64x2.sub(one, isModulated ? widened(v128.load64_zero(batch, 4 * BATCH)) : steadyQ);
      const keeps1 = f64x2.sub(keeps2, f64x2.mul(k, p));
      const earlier = x;
      if (isPair) x = widened(v128.load64_zero(from));
      else x = widened(v128.load32_splat(from));
      const falls = f64x2.add(f64x2.sub(v128.shuffle<f64>(earlier, x, 1, 2), x), f64x2.splat(STATE_FLOOR));

      const firstS1 = s1;
      const firstU = kept + (gained + lower(falls));
      s1 = lower(keeps1) * firstS1 - lower(p) * firstU;
      kept = lower(keeps2) * firstU;
      gained = lower(p) * firstS1;
      const secondS1 = s1;
      const secondU = kept + (gained + upper(falls));

      const fromS1 = weighted(band, f64x2.add(one, keeps1), low, p);
      const fromU = f64x2.sub(f64x2.mul(low, f64x2.add(one, keeps2)), f64x2.mul(band, p));
      const states = weighted(fromS1, f64x2(firstS1, secondS1), fromU, f64x2(firstU, secondU));
      const y = narrowedPair(f64x2.add(f64x2.mul(direct, x), states));
      if (!isPair) {
        v128.store32_lane(to, y, 0);
        break;
      }
      v128.store64_lane(to, y, 0);
      s1 = upper(keeps1) * secondS1 - upper(p) * secondU;
      kept = upper(keeps2) * secondU;
      gained = upper(p) * secondS1;
    }
    this.s1 = s1;
    this.kept = kept;
    this.gained = gained;
    this.lastInput = upper(x);
  }
}

/** a·x + b·y, on two f64 lanes. */
@inline function weighted(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}
