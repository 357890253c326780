import { Channel } from "../channel";
import { bytesOf, narrowed, STATE_FLOOR } from "../lanes";
import { FilterType, SecondOrder } from "./second-order";


@inline const FADE_SECONDS: f64 = 0.02;

/**
 * A second-order filter in transposed direct form II, computed in f64. It passes sound unchanged until it is designed.
 * Its settings may glide; for sweeps at the rate of an envelope, use `StateVariableFilter`.
 */
@final
export class Biquad extends SecondOrder {
  /** Turning this off or on crossfades with the input over 20 ms. `reset` ends the fade. */
  enabled: bool = true;
  /** @internal */
  $b0: f64 = 1;
  /** @internal */
  $b1: f64 = 0;
  /** @internal */
  $b2: f64 = 0;
  /** @internal */
  $a1: f64 = 0;
  /** @internal */
  $a2: f64 = 0;
  /** @internal */
  $s1: f64 = 0;
  /** @internal */
  $s2: f64 = 0;
  private amount: f64 = 1;

  /** `hz` is held below 0.49 of the sample rate, `q` within 0.01 to 1000 and `gainDb` within ±120. */
  design(type: FilterType, hz: f32, q: f32 = Mathf.SQRT1_2, gainDb: f32 = 0): Biquad {
    this.$setShape(type, hz, q, gainDb);
    this.updateCoefficients();
    return this;
  }

  /** How long its slowest pole takes to fall by 90 dB, or 0 while it changes nothing. For a plugin's tail. */
  get ringSeconds(): f32 {
    if (!this.enabled || (this.$direct == 1 && this.$band == 0 && this.$low == 0)) return 0;
    // The bilinear transform takes a pole's real part, −σ, to about e^(−2σ) for each frame.
    const g = this.$corner;
    const k = this.$damping;
    const spread = k > 2 ? (k + sqrt(k * k - 4)) / 2 : 1;
    const slowest = k > 2 ? min(g / spread, 1 / (g * spread)) : (0.5 * k * g) / (1 + g * g);
    return <f32>((2.25 * Math.LN10) / (slowest * this.sampleRate));
  }

  reset(): void {
    this.$s1 = this.$s2 = 0;
    this.amount = this.enabled ? 1 : 0;
    this.updateCoefficients();
  }

  /** Filters one sample. */
  next(sample: f32): f32 {
    this.$fade();
    return narrowed(this.$step(sample));
  }

  process(input: Channel, output: Channel): void {
    let from = input.data;
    let to = output.resize(input.length).data;
    const end = to + bytesOf(input.length);
    for (; to < end && this.$isFading; from += 4, to += 4) store<f32>(to, this.next(load<f32>(from)));
    const b0 = this.$b0,
      b1 = this.$b1,
      b2 = this.$b2,
      a1 = this.$a1,
      a2 = this.$a2;
    let s1 = this.$s1,
      s2 = this.$s2;
    for (; to < end; from += 4, to += 4) {
      const x = <f64>load<f32>(from);
      const y = b0 * x + s1;
      s1 = b1 * x + s2 - a1 * y;
      s2 = b2 * x + STATE_FLOOR - a2 * y;
      store<f32>(to, narrowed(y));
    }
    this.$s1 = s1;
    this.$s2 = s2;
  }

  /** @internal */
  @inline get $isFading(): bool {
    return this.amount != (this.enabled ? 1 : 0);
  }

  /** @internal Moves the crossfade on by a frame. */
  @inline $fade(): void {
    if (!this.$isFading) return;
    const step = 1 / (FADE_SECONDS * this.sampleRate);
    this.amount = this.enabled ? min(this.amount + step, 1) : max(this.amount - step, 0);
    this.updateCoefficients();
  }

  /** @internal */
  @inline $step(x: f64): f64 {
    const y = this.$b0 * x + this.$s1;
    this.$s1 = this.$b1 * x + this.$s2 - this.$a1 * y;
    this.$s2 = this.$b2 * x + STATE_FLOOR - this.$a2 * y;
    return y;
  }

  /** The poles stay put while the zeros move onto them, which gives 1 + amount·(H − 1). */
  private updateCoefficients(): void {
    const g = this.$corner;
    const scale = 1 / (1 + g * (g + this.$damping));
    const direct = 1 + this.amount * (this.$direct - 1);
    const band = this.amount * this.$band * g * scale;
    const low = this.amount * this.$low * g * g * scale;
    this.$a1 = 2 * (g * g - 1) * scale;
    this.$a2 = (1 + g * (g - this.$damping)) * scale;
    this.$b0 = direct + band + low;
    this.$b1 = direct * this.$a1 + 2 * low;
    this.$b2 = direct * this.$a2 - band + low;
  }
}
