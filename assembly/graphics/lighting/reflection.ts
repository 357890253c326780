// What samples see of the skybox. R = E − 2(E·N)N picks a point of the picture; roughness and variance pick its blur.
import { byteOf, evenLanes, highBytes, lowBytes, mixQ15, mulAdd, oddLanes, roundToInt, toFloat } from "../vectors";
import {
  BLUE,
  EYE_X,
  EYE_Y,
  FACING,
  GREEN,
  MATERIAL,
  NORMAL_X,
  NORMAL_Y,
  RED,
  SAMPLE,
  SPARE,
  VARIANCE,
} from "./layout";
import { SKY_BORDER, Skybox } from "./skybox";

/** For the two levels that are mixed, the address of the top left of four texels. */
@inline
const FINE: i32 = SPARE;

@inline
const COARSE: i32 = SPARE + 16;
/** Positions on the finer level, in 256ths of a texel, and the level in 32768ths. */
@inline
const ACROSS: i32 = SPARE + 32;

@inline
const DOWN: i32 = SPARE + 48;

@inline
const LEVEL: i32 = SPARE + 64;

/** From a position on a level to one among the texel centres of its place in the atlas. */
@inline
const ORIGIN: i32 = SKY_BORDER * 256 - 128;

/** Adds amount·m·sky/255 to the gains. */
export function addReflection(start: usize, end: usize, skybox: Skybox, amount: f32): void {
  locate(start, end, skybox);
  const pitch = skybox.atlas.pitch;
  const toGain = f32x4.splat(amount / (255 * 255 * 128));
  const origin = i32x4.splat(ORIGIN);
  for (let sample = start; sample < end; sample += SAMPLE) {
    const across = v128.load(sample, ACROSS);
    const down = v128.load(sample, DOWN);
    const level = v128.load(sample, LEVEL);
    const coarseShare = v128.and(v128.shuffle<u16>(level, level, 0, 0, 2, 2, 4, 4, 6, 6), i16x8.splat(32767));
    let redBlue = i32x4.splat(0);
    let green = redBlue;
    for (let coarse = 0; coarse < 2; coarse++) {
      const x = fraction(i32x4.add(i32x4.shr_u(across, coarse), origin));
      const y = fraction(i32x4.add(i32x4.shr_u(down, coarse), origin));
      const lowerRight = i16x8.shr_u(i16x8.mul(x, y), 8);
      const upperRight = i16x8.sub(x, lowerRight);
      const lowerLeft = i16x8.sub(y, lowerRight);
      const upperLeft = i16x8.sub(i16x8.sub(i16x8.splat(256), x), lowerLeft);

      const addresses = sample + 16 * coarse;
      const first = load<u32>(addresses, FINE);
      const second = load<u32>(addresses, FINE + 4);
      const third = load<u32>(addresses, FINE + 8);
      const fourth = load<u32>(addresses, FINE + 12);
      const upper0 = loadPairs(first, second);
      const upper1 = loadPairs(third, fourth);
      const lower0 = loadPairs(first + pitch, second + pitch);
      const lower1 = loadPairs(third + pitch, fourth + pitch);
      const a = evenLanes(upper0, upper1);
      const b = oddLanes(upper0, upper1);
      const c = evenLanes(lower0, lower1);
      const d = oddLanes(lower0, lower1);
      const even = weigh(
        lowBytes(a),
        lowBytes(b),
        lowBytes(c),
        lowBytes(d),
        upperLeft,
        upperRight,
        lowerLeft,
        lowerRight,
      );
      const odd = weigh(
        highBytes(a),
        highBytes(b),
        highBytes(c),
        highBytes(d),
        upperLeft,
        upperRight,
        lowerLeft,
        lowerRight,
      );
      redBlue = coarse ? mixQ15(redBlue, even, coarseShare) : even;
      green = coarse ? mixQ15(green, odd, coarseShare) : odd;
    }
    const gain = f32x4.mul(byteOf(v128.load(sample, MATERIAL), 1), toGain);
    const low = i32x4.splat(0xffff);
    v128.store(sample, mulAdd(toFloat(v128.and(redBlue, low)), gain, v128.load(sample, RED)), RED);
    v128.store(sample, mulAdd(toFloat(v128.and(green, low)), gain, v128.load(sample, GREEN)), GREEN);
    v128.store(sample, mulAdd(toFloat(i32x4.shr_u(redBlue, 16)), gain, v128.load(sample, BLUE)), BLUE);
  }
}

