import { Channel } from "../dsp/channel";
import { scrambled } from "../dsp/synthesis/noise";
import { BATCH_SAMPLES } from "./pcm";
import { AudioFormat, Encoding } from "./source";

/** Turns channels into interleaved little-endian samples: 16-bit, 24-bit or f32. */
@final
export class PcmEncoder {
  /** The largest magnitude so far, before any clipping. */
  peak: f32 = 0;
  private batch: Channel = new Channel(BATCH_SAMPLES + 4);
  private samplesDone: u32 = 0;

  constructor(
    private format: AudioFormat,
    private dithers: bool,
  ) {}

  /** Writes `frames` at `to`, and may overwrite 16 bytes more. */
  encode(channels: Channel[], frames: i32, to: usize): void {
    const format = this.format;
    let done = 0;
    if (format.channels == 2 && format.width == 3) {
      done = this.encodeStereo24(channels[0].data, channels[1].data, frames, to);
      to += 6 * done;
    }
    while (done < frames) {
      const run = min(frames - done, BATCH_SAMPLES / format.channels);
      const samples = run * format.channels;
      const batch = this.batch.resize(samples);
      interleave(channels, done, run, batch.data);
      this.peak = max(this.peak, batch.peak());
      if (format.encoding == Encoding.Float) memory.copy(to, batch.data, samples << 2);
      else if (format.width == 3) quantise(batch, to, 3, false, 0);
      else if (this.dithers) quantise(batch, to, 2, true, this.samplesDone);
      else quantise(batch, to, 2, false, 0);
      this.samplesDone += samples;
      to += samples * format.width;
      done += run;
    }
  }

  /** The commonest case, in one pass. Returns the frames done, which are whole vectors. */
  private encodeStereo24(left: usize, right: usize, frames: i32, to: usize): i32 {
    const done = frames & ~3;
    const scale = f32x4.splat(<f32>(1 << 23));
    const lowest = f32x4.neg(scale);
    const highest = f32x4.sub(scale, f32x4.splat(1));
    let peaks = f32x4.splat(this.peak);
    for (let at: usize = 0; at < (<usize>done) << 2; at += 16, to += 24) {
      const l = v128.load(left + at);
      const r = v128.load(right + at);
      peaks = f32x4.pmax(f32x4.pmax(peaks, f32x4.abs(l)), f32x4.abs(r));
      const a = roundWithin(f32x4.mul(l, scale), lowest, highest);
      const b = roundWithin(f32x4.mul(r, scale), lowest, highest);
      v128.store(to, lowThreeBytes(v128.shuffle<i32>(a, b, 0, 4, 1, 5)));
      v128.store(to, lowThreeBytes(v128.shuffle<i32>(a, b, 2, 6, 3, 7)), 12);
    }
    v128.store(this.batch.data, peaks);
    this.peak = this.batch.resize(4).peak();
    return done;
  }
}

/** NaN gives 0. */
@inline
function roundWithin(samples: v128, lowest: v128, highest: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.pmin(f32x4.pmax(samples, lowest), highest)));
}


@inline
function lowThreeBytes(lanes: v128): v128 {
  return v128.swizzle(lanes, i8x16(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, -1, -1, -1, -1));
}

function interleave(channels: Channel[], start: i32, frames: i32, to: usize): void {
  const count = channels.length;
  const offset = (<usize>start) << 2;
  const bytes = (<usize>frames) << 2;
  if (count == 1) return memory.copy(to, channels[0].data + offset, bytes);
  let done: usize = 0;
  if (count == 2) {
    const left = channels[0].data + offset;
    const right = channels[1].data + offset;
    for (; done + 16 <= bytes; done += 16, to += 32) {
      const a = v128.load(left + done);
      const b = v128.load(right + done);
      v128.store(to, v128.shuffle<f32>(a, b, 0, 4, 1, 5));
      v128.store(to, v128.shuffle<f32>(a, b, 2, 6, 3, 7), 16);
    }
  }
  for (let c = 0; c < count; c++) {
    const from = channels[c].data + offset;
    for (let i = done, at = to + (c << 2); i < bytes; i += 4, at += count << 2) store<f32>(at, load<f32>(from + i));
  }
}

/**
 * Noise with a triangular distribution over ±1: the difference of the two halves of a hash. It depends on the sample's
 * index alone, so a render is repeatable however it is cut.
 */
@inline
function triangularNoise(indices: v128): v128 {
  const hash = scrambled(i32x4.mul(indices, i32x4.splat(0x9e3779b1)));
  const difference = i32x4.sub(i32x4.shr_u(hash, 16), v128.and(hash, i32x4.splat(0xffff)));
  return f32x4.mul(f32x4.convert_i32x4_s(difference), f32x4.splat(1.0 / 65536.0));
}

/** out = round(clamp(x·2^(bits − 1) + noise)), in `width` bytes. */
@inline
function quantise(batch: Channel, to: usize, width: i32, dithers: bool, firstIndex: u32): void {
  const fullScale = <f32>(1 << (8 * width - 1));
  const scale = f32x4.splat(fullScale);
  const lowest = f32x4.splat(-fullScale);
  const highest = f32x4.splat(fullScale - 1);
  let indices = i32x4.add(i32x4.splat(firstIndex), i32x4(0, 1, 2, 3));
  for (let from = batch.data, end = from + (batch.length << 2); from < end; from += 16, to += 4 * width) {
    let scaled = f32x4.mul(v128.load(from), scale);
    if (dithers) {
      scaled = f32x4.add(scaled, triangularNoise(indices));
      indices = i32x4.add(indices, i32x4.splat(4));
    }
    const whole = roundWithin(scaled, lowest, highest);
    if (width == 2) v128.store(to, i16x8.narrow_i32x4_s(whole, whole));
    else v128.store(to, lowThreeBytes(whole));
  }
}
