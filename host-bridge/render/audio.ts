import { PlugwrightError } from "../runtime/errors.js";
import { MAX_CHANNELS } from "../runtime/info.js";

/** Planar audio: one array a channel, all of one length, with full scale at ±1. */
export type Channels = Float32Array[];

export const MAX_SAMPLE_RATE = 768_000;

/** The samples that are moved at a time: each move has a fixed cost, and more would leave the processor's cache. */
export const CHUNK_SAMPLES = 2 ** 17;

export function chunkFrames(channels: number): number {
  return Math.floor(CHUNK_SAMPLES / Math.max(channels, 2));
}

export function frameCount(channels: readonly Float32Array[]): number {
  return channels.length > 0 ? channels[0].length : 0;
}

export function silence(channels: number, frames: number): Channels {
  return Array.from({ length: channels }, () => new Float32Array(frames));
}

/** A view of some frames. */
export function section(channels: readonly Float32Array[], start: number, end?: number): Channels {
  return channels.map((samples) => samples.subarray(start, end));
}

export function copyOf(channels: readonly Float32Array[]): Channels {
  return channels.map((samples) => samples.slice());
}

export function joinChunks(chunks: readonly Channels[], channels: number): Channels {
  const joined = silence(
    channels,
    chunks.reduce((frames, chunk) => frames + frameCount(chunk), 0),
  );
  let start = 0;
  for (const chunk of chunks) {
    chunk.forEach((samples, c) => joined[c].set(samples, start));
    start += frameCount(chunk);
  }
  return joined;
}

/** Refuses what is not planar audio, or has another count of channels than `count`. */
export function checkChannels(channels: readonly Float32Array[], name: string, count?: number): void {
  const isPlanar =
    Array.isArray(channels) && channels.every((samples) => samples?.[Symbol.toStringTag] === "Float32Array");
  if (!isPlanar) throw new PlugwrightError(`${name} must be an array of Float32Array, one for each channel.`);
  if (channels.length > MAX_CHANNELS) {
    throw new PlugwrightError(`${name} has ${channels.length} channels; up to ${MAX_CHANNELS} are supported.`);
  }
  if (count !== undefined && channels.length !== count) {
    throw new PlugwrightError(`${name} changes from ${count} channels to ${channels.length}.`);
  }
  if (channels.some((samples) => samples.length !== channels[0].length)) {
    throw new PlugwrightError(`The channels of ${name} differ in length: ${channels.map((c) => c.length).join(", ")}.`);
  }
}

/** Refuses a number outside a range, and whatever is no number. */
export function checkRange(value: number, name: string, min: number, max: number, isWhole = false): number {
  if (typeof value === "number" && value >= min && value <= max && (!isWhole || Number.isInteger(value))) return value;
  const range = max === Infinity ? `${min} or more` : `from ${min} to ${max}`;
  const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
  throw new PlugwrightError(`${name} must be a ${isWhole ? "whole " : ""}number, ${range}, not ${shown}.`);
}
