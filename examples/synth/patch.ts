import { Adsr, EnumParam, FloatParam, IntParam, ParamScale } from "plugwright/assembly";

function time(id: string, name: string, initial: f32): FloatParam {
  return new FloatParam({ id, name, unit: "ms", min: 1, max: 10000, initial, scale: ParamScale.Logarithmic });
}

export function percent(id: string, name: string, initial: f32): FloatParam {
  return new FloatParam({ id, name, unit: "%", min: 0, max: 100, initial, decimals: 0, smoothingMs: 20 });
}

/** The labels are in the order of `Waveform`. */
function wave(id: string, name: string): EnumParam {
  return new EnumParam({ id, name, labels: ["Sine", "Triangle", "Saw", "Pulse"], initial: 2 });
}

export class EnvelopeParams {
  attack: FloatParam;
  decay: FloatParam;
  sustain: FloatParam;
  release: FloatParam;

  constructor(id: string, name: string, decayMs: f32, sustain: f32) {
    this.attack = time(id + "_attack", name + " Attack", 4);
    this.decay = time(id + "_decay", name + " Decay", decayMs);
    this.sustain = percent(id + "_sustain", name + " Sustain", sustain);
    this.release = time(id + "_release", name + " Release", 400);
  }

  get changed(): bool {
    return this.attack.changed || this.decay.changed || this.sustain.changed || this.release.changed;
  }

  /** Sets an envelope to these. An editor can render one to draw it. */
  applyTo(envelope: Adsr): void {
    envelope.set(this.attack.value, this.decay.value, this.sustain.value / 100, this.release.value);
  }
}

/** The parameters that shape a voice. */
export class Patch {
  wave1: EnumParam = wave("osc1_wave", "Osc 1 Wave");
  wave2: EnumParam = wave("osc2_wave", "Osc 2 Wave");
  interval: IntParam = new IntParam({
    id: "osc2_interval",
    name: "Osc 2 Interval",
    unit: "st",
    min: -24,
    max: 24,
    initial: 0,
  });
  detune: FloatParam = new FloatParam({
    id: "osc2_detune",
    name: "Osc 2 Detune",
    unit: "ct",
    min: -50,
    max: 50,
    initial: 7,
    decimals: 1,
    smoothingMs: 20,
  });
  balance: FloatParam = percent("osc_mix", "Osc Mix", 40);
  pulseWidth: FloatParam = new FloatParam({
    id: "pulse_width",
    name: "Pulse Width",
    unit: "%",
    min: 5,
    max: 95,
    initial: 50,
    decimals: 0,
    smoothingMs: 20,
  });

  /** The labels are in the order of `FilterType`. */
  filterType: EnumParam = new EnumParam({
    id: "filter_type",
    name: "Filter Type",
    labels: ["Low-Pass", "High-Pass", "Band-Pass"],
  });
  cutoff: FloatParam = new FloatParam({
    id: "cutoff",
    name: "Cutoff",
    unit: "Hz",
    min: 20,
    max: 20000,
    initial: 900,
    scale: ParamScale.Logarithmic,
    smoothingMs: 20,
  });
  resonance: FloatParam = percent("resonance", "Resonance", 20);
  sweep: FloatParam = new FloatParam({
    id: "filter_sweep",
    name: "Filter Envelope",
    unit: "oct",
    min: -6,
    max: 6,
    initial: 2.5,
    decimals: 1,
    smoothingMs: 20,
  });
  keyTracking: FloatParam = percent("key_tracking", "Key Tracking", 50);

  filterEnvelope: EnvelopeParams = new EnvelopeParams("filter", "Filter", 1200, 25);
  ampEnvelope: EnvelopeParams = new EnvelopeParams("amp", "Amp", 1500, 70);

  velocity: FloatParam = percent("velocity", "Velocity", 60);
  glide: FloatParam = new FloatParam({
    id: "glide",
    name: "Glide",
    unit: "ms",
    min: 0,
    max: 2000,
    initial: 0,
    scale: ParamScale.Skewed,
    center: 150,
  });

  /** Whether the oscillators or the envelopes need setting again. */
  get changed(): bool {
    const waves = this.wave1.changed || this.wave2.changed || this.pulseWidth.changed;
    const tuning = this.interval.changed || this.detune.changed;
    return waves || tuning || this.filterEnvelope.changed || this.ampEnvelope.changed;
  }

  /** The filter's Q, from 0.707 to 16. */
  get q(): f32 {
    return Mathf.pow(2, 0.045 * this.resonance.value - 0.5);
  }
}
