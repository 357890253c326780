import { Channel } from "../channel";
import { bytesOf, first, scaled, storeUpTo } from "../lanes";
import { phasesFrom } from "./phase";

/** 2³² divided by the golden ratio, which spreads a count over all 32 bits. */
@inline const STRIDE: i32 = 0x9e3779b9;

/** Scrambles each lane, with the finaliser of MurmurHash3. */
@inline export function scrambled(x: v128): v128 {
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 16)), i32x4.splat(0x85ebca6b));
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 13)), i32x4.splat(0xc2b2ae35));
  return v128.xor(x, i32x4.shr_u(x, 16));
}


@inline function uniform(counts: v128): v128 {
  return scaled(f32x4.convert_i32x4_s(scrambled(counts)), 1 / <f32>2147483648);
}

/** White noise, uniform from −1 to 1. A seed gives the same samples in every host, and repeats after 2³² of them. */
@final
export class Noise {
  private count: i32 = 0;

  constructor(private readonly seed: i32 = 0) {
    this.reset();
  }

  /** Starts the sequence again. */
  reset(): void {
    this.count = i32x4.extract_lane(scrambled(i32x4.splat(this.seed + STRIDE)), 0);
  }

  /** @internal Leaves out samples, in no time. */
  $skip(samples: i32): void {
    this.count += samples * STRIDE;
  }

  /** Gives one sample. */
  next(): f32 {
    const count = this.count;
    this.count += STRIDE;
    return first(uniform(i32x4.splat(count)));
  }

  /** Fills `output`. */
  render(output: Channel): void {
    let counts = phasesFrom(this.count, STRIDE);
    for (let i: usize = 0, to = output.data, bytes = bytesOf(output.length); i < bytes; i += 16) {
      storeUpTo(to + i, bytes - i, uniform(counts));
      counts = i32x4.add(counts, i32x4.splat(4 * STRIDE));
    }
    this.$skip(output.length);
  }
}
