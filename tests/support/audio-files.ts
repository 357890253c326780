import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { sdkRoot } from "../../host-bridge/build/sdk.js";

export const publicFiles = join(sdkRoot, "../shared/data/files");

/** The public files in `folder`, each as [name, expected answer]. None where the data is absent. */
export function publicCases(folder) {
  if (!existsSync(publicFiles)) return [];
  const answers = JSON.parse(readFileSync(join(publicFiles, "expected.json"), "utf8"));
  return Object.entries(answers).filter(([name]) => name.startsWith(`${folder}/`));
}

export function expectPublicAnswer({ channels, sampleRate }, expected) {
  expect([sampleRate, channels.length, channels[0].length]).toEqual([
    expected.sampleRate,
    expected.channels,
    expected.frames,
  ]);
  channels.forEach((samples, c) => {
    const peak = samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    const energy = samples.reduce((sum, x) => sum + x * x, 0);
    expect(peak).toBeCloseTo(expected.peak[c], 6);
    expect(Math.sqrt(energy / samples.length)).toBeCloseTo(expected.rms[c], 6);
  });
  for (const { frame, channel, value } of expected.firstNonSilent)
    expect(channels[channel][frame]).toBeCloseTo(value, 7);
}

/** Tones with some noise, different in each channel, on the grid of `bits`-bit samples. */
export function music(channels, frames, bits = 16) {
  const scale = 2 ** (bits - 1);
  let seed = 1;
  const noise = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  return Array.from({ length: channels }, (_, c) =>
    Float32Array.from({ length: frames }, (_, i) => {
      const sample = 0.5 * Math.sin(i * 0.03) + 0.2 * Math.sin(i * 0.11 * (c + 1)) + 0.01 * noise();
      return Math.round(sample * scale) / scale + 0;
    }),
  );
}

export function interleave(channels) {
  const count = channels.length;
  const samples = Float32Array.from(
    { length: count * channels[0].length },
    (_, i) => channels[i % count][(i / count) | 0],
  );
  return Buffer.from(samples.buffer);
}

/** Runs a program from bytes to bytes. */
export function pipe(program, args, input = undefined) {
  return execFileSync(program, args, { input, maxBuffer: 1 << 28, stdio: "pipe" });
}

/** Has sox write `channels` to `path`, without dither. */
export function soxWrite(path, channels, options = [], rate = 48000) {
  pipe(
    "sox",
    ["-D", "-t", "f32", "-r", `${rate}`, "-c", `${channels.length}`, "-", ...options, path],
    interleave(channels),
  );
  return readFileSync(path);
}

/** What sox reads from `path`, as interleaved f32. */
export function soxRead(path) {
  return pipe("sox", [path, "-t", "f32", "-"]);
}

/** A copy of `bytes` with the seeded `edits` ([place, byte] pairs) made, half of them in the header, and cut at `cut`. */
export function mutate(bytes, edits, cut) {
  const copy = Uint8Array.from(bytes);
  edits.forEach(([place, byte], i) => (copy[place % (i % 2 ? copy.length : Math.min(96, copy.length))] = byte));
  return cut === null ? copy : copy.subarray(0, cut % copy.length);
}
