import { zipHigh16, zipLow16 } from "../vectors";
import { WINDOW_PITCH } from "./height-window";
import { BLOCK } from "./layout";

/** A shadow's length in logical units, with a tap at each. */
@inline
const TAPS: i32 = 10;

/** A neighbour this much higher blocks all of its tap's light. */
@inline
const FULL_BLOCK: i16 = 15360;

/** A tap is a vector of weights, then the byte offsets of its neighbours up to the right and up to the left. */
@inline
const TAP: i32 = 32;

/**
 * The share of the light from both upper diagonals that a pixel of height z loses:
 * Σ 0.78ᵏ·(b(k, +1) + 0.7·b(k, −1)) / (1.7·Σ 0.78ᵏ), where b(k, σ) = clamp((Z(σk, −k) − z)/15360, 0, 1).
 */
@final
export class Shadows {
  /** What `cast` gives: a vector for each row, in 32768ths. */
  readonly lost: StaticArray<v128> = new StaticArray<v128>(BLOCK);
  private taps: StaticArray<v128> = new StaticArray<v128>(2 * TAPS);

  /** Returns how many pixels a shadow reaches. */
  configure(scale: f32): i32 {
    let total: f32 = 0;
    for (let k = 1; k <= TAPS; k++) total = 0.78 * (total + 1.7);
    let weight = <f32>(32760 * 65536.0) / (total * <f32>FULL_BLOCK);
    let distance = 0;
    for (let k = 1; k <= TAPS; k++) {
      weight *= 0.78;
      distance = max(<i32>(<f32>k * scale + 0.5), 1);
      this.taps[2 * k - 2] = i32x4.splat((<i32>weight) | ((<i32>(0.7 * weight)) << 16));
      this.taps[2 * k - 1] = i32x4(distance * (2 - WINDOW_PITCH), distance * (-2 - WINDOW_PITCH), 0, 0);
    }
    return distance;
  }

  /** `block` is in a `HeightWindow`. Four rows at a time share each tap's weights and addresses. */
  cast(block: usize): void {
    const taps = changetype<usize>(this.taps);
    for (let to = changetype<usize>(this.lost), end = to + 16 * BLOCK; to < end; to += 64, block += 4 * WINDOW_PITCH) {
      const z0 = v128.load(block);
      const z1 = v128.load(block, WINDOW_PITCH);
      const z2 = v128.load(block, 2 * WINDOW_PITCH);
      const z3 = v128.load(block, 3 * WINDOW_PITCH);
      let low0 = i32x4.splat(0);
      let low1 = low0,
        low2 = low0,
        low3 = low0;
      let high0 = low0,
        high1 = low0,
        high2 = low0,
        high3 = low0;
      for (let tap = taps; tap < taps + TAPS * TAP; tap += TAP) {
        const weights = v128.load(tap);
        const rightward = block + load<i32>(tap, 16);
        const leftward = block + load<i32>(tap, 20);
        let right = blocked(v128.load(rightward), z0);
        let left = blocked(v128.load(leftward), z0);
        low0 = addWeighted(low0, zipLow16(right, left), weights);
        high0 = addWeighted(high0, zipHigh16(right, left), weights);
        right = blocked(v128.load(rightward, WINDOW_PITCH), z1);
        left = blocked(v128.load(leftward, WINDOW_PITCH), z1);
        low1 = addWeighted(low1, zipLow16(right, left), weights);
        high1 = addWeighted(high1, zipHigh16(right, left), weights);
        right = blocked(v128.load(rightward, 2 * WINDOW_PITCH), z2);
        left = blocked(v128.load(leftward, 2 * WINDOW_PITCH), z2);
        low2 = addWeighted(low2, zipLow16(right, left), weights);
        high2 = addWeighted(high2, zipHigh16(right, left), weights);
        right = blocked(v128.load(rightward, 3 * WINDOW_PITCH), z3);
        left = blocked(v128.load(leftward, 3 * WINDOW_PITCH), z3);
        low3 = addWeighted(low3, zipLow16(right, left), weights);
        high3 = addWeighted(high3, zipHigh16(right, left), weights);
      }
      v128.store(to, upperHalves(low0, high0));
      v128.store(to, upperHalves(low1, high1), 16);
      v128.store(to, upperHalves(low2, high2), 32);
      v128.store(to, upperHalves(low3, high3), 48);
    }
  }
}


@inline
function blocked(neighbour: v128, height: v128): v128 {
  return i16x8.min_u(i16x8.sub_sat_u(neighbour, height), i16x8.splat(FULL_BLOCK));
}


@inline
function addWeighted(sum: v128, pairs: v128, weights: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(pairs, weights));
}


@inline
function upperHalves(low: v128, high: v128): v128 {
  return i16x8.narrow_i32x4_s(i32x4.shr_u(low, 16), i32x4.shr_u(high, 16));
}
