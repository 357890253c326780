// Four complex numbers at a time, as a vector of real parts and one of imaginary parts.
import { minus, plus, times } from "../lanes";

/** The real part of a·b. */
@inline
export function productReal(aReal: v128, aImaginary: v128, bReal: v128, bImaginary: v128): v128 {
  return minus(times(aReal, bReal), times(aImaginary, bImaginary));
}

/** The imaginary part of a·b. */
@inline
export function productImaginary(aReal: v128, aImaginary: v128, bReal: v128, bImaginary: v128): v128 {
  return plus(times(aReal, bImaginary), times(aImaginary, bReal));
}

/** Stores radius·e^(2πi·turns) for four angles `step` turns apart: 16 bytes of real parts, then 16 of imaginary. */
export function storePhasors(to: usize, turns: f64, step: f64, radius: f64 = 1): void {
  for (let lane = 0; lane < 4; lane++, to += 4) {
    NativeMath.sincos(2 * Math.PI * (turns + step * lane));
    store<f32>(to, <f32>(radius * exactAtZero(NativeMath.sincos_cos)));
    store<f32>(to, <f32>(radius * exactAtZero(NativeMath.sincos_sin)), 16);
  }
}

/** cos(π/2) comes out as 6e-17, which would drag quiet signals into the subnormal range. */
function exactAtZero(value: f64): f64 {
  return abs(value) < 1e-12 ? 0 : value;
}
