import { packChannels, toFloat, unpackChannels } from "./vectors";

/** Four bytes, in memory red, green, blue and alpha. Make one with `rgba`, `rgb` or `materialPixel`. */
export type RGBA8 = u32;
/** One 16-bit channel, such as height. */
export type L16 = u16;
/** One 8-bit channel, such as opacity. */
export type L8 = u8;

/** The height of an editor's background. 65535 is nearest to the viewer. */
@inline
export const DEFAULT_DEPTH: L16 = 15000;


@inline
function toByte(value: i32): u32 {
  return <u32>min(max(value, 0), 255);
}

/** A pixel from four channels, each clamped to 0…255. In a diffuse map, alpha is the emission. */
@inline
export function rgba(red: i32, green: i32, blue: i32, alpha: i32 = 255): RGBA8 {
  return toByte(red) | (toByte(green) << 8) | (toByte(blue) << 16) | (toByte(alpha) << 24);
}

/** A pixel from a colour written as in CSS: `rgb(0xff8800)`. In a diffuse map, alpha is the emission. */
@inline
export function rgb(hex: u32, alpha: i32 = 255): RGBA8 {
  return withAlpha(bswap<u32>(hex) >> 8, alpha);
}

/** A pixel of a material map, each channel 0…255. Metalness is 25 for plastic or paint and 255 for bare metal. */
@inline
export function materialPixel(roughness: i32 = 128, metalness: i32 = 25, specular: i32 = 128): RGBA8 {
  return rgba(roughness, metalness, specular);
}

/** A pixel's red channel, 0…255. */
@inline
export function redOf(pixel: RGBA8): i32 {
  return pixel & 255;
}

/** A pixel's green channel, 0…255. */
@inline
export function greenOf(pixel: RGBA8): i32 {
  return (pixel >> 8) & 255;
}

/** A pixel's blue channel, 0…255. */
@inline
export function blueOf(pixel: RGBA8): i32 {
  return (pixel >> 16) & 255;
}

/** A pixel's alpha channel, 0…255. */
@inline
export function alphaOf(pixel: RGBA8): i32 {
  return pixel >> 24;
}

/** The same colour with another alpha, or emission, of 0…255. */
@inline
export function withAlpha(pixel: RGBA8, alpha: i32): RGBA8 {
  return (pixel & 0xffffff) | (toByte(alpha) << 24);
}

/** All four channels interpolated: `from` at amount 0 and `to` at 1. */
export function mixColors(from: RGBA8, to: RGBA8, amount: f32): RGBA8 {
  const start = unpackPixel(from);
  const step = f32x4.mul(f32x4.sub(unpackPixel(to), start), f32x4.splat(amount));
  return packChannels(i32x4.trunc_sat_f32x4_s(f32x4.add(f32x4.add(start, step), f32x4.splat(0.5))));
}

/** The four channels as f32, 0…255. */
@inline
export function unpackPixel(pixel: RGBA8): v128 {
  return toFloat(unpackChannels(i32x4.splat(pixel)));
}
