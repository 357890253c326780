// The numbers of the FLAC format, from RFC 9639.

export const STREAM_INFO_BYTES: i32 = 34;
/** The first 15 bits of a frame. */
export const FRAME_SYNC: u32 = 0x7ffc;
export const MAX_ORDER: i32 = 32;
export const MAX_FIXED_ORDER: i32 = 4;

/** How a frame codes two channels. Lower codes are one less than a count of independent channels. */
export const enum Stereo {
  LeftSide = 8,
  SideRight = 9,
  MidSide = 10,
}

/** The first code of each kind of subframe. Predictors add their order, less 1 for a linear one. */
export const enum SubframeType {
  Constant = 0,
  Verbatim = 1,
  Fixed = 8,
  Linear = 32,
}

/** The sample depth for each code of a frame's header; 0 leaves it to the stream's. */
@lazy export const DEPTHS: StaticArray<i8> = [0, 8, 12, -1, 16, 20, 24, 32];

/** The sample rate for the first codes of a frame's header; 0 leaves it to the stream's. */
@lazy export const RATES: StaticArray<i32> = [
  0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000,
];

/** Sets the fixed predictor of `order`, which extrapolates a polynomial: binomial coefficients of alternating sign. */
export function setFixedPredictor(coefficients: StaticArray<i64>, order: i32): void {
  let coefficient = -1;
  coefficients.fill(0);
  for (let i = 0; i < order; i++) {
    coefficient = (-coefficient * (order - i)) / (i + 1);
    coefficients[i] = coefficient;
  }
}
