import { Channel } from "../channel";
import {
  bytesOf,
  flushed,
  highHalves,
  highPairs,
  lowHalves,
  lowPairs,
  minus,
  multiplyAdd,
  plus,
  scaled,
  splat,
  times,
} from "../lanes";
import { Math4 } from "../math";
import { FilterType, SecondOrder } from "./second-order";
import { storeCoefficients } from "./state-variable";

/** States are flushed far below `SILENCE`, since losing one of the two can stall the other some way above this. */
@inline const SMALLEST_STATE: f32 = 1e-24;

/** What four voices keep, a lane each. See state-variable.ts for the symbols. */
@unmanaged
class Lanes {
  s1: v128;
  s2: v128;
  p: v128;
  q: v128;
}


@inline const LANES_BYTES: i32 = 64;


@inline function settled(state: v128): v128 {
  return v128.andnot(state, f32x4.lt(f32x4.abs(state), splat(SMALLEST_STATE)));
}

/** One frame of four channels that lie `stride` apart. */
@inline function gathered(at: usize, stride: usize): v128 {
  const firstTwo = lowPairs(v128.load32_zero(at), v128.load32_zero(at + stride));
  return lowHalves(firstTwo, lowPairs(v128.load32_zero(at + 2 * stride), v128.load32_zero(at + 3 * stride)));
}

/**
 * A swept state-variable filter for each voice of an instrument, computed four voices at a time in f32. For each block,
 * fill the sounding voices' `samples` and `cutoffOctaves`, call `process`, and read `samples` again. Cutoffs are read
 * every four frames.
 */
@final
export class VoiceFilters {
  private readonly shape: Shape;
  private readonly lanes: Channel;
  /** For each voice, its samples and then its cutoffs. */
  private readonly storage: Channel;
  private readonly views: StaticArray<Channel>;
  /** The frames since the cutoffs were read. */
  private phase: i32 = 0;

  /** For up to 32 voices. Allocates. */
  constructor(
    sampleRate: f32,
    readonly voices: i32,
    private readonly maxFrames: i32,
  ) {
    assert(voices >= 1 && voices <= 32 && maxFrames > 0, "voice filters need from 1 to 32 voices, and maxFrames > 0");
    const padded = (voices + 3) & ~3;
    const samples = new Channel(2 * padded * maxFrames);
    const views = new StaticArray<Channel>(2 * voices);
    for (let i = 0; i < views.length; i++) views[i] = new Channel().pointAt(samples, i * maxFrames, maxFrames);
    this.shape = new Shape(sampleRate);
    this.lanes = new Channel(padded * 4);
    this.storage = samples;
    this.views = views;
  }

  /** A voice's input, and after `process` its output. */
  @inline samples(voice: i32): Channel {
    return this.views[2 * voice];
  }

  /** log₂ of a voice's cutoff in Hz. */
  @inline cutoffOctaves(voice: i32): Channel {
    return this.views[2 * voice + 1];
  }

  /** Sets what all voices share, with the ranges of `StateVariableFilter`. */
  design(type: FilterType, q: f32 = Mathf.SQRT1_2, gainDb: f32 = 0): void {
    this.shape.design(type, q, gainDb);
  }

  reset(): void {
    this.lanes.clear();
    this.phase = 0;
  }

  /** Call it when a silent voice starts. */
  resetVoice(voice: i32): void {
    assert(<u32>voice < <u32>this.voices, "there is no such voice");
    for (let field = 0; field < 4; field++) this.lanes[(voice & ~3) * 4 + field * 4 + (voice & 3)] = 0;
  }

  /** Filters the voices whose bits are set in `sounding`. Call it for every block, also when none is. */
  process(frames: i32, sounding: u32): void {
    assert(<u32>frames <= <u32>this.maxFrames, "the block is longer than the filters' maxFrames");
    const stride = bytesOf(2 * this.maxFrames);
    for (let voice = 0; voice < this.voices; voice += 4) {
      const bits = (sounding >> voice) & 15;
      if (bits == 0) continue;
      const mask = i32x4.ne(v128.and(i32x4.splat(bits), i32x4(1, 2, 4, 8)), i32x4.splat(0));
      const lanes = changetype<Lanes>(this.lanes.data + (voice >> 2) * LANES_BYTES);
      this.shape.filter(lanes, this.storage.data + voice * stride, stride, frames, this.phase, mask);
    }
    this.phase = (this.phase + frames) & 3;
  }
}


@final
class Shape extends SecondOrder {
  design(type: FilterType, q: f32, gainDb: f32): void {
    this.setShape(type, 0, q, gainDb);
  }

  /** Four frames go at once, between two transpositions. Those off that grid go one by one, with the same sums. */
  filter(lanes: Lanes, at: usize, stride: usize, frames: i32, phase: i32, mask: v128): void {
    const period: f32 = 1 / this.sampleRate;
    const shift = <f32>this.cornerShift,
      damping = <f32>this.damping;
    const direct = splat(<f32>this.direct),
      band = splat(0.5 * <f32>this.band),
      low = splat(0.5 * <f32>this.low);
    const column = memory.data(64, 16);
    let s1 = lanes.s1,
      s2 = lanes.s2;
    for (const end = at + bytesOf(frames); at < end;) {
      if (phase == 0) {
        const cutoffs = scaled(Math4.exp2(gathered(at + (stride >> 1), stride)), period);
        const to = changetype<usize>(lanes);
        storeCoefficients(to + offsetof<Lanes>("p"), to + offsetof<Lanes>("q"), cutoffs, shift, damping);
        s1 = settled(s1);
        s2 = settled(s2);
      }
      const p = lanes.p,
        q = lanes.q;
      const loss = multiplyAdd(p, splat(damping), q);
      const isWhole = phase == 0 && at + 16 <= end;
      if (isWhole) transpose(at, stride, column, 16);
      else v128.store(column, gathered(at, stride));
      for (let frame = column, last = column + (isWhole ? 48 : 0); frame <= last; frame += 16) {
        const x = v128.and(v128.load(frame), mask);
        const high = minus(x, s2);
        const next1 = multiplyAdd(p, high, minus(s1, times(loss, s1)));
        const next2 = multiplyAdd(q, high, multiplyAdd(p, s1, s2));
        const means = multiplyAdd(band, plus(s1, next1), times(low, plus(s2, next2)));
        v128.store(frame, flushed(multiplyAdd(direct, x, means)));
        s1 = next1;
        s2 = next2;
      }
      if (isWhole) {
        transpose(column, 16, at, stride);
        at += 16;
      } else {
        for (let lane = 0; lane < 4; lane++) store<f32>(at + lane * stride, load<f32>(column + bytesOf(lane)));
        at += 4;
        phase = (phase + 1) & 3;
      }
    }
    lanes.s1 = s1;
    lanes.s2 = s2;
  }
}


@inline function transpose(from: usize, fromStride: usize, to: usize, toStride: usize): void {
  const a = v128.load(from),
    b = v128.load(from + fromStride);
  const c = v128.load(from + 2 * fromStride),
    d = v128.load(from + 3 * fromStride);
  v128.store(to, lowHalves(lowPairs(a, b), lowPairs(c, d)));
  v128.store(to + toStride, highHalves(lowPairs(a, b), lowPairs(c, d)));
  v128.store(to + 2 * toStride, lowHalves(highPairs(a, b), highPairs(c, d)));
  v128.store(to + 3 * toStride, highHalves(highPairs(a, b), highPairs(c, d)));
}
