import { Channel } from "../channel";
import { bytesOf, flushed, limited, multiplyAdd, splat, storeUpTo } from "../lanes";
import { Math4 } from "../math";

const enum Stage {
  Idle,
  Attack,
  Decay,
  Sustain,
  Release,
}

/** How many times the distance to an asymptote halves during a stage. An attack is nearly straight. */
@inline const ATTACK_HALVINGS: f32 = 1;


@inline const FALL_HALVINGS: f32 = 10;

/**
 * An envelope with exponential stages, each of which ends exactly on time: the attack at the peak, the decay at the
 * sustain level and the release at 0. Every stage starts from the present level, so retriggering does not click.
 */
@final
export class Adsr {
  private attackMs: f32 = 5;
  private decayMs: f32 = 200;
  private sustain: f32 = 1;
  private releaseMs: f32 = 100;

  private stage: Stage = Stage.Idle;
  private peak: f32 = 1;
  private origin: f32 = 0;
  private latest: f32 = 0;
  /** The length of the stage, and how much of it is left. */
  private frames: i32 = 1;
  private remaining: i32 = 0;
  private isStopping: bool = false;
  private readonly single: Channel = new Channel(1);

  constructor(readonly sampleRate: f32) {
    assert(sampleRate > 0, "the sample rate must be above 0");
  }

  /** False once the release has ended. */
  @inline get isActive(): bool {
    return this.stage != Stage.Idle;
  }

  /** The latest output. */
  @inline get level(): f32 {
    return this.latest;
  }

  /**
   * Times are from 0 to 100 s, and `sustain` is a fraction of the peak. A stage under way goes on at the new pace, and a
   * held note decays to a new sustain level.
   */
  set(attackMs: f32, decayMs: f32, sustain: f32, releaseMs: f32): void {
    this.attackMs = attackMs;
    this.decayMs = decayMs;
    this.releaseMs = releaseMs;
    const target = this.target;
    this.sustain = limited<f32>(sustain, 0, 1);
    if (this.target != target) this.enter(Stage.Decay);
    const frames = this.framesOfStage();
    if (frames == this.frames || this.isStopping) return;
    this.remaining = max(<i32>nearest((<f64>this.remaining * frames) / this.frames), 1);
    this.frames = frames;
  }

  /** Starts the attack, towards `peak`. */
  start(peak: f32 = 1): void {
    this.peak = peak;
    this.enter(Stage.Attack);
  }

  /** Starts the release. */
  release(): void {
    if (this.isActive && this.stage != Stage.Release) this.enter(Stage.Release);
  }

  /** Falls to 0 within 5 ms, whatever the release time. */
  stop(): void {
    if (!this.isActive) return;
    this.enter(Stage.Release);
    this.frames = this.remaining = this.framesIn(5);
    this.isStopping = true;
  }

  /** Goes to 0 at once. */
  reset(): void {
    this.latest = 0;
    this.enter(Stage.Idle);
  }

  /** Gives one sample. */
  next(): f32 {
    this.render(this.single);
    return this.latest;
  }

  /** Fills `output`. */
  render(output: Channel): void {
    let to = output.data;
    for (let left = output.length; left > 0;) {
      const isSteady = this.stage == Stage.Idle || this.stage == Stage.Sustain;
      const run = isSteady ? left : min(left, this.remaining);
      if (isSteady) this.hold(to, bytesOf(run));
      else this.curve(to, run);
      to += bytesOf(run);
      left -= run;
      this.latest = load<f32>(to - 4);
      if (!isSteady && this.remaining == 0) this.enter(this.stage == Stage.Release ? Stage.Idle : this.stage + 1);
    }
  }


  @inline private get target(): f32 {
    if (this.stage == Stage.Attack) return this.peak;
    return this.stage == Stage.Decay || this.stage == Stage.Sustain ? this.peak * this.sustain : 0;
  }

  private enter(stage: Stage): void {
    this.stage = stage;
    this.origin = this.latest;
    this.isStopping = false;
    this.frames = this.remaining = this.framesOfStage();
  }

  private framesOfStage(): i32 {
    return this.framesIn(
      this.stage == Stage.Attack ? this.attackMs : this.stage == Stage.Decay ? this.decayMs : this.releaseMs,
    );
  }


  @inline private framesIn(ms: f32): i32 {
    return max(<i32>nearest(limited<f64>(ms, 0, 100000) * 0.001 * this.sampleRate), 1);
  }


  @inline private hold(to: usize, bytes: usize): void {
    const level = splat(this.target);
    const end = to + bytes;
    for (; to + 32 <= end; to += 32) {
      v128.store(to, level);
      v128.store(to, level, 16);
    }
    for (; to < end; to += 16) storeUpTo(to, end - to, level);
  }

  /** target + (origin − target)·(2^(h·remaining/frames) − 1)/(2^h − 1), for h halvings. */
  private curve(to: usize, frames: i32): void {
    const halvings = this.stage == Stage.Attack ? ATTACK_HALVINGS : FALL_HALVINGS;
    const target = splat(this.target);
    const span = splat((this.origin - this.target) / <f32>((1 << (<i32>halvings)) - 1));
    const pace = splat(halvings / <f32>this.frames);
    let remaining = i32x4.sub(i32x4.splat(this.remaining), i32x4(1, 2, 3, 4));
    for (let i: usize = 0, bytes = bytesOf(frames); i < bytes; i += 16) {
      const distance = f32x4.sub(Math4.exp2(f32x4.mul(f32x4.convert_i32x4_s(remaining), pace)), splat(1));
      storeUpTo(to + i, bytes - i, flushed(multiplyAdd(distance, span, target)));
      remaining = i32x4.sub(remaining, i32x4.splat(4));
    }
    this.remaining -= frames;
  }
}
