// What samples see of the skybox. R = E − 2(E·N)N picks a point of the picture; roughness and variance pick its blur.
import {
  byteOf,
  evenLanes,
  highBytes,
  joinHalves,
  lowBytes,
  mixQ15,
  multiplyAdd,
  oddLanes,
  roundToInt,
  toFloat,
} from "../vectors";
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

/** For each of the two levels that are mixed: the address of four texels, and the place among them. */
@inline
const FINE: i32 = SPARE;


@inline
const COARSE: i32 = SPARE + 32;
/** The coarser level's share, in 32768ths. */
@inline
const SHARE: i32 = SPARE + 64;

/** A level whose share·metalness is below 0.05, in these units, would change a pixel by about 1, and is left out. */
@inline
const NEGLIGIBLE: i32 = 25 * 16384;

/** 6/255, in 32768ths. */
@inline
export const LEVELS_PER_ROUGHNESS: i32 = 771;

/** From a position on a level to one among the texel centres of its place in the atlas. */
@inline
const ORIGIN: i32 = SKY_BORDER * 256 - 128;

/** Adds amount·m·sky/255 to the gains. */
export function addReflection(start: usize, end: usize, skybox: Skybox, amount: f32): void {
  locate(start, end, skybox);
  const toGain = f32x4.splat(amount / (255 * 255 * 128));
  for (let sample = start; sample < end; sample += SAMPLE) {
    let redBlue = i32x4.splat(0);
    let green = redBlue;
    const share = v128.load(sample, SHARE);
    for (let level = sample; ; level += COARSE - FINE) {
      const place = v128.load(level, FINE + 16);
      const x = i8x16.swizzle(place, i8x16(0, -1, 0, -1, 4, -1, 4, -1, 8, -1, 8, -1, 12, -1, 12, -1));
      const y = i8x16.swizzle(place, i8x16(2, -1, 2, -1, 6, -1, 6, -1, 10, -1, 10, -1, 14, -1, 14, -1));
      const lowerRight = i16x8.shr_u(i16x8.mul(x, y), 8);
      const upperRight = i16x8.sub(x, lowerRight);
      const lowerLeft = i16x8.sub(y, lowerRight);
      const upperLeft = i16x8.sub(i16x8.sub(i16x8.splat(256), x), lowerLeft);

      const first = v128.load(load<u32>(level, FINE));
      const second = v128.load(load<u32>(level, FINE + 4));
      const third = v128.load(load<u32>(level, FINE + 8));
      const fourth = v128.load(load<u32>(level, FINE + 12));
      const upper0 = evenLanes(first, second);
      const upper1 = evenLanes(third, fourth);
      const lower0 = oddLanes(first, second);
      const lower1 = oddLanes(third, fourth);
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
      if (level != sample) {
        redBlue = mixQ15(redBlue, even, v128.or(share, i32x4.shl(share, 16)));
        green = mixQ15(green, odd, share);
        break;
      }
      redBlue = even;
      green = odd;
      if (!v128.any_true(share)) break;
    }
    const gain = f32x4.mul(byteOf(v128.load(sample, MATERIAL), 1), toGain);
    const low = i32x4.splat(0xffff);
    v128.store(sample, multiplyAdd(toFloat(v128.and(redBlue, low)), gain, v128.load(sample, RED)), RED);
    v128.store(sample, multiplyAdd(toFloat(v128.and(green, low)), gain, v128.load(sample, GREEN)), GREEN);
    v128.store(sample, multiplyAdd(toFloat(i32x4.shr_u(redBlue, 16)), gain, v128.load(sample, BLUE)), BLUE);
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
  const lastLevel = i32x4.splat((skybox.$levels - 1) << 15);
  const halfWidth = f32x4.splat(-128 * (width - 1));
  const halfHeight = f32x4.splat(128 * (height - 1));
  const centreX = f32x4.splat(128 * width);
  const centreY = f32x4.splat(128 * height);
  const rows = v128.load(changetype<usize>(skybox.$rows));
  const rowShift = skybox.$rowShift + 16;
  const strides = i32x4.splat(8 | (skybox.$atlas.pitch << 16));
  const atlas = i32x4.splat(<i32>skybox.$atlas.data);
  for (; sample < end; sample += SAMPLE) {
    const bend = i32x4.shr_u(i32x4.sub(multiplyAdd(v128.load(sample, VARIANCE), toBlur, one), one), 9);
    const material = v128.load(sample, MATERIAL);
    const roughness = i32x4.dot_i16x8_s(v128.and(material, i32x4.splat(255)), i32x4.splat(LEVELS_PER_ROUGHNESS));
    const exact = i32x4.min_s(i32x4.add(bend, roughness), lastLevel);
    const beyondNearest = i32x4.shr_s(i32x4.shl(exact, 17), 17);
    const metalness = v128.and(highBytes(material), i32x4.splat(255));
    const matters = i32x4.gt_s(i32x4.dot_i16x8_s(i32x4.abs(beyondNearest), metalness), i32x4.splat(NEGLIGIBLE));
    const level = i32x4.sub(exact, v128.andnot(beyondNearest, matters));
    const share = v128.and(level, i32x4.splat(32767));
    const whole = i32x4.shr_u(level, 15);
    const shrink = i32x4.sub(one, i32x4.shl(whole, 23));

    const facing = v128.load(sample, FACING);
    const twice = f32x4.add(facing, facing);
    const x = f32x4.sub(v128.load(sample, EYE_X), f32x4.mul(twice, v128.load(sample, NORMAL_X)));
    const y = f32x4.sub(v128.load(sample, EYE_Y), f32x4.mul(twice, v128.load(sample, NORMAL_Y)));
    const across = roundToInt(f32x4.mul(multiplyAdd(x, halfWidth, centreX), shrink));
    const down = roundToInt(f32x4.mul(multiplyAdd(y, halfHeight, centreY), shrink));
    v128.store(sample, share, SHARE);
    const fineRow = i32x4.shl(i8x16.swizzle(rows, whole), rowShift);
    storePoint(sample + FINE, across, down, fineRow, strides, atlas);
    if (!v128.any_true(share)) continue;
    const coarseRow = i32x4.shl(i8x16.swizzle(rows, i32x4.add(whole, i32x4.splat(1))), rowShift);
    storePoint(sample + COARSE, i32x4.shr_u(across, 1), i32x4.shr_u(down, 1), coarseRow, strides, atlas);
  }
}

/** Positions are in 256ths of a texel. Pairs have what is across in the lower half of a lane, and down in the upper. */
@inline
function storePoint(to: usize, across: v128, down: v128, firstRow: v128, strides: v128, atlas: v128): void {
  const x = i32x4.add(across, i32x4.splat(ORIGIN));
  const y = i32x4.add(down, i32x4.splat(ORIGIN));
  const texel = i32x4.add(joinHalves(i32x4.shr_u(x, 8), i32x4.shl(y, 8)), firstRow);
  v128.store(to, i32x4.add(i32x4.dot_i16x8_s(texel, strides), atlas));
  v128.store(to, joinHalves(x, i32x4.shl(y, 16)), 16);
}

/** Four bytes under weights that sum to 256, in 128ths. */
@inline
function weigh(a: v128, b: v128, c: v128, d: v128, forA: v128, forB: v128, forC: v128, forD: v128): v128 {
  const upper = i16x8.add(i16x8.mul(a, forA), i16x8.mul(b, forB));
  return i16x8.shr_u(i16x8.add(upper, i16x8.add(i16x8.mul(c, forC), i16x8.mul(d, forD))), 1);
}
