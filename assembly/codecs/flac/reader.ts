import { Channel } from "../../dsp/channel";
import { Reader } from "../reader";
import { STREAM_INFO_BYTES } from "./format";
import { FrameDecoder, FrameResult } from "./frame";

/** Music takes well over a byte for this many samples; only long silence takes less. */
const PLAUSIBLE_SAMPLES_PER_BYTE: i64 = 16;

/** Reads native FLAC streams. Each frame's checksum is verified. */
export class FlacReader extends Reader {
  private decoder: FrameDecoder | null = null;
  private hasMoreMetadata: bool = true;
  /** The frames of the last block that have not been handed out. */
  private pending: i32 = 0;

  readHeader(): bool {
    const source = this.source;
    if (this.decoder == null && !this.readStreamInfo()) return false;
    while (this.hasMoreMetadata) {
      if (!source.reaches(source.position + 4)) return false;
      this.hasMoreMetadata = source.integer(source.position, 1, true) < 0x80;
      source.position += 4 + source.integer(source.position + 1, 3, true);
    }
    return source.reaches(source.position);
  }

  plausibleFrames(): i64 {
    const format = this.format;
    return format.frames * format.channels <= this.source.size * PLAUSIBLE_SAMPLES_PER_BYTE ? format.frames : -1;
  }

  read(channels: Channel[], start: i32, frames: i32): i32 {
    const decoder = this.decoder!;
    let done = 0;
    while ((this.pending > 0 || this.decodeNext(decoder)) && done < frames) {
      const claimed = this.format.frames;
      const count = <i32>min(<i64>min(this.pending, frames - done), claimed < 0 ? frames : claimed - this.framesRead);
      for (let c = 0; c < channels.length; c++) {
        decoder.copy(c, decoder.frames - this.pending, count, channels[c].data + ((start + done) << 2));
      }
      done += count;
      this.framesRead += count;
      this.pending = this.framesRead == claimed ? 0 : this.pending - count;
    }
    return done;
  }

  private readStreamInfo(): bool {
    const source = this.source;
    const at = source.position + 4;
    if (!source.reaches(at + 4 + STREAM_INFO_BYTES)) return false;
    if ((source.integer(at, 4, true) & 0x7fffffff) != STREAM_INFO_BYTES) {
      return source.fail("the FLAC stream does not begin with its stream information");
    }
    // 20 bits of rate, 3 of channels, 5 of depth and 36 of length.
    const fields = source.integer(at + 14, 8, true);
    if (!source.acceptShape(this.format, ((fields >> 41) & 7) + 1, fields >>> 44)) return false;
    this.format.bits = <i32>((fields >> 36) & 31) + 1;
    const frames = fields & 0xfffffffff;
    this.format.frames = frames == 0 ? -1 : frames;
    this.decoder = new FrameDecoder(this.format);
    source.position = at;
    return true;
  }

  private decodeNext(decoder: FrameDecoder): bool {
    const source = this.source;
    const at = source.position;
    const claimed = this.format.frames;
    if (this.isFinished || source.error != null) return false;
    const isAtEnd = (source.isLast && at == source.end) || source.matches(at, "TAG");
    if (this.framesRead == claimed || isAtEnd) return this.finish(this.framesRead < claimed);
    if (!source.isLast && source.end - at < 3) return false;

    const result = decoder.decode(source.address(at), <i32>(source.end - at));
    if (result == FrameResult.Incomplete) return source.isLast ? this.finish(true) : false;
    if (result == FrameResult.Damaged) return source.fail(`the FLAC data is damaged after frame ${this.framesRead}`);
    if (result == FrameResult.Mismatched) {
      return source.fail(`the rate, depth or channel count changes at frame ${this.framesRead}`);
    }
    source.position += decoder.bytes;
    this.pending = decoder.frames;
    return true;
  }

  private finish(isTruncated: bool): bool {
    if (isTruncated) this.source.warnOfTruncation(this.framesRead, this.format.frames);
    this.isFinished = true;
    return false;
  }
}
