import { Channel } from "../../dsp/channel";
import { ByteQueue } from "../byte-queue";
import { AudioFormat } from "../source";
import { Writer } from "../writer";
import { BitWriter } from "./bit-writer";
import { crc16, crc8 } from "./crc";
import { DEPTHS, FRAME_SYNC, RATES, Stereo, STREAM_INFO_BYTES } from "./format";
import { Md5 } from "./md5";
import { roughness } from "./roughness";
import { SubframeEncoder } from "./subframe-encoder";

const BLOCK_FRAMES: i32 = 4096;
/** The codes of a frame's header for BLOCK_FRAMES, and for a length that follows in 16 bits. */
const WHOLE_BLOCK_CODE: u32 = 12;
const STATED_LENGTH_CODE: u32 = 7;

/** Writes 16-bit or 24-bit FLAC of up to 8 channels. */
export class FlacWriter extends Writer {
  private pending: ByteQueue = new ByteQueue();
  private md5: Md5 = new Md5();
  private digest: StaticArray<u32> = new StaticArray<u32>(4);
  private bits: BitWriter = new BitWriter();
  private subframe: SubframeEncoder = new SubframeEncoder(BLOCK_FRAMES);
  /** A block of each channel, and of mid and side. */
  private blocks: StaticArray<i32>[] = [];
  private blocksWritten: u32 = 0;

  constructor(format: AudioFormat, dithers: bool) {
    super(format, dithers);
    for (let c = 0; c < format.channels + 2; c++) this.blocks.push(new StaticArray<i32>(BLOCK_FRAMES));
  }

  writeHeader(): void {
    const output = this.output;
    const format = this.format;
    output.addText("fLaC");
    output.addBigEndian(0x80000000 | STREAM_INFO_BYTES, 4);
    output.addBigEndian((BLOCK_FRAMES << 16) | BLOCK_FRAMES, 4);
    // The smallest and largest frame sizes are left unknown.
    output.addBigEndian(0, 6);
    const shape = (format.sampleRate << 8) | ((format.channels - 1) << 5) | (format.bits - 1);
    output.addBigEndian(((<i64>shape) << 36) | (format.frames >> 36 == 0 ? format.frames : 0), 8);
    for (let i = 0; i < 4; i++) output.addLittleEndian(this.digest[i], 4);
  }

  write(channels: Channel[], frames: i32): void {
    const pending = this.pending;
    this.addSamples(pending, channels, frames);
    const blockBytes = BLOCK_FRAMES * this.format.channels * this.format.width;
    let done = 0;
    for (; done + blockBytes <= pending.length; done += blockBytes) this.writeFrame(pending.data + done, BLOCK_FRAMES);
    pending.drop(done);
  }

  finish(): void {
    const frames = <i32>(this.framesWritten % BLOCK_FRAMES);
    if (frames > 0) this.writeFrame(this.pending.data, frames);
    this.format.frames = this.framesWritten;
    this.digest = this.md5.finish();
  }

  private writeFrame(from: usize, frames: i32): void {
    const format = this.format;
    const bits = this.bits;
    const samples = frames * format.channels;
    this.md5.add(from, samples * format.width);
    this.unpack(from, frames);
    const assignment = format.channels == 2 ? this.chooseStereo(frames) : format.channels - 1;

    const start = (bits.at = this.output.reserve(samples * (format.width + 1) + 64));
    this.writeFrameHeader(frames, assignment);
    bits.flush();
    bits.write(crc8(start, <i32>(bits.at - start)), 8);
    for (let c = 0; c < format.channels; c++) {
      const isSide = assignment >= Stereo.LeftSide && c == (assignment == Stereo.SideRight ? 0 : 1);
      const block = this.blocks[isSide ? 3 : assignment == Stereo.MidSide ? 2 : c];
      this.subframe.write(bits, block, frames, format.bits + (isSide ? 1 : 0));
    }
    bits.flush();
    bits.write(crc16(start, <i32>(bits.at - start)), 16);
    bits.flush();
    this.output.length += <i32>(bits.at - start);
  }

  private unpack(from: usize, frames: i32): void {
    const width = this.format.width;
    const step = this.format.channels * width;
    const unused = 32 - 8 * width;
    for (let c = 0; c < this.format.channels; c++) {
      const block = this.blocks[c];
      for (let i = 0, at = from + c * width; i < frames; i++, at += step) {
        unchecked((block[i] = (load<i32>(at) << unused) >> unused));
      }
    }
  }

  /** Works out mid and side, and picks the pair of signals that should take the fewest bits. */
  private chooseStereo(frames: i32): i32 {
    const left = this.blocks[0];
    const right = this.blocks[1];
    const mid = this.blocks[2];
    const side = this.blocks[3];
    for (let i = 0; i < frames; i++) {
      unchecked((mid[i] = (left[i] + right[i]) >> 1));
      unchecked((side[i] = left[i] - right[i]));
    }
    const l = roughness(left, frames, 2);
    const r = roughness(right, frames, 2);
    const m = roughness(mid, frames, 2);
    const s = roughness(side, frames, 2);
    const least = min(min(l, r), m);
    if (l * r <= least * s) return 1;
    return least == m ? Stereo.MidSide : least == l ? Stereo.LeftSide : Stereo.SideRight;
  }

  private writeFrameHeader(frames: i32, assignment: i32): void {
    const bits = this.bits;
    const rate = this.format.sampleRate;
    const listed = RATES.indexOf(rate);
    const rateCode = listed > 0 ? listed : rate <= 0xffff ? 13 : rate % 10 == 0 && rate / 10 <= 0xffff ? 14 : 0;
    bits.write(FRAME_SYNC << 1, 16);
    bits.write(frames == BLOCK_FRAMES ? WHOLE_BLOCK_CODE : STATED_LENGTH_CODE, 4);
    bits.write(rateCode, 4);
    bits.write(assignment, 4);
    bits.write(DEPTHS.indexOf(<i8>this.format.bits) << 1, 4);

    // The frame's number is coded like UTF-8: each further byte holds 6 bits and takes one from the first.
    const number = this.blocksWritten++;
    const further = number < 0x80 ? 0 : (30 - clz(number)) / 5;
    bits.write(further == 0 ? number : (0xff80 >> further) | (number >> (6 * further)), 8);
    for (let i = <i32>further - 1; i >= 0; i--) bits.write(0x80 | ((number >> (6 * i)) & 0x3f), 8);

    if (frames != BLOCK_FRAMES) bits.write(frames - 1, 16);
    if (rateCode >= 13) bits.write(rateCode == 13 ? rate : rate / 10, 16);
  }
}
