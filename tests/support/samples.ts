import { expect } from "vitest";
import { firstDifference, noise } from "../assembly/dsp/measure.js";

/** Seeded noise at -6 dB, different in each channel. */
export const noiseChannels = (channels, frames) =>
  Array.from({ length: channels }, (_, c) => noise(frames, 0.5, c + 1));

export function expectSameBits(actual: readonly Float32Array[], expected: readonly Float32Array[]) {
  expect(actual.map(({ length }) => length)).toEqual(expected.map(({ length }) => length));
  const differences = actual.flatMap((samples, c) => {
    const at = firstDifference(samples, expected[c]);
    return at < 0 ? [] : [`channel ${c}, frame ${at}: ${samples[at]} instead of ${expected[c][at]}`];
  });
  expect(differences).toEqual([]);
}

/** Block sizes that add up to `frames`, taken from `pattern` in turn. */
export function cut(frames: number, pattern: number[]) {
  const sizes: number[] = [];
  for (let left = frames; left > 0; left -= sizes.at(-1)!)
    sizes.push(Math.min(left, pattern[sizes.length % pattern.length]));
  return sizes;
}
