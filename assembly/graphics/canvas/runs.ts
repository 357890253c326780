// Blends along a run of pixels. Weights are a byte a pixel and are followed by zeros, so a vector that overhangs the
// end of a run writes back what it read.
import { unpackPixel } from "../pixels";
import { roundToInt } from "../vectors";
import { between, toBytes } from "./lanes";

/** n / 255, rounded, for n ≤ 255². */
@inline
function divideBy255(n: v128): v128 {
  const biased = i16x8.add(n, i16x8.splat(128));
  return i16x8.shr_u(i16x8.add(biased, i16x8.shr_u(biased, 8)), 8);
}

/** Puts the zeros after a run of weights. */
@inline
export function endWeights(weights: usize, length: i32): void {
  store<u64>(weights + length, 0);
}

/** weights ·= factors / 255. With a `step` of 0 the first eight factors serve throughout; otherwise it is 8. */
export function scaleWeights(weights: usize, factors: usize, step: usize, length: i32): void {
  for (const end = weights + length; weights < end; weights += 8, factors += step) {
    const scaled = divideBy255(i16x8.mul(v128.load8x8_u(weights), v128.load8x8_u(factors)));
    store<i64>(weights, i64x2.extract_lane(i8x16.narrow_i16x8_u(scaled, scaled), 0));
  }
}

/** weights = coverage · (the alpha of `colors`) / 255, after which the colours' alpha becomes `alpha`. */
export function weighByAlpha(weights: usize, coverage: usize, colors: usize, alpha: i32, length: i32): void {
  const replacement = i32x4.splat(alpha << 24);
  for (let i = 0; i < length; i += 4, colors += 16) {
    const four = v128.load(colors);
    const alphas = i32x4.shr_u(four, 24);
    const scaled = divideBy255(i16x8.mul(i16x8.narrow_i32x4_s(alphas, alphas), v128.load8x8_u(coverage + i)));
    store<i32>(weights + i, i32x4.extract_lane(i8x16.narrow_i16x8_u(scaled, scaled), 0));
    v128.store(colors, v128.or(v128.and(four, i32x4.splat(0xffffff)), replacement));
  }
}

/**
 * Lays paint of opacity a over a picture of opacity o: o becomes a + o·(1 − a), and the paint's weight in the
 * picture's straight colour is a over that.
 */
export function mergeOpacity(weights: usize, paint: usize, opacity: usize, length: i32): void {
  const full = f32x4.splat(255);
  for (let i = 0; i < length; i += 4) {
    const over = unpackPixel(load<u32>(paint + i));
    const merged = between(unpackPixel(load<u32>(opacity + i)), full, f32x4.div(over, full));
    store<u32>(opacity + i, toBytes(merged));
    store<u32>(weights + i, toBytes(f32x4.div(f32x4.mul(over, full), f32x4.pmax(merged, f32x4.splat(1)))));
  }
}

/** Whether sixteen weights are all 255. */
@inline
function isOpaque(weights: usize): bool {
  return !v128.any_true(v128.not(v128.load(weights)));
}

/** Mixes RGBA8 pixels into `target`. With a `step` of 0 the first four serve throughout; otherwise it is 16. */
export function blendPixels(target: usize, source: usize, step: usize, weights: usize, length: i32): void {
  const low = i16x8.splat(255);
  for (const end = weights + length; weights < end; weights += 4, target += 16, source += step) {
    const four = load<i32>(weights);
    let over = v128.load(source);
    if (four == -1 && weights + 16 <= end && isOpaque(weights)) {
      v128.store(target, over);
      v128.store(target, v128.load((source += step)), 16);
      v128.store(target, v128.load((source += step)), 32);
      over = v128.load((source += step));
      weights += 12;
      target += 48;
    } else if (four != -1) {
      const under = v128.load(target);
      const weight = i8x16.swizzle(i32x4.splat(four), i8x16(0, -1, 0, -1, 1, -1, 1, -1, 2, -1, 2, -1, 3, -1, 3, -1));
      const rest = v128.xor(weight, low);
      const even = i16x8.add(i16x8.mul(v128.and(over, low), weight), i16x8.mul(v128.and(under, low), rest));
      const odd = i16x8.add(i16x8.mul(i16x8.shr_u(over, 8), weight), i16x8.mul(i16x8.shr_u(under, 8), rest));
      over = v128.or(divideBy255(even), i16x8.shl(divideBy255(odd), 8));
    }
    v128.store(target, over);
  }
}

/** Mixes f32 heights into an L16 `target`. */
export function blendHeights(target: usize, source: usize, weights: usize, length: i32): void {
  for (const end = weights + length; weights < end; weights += 4, target += 8, source += 16) {
    const four = load<i32>(weights);
    let heights = v128.load(source);
    if (four != -1) {
      const weight = f32x4.mul(unpackPixel(four), f32x4.splat(1.0 / 255.0));
      const blended = between(f32x4.convert_i32x4_s(v128.load16x4_u(target)), heights, weight);
      // A pixel's value must not depend on whether its neighbours took this path.
      heights = v128.bitselect(heights, blended, f32x4.eq(unpackPixel(four), f32x4.splat(255)));
    }
    const mixed = roundToInt(heights);
    store<i64>(target, i64x2.extract_lane(i16x8.narrow_i32x4_u(mixed, mixed), 0));
  }
}
