// The polynomials are minimax fits of relative error.
import { first, horner, minus, multiplyAdd, plus, scaled, splat, times, within } from "./lanes";

/** Adding this rounds a float below 2²² to a whole number, which then sits in the low bits of the sum. */
@inline const ROUNDER: f32 = 12582912;


@inline const LOG2_OF_DB: f32 = <f32>(Math.LN10 / Math.LN2 / 20);


@inline const DB_OF_LOG2: f32 = <f32>((20 * Math.LN2) / Math.LN10);

/** 2^(whole + fraction), for |fraction| ≤ ½ and `rounded` = whole + ROUNDER. It is 0 where whole < −125. */
@inline function powerOfTwo(rounded: v128, fraction: v128): v128 {
  let sum = horner(splat(0.00132647461), fraction, 0.0096715204);
  sum = horner(horner(sum, fraction, 0.0555073377), fraction, 0.24022242);
  sum = horner(horner(sum, fraction, 0.693146978), fraction, 1);
  return v128.andnot(i32x4.add(sum, i32x4.shl(rounded, 23)), f32x4.lt(rounded, splat(ROUNDER - 125)));
}

/** sin 2πt for |t| ≤ ½, after folding t about ±¼. */
@inline function sineOfHalfTurn(turns: v128): v128 {
  const t = f32x4.pmax(f32x4.pmin(turns, minus(splat(0.5), turns)), minus(splat(-0.5), turns));
  const square = times(t, t);
  const sum = horner(horner(splat(39.7108171), square, -76.5749808), square, 81.6022308);
  return times(horner(horner(sum, square, -41.3416775), square, 6.28318527), t);
}

/**
 * Maths on the four f32 lanes of a v128, inlined where it is called. `Channel` has the same for whole blocks. The
 * stated errors are against the exact function. Finite arguments give finite results.
 */
// eslint-disable-next-line @typescript-eslint/no-namespace -- the counterpart of Math and Mathf
export namespace Math4 {
  /** 2^x, within a relative 3e-7. It is 0 below x = −125.5, and stays at 2^127 above 127. */
  @inline export function exp2(x: v128): v128 {
    const held = within(x, -126, 127);
    const rounded = plus(held, splat(ROUNDER));
    return powerOfTwo(rounded, minus(held, minus(rounded, splat(ROUNDER))));
  }

  /** e^x, within a relative 3e-7. It is 0 below x = −86.9, and stays at e^88 above 88. */
  @inline export function exp(x: v128): v128 {
    const held = within(x, -88, 88);
    const rounded = horner(held, splat(<f32>Math.LOG2E), ROUNDER);
    const whole = minus(rounded, splat(ROUNDER));
    // ln 2 in two parts, of which the first multiplies exactly.
    const rest = minus(minus(held, scaled(whole, 0.693359375)), scaled(whole, <f32>(Math.LN2 - 0.693359375)));
    return powerOfTwo(rounded, scaled(rest, <f32>Math.LOG2E));
  }

  /** log₂ x, within a relative 4e-7. Zero, and anything else below 2^−126, gives −126. */
  @inline export function log2(x: v128): v128 {
    // x = 2^exponent·m with m in [√½, √2), and log m is an odd series in s = (m − 1)/(m + 1).
    const bits = f32x4.pmax(splat(f32.MIN_NORMAL_VALUE), x);
    const exponent = i32x4.shr_s(i32x4.sub(bits, splat(<f32>Math.SQRT1_2)), 23);
    const m = i32x4.sub(bits, i32x4.shl(exponent, 23));
    const s = f32x4.div(minus(m, splat(1)), plus(m, splat(1)));
    const square = times(s, s);
    const sum = horner(horner(splat(0.595800188), square, 0.96158778), square, 2.88539043);
    return multiplyAdd(sum, s, f32x4.convert_i32x4_s(exponent));
  }

  /** ln x, within a relative 5e-7. Zero and below give −87.3. */
  @inline export function log(x: v128): v128 {
    return scaled(log2(x), <f32>Math.LN2);
  }

  /** base^exponent for base > 0, within a relative 3e-7·(1 + |log₂ of the result|). A base of 0 counts as 2^−126. */
  @inline export function pow(base: v128, exponent: v128): v128 {
    return exp2(times(log2(base), exponent));
  }

  /** tanh x, within a relative 4e-6. It is odd, and never leaves [−1, 1]. */
  @inline export function tanh(x: v128): v128 {
    const held = within(x, -8, 8);
    const square = times(held, held);
    const above = horner(horner(horner(splat(3.50810848e-6), square, 0.00218775854), square, 0.122045312), square, 1);
    const below = horner(horner(horner(splat(0.000132612354), square, 0.0206604865), square, 0.455366081), square, 1);
    return within(f32x4.div(times(above, held), below), -1, 1);
  }

  /** sin 2πx, for a phase in turns. Within 3e-7. */
  @inline export function sinTurns(turns: v128): v128 {
    return sineOfHalfTurn(minus(turns, f32x4.nearest(turns)));
  }

  /** sin x, within 7e-7 for |x| ≤ 1000. */
  @inline export function sin(x: v128): v128 {
    const whole = f32x4.nearest(scaled(x, <f32>(0.5 / Math.PI)));
    // 2π in two parts, of which the first multiplies exactly.
    const rest = minus(minus(x, scaled(whole, 6.28125)), scaled(whole, <f32>(2 * Math.PI - 6.28125)));
    return sinTurns(scaled(rest, <f32>(0.5 / Math.PI)));
  }

  /** 10^(db/20), within a relative 2e-6 for |db| ≤ 150. It is exactly 1 at 0 dB, and 0 below −756 dB. */
  @inline export function dbToGain(db: v128): v128 {
    return exp2(scaled(db, LOG2_OF_DB));
  }

  /** 20·log₁₀|gain|, within 3e-5 dB from −150 to 150 dB. Zero gives −758.6. */
  @inline export function gainToDb(gain: v128): v128 {
    return scaled(log2(f32x4.abs(gain)), DB_OF_LOG2);
  }

  /** The frequency of a MIDI note, which may be fractional, within 0.002 cents. Note 69 is exactly 440 Hz. */
  @inline export function noteToHz(note: v128): v128 {
    const octaves = scaled(minus(note, splat(69)), <f32>(1.0 / 12));
    return scaled(exp2(f32x4.pmin(octaves, splat(100))), 440);
  }

  /** The MIDI note of a frequency, within 0.003 cents. */
  @inline export function hzToNote(hz: v128): v128 {
    return horner(log2(f32x4.div(hz, splat(440))), splat(12), 69);
  }
}

/** `Math4.dbToGain` of one number. */
export function dbToGain(db: f32): f32 {
  return first(Math4.dbToGain(splat(db)));
}

/** `Math4.gainToDb` of one number. */
export function gainToDb(gain: f32): f32 {
  return first(Math4.gainToDb(splat(gain)));
}

/** `Math4.noteToHz` of one number. */
export function noteToHz(note: f32): f32 {
  return first(Math4.noteToHz(splat(note)));
}

/** `Math4.hzToNote` of one number. */
export function hzToNote(hz: f32): f32 {
  return first(Math4.hzToNote(splat(hz)));
}
