import { Channel } from "../dsp/channel";
import { decodePcm } from "./pcm";
import { Reader } from "./reader";
import { Encoding } from "./source";

/** The most audio that is held in memory while looking for a format chunk that follows it. */
const MAX_BYTES_BEFORE_FORMAT: i64 = 1 << 28;
/** No chunk that we parse has a field beyond this. */
const FIELD_BYTES: i64 = 40;

/** What WAV and AIFF share: a row of chunks, of which one gives the format and one holds interleaved samples. */
export abstract class ChunkedReader extends Reader {
  /** The byte order of the header. */
  protected isBigEndian: bool = false;
  /** The offset of the file's first byte, which follows any tag in front of it. */
  protected origin: i64 = 0;
  /** The offset of the first sample, or -1 until it is known. */
  protected audioStart: i64 = -1;
  /** The size of the samples, or -1 where they run to the end of the file. */
  protected audioBytes: i64 = -1;
  private nextChunk: i64 = -1;
  private isPadded: bool = false;

  /** Reads the twelve bytes that open the file. */
  protected abstract readForm(): void;
  /** Reads the chunk with its id at `at`. Up to FIELD_BYTES of its body are in the window, unless it holds audio. */
  protected abstract readChunk(at: i64, size: i64): bool;

  readHeader(): bool {
    const source = this.source;
    if (this.nextChunk < 0) {
      this.origin = source.position;
      this.nextChunk = this.origin + 12;
      this.readForm();
    }
    while (this.audioStart < 0 || this.format.channels == 0) {
      source.position = this.audioStart < 0 ? this.nextChunk : this.audioStart;
      if (this.audioStart >= 0 && !this.canLookPastAudio()) return false;
      if (!this.readNextChunk()) return false;
    }
    source.position = this.audioStart;
    if (this.audioBytes >= 0) this.format.frames = this.audioBytes / this.frameBytes;
    return true;
  }

  plausibleFrames(): i64 {
    if (this.source.size < 0) return -1;
    const present = max(0, this.source.size - this.audioStart) / this.frameBytes;
    return this.format.frames < 0 ? present : min(present, this.format.frames);
  }

  read(channels: Channel[], start: i32, frames: i32): i32 {
    const source = this.source;
    const claimed = this.format.frames;
    const present = max(0, source.end - source.position) / this.frameBytes;
    const count = <i32>min(<i64>frames, claimed < 0 ? present : min(present, claimed - this.framesRead));
    decodePcm(this.format, source.address(source.position), channels, start, count);
    source.position += <i64>count * this.frameBytes;
    this.framesRead += count;
    this.isFinished = this.framesRead == claimed || (source.isLast && count == present);
    if (this.isFinished && this.framesRead < claimed) source.warnOfTruncation(this.framesRead, claimed);
    return count;
  }

  protected field(offset: i64, width: i32): i64 {
    return this.source.integer(offset, width, this.isBigEndian);
  }

  /** Whether the size of the whole file, as its header gives it, was left unset by a writer that could not seek. */
  protected isFormOpen(formSize: i64): bool {
    return formSize == 0xffffffff || this.origin + 8 + formSize <= this.audioStart;
  }

  protected acceptSamples(encoding: Encoding, bits: i32, width: i32): bool {
    const isLaw = encoding == Encoding.ALaw || encoding == Encoding.MuLaw;
    const isFloat = encoding == Encoding.Float;
    const isKnown = isLaw ? width == 1 : isFloat ? width == 4 || width == 8 : bits > 0 && width > 0 && width <= 4;
    if (!isKnown) return this.source.fail(`${bits}-bit ${isFloat ? "float" : "integer"} samples are not supported`);
    this.format.encoding = encoding;
    this.format.bits = isLaw ? 16 : bits;
    this.format.width = width;
    return true;
  }

  private get frameBytes(): i64 {
    return this.format.channels * this.format.width;
  }

  private canLookPastAudio(): bool {
    const source = this.source;
    if (this.audioBytes < 0 || (source.isLast && this.nextChunk + 8 > source.end)) {
      return source.fail("the file has no chunk that gives its format");
    }
    if (this.nextChunk - this.audioStart <= MAX_BYTES_BEFORE_FORMAT) return true;
    return source.fail("more than 256 MiB of audio come before the chunk that gives its format");
  }

  private readNextChunk(): bool {
    const source = this.source;
    let at = this.nextChunk;
    if (!source.reaches(at + (this.isPadded ? 9 : 8))) return false;
    if (this.isPadded && !this.lacksPadding(at)) at++;
    if (!this.isId(at)) return source.fail(`the header is damaged at byte ${at}`);
    const size = this.field(at + 4, 4);
    const needed = source.matches(at, "data") ? 0 : source.matches(at, "SSND") ? 8 : min(size, FIELD_BYTES);
    if (!source.reaches(at + 8 + needed) || !this.readChunk(at, size)) return false;
    this.nextChunk = at + 8 + size;
    this.isPadded = (size & 1) != 0;
    return true;
  }

  /** Some writers leave out the byte that should follow a chunk of odd size. */
  private lacksPadding(at: i64): bool {
    const source = this.source;
    return this.isId(at) && (!this.isId(at + 1) || source.matches(at, "data") || source.matches(at, "SSND"));
  }

  private isId(at: i64): bool {
    for (let i = 0; i < 4; i++) {
      if (this.field(at + i, 1) < 0x20) return false;
    }
    return true;
  }
}
