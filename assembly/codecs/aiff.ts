import { ChunkedReader } from "./chunked";
import { Encoding } from "./source";

/** Reads AIFF and AIFF-C files. */
export class AiffReader extends ChunkedReader {
  private formSize: i64 = 0;
  private isAifc: bool = false;

  protected readForm(): void {
    this.isBigEndian = this.format.isBigEndian = true;
    this.formSize = this.field(this.origin + 4, 4);
    this.isAifc = this.source.matches(this.origin + 8, "AIFC");
  }

  protected readChunk(at: i64, size: i64): bool {
    if (this.source.matches(at, "COMM")) return this.readCommon(at + 8, size);
    if (!this.source.matches(at, "SSND") || this.audioStart >= 0) return true;
    const skipped = 8 + this.field(at + 8, 4);
    this.audioStart = at + 8 + skipped;
    // On a pipe ffmpeg writes no size, and sox this one, rounded down to whole frames.
    const isOpen = size <= skipped ? this.isFormOpen(this.formSize) : size <= 0x7f000008 && size > 0x7f000008 - 512;
    this.audioBytes = isOpen || size == 0xffffffff ? -1 : max(0, size - skipped);
    return true;
  }

  private readCommon(at: i64, size: i64): bool {
    if (size < 18) return this.source.fail("the common chunk is too short");
    // The rate is an 80-bit float: a biased exponent, then a mantissa whose first bit stands for 1.
    const exponent = <i32>this.field(at + 8, 2) - 16383;
    const rate = exponent < 0 || exponent > 30 ? 0 : ((this.field(at + 10, 4) >> (30 - exponent)) + 1) >> 1;
    if (!this.source.acceptShape(this.format, this.field(at, 2), rate)) return false;
    // The frame count here is ignored: where it disagrees with the size of the audio, other readers trust the size.
    const bits = <i32>this.field(at + 6, 2);
    if (this.isAifc && size >= 22) return this.readCompression(at + 18, bits);
    return this.acceptSamples(Encoding.Signed, bits, (bits + 7) >> 3);
  }

  private readCompression(at: i64, bits: i32): bool {
    let type = "";
    for (let i = 0; i < 4; i++) type += String.fromCharCode((<i32>this.field(at + i, 1)) | 0x20);
    this.format.isBigEndian = type != "sowt" && type != "42ni" && type != "23ni";
    if (type == "none" || type == "twos" || type == "sowt") {
      return this.acceptSamples(Encoding.Signed, bits, (bits + 7) >> 3);
    }
    if (type == "in24" || type == "42ni") return this.acceptSamples(Encoding.Signed, 24, 3);
    if (type == "in32" || type == "23ni") return this.acceptSamples(Encoding.Signed, 32, 4);
    if (type == "fl32") return this.acceptSamples(Encoding.Float, 32, 4);
    if (type == "fl64") return this.acceptSamples(Encoding.Float, 64, 8);
    if (type == "raw ") return this.acceptSamples(Encoding.Unsigned, 8, 1);
    if (type == "alaw") return this.acceptSamples(Encoding.ALaw, 8, 1);
    if (type == "ulaw") return this.acceptSamples(Encoding.MuLaw, 8, 1);
    return this.source.failAsForeign("compressed AIFF-C");
  }
}
