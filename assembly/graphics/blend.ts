import { Image } from "./image";
import { L8 } from "./pixels";

/**
 * target = ⌊(source·opacity + target·(255 − opacity)) / 255⌋ in every channel, for `RGBA8` or `L16`. Opacity 0 leaves
 * a pixel alone and 255 copies it. The three images have one size; blend a part through views.
 */
export function blendWithOpacity<Pixel>(target: Image<Pixel>, source: Image<Pixel>, opacity: Image<L8>): void {
  if (sizeof<Pixel>() == 1) ERROR("blendWithOpacity is for RGBA8 and L16 images");
  const width = target.width;
  const height = target.height;
  assert(
    source.width == width && source.height == height && opacity.width == width && opacity.height == height,
    "the images to blend differ in size",
  );
  const lanes = 16 / sizeof<Pixel>();
  for (let y = 0; y < height; y++) {
    let to = target.addressOf(0, y);
    let from = source.addressOf(0, y);
    let mask = opacity.addressOf(0, y);
    const end = mask + width;
    for (; mask + lanes <= end; mask += lanes, to += 16, from += 16) {
      const opacities = sizeof<Pixel>() == 4 ? <i64>load<i32>(mask) : load<i64>(mask);
      if (opacities == -1) v128.store(to, v128.load(from));
      else if (opacities != 0) v128.store(to, blendVector<Pixel>(to, from, mask));
    }
    for (; mask < end; mask++, to += sizeof<Pixel>(), from += sizeof<Pixel>()) {
      store<Pixel>(to, v128.extract_lane<Pixel>(blendVector<Pixel>(to, from, mask), 0));
    }
  }
}


@inline
function blendVector<Pixel>(target: usize, source: usize, opacity: usize): v128 {
  const over = v128.load(source);
  const under = v128.load(target);
  return sizeof<Pixel>() == 4
    ? blendBytes(over, under, v128.load32_zero(opacity))
    : blendWords(over, under, i16x8.extend_low_i8x16_u(v128.load64_zero(opacity)));
}


@inline
function blendBytes(over: v128, under: v128, opacities: v128): v128 {
  const opacity = i8x16.shuffle(opacities, opacities, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3);
  const low = i16x8.splat(255);
  const weight = v128.and(opacity, low);
  const even = mixBytes(v128.and(over, low), v128.and(under, low), weight);
  const odd = mixBytes(i16x8.shr_u(over, 8), i16x8.shr_u(under, 8), weight);
  return v128.or(i16x8.shr_u(even, 8), v128.andnot(odd, low));
}

/** The mix in the upper byte of each lane, as ⌊n/255⌋ = (n + 1 + (n >> 8)) >> 8 for n ≤ 255². */
@inline
function mixBytes(over: v128, under: v128, weight: v128): v128 {
  const n = i16x8.add(i16x8.mul(over, weight), i16x8.mul(under, v128.xor(weight, i16x8.splat(255))));
  return i16x8.add(i16x8.add(n, i16x8.splat(1)), i16x8.shr_u(n, 8));
}


@inline
function blendWords(over: v128, under: v128, weight: v128): v128 {
  const low = i32x4.splat(0xffff);
  const even = mixWords(v128.and(over, low), v128.and(under, low), v128.and(weight, low));
  const odd = mixWords(i32x4.shr_u(over, 16), i32x4.shr_u(under, 16), i32x4.shr_u(weight, 16));
  return v128.or(i32x4.shr_u(even, 16), v128.andnot(odd, low));
}

/** The mix in the upper half of each lane, as ⌊n/65535⌋ = (n + 1 + (n >> 16)) >> 16 for n = 257·(the weighted sum). */
@inline
function mixWords(over: v128, under: v128, weight: v128): v128 {
  const sum = i32x4.add(i32x4.mul(over, weight), i32x4.mul(under, v128.xor(weight, i32x4.splat(255))));
  const n = i32x4.add(sum, i32x4.shl(sum, 8));
  return i32x4.add(i32x4.add(n, i32x4.splat(1)), i32x4.shr_u(n, 16));
}
