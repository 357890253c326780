import { AudioFormat } from "../source";
import { BitReader } from "./bit-reader";
import { crc16, crc8 } from "./crc";
import { DEPTHS, FRAME_SYNC, MAX_ORDER, RATES, Stereo } from "./format";
import { readSubframe } from "./subframe";

const MAX_HEADER_BYTES: i32 = 16;
/** Seven times what the largest frame takes uncompressed. */
const MAX_FRAME_BYTES: i32 = 1 << 24;

export const enum FrameResult {
  Decoded,
  /** The frame goes on past the bytes given. */
  Incomplete,
  Damaged,
  /** The frame's rate, depth or channel count is not the stream's. */
  Mismatched,
}

/** Decodes FLAC frames, one at a time. */
@final
export class FrameDecoder {
  /** The length of the last frame, in samples a channel. */
  frames: i32 = 0;
  /** The size of the last frame. */
  bytes: i32 = 0;
  private bits: BitReader = new BitReader();
  private samples: StaticArray<i64> = new StaticArray<i64>(0);
  private assignment: i32 = 0;

  constructor(private format: AudioFormat) {}

  decode(from: usize, available: i32): FrameResult {
    const bits = this.bits;
    bits.open(from, min(available, MAX_HEADER_BYTES));
    const header = this.readHeader(from);
    if (bits.isOverrun) return FrameResult.Incomplete;
    if (header != FrameResult.Decoded) return header;
    const headerBits = bits.position;

    const count = this.frames * this.format.channels;
    if (this.samples.length < MAX_ORDER + count) this.samples = new StaticArray<i64>(MAX_ORDER + 2 * count);
    // A frame does not state its size. Sound encoders never exceed that of the plain samples.
    for (let span = ((count * (this.format.bits + 1)) >> 3) + 64; span <= MAX_FRAME_BYTES; span *= 2) {
      bits.open(from, min(available, span));
      bits.position = headerBits;
      const isWellFormed = this.readSubframes();
      if (isWellFormed) bits.position = ((bits.position + 7) & ~7) + 16;
      this.bytes = bits.position >> 3;
      if (!bits.isOverrun) {
        if (!isWellFormed || crc16(from, this.bytes) != 0) break;
        if (this.assignment >= Stereo.LeftSide) this.restoreStereo();
        return FrameResult.Decoded;
      }
      if (span >= available) return FrameResult.Incomplete;
    }
    return FrameResult.Damaged;
  }

  /** Writes `frames` of the last frame's `channel`, from `start` on, as f32. */
  copy(channel: i32, start: i32, frames: i32, to: usize): void {
    const scale = <f32>1 / <f32>((<i64>1) << (this.format.bits - 1));
    const scales = f32x4.splat(scale);
    const end = to + (frames << 2);
    let from = this.address(channel) + (start << 3);
    for (; to + 16 <= end; to += 16, from += 32) {
      const lowHalves = v128.shuffle<i32>(v128.load(from), v128.load(from, 16), 0, 2, 4, 6);
      v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(lowHalves), scales));
    }
    for (; to < end; to += 4, from += 8) store<f32>(to, <f32>load<i32>(from) * scale);
  }

  private address(channel: i32): usize {
    return changetype<usize>(this.samples) + ((MAX_ORDER + channel * this.frames) << 3);
  }

  private readHeader(from: usize): FrameResult {
    const bits = this.bits;
    const format = this.format;
    if (bits.unsigned(16) >> 1 != FRAME_SYNC) return FrameResult.Damaged;
    const lengthCode = bits.unsigned(4);
    const rateCode = bits.unsigned(4);
    this.assignment = bits.unsigned(4);
    const depth = <i32>DEPTHS[bits.unsigned(4) >> 1];
    // The frame's number is coded like UTF-8.
    const numberBytes = clz(~(bits.unsigned(8) << 24));
    if (lengthCode == 0 || rateCode == 15 || this.assignment > Stereo.MidSide || numberBytes > 7) {
      return FrameResult.Damaged;
    }
    if (numberBytes > 1) bits.position += 8 * (numberBytes - 1);

    if (lengthCode == 1) this.frames = 192;
    else if (lengthCode <= 5) this.frames = 144 << lengthCode;
    else if (lengthCode <= 7) this.frames = bits.unsigned(lengthCode == 6 ? 8 : 16) + 1;
    else this.frames = 1 << lengthCode;

    let rate: i32;
    if (rateCode < 12) rate = RATES[rateCode];
    else if (rateCode == 12) rate = bits.unsigned(8) * 1000;
    else rate = bits.unsigned(16) * (rateCode == 13 ? 1 : 10);

    bits.position += 8;
    if (bits.isOverrun || crc8(from, bits.position >> 3) != 0) return FrameResult.Damaged;
    const channels = this.assignment >= Stereo.LeftSide ? 2 : this.assignment + 1;
    const matches =
      channels == format.channels && (depth == 0 || depth == format.bits) && (rate == 0 || rate == format.sampleRate);
    return matches ? FrameResult.Decoded : FrameResult.Mismatched;
  }

  private readSubframes(): bool {
    const side = this.assignment < Stereo.LeftSide ? -1 : this.assignment == Stereo.SideRight ? 0 : 1;
    for (let c = 0; c < this.format.channels; c++) {
      if (!readSubframe(this.bits, this.address(c), this.frames, this.format.bits + (c == side ? 1 : 0))) return false;
    }
    return true;
  }

  /** side = left − right, and mid = (left + right) >> 1, so right = mid − (side >> 1). */
  private restoreStereo(): void {
    const assignment = this.assignment;
    const end = this.address(1);
    for (let first = this.address(0), second = end; first < end; first += 8, second += 8) {
      const a = load<i64>(first);
      const b = load<i64>(second);
      if (assignment == Stereo.LeftSide) {
        store<i64>(second, a - b);
      } else if (assignment == Stereo.SideRight) {
        store<i64>(first, a + b);
      } else {
        const right = a - (b >> 1);
        store<i64>(first, right + b);
        store<i64>(second, right);
      }
    }
  }
}
