import { Channel } from "../dsp/channel";
import { bytesOf, loadUpTo, splat, storeUpTo } from "../dsp/lanes";
import { recognise } from "./recognise";
import { Reader } from "./reader";
import { Encoding, Source } from "./source";

/** The most samples, over all channels, that `decodeAudio` holds: 512 MiB, or 23 minutes of stereo at 48 kHz. */
const MAX_SAMPLES: i64 = 1 << 27;
const COUNTING_FRAMES: i32 = 4096;

/** The samples of an audio file, or the reason why there are none. */
export class DecodedAudio {
  /** One for each of the file's channels, `frames` long, with full scale at ±1. Empty after an error. */
  channels: Channel[] = [];
  /** In Hz. */
  sampleRate: f32 = 0;
  frames: i32 = 0;
  /** Why the file could not be read, or null. */
  error: string | null = null;
  /** Set where the file is cut short, and `channels` hold what was there; or where samples were no numbers. */
  warning: string | null = null;
}

/**
 * Decodes a whole WAV, AIFF or FLAC file, recognised by its content. Bad data gives an `error` and never traps.
 * Allocates, so it is not for the audio thread.
 */
export function decodeAudio(bytes: Uint8Array): DecodedAudio {
  const audio = new DecodedAudio();
  const source = wholeFile(bytes);
  const reader = open(source);
  if (reader) {
    const count = reader.format.channels;
    let frames = reader.plausibleFrames();
    if (frames < 0) frames = countFrames(open(wholeFile(bytes))!);
    if (frames * count > MAX_SAMPLES) source.fail(`the file has more than ${MAX_SAMPLES} samples`);
    else readAll(reader, makeChannels(count, <i32>frames), <i32>frames, audio);
  }
  if (source.error != null) {
    const failure = new DecodedAudio();
    failure.error = source.error;
    return failure;
  }
  audio.warning = source.warning;
  if (reader!.format.encoding == Encoding.Float && zeroNonFinite(audio.channels)) {
    audio.warning = "samples that were NaN or infinite were set to 0";
  }
  return audio;
}

export function makeChannels(count: i32, frames: i32): Channel[] {
  const channels: Channel[] = [];
  for (let c = 0; c < count; c++) channels.push(new Channel(frames));
  return channels;
}

function wholeFile(bytes: Uint8Array): Source {
  const source = new Source();
  source.data = bytes.dataStart;
  source.end = source.size = bytes.length;
  source.isLast = true;
  return source;
}

function open(source: Source): Reader | null {
  const reader = recognise(source);
  return reader && reader.readHeader() ? reader : null;
}

/** Finds the length by decoding, and stops soon after the limit. */
function countFrames(reader: Reader): i64 {
  const scratch = makeChannels(reader.format.channels, COUNTING_FRAMES);
  while (reader.framesRead * scratch.length <= MAX_SAMPLES) {
    if (reader.read(scratch, 0, COUNTING_FRAMES) == 0) break;
  }
  return reader.framesRead;
}

function readAll(reader: Reader, channels: Channel[], capacity: i32, audio: DecodedAudio): void {
  // The last call has no room, and lets the reader see how the file ends.
  for (let count = 1; count > 0; audio.frames += count) {
    count = reader.read(channels, audio.frames, capacity - audio.frames);
  }
  for (let c = 0; c < channels.length; c++) channels[c].resize(audio.frames);
  audio.channels = channels;
  audio.sampleRate = <f32>reader.format.sampleRate;
}

/** One such sample would silence all that a convolver gives. Says whether there were any. */
function zeroNonFinite(channels: Channel[]): bool {
  let found = false;
  for (let c = 0; c < channels.length; c++) {
    const samples = channels[c];
    for (let at = samples.data, end = at + bytesOf(samples.length); at < end; at += 16) {
      const lanes = loadUpTo(at, end - at);
      const isFine = f32x4.lt(f32x4.abs(lanes), splat(Infinity));
      if (i32x4.all_true(isFine)) continue;
      storeUpTo(at, end - at, v128.and(lanes, isFine));
      found = true;
    }
  }
  return found;
}
