// Remakes the pictures in docs/images: `npx tsx scripts/screenshots.ts [example…]`.
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { encode } from "fast-png";
import { openPlugin } from "../host-bridge/build/load.js";
import { sdkRoot } from "../host-bridge/build/sdk.js";
import { takeScreenshot } from "../host-bridge/render/screenshot.js";

const SAMPLE_RATE = 48000;
const SCALE = 1.5;

/** The settings that each example is shown with, on top of a factory preset. */
const SCENES: Record<string, { preset: string; parameters?: Record<string, number> }> = {
  distortion: { preset: "Crunch" },
  eq: {
    preset: "Vocal Presence",
    parameters: { high_pass_frequency: 42, low_shelf_gain: 5, band1_gain: -6, band2_gain: 3, band3_gain: 7 },
  },
  compressor: { preset: "Vocal Leveller" },
  synth: { preset: "Warm Pad" },
  tremolo: { preset: "Default", parameters: { shape: 30, stereo: 90, length: 2 } },
};

/** A second and a half of a plucked A minor chord, struck twice. */
function chord(): Float32Array<ArrayBuffer> {
  const samples = new Float32Array(1.5 * SAMPLE_RATE);
  for (const hertz of [55, 110, 164.8, 261.6, 329.6, 493.9]) {
    for (let partial = 1; partial * hertz < 22000; partial++) {
      const step = (2 * Math.PI * partial * hertz) / SAMPLE_RATE;
      const amplitude = 0.1 / partial ** 1.15;
      for (let i = 0; i < samples.length; i++) samples[i] += amplitude * Math.sin(step * i + partial * partial);
    }
  }
  return samples.map((sample, i) => sample * Math.exp(-1.5 * ((i / SAMPLE_RATE) % 1.2)));
}

const folder = join(sdkRoot, "docs/images");
const input = { channels: [chord()], sampleRate: SAMPLE_RATE };
await mkdir(folder, { recursive: true });
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENES)) {
  const plugin = await openPlugin(join(sdkRoot, "examples", name), { editor: true });
  const preset = plugin.info.presets.find((candidate) => candidate.name === SCENES[name].preset)!;
  const state = { parameters: { ...preset.parameters, ...SCENES[name].parameters }, properties: {} };
  const { width, height, data } = takeScreenshot(plugin, { scale: SCALE, input, state });
  const colors = data.filter((_, index) => index % 4 !== 3);
  await writeFile(
    join(folder, `${name}.png`),
    encode({ width, height, data: colors, channels: 3 }, { zlib: { level: 9 } }),
  );
}
