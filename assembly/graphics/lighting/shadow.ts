import { Image } from "../image";
import { L16 } from "../pixels";
import { zipHigh16, zipLow16 } from "../vectors";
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
 * Σ 0.78ᵏ·(b(k, +1) + 0.7·b(k, −1)) / (1.7·Σ 0.78ᵏ), where b(k, σ) = clamp((Z(σk, −k) − z − k)/15360, 0, 1).
 */
@final
export class Shadows {
  /** How many pixels a shadow reaches sideways and down. */
  reach: i32 = 0;
  /** What `cast` gives: a vector for each row, in 32768ths. */
  readonly lost: StaticArray<v128> = new StaticArray<v128>(BLOCK);
  private taps: StaticArray<v128> = new StaticArray<v128>(2 * TAPS);

  /** `heights` has a margin of `reachAt(scale)` and a block. */
  constructor(private heights: Image<L16>) {}

  static reachAt(scale: f32, tap: i32 = TAPS): i32 {
    return max(<i32>(<f32>tap * scale + 0.5), 1);
  }

  configure(scale: f32): void {
    this.reach = Shadows.reachAt(scale);
    let total: f32 = 0;
    for (let k = 1; k <= TAPS; k++) total = 0.78 * (total + 1.7);
    let weight = <f32>(32760 * 65536.0) / (total * <f32>FULL_BLOCK);
    for (let k = 1; k <= TAPS; k++) {
      weight *= 0.78;
      const distance = Shadows.reachAt(scale, k);
      const up = -distance * this.heights.pitch;
      this.taps[2 * k - 2] = i32x4.splat((<i32>weight) | ((<i32>(0.7 * weight)) << 16));
      this.taps[2 * k - 1] = i32x4(up + 2 * distance, up - 2 * distance, 0, 0);
    }
  }

  /** Whether anything that can shade a level block is higher than it. */
  mayFallOn(x: i32, y: i32): bool {
    const reach = this.reach;
    const pitch = this.heights.pitch;
    let highest = i16x8.splat(0);
    for (let left = x - reach; left < x + BLOCK + reach; left += 2 * BLOCK) {
      let at = this.heights.addressOf(left, y - reach);
      for (const end = at + (reach + BLOCK - 1) * pitch; at < end; at += pitch) {
        highest = i16x8.max_u(highest, i16x8.max_u(v128.load(at), v128.load(at, 16)));
      }
    }
    return v128.any_true(i16x8.sub_sat_u(highest, v128.load16_splat(this.heights.addressOf(x, y))));
  }

  cast(x: i32, y: i32): void {
    const pitch = this.heights.pitch;
    const taps = changetype<usize>(this.taps);
    const limit = i16x8.splat(FULL_BLOCK);
    let at = this.heights.addressOf(x, y);
    for (let to = changetype<usize>(this.lost), end = to + 16 * BLOCK; to < end; to += 16, at += pitch) {
      let ray = v128.load(at);
      let low = i32x4.splat(0);
      let high = low;
      for (let tap = taps; tap < taps + TAPS * TAP; tap += TAP) {
        ray = i16x8.add_sat_u(ray, i16x8.splat(1));
        const right = i16x8.min_u(i16x8.sub_sat_u(v128.load(at + load<i32>(tap, 16)), ray), limit);
        const left = i16x8.min_u(i16x8.sub_sat_u(v128.load(at + load<i32>(tap, 20)), ray), limit);
        const weights = v128.load(tap);
        low = i32x4.add(low, i32x4.dot_i16x8_s(zipLow16(right, left), weights));
        high = i32x4.add(high, i32x4.dot_i16x8_s(zipHigh16(right, left), weights));
      }
      v128.store(to, i16x8.narrow_i32x4_s(i32x4.shr_u(low, 16), i32x4.shr_u(high, 16)));
    }
  }
}
