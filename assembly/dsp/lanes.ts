// Shorthand for the kernels of this folder, so that they read as their formulas. Each works on four f32 lanes.

/** Magnitudes below this (−300 dB) are flushed to zero, far enough above the subnormals that products stay normal. */
@inline export const SILENCE: f32 = 1e-15;

/**
 * What an f64 recursion adds to its state at every step. The state then settles here instead of sinking into the
 * subnormals, at no cost on its critical path, and the f32 output is flushed to exact zero long before.
 */
@inline export const STATE_FLOOR: f64 = 1e-100;


@inline export function splat(x: f32): v128 {
  return f32x4.splat(x);
}


@inline export function first(x: v128): f32 {
  return f32x4.extract_lane(x, 0);
}


@inline export function plus(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}


@inline export function minus(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}


@inline export function times(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** x·factor */
@inline export function scaled(x: v128, factor: f32): v128 {
  return times(x, splat(factor));
}

/** a·b + c, rounded twice. */
@inline export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return plus(times(a, b), c);
}

/** One step of Horner's rule: sum·x + coefficient. */
@inline export function horner(sum: v128, x: v128, coefficient: f32): v128 {
  return multiplyAdd(sum, x, splat(coefficient));
}

/** Limits x to a range. NaN becomes `low`. */
@inline export function within(x: v128, low: f32, high: f32): v128 {
  return f32x4.pmin(splat(high), f32x4.pmax(splat(low), x));
}

/** Limits a number to a range. NaN becomes `low`. */
@inline export function limited<T>(x: T, low: T, high: T): T {
  return x > low ? (x < high ? x : high) : low;
}

/** Zeroes the lanes below `SILENCE`. NaN passes, so that whoever watches the output can reset the block. */
@inline export function flushed(x: v128): v128 {
  return v128.andnot(x, f32x4.lt(f32x4.abs(x), splat(SILENCE)));
}

/** The first two f32 lanes as f64. */
@inline export function widened(x: v128): v128 {
  return f64x2.promote_low_f32x4(x);
}


@inline export function lower(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}


@inline export function upper(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}

/** Rounds two f64 lanes to the first two f32 lanes, flushing as `flushed` does. */
@inline export function narrowedPair(x: v128): v128 {
  return f32x4.demote_f64x2_zero(v128.andnot(x, f64x2.lt(f64x2.abs(x), f64x2.splat(SILENCE))));
}

/** Rounds to f32, flushing as `flushed` does. */
@inline export function narrowed(x: f64): f32 {
  return abs(x) < SILENCE ? 0 : <f32>x;
}

/** The size of `frames` samples. */
@inline export function bytesOf(frames: i32): usize {
  return (<usize>frames) << 2;
}

/** Loads the next four samples, or those that `bytes` leaves, which must be at least one, with the last repeated. */
@inline export function loadUpTo(at: usize, bytes: usize): v128 {
  if (bytes >= 16) return v128.load(at);
  const ends = v128.load32_lane(at, v128.load32_splat(at + bytes - 4), 0);
  return bytes == 12 ? v128.load32_lane(at + 4, ends, 1) : ends;
}

/** Stores four samples, or as many as `bytes` leaves room for, which must be at least one. */
@inline export function storeUpTo(at: usize, bytes: usize, x: v128): void {
  if (bytes >= 16) {
    v128.store(at, x);
  } else if (bytes == 4) {
    v128.store32_lane(at, x, 0);
  } else {
    v128.store64_lane(at, x, 0);
    if (bytes == 12) v128.store32_lane(at + 8, x, 2);
  }
}

// A 4×4 transposition is `lowPairs` and `highPairs` of rows, then `lowHalves` and `highHalves` of those.

@inline export function lowPairs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}


@inline export function highPairs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}


@inline export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}


@inline export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** The Catmull-Rom cubic through four samples, at t from b (0) to c (1). */
@inline export function cubic(a: v128, b: v128, c: v128, d: v128, t: v128): v128 {
  const slope = scaled(minus(c, a), 0.5);
  const drop = minus(b, c);
  const bend = plus(slope, drop);
  const third = plus(plus(bend, drop), scaled(minus(d, b), 0.5));
  return multiplyAdd(multiplyAdd(minus(times(third, t), plus(bend, third)), t, slope), t, b);
}
