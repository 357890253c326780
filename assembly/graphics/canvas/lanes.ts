// Small steps shared by the canvas's vector loops.
import { packChannels, roundToInt } from "../vectors";

/** The centres of pixels x…x+3. */
@inline
export function pixelCentres(x: i32): v128 {
  return f32x4.add(f32x4.splat(<f32>x), f32x4(0.5, 1.5, 2.5, 3.5));
}

/** a·b + c, for scalars b and c. */
@inline
export function scaleAndShift(a: v128, b: f32, c: f32): v128 {
  return f32x4.add(f32x4.mul(a, f32x4.splat(b)), f32x4.splat(c));
}

/** Clamped to 0…1. NaN becomes 0. */
@inline
export function saturate(a: v128): v128 {
  return f32x4.pmin(f32x4.splat(1), f32x4.pmax(f32x4.splat(0), a));
}

/** x² + y². */
@inline
export function squaredLength(x: v128, y: v128): v128 {
  return f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y));
}

/** `from` at 0 and `to` at 1. */
@inline
export function between(from: v128, to: v128, amount: v128): v128 {
  return f32x4.add(from, f32x4.mul(f32x4.sub(to, from), amount));
}

/** Four floats, rounded and clamped to bytes. */
@inline
export function toBytes(a: v128): u32 {
  return packChannels(roundToInt(a));
}

/** Repeats a vector over `length` lanes of 32 bits, and up to 15 more. */
export function fillLanes(target: usize, length: i32, value: v128): void {
  for (const end = target + <usize>(length << 2); target < end; target += 64) {
    v128.store(target, value);
    v128.store(target, value, 16);
    v128.store(target, value, 32);
    v128.store(target, value, 48);
  }
}
