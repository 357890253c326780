import { bytesOf, multiplyAdd, plus, splat } from "../lanes";

/** A `Fir` reads and writes whole runs of this many frames. What lies past the block is computed and ignored. */
@inline export const FIR_STRIDE = 32;

/** A coefficient in all four lanes, then the two addresses that it multiplies. */
@inline const TAP_BYTES: usize = 32;

/**
 * A weighted sum of runs of samples, vectorised over time, so that each frame's sum has the same order wherever the
 * blocks are cut. Taps name their runs by address, which lets one filter skip zeros and span several polyphase branches.
 */
@final
export class Fir {
  private readonly taps: StaticArray<u8>;
  private used: usize = 0;

  /** In a `paired` filter each tap weighs the sum of two runs, which halves a linear-phase filter's products. */
  constructor(
    maxTaps: i32,
    private readonly paired: bool,
  ) {
    this.taps = new StaticArray<u8>(maxTaps * <i32>TAP_BYTES);
  }

  add(coefficient: f32, address: usize, partner: usize = 0): void {
    if (coefficient == 0) return;
    const tap = changetype<usize>(this.taps) + this.used;
    v128.store(tap, splat(coefficient));
    store<usize>(tap, address, 16);
    store<usize>(tap, partner, 20);
    this.used += TAP_BYTES;
  }

  /** Writes `frames` sums, rounded up to the stride. The taps' addresses count from `origin`. */
  run(to: usize, frames: i32, origin: usize = 0): void {
    if (this.paired) this.sum(to, frames, origin, true);
    else this.sum(to, frames, origin, false);
  }


  @inline
  private sum(to: usize, frames: i32, origin: usize, paired: bool): void {
    const firstTap = changetype<usize>(this.taps);
    const endTap = firstTap + this.used;
    for (const end = to + bytesOf(frames); to < end; to += bytesOf(FIR_STRIDE), origin += bytesOf(FIR_STRIDE)) {
      let sum0 = splat(0),
        sum1 = sum0,
        sum2 = sum0,
        sum3 = sum0,
        sum4 = sum0,
        sum5 = sum0,
        sum6 = sum0,
        sum7 = sum0;
      for (let tap = firstTap; tap < endTap; tap += TAP_BYTES) {
        const weight = v128.load(tap);
        const a = origin + load<usize>(tap, 16);
        const b = origin + load<usize>(tap, 20);
        sum0 = multiplyAdd(paired ? plus(v128.load(a), v128.load(b)) : v128.load(a), weight, sum0);
        sum1 = multiplyAdd(paired ? plus(v128.load(a, 16), v128.load(b, 16)) : v128.load(a, 16), weight, sum1);
        sum2 = multiplyAdd(paired ? plus(v128.load(a, 32), v128.load(b, 32)) : v128.load(a, 32), weight, sum2);
        sum3 = multiplyAdd(paired ? plus(v128.load(a, 48), v128.load(b, 48)) : v128.load(a, 48), weight, sum3);
        sum4 = multiplyAdd(paired ? plus(v128.load(a, 64), v128.load(b, 64)) : v128.load(a, 64), weight, sum4);
        sum5 = multiplyAdd(paired ? plus(v128.load(a, 80), v128.load(b, 80)) : v128.load(a, 80), weight, sum5);
        sum6 = multiplyAdd(paired ? plus(v128.load(a, 96), v128.load(b, 96)) : v128.load(a, 96), weight, sum6);
        sum7 = multiplyAdd(paired ? plus(v128.load(a, 112), v128.load(b, 112)) : v128.load(a, 112), weight, sum7);
      }
      v128.store(to, sum0);
      v128.store(to, sum1, 16);
      v128.store(to, sum2, 32);
      v128.store(to, sum3, 48);
      v128.store(to, sum4, 64);
      v128.store(to, sum5, 80);
      v128.store(to, sum6, 96);
      v128.store(to, sum7, 112);
    }
  }
}
