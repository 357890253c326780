// The kernel that halves an emissive image: gamma 2 to linear, multiply by alpha, take the mean.
import { Image } from "./image";
import { RGBA8 } from "./pixels";
import { Rect } from "./rect";
import {
  evenLanes,
  highBytes,
  joinHalves,
  lowBytes,
  multiplyAdd,
  oddLanes,
  roundToInt,
  storeBefore,
  toFloat,
} from "./vectors";

/** Per source pixel α = A/255 and λ = (C/255)²·α, in f32 from left to right. Q = trunc(255·mean + 0.5) of each. */
export function reduceAlphaCoverage(target: Image<RGBA8>, source: Image<RGBA8>, rect: Rect): void {
  const pitch = source.pitch;
  for (let y = rect.top; y < rect.bottom; y++) {
    let upper = source.addressOf(2 * rect.left, 2 * y);
    let lower = upper + pitch;
    const end = target.addressOf(rect.right, y);
    for (let to = target.addressOf(rect.left, y); to < end; to += 16, upper += 32, lower += 32) {
      const upper0 = v128.load(upper);
      const upper1 = v128.load(upper, 16);
      const lower0 = v128.load(lower);
      const lower1 = v128.load(lower, 16);
      let result = v128.and(v128.or(v128.or(upper0, upper1), v128.or(lower0, lower1)), i32x4.splat(0xff000000));
      if (v128.any_true(result)) {
        result = coverage(upper0, upper1, lower0, lower1);
      }
      storeBefore(to, end, result);
    }
  }
}

/**
 * In exact arithmetic a colour is (ΣC²A + 130050) div 260100 and alpha is (ΣA + 2) >> 2. The roundings of f32 change
 * that only where a colour's quotient is within 3·10⁻⁴ of a whole number, and only then are they retraced.
 */
@inline
function coverage(upper0: v128, upper1: v128, lower0: v128, lower1: v128): v128 {
  // Each 32-bit lane holds two channels of the two pixels that are side by side in a square.
  const upperLeft = pairUp(upper0);
  const upperRight = pairUp(upper1);
  const lowerLeft = pairUp(lower0);
  const lowerRight = pairUp(lower1);
  const upperRedGreen = evenLanes(upperLeft, upperRight);
  const upperBlueAlpha = oddLanes(upperLeft, upperRight);
  const lowerRedGreen = evenLanes(lowerLeft, lowerRight);
  const lowerBlueAlpha = oddLanes(lowerLeft, lowerRight);
  const upperAlpha = highBytes(upperBlueAlpha);
  const lowerAlpha = highBytes(lowerBlueAlpha);
  const alpha = i32x4.dot_i16x8_s(i16x8.add(upperAlpha, lowerAlpha), i16x8.splat(1));
  const bias = i32x4.shl(alpha, 15);
  const red = quotient(lowBytes(upperRedGreen), lowBytes(lowerRedGreen), upperAlpha, lowerAlpha, bias);
  const green = quotient(highBytes(upperRedGreen), highBytes(lowerRedGreen), upperAlpha, lowerAlpha, bias);
  const blue = quotient(lowBytes(upperBlueAlpha), lowBytes(lowerBlueAlpha), upperAlpha, lowerAlpha, bias);

  const leastFraction = i16x8.min_u(i16x8.min_u(red, green), blue);
  if (v128.any_true(i16x8.sub_sat_u(i32x4.splat(2 * DOUBT), leastFraction))) {
    return coverageInFloats(
      lowWords(upperRedGreen, upperBlueAlpha),
      highWords(upperRedGreen, upperBlueAlpha),
      lowWords(lowerRedGreen, lowerBlueAlpha),
      highWords(lowerRedGreen, lowerBlueAlpha),
    );
  }
  const redBlue = v128.and(highWords(red, blue), i16x8.splat(255));
  const greenAlpha = highWords(green, i32x4.shl(i32x4.add(alpha, i32x4.splat(2)), 14));
  return v128.or(redBlue, i16x8.shl(greenAlpha, 8));
}


@inline
function pairUp(pixels: v128): v128 {
  return v128.shuffle<u16>(pixels, pixels, 0, 2, 1, 3, 4, 6, 5, 7);
}

/** How near a whole number a quotient is in doubt, in 65536ths. */
@inline
const DOUBT: i32 = 20;

/** ΣC²A/260100 + ½ in 65536ths, plus `DOUBT`. The squares are less 32768, for the signed dot product. */
@inline
function quotient(upper: v128, lower: v128, upperAlpha: v128, lowerAlpha: v128, bias: v128): v128 {
  const sign = i16x8.splat(-32768);
  const sum = i32x4.add(
    i32x4.dot_i16x8_s(v128.xor(i16x8.mul(upper, upper), sign), upperAlpha),
    i32x4.dot_i16x8_s(v128.xor(i16x8.mul(lower, lower), sign), lowerAlpha),
  );
  // From 256 to 512, the bits of an f32 count in 32768ths.
  const value = multiplyAdd(
    toFloat(i32x4.add(sum, bias)),
    f32x4.splat(1.0 / 260100),
    f32x4.splat(256.5 + <f32>DOUBT / 65536),
  );
  return i32x4.add(value, value);
}

/** The lower halves of the 32-bit lanes of `a` and `b`, side by side. */
@inline
function lowWords(a: v128, b: v128): v128 {
  return joinHalves(a, i32x4.shl(b, 16));
}


@inline
function highWords(a: v128, b: v128): v128 {
  return joinHalves(i32x4.shr_u(a, 16), b);
}

function coverageInFloats(a: v128, b: v128, c: v128, d: v128): v128 {
  const alphaA = unitAlpha(a);
  const alphaB = unitAlpha(b);
  const alphaC = unitAlpha(c);
  const alphaD = unitAlpha(d);
  let result = meanByte(alphaA, alphaB, alphaC, alphaD);
  for (let shift = 16; shift >= 0; shift -= 8) {
    const channel = meanByte(
      linear(a, shift, alphaA),
      linear(b, shift, alphaB),
      linear(c, shift, alphaC),
      linear(d, shift, alphaD),
    );
    result = v128.or(i32x4.shl(result, 8), channel);
  }
  return result;
}


@inline
function unitAlpha(pixels: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(pixels, 24)), f32x4.splat(1.0 / 255));
}


@inline
function linear(pixels: v128, shift: i32, alpha: v128): v128 {
  const unit = f32x4.splat(1.0 / 255);
  const value = f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(pixels, shift), i32x4.splat(255)));
  return f32x4.mul(f32x4.mul(f32x4.mul(f32x4.mul(value, unit), value), unit), alpha);
}


@inline
function meanByte(a: v128, b: v128, c: v128, d: v128): v128 {
  const sum = f32x4.add(f32x4.add(f32x4.add(a, b), c), d);
  return roundToInt(f32x4.floor(f32x4.add(f32x4.mul(sum, f32x4.splat(0.25 * 255)), f32x4.splat(0.5))));
}
