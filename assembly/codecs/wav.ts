import { ChunkedReader } from "./chunked";
import { Encoding } from "./source";

export const enum WavTag {
  Pcm = 1,
  Float = 3,
  ALaw = 6,
  MuLaw = 7,
  Extensible = 0xfffe,
}

/** Reads RIFF, RIFX, RF64 and BW64 WAVE files. */
export class WavReader extends ChunkedReader {
  private formSize: i64 = 0;
  /** The size of the audio as RF64 gives it, or -1. */
  private longAudioBytes: i64 = -1;

  protected readForm(): void {
    this.isBigEndian = this.format.isBigEndian = this.source.matches(this.origin, "RIFX");
    this.formSize = this.field(this.origin + 4, 4);
  }

  protected readChunk(at: i64, size: i64): bool {
    const source = this.source;
    if (source.matches(at, "fmt ")) return this.readFormat(at + 8, size);
    if (source.matches(at, "ds64") && size >= 16) {
      this.formSize = this.field(at + 8, 7);
      this.longAudioBytes = this.field(at + 16, 7);
    } else if (source.matches(at, "data") && this.audioStart < 0) {
      this.audioStart = at + 8;
      this.audioBytes = this.trueAudioBytes(size);
    }
    return true;
  }

  private trueAudioBytes(stated: i64): i64 {
    const isLong = stated == 0xffffffff && this.longAudioBytes >= 0;
    const size = isLong ? this.longAudioBytes : stated;
    if (size == 0 && this.isFormOpen(this.formSize)) return -1;
    if (isLong) return size;
    // What ffmpeg, arecord and sox write to a pipe. sox rounds down to whole frames.
    if (size == 0xffffffff || size == 0x7fffffff || size == 0x80000000) return -1;
    if (size <= 0x7ffff000 && size > 0x7ffff000 - 512) return -1;
    // Writers without RF64 let the size wrap round at 4 GiB.
    return size + (max(0, this.source.size - this.audioStart - size) & ~(<i64>0xffffffff));
  }

  private readFormat(at: i64, size: i64): bool {
    const source = this.source;
    const format = this.format;
    if (size < 16) return source.fail("the format chunk is too short");
    let tag = <i32>this.field(at, 2);
    if (tag == WavTag.Extensible) {
      if (size < 40) return source.fail("the extensible format chunk is too short");
      format.channelMask = <u32>this.field(at + 20, 4);
      tag = <i32>this.field(at + 24, 2);
      // In RIFX, sox swaps the tag alone, and libsndfile the 32 bits that hold it.
      if (tag == 0) tag = <i32>this.field(at + 26, 2);
    }
    if (tag != WavTag.Pcm && tag != WavTag.Float && tag != WavTag.ALaw && tag != WavTag.MuLaw) {
      const name = tag == 2 || tag == 0x11 ? "ADPCM" : tag == 0x55 ? "MP3" : tag == 0x31 ? "GSM" : "compressed";
      return source.failAsForeign(`${name} WAV`);
    }
    if (!source.acceptShape(format, this.field(at + 2, 2), this.field(at + 4, 4))) return false;

    // Samples may sit in wider containers than they need. A frame size that cannot be right is ignored.
    const bits = <i32>this.field(at + 14, 2);
    const container = <i32>this.field(at + 12, 2) / format.channels;
    const narrowest = (bits + 7) >> 3;
    const width = bits > 16 && container == 4 && narrowest == 3 ? container : narrowest;
    let encoding = width == 1 ? Encoding.Unsigned : Encoding.Signed;
    if (tag == WavTag.Float) encoding = Encoding.Float;
    if (tag == WavTag.ALaw) encoding = Encoding.ALaw;
    if (tag == WavTag.MuLaw) encoding = Encoding.MuLaw;
    return this.acceptSamples(encoding, bits, width);
  }
}
