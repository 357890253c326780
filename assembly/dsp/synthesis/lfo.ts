import { Channel } from "../channel";
import { bytesOf, first, horner, limited, scaled, splat, storeUpTo } from "../lanes";
import { Math4 } from "../math";
import { Noise } from "./noise";
import { CYCLE, cyclesOf, phaseOf, phasesFrom } from "./phase";

/** The shapes of an `Lfo`. The first three start at 0, rising. */
export enum LfoShape {
  Sine,
  Triangle,
  Saw,
  /** 1, then −1. */
  Square,
  /** A new random value in each cycle. */
  Random,
}


@inline function shapeAt(shape: LfoShape, phases: v128): v128 {
  if (shape == LfoShape.Sine) return Math4.sinTurns(cyclesOf(phases));
  if (shape == LfoShape.Triangle)
    return horner(f32x4.abs(cyclesOf(i32x4.add(phases, i32x4.splat(1 << 30)))), splat(4), -1);
  if (shape == LfoShape.Saw) return scaled(cyclesOf(phases), 2);
  return v128.or(splat(1), v128.and(phases, splat(-0.0)));
}

/** A modulation source from −1 to 1, with sharp corners. Its rate is exact to 2⁻³³ of the sample rate. */
@final
export class Lfo {
  shape: LfoShape = LfoShape.Sine;
  /** In Hz, from 0 to a quarter of the sample rate. */
  frequency: f32 = 1;
  private phase: i32 = 0;
  private held: f32 = 0;
  private readonly noise: Noise;

  /** `seed` chooses the values of `LfoShape.Random`. */
  constructor(
    readonly sampleRate: f32,
    seed: i32 = 0,
  ) {
    assert(sampleRate > 0, "the sample rate must be above 0");
    this.noise = new Noise(seed);
    this.reset();
  }

  /** Moves to a position in cycles, such as one worked out from the host's beat. Each cycle has its own random value. */
  reset(cycles: f64 = 0): void {
    this.phase = phaseOf(cycles);
    this.noise.reset();
    this.noise.$skip(<i32>(<i64>floor(cycles)));
    this.held = this.noise.next();
  }

  /** The value of any shape but `Random` at a position in cycles, to draw it or to follow a `SyncedPhase`. */
  static valueAt(shape: LfoShape, cycles: f64): f32 {
    assert(shape != LfoShape.Random, "a random value depends on the seed; use reset and next");
    return first(shapeAt(shape, i32x4.splat(phaseOf(cycles))));
  }

  /** Gives one sample. */
  next(): f32 {
    const phase = this.phase;
    this.phase += this.increment;
    if (this.shape != LfoShape.Random) return first(shapeAt(this.shape, i32x4.splat(phase)));
    const held = this.held;
    if (<u32>this.phase < <u32>phase) this.held = this.noise.next();
    return held;
  }

  /** Fills `output`. */
  render(output: Channel): void {
    const shape = this.shape;
    if (shape == LfoShape.Random) {
      for (let i = 0; i < output.length; i++) output[i] = this.next();
      return;
    }
    const increment = this.increment;
    let phases = phasesFrom(this.phase, increment);
    for (let i: usize = 0, to = output.data, bytes = bytesOf(output.length); i < bytes; i += 16) {
      storeUpTo(to + i, bytes - i, shapeAt(shape, phases));
      phases = i32x4.add(phases, i32x4.splat(4 * increment));
    }
    this.phase += output.length * increment;
  }


  @inline private get increment(): i32 {
    return <i32>(limited<f64>(<f64>this.frequency / this.sampleRate, 0, 0.25) * CYCLE + 0.5);
  }
}