/**
 * The point is (½ + (½ − ½Rx)(width − 1), ½ + (½ + ½Ry)(height − 1)), and the level 6r + ½lg(1 + 10⁻⁵·variance·area),
 * where lg is log₂ drawn straight between powers of two: a float's bits, read as an integer.
 */
function locate(sample: usize, end: usize, skybox: Skybox): void {
  const one = f32x4.splat(1);
  const width = <f32>skybox.width;
  const height = <f32>skybox.height;
  const toBlur = f32x4.splat(1e-5 * width * height);
  const lastLevel = i32x4.splat((skybox.levels - 1) << 15);
  const halfWidth = f32x4.splat(-128 * (width - 1));
  const halfHeight = f32x4.splat(128 * (height - 1));
  const centreX = f32x4.splat(128 * width);
  const centreY = f32x4.splat(128 * height);
  const rows = v128.load(changetype<usize>(skybox.rows));
  const rowShift = skybox.rowShift + 16;
  const strides = i32x4.splat(4 | (skybox.atlas.pitch << 16));
  const atlas = i32x4.splat(<i32>skybox.atlas.data);
  for (; sample < end; sample += SAMPLE) {
    const bend = i32x4.shr_u(i32x4.sub(mulAdd(v128.load(sample, VARIANCE), toBlur, one), one), 9);
    const roughness = i32x4.dot_i16x8_s(v128.and(v128.load(sample, MATERIAL), i32x4.splat(255)), i32x4.splat(771));
    const level = i32x4.min_s(i32x4.add(bend, roughness), lastLevel);
    const whole = i32x4.shr_u(level, 15);
    const shrink = i32x4.sub(one, i32x4.shl(whole, 23));

    const facing = v128.load(sample, FACING);
    const twice = f32x4.add(facing, facing);
    const x = f32x4.sub(v128.load(sample, EYE_X), f32x4.mul(twice, v128.load(sample, NORMAL_X)));
    const y = f32x4.sub(v128.load(sample, EYE_Y), f32x4.mul(twice, v128.load(sample, NORMAL_Y)));
    const across = roundToInt(f32x4.mul(mulAdd(x, halfWidth, centreX), shrink));
    const down = roundToInt(f32x4.mul(mulAdd(y, halfHeight, centreY), shrink));
    v128.store(sample, across, ACROSS);
    v128.store(sample, down, DOWN);
    v128.store(sample, level, LEVEL);

    const fineRow = i32x4.shl(i8x16.swizzle(rows, whole), rowShift);
    const coarseRow = i32x4.shl(i8x16.swizzle(rows, i32x4.add(whole, i32x4.splat(1))), rowShift);
    const fine = i32x4.add(texel(across, down), fineRow);
    const coarse = i32x4.add(texel(i32x4.shr_u(across, 1), i32x4.shr_u(down, 1)), coarseRow);
    v128.store(sample, i32x4.add(i32x4.dot_i16x8_s(fine, strides), atlas), FINE);
    v128.store(sample, i32x4.add(i32x4.dot_i16x8_s(coarse, strides), atlas), COARSE);
  }
}

/** The column in the lower half of each lane, and the row in the upper. */
@inline
function texel(across: v128, down: v128): v128 {
  const origin = i32x4.splat(ORIGIN);
  return v128.or(i32x4.shr_u(i32x4.add(across, origin), 8), i32x4.shl(i32x4.shr_u(i32x4.add(down, origin), 8), 16));
}

/** The lowest byte of each lane, in both of its halves. */
@inline
function fraction(position: v128): v128 {
  return i8x16.swizzle(position, i8x16(0, -1, 0, -1, 4, -1, 4, -1, 8, -1, 8, -1, 12, -1, 12, -1));
}


@inline
function loadPairs(first: usize, second: usize): v128 {
  return v128.shuffle<u64>(v128.load64_zero(first), v128.load64_zero(second), 0, 2);
}

/** Four bytes under weights that sum to 256, in 128ths. */
@inline
function weigh(a: v128, b: v128, c: v128, d: v128, forA: v128, forB: v128, forC: v128, forD: v128): v128 {
  const upper = i16x8.add(i16x8.mul(a, forA), i16x8.mul(b, forB));
  return i16x8.shr_u(i16x8.add(upper, i16x8.add(i16x8.mul(c, forC), i16x8.mul(d, forD))), 1);
}
