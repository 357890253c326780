import { Channel } from "../dsp/channel";
import { AudioFormat, Encoding } from "./source";
import { WavTag } from "./wav";
import { Writer } from "./writer";

const UNKNOWN_SIZE: i64 = 0xffffffff;
const DS64_BYTES: i32 = 28;

/** Writes WAV, and RF64 where the audio passes 4 GiB. */
export class WavWriter extends Writer {
  /** Whether the header keeps room for RF64's sizes. Without it, stereo integer files have the classic 44 bytes. */
  private mayBeLarge: bool;

  constructor(format: AudioFormat, dithers: bool) {
    super(format, dithers);
    this.mayBeLarge = format.frames < 0 || format.frames * format.channels * format.width > i32.MAX_VALUE;
  }

  write(channels: Channel[], frames: i32): void {
    this.addSamples(this.output, channels, frames);
  }

  finish(): void {
    this.format.frames = this.framesWritten;
    if (this.audioBytes & 1) this.output.addLittleEndian(0, 1);
  }

  writeHeader(): void {
    const output = this.output;
    const frames = this.format.frames;
    const isFloat = this.format.encoding == Encoding.Float;
    const formatBytes = this.format.channels > 2 ? 40 : isFloat ? 18 : 16;
    const otherBytes = 20 + formatBytes + (this.mayBeLarge ? 8 + DS64_BYTES : 0) + (isFloat ? 12 : 0);
    const formBytes = otherBytes + this.audioBytes + (this.audioBytes & 1);
    const isLarge = frames >= 0 && formBytes >= UNKNOWN_SIZE;
    assert(this.mayBeLarge || !isLarge, "the audio is far longer than was announced");
    const hasSizes = frames >= 0 && !isLarge;

    this.addChunk(isLarge ? "RF64" : "RIFF", hasSizes ? formBytes : UNKNOWN_SIZE);
    output.addText("WAVE");
    if (this.mayBeLarge) {
      this.addChunk(isLarge ? "ds64" : "JUNK", DS64_BYTES);
      output.addLittleEndian(isLarge ? formBytes : 0, 8);
      output.addLittleEndian(isLarge ? this.audioBytes : 0, 8);
      output.addLittleEndian(isLarge ? frames : 0, 8);
      output.addLittleEndian(0, 4);
    }
    this.addFormat(isFloat ? WavTag.Float : WavTag.Pcm, formatBytes);
    if (isFloat) {
      this.addChunk("fact", 4);
      output.addLittleEndian(hasSizes ? frames : UNKNOWN_SIZE, 4);
    }
    this.addChunk("data", hasSizes ? this.audioBytes : UNKNOWN_SIZE);
  }

  private get audioBytes(): i64 {
    return this.format.frames * this.format.channels * this.format.width;
  }

  private addChunk(id: string, size: i64): void {
    this.output.addText(id);
    this.output.addLittleEndian(size, 4);
  }

  private addFormat(tag: WavTag, size: i32): void {
    const output = this.output;
    const format = this.format;
    const frameBytes = format.channels * format.width;
    this.addChunk("fmt ", size);
    output.addLittleEndian(size == 40 ? WavTag.Extensible : tag, 2);
    output.addLittleEndian(format.channels, 2);
    output.addLittleEndian(format.sampleRate, 4);
    output.addLittleEndian(format.sampleRate * frameBytes, 4);
    output.addLittleEndian(frameBytes, 2);
    output.addLittleEndian(format.bits, 2);
    if (size > 16) output.addLittleEndian(size - 18, 2);
    if (size < 40) return;
    output.addLittleEndian(format.bits, 2);
    output.addLittleEndian(format.channelMask, 4);
    // The sub-format's GUID: the tag, then -0000-0010-8000-00aa00389b71.
    output.addLittleEndian(0x0010000000000000 | (<i64>tag), 8);
    output.addBigEndian(0x800000aa00389b71, 8);
  }
}
