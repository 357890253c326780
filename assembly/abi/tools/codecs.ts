// The streaming codecs, for host-bridge/render. An instance reads one file or writes one. Any call may grow the memory.
import { ByteQueue } from "../../codecs/byte-queue";
import { makeChannels } from "../../codecs/decode-audio";
import { FlacWriter } from "../../codecs/flac/writer";
import { Reader } from "../../codecs/reader";
import { recognise } from "../../codecs/recognise";
import { AudioFormat, Encoding, Source } from "../../codecs/source";
import { WavWriter } from "../../codecs/wav-writer";
import { Writer } from "../../codecs/writer";
import { Channel } from "../../dsp/channel";

const source = new Source();
const window = new ByteQueue();
let reader: Reader | null = null;
let writer: Writer | null = null;
let channels: Channel[] = [];

/** Makes the buffers that `read` fills and `write` empties. */
export function prepareChannels(count: i32, frames: i32): void {
  channels = makeChannels(count, frames);
}

export function channelAddress(index: i32): usize {
  return channels[index].data;
}

export function setFileSize(bytes: f64): void {
  source.size = <i64>bytes;
}

/** Drops what has been read, and returns the address to which the host may copy up to `bytes` more. */
export function reserveInput(bytes: i32): usize {
  const used = <i32>(min(source.position, source.end) - source.start);
  window.drop(used);
  const address = window.reserve(bytes);
  source.data = window.data;
  source.start += used;
  return address;
}

/** Says how many it did. */
export function addInput(bytes: i32): void {
  window.length += bytes;
  source.end += bytes;
}

export function endInput(): void {
  source.isLast = true;
}

/** Returns whether the header is complete. If not, and there is no `error`, it needs more input. */
export function readHeader(): bool {
  if (reader == null) reader = recognise(source);
  return reader != null && reader!.readHeader();
}

export function channelCount(): i32 {
  return reader!.format.channels;
}

export function sampleRate(): i32 {
  return reader!.format.sampleRate;
}

export function bitDepth(): i32 {
  return reader!.format.bits;
}

export function channelMask(): u32 {
  return reader!.format.channelMask;
}

/** The length as far as the header and the file's size tell, or -1. */
export function expectedFrames(): f64 {
  const plausible = reader!.plausibleFrames();
  return <f64>(plausible >= 0 ? plausible : reader!.format.frames);
}

/** Returns the frames decoded: 0 at the end, after an error, and when it needs more input. */
export function read(): i32 {
  return reader!.read(channels, 0, channels[0].capacity);
}

export function isFinished(): bool {
  return reader!.isFinished;
}

export function error(): string | null {
  return source.error;
}

export function warning(): string | null {
  return source.warning;
}

export function foreignFormat(): string | null {
  return source.foreignFormat;
}

/** Follows `prepareChannels`. `bits` is 16, 24, or 32 for float; `frames` is the expected length, or -1. */
export function startWriting(isFlac: bool, rate: i32, bits: i32, mask: u32, frames: f64, dithers: bool): void {
  const format = new AudioFormat();
  format.channels = channels.length;
  format.sampleRate = rate;
  format.bits = bits;
  format.width = bits >> 3;
  format.encoding = bits == 32 ? Encoding.Float : Encoding.Signed;
  format.channelMask = mask;
  format.frames = <i64>frames;
  if (isFlac) writer = new FlacWriter(format, dithers);
  else writer = new WavWriter(format, dithers);
}

// The next three return the size of the bytes that they leave at `outputAddress`.

export function writeHeader(): i32 {
  writer!.writeHeader();
  return takeOutput();
}

export function write(frames: i32): i32 {
  writer!.write(channels, frames);
  return takeOutput();
}

export function finishWriting(): i32 {
  writer!.finish();
  return takeOutput();
}

export function outputAddress(): usize {
  return writer!.output.data;
}

export function peak(): f32 {
  return writer!.pcm.peak;
}

function takeOutput(): i32 {
  const output = writer!.output;
  const bytes = output.length;
  output.length = 0;
  return bytes;
}
