// The lights that shine straight onto samples. N is the normal, E the direction to the eye and L that to the light;
// r, m and s are the material's roughness, metalness and specular, from 0 to 1.
import { byteOf, multiplyAdd, spread, toFloat } from "../vectors";
import { Coefficients } from "./coefficients";
import {
  BLUE,
  EYE_X,
  EYE_Y,
  EYE_Z,
  FACING,
  GREEN,
  MATERIAL,
  NORMAL_X,
  NORMAL_Y,
  NORMAL_Z,
  RED,
  SAMPLE,
  SPARE,
  VARIANCE,
} from "./layout";

/** Normalises N and E, and starts the gains at colour·(½ + ½N·L − t)/(1 − t), with t = 0.24 − r/2. */
export function orient(sample: usize, end: usize, coefficients: Coefficients): void {
  const one = f32x4.splat(1);
  const lightX = spread(coefficients.direction, 0);
  const lightY = spread(coefficients.direction, 1);
  const lightZ = spread(coefficients.direction, 2);
  const red = spread(coefficients.directionalColor, 0);
  const green = spread(coefficients.directionalColor, 1);
  const blue = spread(coefficients.directionalColor, 2);
  for (; sample < end; sample += SAMPLE) {
    let x = v128.load(sample, NORMAL_X);
    let y = v128.load(sample, NORMAL_Y);
    let eyeX = v128.load(sample, EYE_X);
    let eyeY = v128.load(sample, EYE_Y);
    const normalLength = lengthWithUnitZ(x, y);
    const eyeLength = lengthWithUnitZ(eyeX, eyeY);
    const wrap = multiplyAdd(byteOf(v128.load(sample, MATERIAL), 0), f32x4.splat(1.0 / 255), f32x4.splat(1.52));
    // One division gives all three reciprocals.
    const lengths = f32x4.mul(normalLength, eyeLength);
    const inverse = f32x4.div(one, f32x4.mul(lengths, wrap));
    const z = f32x4.mul(f32x4.mul(eyeLength, wrap), inverse);
    const eyeZ = f32x4.mul(f32x4.mul(normalLength, wrap), inverse);
    v128.store(sample, (x = f32x4.mul(x, z)), NORMAL_X);
    v128.store(sample, (y = f32x4.mul(y, z)), NORMAL_Y);
    v128.store(sample, z, NORMAL_Z);
    v128.store(sample, (eyeX = f32x4.mul(eyeX, eyeZ)), EYE_X);
    v128.store(sample, (eyeY = f32x4.mul(eyeY, eyeZ)), EYE_Y);
    v128.store(sample, eyeZ, EYE_Z);
    v128.store(sample, dot(x, y, z, eyeX, eyeY, eyeZ), FACING);

    // The same as 1 + (N·L − 1)/(1.52 + r).
    const lit = multiplyAdd(f32x4.sub(dot(x, y, z, lightX, lightY, lightZ), one), f32x4.mul(lengths, inverse), one);
    v128.store(sample, f32x4.mul(lit, red), RED);
    v128.store(sample, f32x4.mul(lit, green), GREEN);
    v128.store(sample, f32x4.mul(lit, blue), BLUE);
  }
}

/** log₂ of a highlight's exponent e = 2.24·exp(5.5(1 − r)) is this, less `SHARPNESS_STEP` for each step of roughness. */
@inline
export const MAX_SHARPNESS: f32 = 9.0983215;


@inline
export const SHARPNESS_STEP: f32 = 7.9348227 / 255;


@inline
const POWER: i32 = SPARE;


@inline
const STRENGTH: i32 = SPARE + 16;

/**
 * Blinn-Phong, widened where the surface bends: with e′ = e/(1 + 4·10⁻⁵·e·variance), adds
 * colour·max(normalised(E + L)·N, 0.001)^e′·(1 + e′)/(1 + e)·10(1 − r)(1 − m/2)·s.
 * Each step is a loop of its own, short enough for the processor to overlap several samples.
 */
