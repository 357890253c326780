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

/** How often cutoffs are read. */
@inline const CONTROL_FRAMES: i32 = 16;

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
 * every 16 frames.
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
    this.phase = (this.phase + frames) & (CONTROL_FRAMES - 1);
  }
}


@final
class Shape extends SecondOrder {
  design(type: FilterType, q: f32, gainDb: f32): void {
    this.$setShape(type, 0, q, gainDb);
  }

  /** Gives the lanes in `mask` the coefficients for the frame whose first sample is `at`. */
  @inline private readCutoffs(lanes: Lanes, at: usize, stride: usize, mask: v128): void {
    const cutoffs = scaled(Math4.exp2(gathered(at + (stride >> 1), stride)), 1 / this.sampleRate);
    const made = memory.data(32, 16);
    storeCoefficients(made, made + 16, cutoffs, <f32>this.$cornerShift, <f32>this.$damping);
    lanes.p = v128.bitselect(v128.load(made), lanes.p, mask);
    lanes.q = v128.bitselect(v128.load(made, 16), lanes.q, mask);
  }

  /** Four frames go at once, between two transpositions. Those off that grid go one by one, with the same sums. */
  filter(lanes: Lanes, at: usize, stride: usize, frames: i32, phase: i32, mask: v128): void {
    // A voice that was just reset has no cutoff yet, and does not wait for the others' turn.
    const fresh = v128.and(f32x4.eq(lanes.p, splat(0)), mask);
    if (frames > 0 && v128.any_true(fresh)) this.readCutoffs(lanes, at, stride, fresh);
    const damping = <f32>this.$damping;
    const direct = splat(<f32>this.$direct),
      band = splat(0.5 * <f32>this.$band),
      low = splat(0.5 * <f32>this.$low);
    let s1 = lanes.s1,
      s2 = lanes.s2;
    for (const end = at + bytesOf(frames); at < end;) {
      if ((phase & (CONTROL_FRAMES - 1)) == 0) this.readCutoffs(lanes, at, stride, mask);
      const p = lanes.p,
        q = lanes.q;
      const loss = multiplyAdd(p, splat(damping), q);
      const mean0 = multiplyAdd(band, s1, times(low, s2));
      if ((phase & 3) != 0 || at + 16 > end) {
        const x = v128.and(gathered(at, stride), mask);
        const next1 = nextBand(s1, s2, x, p, loss);
        s2 = nextLow(s1, s2, x, p, q);
        s1 = next1;
        const y = output(direct, x, mean0, multiplyAdd(band, s1, times(low, s2)));
        v128.store32_lane(at, y, 0);
        v128.store32_lane(at + stride, y, 1);
        v128.store32_lane(at + 2 * stride, y, 2);
        v128.store32_lane(at + 3 * stride, y, 3);
        at += 4;
        if ((++phase & 3) != 0) continue;
      } else {
        const a = v128.load(at),
          b = v128.load(at + stride),
          c = v128.load(at + 2 * stride),
          d = v128.load(at + 3 * stride);
        const x0 = v128.and(lowHalves(lowPairs(a, b), lowPairs(c, d)), mask);
        const x1 = v128.and(highHalves(lowPairs(a, b), lowPairs(c, d)), mask);
        const x2 = v128.and(lowHalves(highPairs(a, b), highPairs(c, d)), mask);
        const x3 = v128.and(highHalves(highPairs(a, b), highPairs(c, d)), mask);
        const band1 = nextBand(s1, s2, x0, p, loss),
          low1 = nextLow(s1, s2, x0, p, q);
        const mean1 = multiplyAdd(band, band1, times(low, low1));
        const y0 = output(direct, x0, mean0, mean1);
        const band2 = nextBand(band1, low1, x1, p, loss),
          low2 = nextLow(band1, low1, x1, p, q);
        const mean2 = multiplyAdd(band, band2, times(low, low2));
        const y1 = output(direct, x1, mean1, mean2);
        const band3 = nextBand(band2, low2, x2, p, loss),
          low3 = nextLow(band2, low2, x2, p, q);
        const mean3 = multiplyAdd(band, band3, times(low, low3));
        const y2 = output(direct, x2, mean2, mean3);
        s1 = nextBand(band3, low3, x3, p, loss);
        s2 = nextLow(band3, low3, x3, p, q);
        const y3 = output(direct, x3, mean3, multiplyAdd(band, s1, times(low, s2)));
        v128.store(at, lowHalves(lowPairs(y0, y1), lowPairs(y2, y3)));
        v128.store(at + stride, highHalves(lowPairs(y0, y1), lowPairs(y2, y3)));
        v128.store(at + 2 * stride, lowHalves(highPairs(y0, y1), highPairs(y2, y3)));
        v128.store(at + 3 * stride, highHalves(highPairs(y0, y1), highPairs(y2, y3)));
        at += 16;
        phase += 4;
      }
      s1 = settled(s1);
      s2 = settled(s2);
    }
    lanes.s1 = s1;
    lanes.s2 = s2;
  }
}

// The states change by small amounts, which f32 holds better than factors near 1.

@inline function nextBand(s1: v128, s2: v128, x: v128, p: v128, loss: v128): v128 {
  return multiplyAdd(p, minus(x, s2), minus(s1, times(loss, s1)));
}


@inline function nextLow(s1: v128, s2: v128, x: v128, p: v128, q: v128): v128 {
  return multiplyAdd(q, minus(x, s2), multiplyAdd(p, s1, s2));
}


@inline function output(direct: v128, x: v128, before: v128, after: v128): v128 {
  return flushed(multiplyAdd(direct, x, plus(before, after)));
}
