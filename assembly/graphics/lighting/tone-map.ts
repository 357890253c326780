import { roundToInt, spreadWord, zipHigh16, zipLow16 } from "../vectors";
import { Coefficients } from "./coefficients";
import { LIGHT_BLOCK, LIGHT_ROW } from "./layout";

/** Writes a block of light as opaque pixels, after adding amount·luma(max(light − threshold, 0)) to each channel. */
export function toneMap(to: usize, pitch: i32, light: usize, coefficients: Coefficients): void {
  const threshold = i16x8.splat(<i16>(<i32>coefficients.bleedThreshold));
  const weights = roundToInt(
    f32x4.mul(f32x4(0.212655, 0.715158, 0.072187, 0), f32x4.splat(32768 * coefficients.bleedAmount)),
  );
  for (const end = light + LIGHT_BLOCK; light < end; light += LIGHT_ROW, to += pitch) {
    let red = v128.load(light);
    let green = v128.load(light, 16);
    let blue = v128.load(light, 32);
    if (v128.any_true(i16x8.gt_s(i16x8.max_s(i16x8.max_s(red, green), blue), threshold))) {
      let bleed = excess(red, threshold, spreadWord(weights, 0));
      bleed = i16x8.add(bleed, excess(green, threshold, spreadWord(weights, 2)));
      bleed = i16x8.add(bleed, excess(blue, threshold, spreadWord(weights, 4)));
      red = i16x8.add_sat_s(red, bleed);
      green = i16x8.add_sat_s(green, bleed);
      blue = i16x8.add_sat_s(blue, bleed);
    }
    const redBlue = i8x16.narrow_i16x8_u(i16x8.shr_s(red, 4), i16x8.shr_s(blue, 4));
    const greenAlpha = i8x16.narrow_i16x8_u(i16x8.shr_s(green, 4), i16x8.splat(255));
    const redGreen = i8x16.shuffle(redBlue, greenAlpha, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    const blueAlpha = i8x16.shuffle(redBlue, greenAlpha, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
    v128.store(to, zipLow16(redGreen, blueAlpha));
    v128.store(to, zipHigh16(redGreen, blueAlpha), 16);
  }
}


@inline
function excess(channel: v128, threshold: v128, weight: v128): v128 {
  return i16x8.q15mulr_sat_s(i16x8.sub(i16x8.max_s(channel, threshold), threshold), weight);
}
