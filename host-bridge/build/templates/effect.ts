import { preset, type Template } from "./common.js";

const PLUGIN = `import { AudioBlock, Biquad, FilterType, FloatParam, GainParam, ParamScale, Plugin, Setup } from "plugwright/assembly";

/** A low-pass filter. */
export default class Effect extends Plugin {
  cutoff: FloatParam = new FloatParam({
    id: "cutoff",
    name: "Cutoff",
    unit: "Hz",
    min: 20,
    max: 20000,
    initial: 2000,
    scale: ParamScale.Logarithmic,
    smoothingMs: 20,
  });
  level: GainParam = new GainParam({ id: "level", name: "Level", min: -60, max: 12, initial: 0 });

  private filters: Biquad[] = [];

  /** Allocate here. The methods below run on the audio thread, and may not. */
  prepare(setup: Setup): void {
    for (let c = 0; c < setup.outputChannels; c++) this.filters.push(new Biquad(setup.sampleRate));
  }

  reset(): void {
    for (let c = 0; c < this.filters.length; c++) this.filters[c].reset();
  }

  processAudio(block: AudioBlock): void {
    for (let c = 0; c < block.channels; c++) {
      const filter = this.filters[c];
      if (this.cutoff.changed) filter.design(FilterType.LowPass, this.cutoff.value);
      filter.process(block.input(c), block.output(c));
      block.output(c).multiply(this.level.factors);
    }
  }

  tailSizeInSeconds(): f32 {
    return this.filters[0].ringSeconds;
  }
}
`;

const TEST = `import { loadPlugin, render, type PluginSettings } from "plugwright";
import { expect, test } from "vitest";

const plugin = await loadPlugin(new URL("..", import.meta.url));
const sampleRate = 48000;

/** The level in dB at which a full-scale sine comes out, once the filter has settled. */
async function levelAt(hz: number, settings: PluginSettings = {}): Promise<number> {
  const sine = Float32Array.from({ length: sampleRate }, (_, i) => Math.sin((2 * Math.PI * hz * i) / sampleRate));
  const { output } = await render(plugin, { input: [sine], sampleRate, ...settings });
  const settled = output[0].subarray(sampleRate / 2);
  return 10 * Math.log10((2 * settled.reduce((sum, sample) => sum + sample * sample, 0)) / settled.length);
}

test("passes low tones and removes high ones", async () => {
  expect(await levelAt(100)).toBeCloseTo(0, 1);
  expect(await levelAt(16000)).toBeLessThan(-35);
});

test("is 3 dB down at the cutoff", async () => {
  expect(await levelAt(500, { parameters: { cutoff: "500 Hz" } })).toBeCloseTo(-3, 1);
});

test("has a preset that muffles", async () => {
  expect(await levelAt(2000, { preset: "Next Door" })).toBeLessThan(-25);
});
`;

export const effect: Template = {
  category: "filter",
  files: {
    "plugin.ts": PLUGIN,
    "presets/next-door.json": preset("Next Door", { cutoff: "300 Hz", level: "3 dB" }),
    "tests/plugin.test.ts": TEST,
  },
};
