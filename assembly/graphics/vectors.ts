// Small steps that the vector kernels share.

/** Lanes 0 and 2 of `a`, then of `b`, as 32 bits each. */
@inline
export function evenLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 2, 4, 6);
}

/** Lanes 1 and 3 of `a`, then of `b`, as 32 bits each. */
@inline
export function oddLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 1, 3, 5, 7);
}

/** The lower four 16-bit lanes of `a` and `b`, alternating. */
@inline
export function zipLow16(a: v128, b: v128): v128 {
  return v128.shuffle<u16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
}

/** The upper four 16-bit lanes of `a` and `b`, alternating. */
@inline
export function zipHigh16(a: v128, b: v128): v128 {
  return v128.shuffle<u16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
}

/** a·b + c in f32, rounded twice. */
@inline
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** The nearest i32 to each f32 of magnitude below 2²². Cheaper than wasm's saturating conversion. */
@inline
export function roundToInt(x: v128): v128 {
  const shifter = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(x, shifter), shifter);
}

/** A pixel's channels as i32. A lone channel is repeated. */
@inline
export function loadChannels<Pixel>(at: usize): v128 {
  if (sizeof<Pixel>() != 4) return i32x4.splat(<i32>load<Pixel>(at));
  return unpackChannels(v128.load32_zero(at));
}

/** The lowest four bytes as i32. */
@inline
export function unpackChannels(pixels: v128): v128 {
  return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(pixels));
}

/** Four i32, clamped to bytes. */
@inline
export function packChannels(channels: v128): u32 {
  const words = i16x8.narrow_i32x4_s(channels, channels);
  return i32x4.extract_lane(i8x16.narrow_i16x8_u(words, words), 0);
}

/** A pixel's channels as f32. A lone channel is repeated. */
@inline
export function loadFloats<Pixel>(at: usize): v128 {
  return f32x4.convert_i32x4_s(loadChannels<Pixel>(at));
}

/** Stores a pixel from i32 channels, clamped to its type. */
@inline
export function storeChannels<Pixel>(at: usize, channels: v128): void {
  if (sizeof<Pixel>() == 2) {
    v128.store16_lane(at, i16x8.narrow_i32x4_u(channels, channels), 0);
  } else {
    store<Pixel>(at, <Pixel>packChannels(channels));
  }
}


@inline
export function toFloat(x: v128): v128 {
  return f32x4.convert_i32x4_s(x);
}

/** One byte of each 32-bit lane, as f32. */
@inline
export function byteOf(pixels: v128, index: i32): v128 {
  return toFloat(v128.and(i32x4.shr_u(pixels, 8 * index), i32x4.splat(255)));
}

/** One 32-bit lane in all four. */
@inline
export function spread(x: v128, lane: i32): v128 {
  return i8x16.swizzle(x, i32x4.splat(0x03020100 + lane * 0x04040404));
}

/** One 16-bit lane in all eight. */
@inline
export function spreadWord(x: v128, lane: i32): v128 {
  return i8x16.swizzle(x, i16x8.splat(<i16>(0x0100 + lane * 0x0202)));
}

/** Eight f32, rounded and saturated to i16. */
@inline
export function packWords(low: v128, high: v128): v128 {
  return i16x8.narrow_i32x4_s(roundToInt(low), roundToInt(high));
}

/** a + (b − a)·amount in i16, where 32768 stands for an amount of 1. */
@inline
export function mixQ15(a: v128, b: v128, amount: v128): v128 {
  return i16x8.add(a, i16x8.q15mulr_sat_s(i16x8.sub(b, a), amount));
}


@inline
export function lowBytes(x: v128): v128 {
  return v128.and(x, i16x8.splat(255));
}


@inline
export function highBytes(x: v128): v128 {
  return i16x8.shr_u(x, 8);
}

/** Stores the part of a vector that lies before `end`, which is an even number of bytes away. */
@inline
export function storeBefore(to: usize, end: usize, value: v128): void {
  if (to + 16 <= end) v128.store(to, value);
  else storePart(to, end, value);
}

function storePart(to: usize, end: usize, value: v128): void {
  for (; to < end; to += 2) {
    v128.store16_lane(to, value, 0);
    value = v128.shuffle<u16>(value, value, 1, 2, 3, 4, 5, 6, 7, 0);
  }
}

/** The lower half of each 32-bit lane of `low`, with the upper half of that of `high`. */
@inline
export function joinHalves(low: v128, high: v128): v128 {
  return v128.shuffle<u16>(low, high, 0, 9, 2, 11, 4, 13, 6, 15);
}