export function addSpecular(start: usize, end: usize, coefficients: Coefficients): void {
  const one = f32x4.splat(1);
  let known = v128.not(v128.load(start, MATERIAL));
  let exponent = one;
  let strength = one;
  for (let sample = start; sample < end; sample += SAMPLE) {
    const material = v128.load(sample, MATERIAL);
    if (v128.any_true(v128.xor(material, known))) {
      known = material;
      const roughness = byteOf(material, 0);
      exponent = exp2(multiplyAdd(roughness, f32x4.splat(-SHARPNESS_STEP), f32x4.splat(MAX_SHARPNESS)));
      const gloss = f32x4.mul(f32x4.sub(f32x4.splat(255), roughness), f32x4.sub(f32x4.splat(510), byteOf(material, 1)));
      const specular = f32x4.mul(byteOf(material, 2), f32x4.splat(10.0 / (255 * 510 * 255)));
      strength = f32x4.div(f32x4.mul(gloss, specular), f32x4.add(one, exponent));
    }
    const widening = multiplyAdd(f32x4.mul(exponent, f32x4.splat(4e-5)), v128.load(sample, VARIANCE), one);
    const widened = f32x4.div(exponent, widening);
    v128.store(sample, widened, POWER);
    v128.store(sample, multiplyAdd(widened, strength, strength), STRENGTH);
  }

  const x = spread(coefficients.specularDirection, 0);
  const y = spread(coefficients.specularDirection, 1);
  const z = spread(coefficients.specularDirection, 2);
  for (let sample = start; sample < end; sample += SAMPLE) {
    const toNormal = dot(
      v128.load(sample, NORMAL_X),
      v128.load(sample, NORMAL_Y),
      v128.load(sample, NORMAL_Z),
      x,
      y,
      z,
    );
    const toEye = dot(v128.load(sample, EYE_X), v128.load(sample, EYE_Y), v128.load(sample, EYE_Z), x, y, z);
    // |E + L|² = 2 + 2E·L. The square of the cosine needs no root, and its logarithm is twice the cosine's.
    const along = f32x4.pmax(f32x4.add(toNormal, v128.load(sample, FACING)), f32x4.splat(0));
    const length = f32x4.pmax(multiplyAdd(toEye, f32x4.splat(2), f32x4.splat(2)), f32x4.splat(1e-6));
    const square = f32x4.pmin(f32x4.pmax(f32x4.div(f32x4.mul(along, along), length), f32x4.splat(1e-6)), one);
    v128.store(sample, f32x4.mul(log2OfRoot(square), v128.load(sample, POWER)), POWER);
  }

  const red = spread(coefficients.specularColor, 0);
  const green = spread(coefficients.specularColor, 1);
  const blue = spread(coefficients.specularColor, 2);
  for (let sample = start; sample < end; sample += SAMPLE) {
    const lit = f32x4.mul(exp2(f32x4.pmax(v128.load(sample, POWER), f32x4.splat(-30))), v128.load(sample, STRENGTH));
    v128.store(sample, multiplyAdd(lit, red, v128.load(sample, RED)), RED);
    v128.store(sample, multiplyAdd(lit, green, v128.load(sample, GREEN)), GREEN);
    v128.store(sample, multiplyAdd(lit, blue, v128.load(sample, BLUE)), BLUE);
  }
}


@inline
function dot(x: v128, y: v128, z: v128, otherX: v128, otherY: v128, otherZ: v128): v128 {
  return multiplyAdd(z, otherZ, multiplyAdd(y, otherY, f32x4.mul(x, otherX)));
}


@inline
function lengthWithUnitZ(x: v128, y: v128): v128 {
  return f32x4.sqrt(multiplyAdd(x, x, multiplyAdd(y, y, f32x4.splat(1))));
}

/** 2ˣ for |x| < 126, to a relative 1.1·10⁻⁴: all that a byte of colour needs. */
@inline
function exp2(x: v128): v128 {
  const shifter = f32x4.splat(12582912);
  const whole = f32x4.add(x, shifter);
  const f = f32x4.sub(x, f32x4.sub(whole, shifter));
  const curve = multiplyAdd(multiplyAdd(f32x4.splat(0.0550089), f, f32x4.splat(0.242211)), f, f32x4.splat(0.693283));
  return i32x4.add(multiplyAdd(curve, f, f32x4.splat(1)), i32x4.shl(whole, 23));
}

/** log₂ √x for x > 0, to a relative 8·10⁻⁴ even beside 1, where a highlight's exponent magnifies it. */
@inline
export function log2OfRoot(x: v128): v128 {
  const octave = i32x4.shr_s(i32x4.sub(x, f32x4.splat(0.70710678)), 23);
  const t = f32x4.sub(i32x4.sub(x, i32x4.shl(octave, 23)), f32x4.splat(1));
  const curve = multiplyAdd(multiplyAdd(f32x4.splat(-0.164814), t, f32x4.splat(0.258755)), t, f32x4.splat(-0.362452));
  return multiplyAdd(multiplyAdd(curve, t, f32x4.splat(0.72088)), t, f32x4.mul(toFloat(octave), f32x4.splat(0.5)));
}
