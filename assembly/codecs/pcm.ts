import { Channel } from "../dsp/channel";
import { AudioFormat, Encoding } from "./source";

/** The samples that are converted at a time, few enough to stay in the first-level cache. */
export const BATCH_SAMPLES: i32 = 2048;

/** Room for a batch of f32, and a vector more for the last store. */
@lazy const batch: StaticArray<f32> = new StaticArray<f32>(BATCH_SAMPLES + 4);

/** Converts `frames` of interleaved samples at `from`, into `channels` from frame `start` on. */
export function decodePcm(format: AudioFormat, from: usize, channels: Channel[], start: i32, frames: i32): void {
  const count = format.channels;
  const floats = changetype<usize>(batch);
  let done = 0;
  if (count == 2 && format.encoding == Encoding.Signed) {
    done = decodeStereo(format, from, channels[0].data + (start << 2), channels[1].data + (start << 2), frames);
    from += 2 * done * format.width;
  }
  while (done < frames) {
    const run = min(frames - done, BATCH_SAMPLES / count);
    toFloats(format, from, floats, run * count);
    deinterleave(floats, channels, start + done, run);
    from += run * count * format.width;
    done += run;
  }
}

/** The commonest case, in one pass. Returns the frames done: it leaves the last few, which a load would reach past. */
function decodeStereo(format: AudioFormat, from: usize, left: usize, right: usize, frames: i32): i32 {
  const sample = changetype<Signed>(0);
  const order = byteOrder(format.width, format.isBigEndian);
  const half = <usize>(4 * format.width);
  const done = max(0, frames - 8) & ~3;
  for (let at: usize = 0; at < (<usize>done) << 2; at += 16, from += 2 * half) {
    const a = v128.swizzle(v128.load(from), order);
    const b = v128.swizzle(v128.load(from + half), order);
    v128.store(left + at, sample.of(v128.shuffle<i32>(a, b, 0, 2, 4, 6)));
    v128.store(right + at, sample.of(v128.shuffle<i32>(a, b, 1, 3, 5, 7)));
  }
  return done;
}

function toFloats(format: AudioFormat, from: usize, to: usize, samples: i32): void {
  const encoding = format.encoding;
  const width = format.width;
  const order = byteOrder(width, format.isBigEndian);
  if (encoding == Encoding.Signed) convert<Signed>(from, to, samples, width, order);
  else if (encoding == Encoding.Unsigned) convert<Unsigned>(from, to, samples, width, order);
  else if (encoding == Encoding.ALaw) convert<ALaw>(from, to, samples, width, order);
  else if (encoding == Encoding.MuLaw) convert<MuLaw>(from, to, samples, width, order);
  else if (width == 4) convert<Single>(from, to, samples, width, order);
  else convert<Double>(from, to, samples, width, order);
}

/** The swizzle that puts each sample, in the machine's byte order, at the top of its lane, with zeros below. */
function byteOrder(width: i32, isBigEndian: bool): v128 {
  const order = memory.data(16);
  const lane = max(4, width);
  for (let i = 0; i < 16; i++) {
    const significance = (i & (lane - 1)) - (lane - width);
    const first = (lane == 4 ? i >> 2 : i >> 3) * width;
    store<u8>(order + i, significance < 0 ? 0x80 : first + (isBigEndian ? width - 1 - significance : significance));
  }
  return v128.load(order);
}

// Each class turns lanes of raw samples into f32.

class Signed {

  @inline of(lanes: v128): v128 {
    return f32x4.mul(f32x4.convert_i32x4_s(lanes), f32x4.splat(1.0 / 2147483648.0));
  }
}

class Unsigned {

  @inline of(lanes: v128): v128 {
    return changetype<Signed>(0).of(v128.xor(lanes, i32x4.splat(i32.MIN_VALUE)));
  }
}

class Single {

  @inline of(lanes: v128): v128 {
    return lanes;
  }
}

class Double {

  @inline of(lanes: v128): v128 {
    return f32x4.demote_f64x2_zero(lanes);
  }
}

/** A G.711 code is a tiny float: a sign, 3 bits of segment and 4 of step. This is (16.5 + step)·2^(segment − 12). */
@inline
function lawMagnitude(codes: v128): v128 {
  const fields = i32x4.shr_u(v128.and(codes, i32x4.splat(0x7f000000)), 5);
  return i32x4.add(fields, i32x4.splat(((127 - 8) << 23) | (1 << 18)));
}

class MuLaw {

  @inline of(lanes: v128): v128 {
    const codes = v128.not(lanes);
    const magnitude = f32x4.sub(lawMagnitude(codes), f32x4.splat(16.5 / 4096.0));
    // Adding zero turns −0 into 0.
    return f32x4.add(v128.bitselect(codes, magnitude, i32x4.splat(i32.MIN_VALUE)), f32x4.splat(0));
  }
}

class ALaw {

  @inline of(lanes: v128): v128 {
    const codes = v128.xor(lanes, i32x4.splat(0xd5000000));
    const normal = lawMagnitude(codes);
    // The first segment has the second's step, and starts from zero.
    const subnormal = f32x4.sub(f32x4.add(normal, normal), f32x4.splat(32.0 / 4096.0));
    return v128.bitselect(codes, f32x4.pmin(normal, subnormal), i32x4.splat(i32.MIN_VALUE));
  }
}


@inline
function convert<Sample>(from: usize, to: usize, samples: i32, width: i32, order: v128): void {
  const sample = changetype<Sample>(0);
  const perVector = width == 8 ? 2 : 4;
  const step = <usize>(perVector * width);
  const end = from + samples * width;
  for (; from + 16 <= end; from += step, to += perVector << 2) {
    v128.store(to, sample.of(v128.swizzle(v128.load(from), order)));
  }
  // The last bytes are copied, since a whole vector would reach past them.
  const last = memory.data(16);
  for (; from < end; from += step, to += perVector << 2) {
    memory.copy(last, from, end - from);
    v128.store(to, sample.of(v128.swizzle(v128.load(last), order)));
  }
}

function deinterleave(from: usize, channels: Channel[], start: i32, frames: i32): void {
  const count = channels.length;
  const offset = (<usize>start) << 2;
  const bytes = (<usize>frames) << 2;
  if (count == 1) return memory.copy(channels[0].data + offset, from, bytes);
  let done: usize = 0;
  if (count == 2) {
    const left = channels[0].data + offset;
    const right = channels[1].data + offset;
    for (; done + 16 <= bytes; done += 16, from += 32) {
      const a = v128.load(from);
      const b = v128.load(from, 16);
      v128.store(left + done, v128.shuffle<f32>(a, b, 0, 2, 4, 6));
      v128.store(right + done, v128.shuffle<f32>(a, b, 1, 3, 5, 7));
    }
  }
  for (let c = 0; c < count; c++) {
    const to = channels[c].data + offset;
    for (let i = done, at = from + (c << 2); i < bytes; i += 4, at += count << 2) store<f32>(to + i, load<f32>(at));
  }
}
