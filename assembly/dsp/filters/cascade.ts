import { Channel } from "../channel";
import { bytesOf, highHalves, lowHalves, lower, narrowed, narrowedPair, STATE_FLOOR, upper, widened } from "../lanes";
import { Biquad } from "./biquad";

/** b·x + s − a·y, on two f64 lanes. */
@inline function nextState(b: v128, x: v128, s: v128, a: v128, y: v128): v128 {
  return f64x2.sub(f64x2.add(f64x2.mul(b, x), s), f64x2.mul(a, y));
}

/**
 * Runs four sections over three frames or more as a wavefront: each works on the frame that the one before it has just
 * left, so all four advance at once. The wave is let in and out a section at a time, so nothing is delayed.
 */
function runWavefront(p: Biquad, q: Biquad, r: Biquad, s: Biquad, from: usize, to: usize, frames: i32): void {
  const r0 = r.$step(q.$step(p.$step(load<f32>(from))));
  const q1 = q.$step(p.$step(load<f32>(from, 4)));
  const p2 = p.$step(load<f32>(from, 8));

  // The odd vectors hold the first and third sections, and the even ones the second and fourth.
  const oddB0 = f64x2(p.$b0, r.$b0),
    oddB1 = f64x2(p.$b1, r.$b1),
    oddB2 = f64x2(p.$b2, r.$b2);
  const oddA1 = f64x2(p.$a1, r.$a1),
    oddA2 = f64x2(p.$a2, r.$a2);
  const evenB0 = f64x2(q.$b0, s.$b0),
    evenB1 = f64x2(q.$b1, s.$b1),
    evenB2 = f64x2(q.$b2, s.$b2);
  const evenA1 = f64x2(q.$a1, s.$a1),
    evenA2 = f64x2(q.$a2, s.$a2);
  let oddS1 = f64x2(p.$s1, r.$s1),
    oddS2 = f64x2(p.$s2, r.$s2),
    oddY = f64x2(p2, r0);
  let evenS1 = f64x2(q.$s1, s.$s1),
    evenS2 = f64x2(q.$s2, s.$s2),
    evenY = f64x2.splat(q1);
  const floor = f64x2.splat(STATE_FLOOR);
  // Two frames a turn share their conversions. The odd sections' floor reaches the even ones through their input.
  for (const end = to + bytesOf(frames - 3); to < end; from += 8, to += 8) {
    const isPair = to + 4 < end;
    const x = widened(isPair ? v128.load64_zero(from, 12) : v128.load32_zero(from, 12));
    const oddX0 = lowHalves(x, evenY);
    const oddY0 = f64x2.add(f64x2.mul(oddB0, oddX0), oddS1);
    const evenY0 = f64x2.add(f64x2.mul(evenB0, oddY), evenS1);
    oddS1 = nextState(oddB1, oddX0, oddS2, oddA1, oddY0);
    evenS1 = nextState(evenB1, oddY, evenS2, evenA1, evenY0);
    oddS2 = nextState(oddB2, oddX0, floor, oddA2, oddY0);
    evenS2 = f64x2.sub(f64x2.mul(evenB2, oddY), f64x2.mul(evenA2, evenY0));
    if (!isPair) {
      v128.store32_lane(to, narrowedPair(evenY0), 1);
      oddY = oddY0;
      evenY = evenY0;
      to += 4;
      break;
    }
    const oddX1 = v128.shuffle<f64>(x, evenY0, 1, 2);
    oddY = f64x2.add(f64x2.mul(oddB0, oddX1), oddS1);
    evenY = f64x2.add(f64x2.mul(evenB0, oddY0), evenS1);
    oddS1 = nextState(oddB1, oddX1, oddS2, oddA1, oddY);
    evenS1 = nextState(evenB1, oddY0, evenS2, evenA1, evenY);
    oddS2 = nextState(oddB2, oddX1, floor, oddA2, oddY);
    evenS2 = f64x2.sub(f64x2.mul(evenB2, oddY0), f64x2.mul(evenA2, evenY));
    v128.store64_lane(to, narrowedPair(highHalves(evenY0, evenY)), 0);
  }
  keepStates(p, r, oddS1, oddS2);
  keepStates(q, s, evenS1, evenS2);

  store<f32>(to, narrowed(s.$step(upper(oddY))));
  store<f32>(to, narrowed(s.$step(r.$step(lower(evenY)))), 4);
  store<f32>(to, narrowed(s.$step(r.$step(q.$step(lower(oddY))))), 8);
}


@inline function keepStates(low: Biquad, high: Biquad, s1: v128, s2: v128): void {
  low.$s1 = lower(s1);
  low.$s2 = lower(s2);
  high.$s1 = upper(s1);
  high.$s2 = upper(s2);
}

/** Biquads in series on one channel. Four sections cost about as much as one `Biquad` on its own. */
@final
export class BiquadCascade {
  /** Padded to a multiple of four with sections that change nothing. */
  private readonly sections: StaticArray<Biquad>;

  /** `length` is the number of sections. Allocates. */
  constructor(
    sampleRate: f32,
    readonly length: i32,
  ) {
    assert(length >= 1 && length <= 1024, "a cascade has from 1 to 1024 sections");
    const sections = new StaticArray<Biquad>((length + 3) & ~3);
    for (let i = 0; i < sections.length; i++) sections[i] = new Biquad(sampleRate);
    this.sections = sections;
  }

  /** A section, to design or to switch off. */
  section(index: i32): Biquad {
    assert(<u32>index < <u32>this.length, "the cascade has no such section");
    return this.at(index);
  }

  /** The gain in dB of the enabled sections together, for drawing. */
  responseDb(hz: f32): f32 {
    let sum: f32 = 0;
    for (let i = 0; i < this.length; i++) if (this.at(i).enabled) sum += this.at(i).responseDb(hz);
    return sum;
  }

  /** The sum of the sections' `ringSeconds`. */
  get ringSeconds(): f32 {
    let sum: f32 = 0;
    for (let i = 0; i < this.length; i++) sum += this.at(i).ringSeconds;
    return sum;
  }

  reset(): void {
    for (let i = 0; i < this.sections.length; i++) this.at(i).reset();
  }

  /** Filters one sample. */
  next(sample: f32): f32 {
    let x = <f64>sample;
    for (let i = 0; i < this.sections.length; i++) {
      this.at(i).$fade();
      x = this.at(i).$step(x);
      // As between two wavefronts.
      if ((i & 3) == 3) x = narrowed(x);
    }
    return <f32>x;
  }

  process(input: Channel, output: Channel): void {
    let frames = input.length;
    let from = input.data;
    let to = output.resize(frames).data;
    for (; frames > 0 && (frames < 3 || this.isFading); frames--, from += 4, to += 4) {
      store<f32>(to, this.next(load<f32>(from)));
    }
    if (frames == 0) return;
    for (let i = 0; i < this.length; i += 4, from = to) {
      runWavefront(this.at(i), this.at(i + 1), this.at(i + 2), this.at(i + 3), from, to, frames);
    }
  }

  private get isFading(): bool {
    for (let i = 0; i < this.length; i++) if (this.at(i).$isFading) return true;
    return false;
  }


  @inline private at(index: i32): Biquad {
    return unchecked(this.sections[index]);
  }
}
