import { Channel } from "../../dsp/channel";

// Magnitudes are compared as integers, with the sign shifted out, so that the processor's float mode plays no part.
const SMALLEST_NORMAL: u32 = 0x00800000 << 1;
const LARGEST_FINITE: u32 = 0x7f7fffff << 1;
/** 2²⁴, or 144 dB above full scale. Beyond it is garbage, from which a filter or compressor would take long to recover. */
const LARGEST_INPUT: u32 = 0x4b800000 << 1;

/** Zeroes samples that are NaN, infinite, absurdly large or subnormal. */
@inline
export function sanitizeInput(channel: Channel): void {
  if (!isClean(channel, LARGEST_INPUT)) mend(channel, LARGEST_INPUT);
}

/** Flushes subnormals, as the native runtime does anyway, and says whether every sample was finite. */
@inline
export function checkOutput(channel: Channel): bool {
  return isClean(channel, LARGEST_FINITE) || mend(channel, LARGEST_FINITE);
}


@inline
function magnitudes(samples: v128): v128 {
  return i32x4.add(samples, samples);
}

/** Takes 1 off, so that zero wraps round and only a subnormal ends up below the smallest normal. */
@inline
function wrapZero(magnitude: v128): v128 {
  return i32x4.add(magnitude, i32x4.splat(-1));
}


@inline
function isClean(channel: Channel, largest: u32): bool {
  let at = channel.data;
  const end = at + ((<usize>channel.length) << 2);
  let high = i32x4.splat(0);
  let low = i32x4.splat(-1);
  for (; at + 64 <= end; at += 64) {
    const a = magnitudes(v128.load(at));
    const b = magnitudes(v128.load(at, 16));
    const c = magnitudes(v128.load(at, 32));
    const d = magnitudes(v128.load(at, 48));
    high = i32x4.max_u(high, i32x4.max_u(i32x4.max_u(a, b), i32x4.max_u(c, d)));
    low = i32x4.min_u(low, i32x4.min_u(i32x4.min_u(wrapZero(a), wrapZero(b)), i32x4.min_u(wrapZero(c), wrapZero(d))));
  }
  for (; at < end; at += 4) {
    const one = magnitudes(v128.load32_zero(at));
    high = i32x4.max_u(high, one);
    low = i32x4.min_u(low, wrapZero(one));
  }
  return !v128.any_true(
    v128.or(i32x4.gt_u(high, i32x4.splat(largest)), i32x4.lt_u(low, i32x4.splat(SMALLEST_NORMAL - 1))),
  );
}

/** Returns whether no sample exceeded `largest`. */
function mend(channel: Channel, largest: u32): bool {
  let withinLimit = true;
  for (let at = channel.data, end = at + ((<usize>channel.length) << 2); at < end; at += 4) {
    const bits = load<u32>(at);
    if (bits << 1 < SMALLEST_NORMAL) store<u32>(at, bits & 0x80000000);
    if (bits << 1 <= largest) continue;
    store<u32>(at, 0);
    withinLimit = false;
  }
  return withinLimit;
}
