/** The most channels that a file may have. */
export const MAX_CHANNELS: i32 = 64;
/** The highest sample rate that a file may have, in Hz. */
export const MAX_SAMPLE_RATE: i32 = 768000;

export const enum Encoding {
  Signed,
  Unsigned,
  Float,
  ALaw,
  MuLaw,
}

/** What a header says of the samples. */
export class AudioFormat {
  channels: i32 = 0;
  sampleRate: i32 = 0;
  /** The precision of a sample. */
  bits: i32 = 0;
  /** The bytes that an uncompressed sample takes. */
  width: i32 = 0;
  encoding: Encoding = Encoding.Signed;
  isBigEndian: bool = false;
  /** WAV's speaker positions, or 0. */
  channelMask: u32 = 0;
  /** The length that the header claims, or -1 where it leaves that open. Never size anything by it. */
  frames: i64 = -1;
}

/**
 * A window on a file, addressed by file offsets, and what reading it has found wrong. A reader that runs out of window
 * returns without a problem and is called again once the window has moved on.
 */
export class Source {
  /** The address of the window. */
  data: usize = 0;
  /** The offsets of the window's first byte and of the byte after its last. */
  start: i64 = 0;
  end: i64 = 0;
  /** Whether the file ends with the window. */
  isLast: bool = false;
  /** The file's size, or -1 for a stream. */
  size: i64 = -1;
  /** Nothing before this offset will be read again. It may lie past the window. */
  position: i64 = 0;

  error: string | null = null;
  warning: string | null = null;
  /** The name of a format that was recognised but is not read here; empty for one that was not recognised. */
  foreignFormat: string | null = null;


  @inline
  address(offset: i64): usize {
    return this.data + <usize>(offset - this.start);
  }

  /** Whether the window reaches `end`. If the file does not, that is an error. */
  reaches(end: i64): bool {
    if (end <= this.end) return true;
    return this.isLast ? this.fail("the file ends before its audio begins") : false;
  }

  /** The unsigned integer of `width` bytes, up to 8, at `offset`. */
  integer(offset: i64, width: i32, isBigEndian: bool): i64 {
    let value: i64 = 0;
    for (let i = 0; i < width; i++) {
      value = (value << 8) | load<u8>(this.address(offset + (isBigEndian ? i : width - 1 - i)));
    }
    return value;
  }

  /** Whether the window holds the Latin-1 `text` at `offset`. */
  matches(offset: i64, text: string): bool {
    if (offset + text.length > this.end) return false;
    for (let i = 0; i < text.length; i++) {
      if (<i32>load<u8>(this.address(offset + i)) != text.charCodeAt(i)) return false;
    }
    return true;
  }

  /** Records the first error, and returns false. */
  fail(error: string): bool {
    if (this.error == null) this.error = error;
    return false;
  }

  failAsForeign(name: string): bool {
    this.foreignFormat = name;
    return this.fail(
      name == "" ? "this is not a WAV, AIFF or FLAC file" : `this is ${name} audio; convert it to WAV or FLAC`,
    );
  }

  /** Takes a header's channel count and rate into `format`, if they are within the limits. */
  acceptShape(format: AudioFormat, channels: i64, sampleRate: i64): bool {
    if (channels < 1 || channels > MAX_CHANNELS) {
      return this.fail(`the header gives ${channels} channels; from 1 to ${MAX_CHANNELS} are supported`);
    }
    if (sampleRate < 1 || sampleRate > MAX_SAMPLE_RATE) {
      return this.fail(`the header gives a sample rate of ${sampleRate} Hz; up to ${MAX_SAMPLE_RATE} Hz is supported`);
    }
    format.channels = <i32>channels;
    format.sampleRate = <i32>sampleRate;
    return true;
  }

  warnOfTruncation(framesRead: i64, framesClaimed: i64): void {
    const total = framesClaimed < 0 ? "" : ` of ${framesClaimed}`;
    this.warning = `the file is cut short: it ends after ${framesRead}${total} frames`;
  }
}
