import { Channel } from "../channel";
import {
  bytesOf,
  horner,
  loadUpTo,
  minus,
  multiplyAdd,
  narrowed,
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
  private s2: f64 = 0;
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
    this.s1 = this.s2 = 0;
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
   * s₁ ← (1 − k·p − q)·s₁ + p·(x − s₂) and s₂ ← p·s₁ + q·x + (1 − q)·s₂, multiplied out so that each waits for one
   * product and two sums. The band and low outputs are the means of each state before and after. `batch` holds each
   * frame's p and q, or is 0.
   */
  @inline private integrate(from: usize, to: usize, frames: i32, batch: usize): void {
    const isModulated = batch != 0;
    const k = this.damping,
      direct = this.direct,
      band = 0.5 * this.band,
      low = 0.5 * this.low;
    let p = this.p,
      q = this.q,
      s1 = this.s1,
      s2 = this.s2;
    let before = band * s1 + low * s2;
    for (const end = to + bytesOf(frames); to < end; from += 4, to += 4, batch += 4) {
      if (isModulated) {
        p = load<f32>(batch);
        q = load<f32>(batch, 4 * BATCH);
      }
      const x = <f64>load<f32>(from) + STATE_FLOOR;
      const next1 = (1 - q - k * p) * s1 + p * x - p * s2;
      s2 = (1 - q) * s2 + q * x + p * s1;
      s1 = next1;
      const after = band * s1 + low * s2;
      store<f32>(to, narrowed(direct * x + before + after));
      before = after;
    }
    this.s1 = s1;
    this.s2 = s2;
  }
}
