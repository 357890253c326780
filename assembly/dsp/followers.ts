import { Channel } from "./channel";
import { bytesOf, lower, narrowed, narrowedPair, STATE_FLOOR, widened } from "./lanes";

/** The pole that covers 1 − 1/e of a step in `ms`. */
function poleOf(ms: f32, sampleRate: f32): f64 {
  const frames = <f64>ms * 0.001 * sampleRate;
  return frames > 0.02 ? Math.exp(-1 / frames) : 0;
}

/** pole·state + (1 − pole)·x, on f64 lanes. */
@inline function approach(state: v128, x: v128, pole: v128): v128 {
  return f64x2.add(f64x2.mul(state, pole), f64x2.mul(x, f64x2.sub(f64x2.splat(1), pole)));
}

/**
 * Follows the magnitude of a signal. It catches each peak at once and lets it go with the release time, then smooths
 * that with the attack time, so the result has no corners. Times are for 63% of a step.
 */
@final
export class PeakFollower {
  private attackPole: f64 = 0;
  private releasePole: f64 = 0;
  private peak: f64 = 0;
  private smoothed: f64 = 0;

  constructor(
    readonly sampleRate: f32,
    attackMs: f32 = 0,
    releaseMs: f32 = 300,
  ) {
    this.setTimes(attackMs, releaseMs);
  }

  /** The latest output. */
  @inline get level(): f32 {
    return narrowed(this.smoothed);
  }

  setTimes(attackMs: f32, releaseMs: f32): void {
    this.attackPole = poleOf(attackMs, this.sampleRate);
    this.releasePole = poleOf(releaseMs, this.sampleRate);
  }

  reset(): void {
    this.peak = this.smoothed = 0;
  }

  /** Follows one sample. */
  next(sample: f32): f32 {
    const at = memory.data(4, 4);
    store<f32>(at, sample);
    this.follow(at, at, 1);
    return this.level;
  }

  process(input: Channel, output: Channel): void {
    this.follow(input.data, output.resize(input.length).data, input.length);
  }

  /** Only the first lane counts: vectors have a maximum that never branches. */
  private follow(from: usize, to: usize, frames: i32): void {
    const attack = f64x2.splat(this.attackPole),
      release = f64x2.splat(this.releasePole);
    let peak = f64x2.splat(this.peak),
      smoothed = f64x2.splat(this.smoothed);
    for (const end = to + bytesOf(frames); to < end; from += 4, to += 4) {
      const x = f64x2.add(widened(f32x4.abs(v128.load32_zero(from))), f64x2.splat(STATE_FLOOR));
      peak = f64x2.pmax(approach(peak, x, release), x);
      smoothed = approach(smoothed, peak, attack);
      v128.store32_lane(to, narrowedPair(smoothed), 0);
    }
    this.peak = lower(peak);
    this.smoothed = lower(smoothed);
  }
}

/** Follows the root of the mean square, averaged with a time constant. */
@final
export class RmsFollower {
  private pole: f64 = 0;
  private power: f64 = 0;

  constructor(
    readonly sampleRate: f32,
    timeMs: f32 = 300,
  ) {
    this.setTime(timeMs);
  }

  /** The latest output. */
  @inline get level(): f32 {
    return narrowed(sqrt(this.power));
  }

  /** The time in which the mean square covers 63% of a step. */
  setTime(ms: f32): void {
    this.pole = poleOf(ms, this.sampleRate);
  }

  reset(): void {
    this.power = 0;
  }

  /** Follows one sample. */
  next(sample: f32): f32 {
    this.power = averaged(this.power, sample, this.pole);
    return this.level;
  }

  process(input: Channel, output: Channel): void {
    const pole = this.pole;
    let power = this.power;
    let to = output.resize(input.length).data;
    for (let from = input.data, end = to + bytesOf(input.length); to < end; from += 4, to += 4) {
      power = averaged(power, load<f32>(from), pole);
      store<f32>(to, narrowed(sqrt(power)));
    }
    this.power = power;
  }
}


@inline function averaged(power: f64, x: f64, pole: f64): f64 {
  return pole * power + ((1 - pole) * x * x + STATE_FLOOR);
}
