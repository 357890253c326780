import { preset, type Template } from "./common.js";

const PLUGIN = `import {
  Adsr,
  AudioBlock,
  BusLayout,
  Channel,
  EnumParam,
  FloatParam,
  GainParam,
  MidiKind,
  MidiMessage,
  noteToHz,
  Oscillator,
  ParamScale,
  Plugin,
  Setup,
  Voice,
  VoiceAllocator,
} from "plugwright/assembly";

const VOICES = 8;
const DECAY_MS: f32 = 300;
const SUSTAIN: f32 = 0.7;

class SynthVoice extends Voice {
  oscillator: Oscillator;
  envelope: Adsr;

  constructor(sampleRate: f32) {
    super();
    this.oscillator = new Oscillator(sampleRate);
    this.envelope = new Adsr(sampleRate);
  }

  isSounding(): bool {
    return this.envelope.isActive;
  }

  start(note: i32, velocity: i32): void {
    if (!this.isSounding()) this.oscillator.reset();
    this.slide(note);
    this.envelope.start(<f32>velocity / 127);
  }

  slide(note: i32): void {
    this.oscillator.frequency = noteToHz(<f32>note);
  }

  release(): void {
    this.envelope.release();
  }

  stop(): void {
    this.envelope.stop();
  }
}

function time(id: string, name: string, initial: f32): FloatParam {
  return new FloatParam({ id, name, unit: "ms", min: 1, max: 5000, initial, scale: ParamScale.Logarithmic });
}

/** An oscillator and an envelope for each note. */
export default class Synth extends Plugin {
  /** The labels are in the order of \`Waveform\`. */
  wave: EnumParam = new EnumParam({ id: "wave", name: "Wave", labels: ["Sine", "Triangle", "Saw"], initial: 1 });
  attack: FloatParam = time("attack", "Attack", 5);
  release: FloatParam = time("release", "Release", 250);
  volume: GainParam = new GainParam({ id: "volume", name: "Volume", min: -60, max: 0, initial: -12 });

  private allocator!: VoiceAllocator<SynthVoice>;
  private samples: Channel = new Channel();
  private levels: Channel = new Channel();

  busLayouts(): BusLayout[] {
    return [BusLayout.instrument()];
  }

  /** Allocate here. The methods below run on the audio thread, and may not. */
  prepare(setup: Setup): void {
    const voices: SynthVoice[] = [];
    for (let v = 0; v < VOICES; v++) voices.push(new SynthVoice(setup.sampleRate));
    this.allocator = new VoiceAllocator<SynthVoice>(voices);
    this.samples = new Channel(setup.maxFrames);
    this.levels = new Channel(setup.maxFrames);
  }

  reset(): void {
    this.allocator.reset();
    for (let v = 0; v < VOICES; v++) this.allocator.voices[v].envelope.reset();
  }

  processMidi(message: MidiMessage): void {
    this.followParameters();
    if (message.kind == MidiKind.NoteOn) this.allocator.noteOn(message.note, message.velocity);
    else if (message.kind == MidiKind.NoteOff) this.allocator.noteOff(message.note);
    else if (message.kind == MidiKind.Controller) this.allocator.controller(message.controller, message.value);
  }

  processAudio(block: AudioBlock): void {
    this.followParameters();
    const mix = block.output(0);
    for (let v = 0; v < VOICES; v++) {
      const voice = this.allocator.voices[v];
      if (!voice.isSounding()) continue;
      voice.oscillator.render(this.samples.resize(block.frames));
      voice.envelope.render(this.levels.resize(block.frames));
      mix.addProduct(this.samples, this.levels);
    }
    mix.multiply(this.volume.factors);
    block.output(1).copyFrom(mix);
  }

  tailSizeInSeconds(): f32 {
    return this.release.value / 1000;
  }

  private followParameters(): void {
    for (let v = 0; v < VOICES; v++) {
      const voice = this.allocator.voices[v];
      voice.oscillator.waveform = this.wave.value;
      voice.envelope.set(this.attack.value, DECAY_MS, SUSTAIN, this.release.value);
    }
  }
}
`;

const TEST = `import { loadPlugin, render, type PluginSettings } from "plugwright";
import { expect, test } from "vitest";

const plugin = await loadPlugin(new URL("..", import.meta.url));
const sampleRate = 48000;

/** Holds a key for one second, and renders two. */
async function play(note: number, settings: PluginSettings = {}): Promise<Float32Array> {
  const midi = [
    { time: 0, data: [0x90, note, 100] },
    { time: 1, data: [0x80, note, 0] },
  ];
  return (await render(plugin, { midi, sampleRate, duration: 2, ...settings })).output[0];
}

function peakOf(samples: Float32Array): number {
  return samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
}

test("plays A4 at 440 Hz", async () => {
  const held = (await play(69)).subarray(0, sampleRate);
  const cycles = held.filter((sample, i) => sample > 0 && held[i - 1] <= 0).length;
  expect(Math.abs(cycles - 440)).toBeLessThanOrEqual(1);
});

test("falls silent after its release", async () => {
  const samples = await play(60, { parameters: { release: "100 ms" } });
  expect(peakOf(samples)).toBeGreaterThan(0.1);
  expect(peakOf(samples.subarray(1.2 * sampleRate))).toBe(0);
});

test("has a preset that lingers", async () => {
  const samples = await play(60, { preset: "Slow Strings" });
  expect(peakOf(samples.subarray(1.2 * sampleRate))).toBeGreaterThan(0.01);
});
`;

export const synth: Template = {
  category: "instrument",
  files: {
    "plugin.ts": PLUGIN,
    "presets/slow-strings.json": preset("Slow Strings", { wave: "Saw", attack: "600 ms", release: "2 s" }),
    "tests/plugin.test.ts": TEST,
  },
};
