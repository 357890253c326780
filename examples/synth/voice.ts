import { Adsr, Channel, noteToHz, Oscillator, Ramp, Voice, VoiceFilters } from "plugwright/assembly";
import { Patch } from "./patch";

/** Leaves room for a chord. */
const PEAK: f32 = 0.2;

/** The signals that all voices read, and the room that they work in. */
export class Workspace {
  /** Pitch bend and vibrato, as a ratio of frequencies. */
  pitchRatios: Channel;
  /** log₂ of the cutoff in Hz. */
  cutoffOctaves: Channel;
  /** The second oscillator's share, from 0 to 1. */
  balances: Channel;
  second: Channel;
  control: Channel;

  constructor(maxFrames: i32) {
    this.pitchRatios = new Channel(maxFrames);
    this.cutoffOctaves = new Channel(maxFrames);
    this.balances = new Channel(maxFrames);
    this.second = new Channel(maxFrames);
    this.control = new Channel(maxFrames);
  }
}

/** Two oscillators, through a filter and an amplifier that each have an envelope. */
export class SynthVoice extends Voice {
  /** Whether a note that starts while this voice sounds glides from the last. */
  glides: bool = false;
  private oscillator1: Oscillator;
  private oscillator2: Oscillator;
  private filterEnvelope: Adsr;
  private ampEnvelope: Adsr;
  private pitch: f32 = 60;
  /** How far a glide is from `pitch`, in octaves. */
  private offset: Ramp = new Ramp();

  constructor(
    private patch: Patch,
    private filters: VoiceFilters,
    private index: i32,
    private sampleRate: f32,
  ) {
    super();
    this.oscillator1 = new Oscillator(sampleRate);
    this.oscillator2 = new Oscillator(sampleRate);
    this.filterEnvelope = new Adsr(sampleRate);
    this.ampEnvelope = new Adsr(sampleRate);
  }

  isSounding(): bool {
    return this.ampEnvelope.isActive;
  }

  start(note: i32, velocity: i32): void {
    if (!this.isSounding()) this.reset();
    this.moveTo(note, this.glides && this.isSounding());
    const force = <f32>velocity / 127;
    const sensitivity = this.patch.velocity.value / 100;
    this.ampEnvelope.start(PEAK * (1 + sensitivity * (force * force - 1)));
    this.filterEnvelope.start(1 + sensitivity * (force - 1));
  }

  slide(note: i32): void {
    this.moveTo(note, true);
  }

  release(): void {
    this.ampEnvelope.release();
    this.filterEnvelope.release();
  }

  stop(): void {
    this.ampEnvelope.stop();
  }

  reset(): void {
    this.oscillator1.reset();
    this.oscillator2.reset();
    this.filters.resetVoice(this.index);
    this.filterEnvelope.reset();
    this.ampEnvelope.reset();
  }

  /** Follows the patch. */
  configure(): void {
    const patch = this.patch;
    const one = this.oscillator1;
    const two = this.oscillator2;
    one.waveform = patch.wave1.value;
    two.waveform = patch.wave2.value;
    one.pulseWidth = two.pulseWidth = patch.pulseWidth.value / 100;
    one.frequency = noteToHz(this.pitch);
    two.frequency = noteToHz(this.pitch + <f32>patch.interval.value + patch.detune.value / 100);
    patch.filterEnvelope.applyTo(this.filterEnvelope);
    patch.ampEnvelope.applyTo(this.ampEnvelope);
  }

  /** Gives its filter a block of sound and of cutoffs. */
  feedFilter(work: Workspace): void {
    let ratios = work.pitchRatios;
    if (this.offset.isMoving) {
      ratios = work.control;
      this.offset.render(ratios);
      ratios.setExp2(ratios);
      ratios.multiply(work.pitchRatios);
    }
    const samples = this.filters.samples(this.index);
    this.oscillator1.renderModulated(ratios, samples);
    this.oscillator2.renderModulated(ratios, work.second);
    samples.setMix(samples, work.second, work.balances);

    const octaves = this.filters.cutoffOctaves(this.index);
    octaves.setOffset(work.cutoffOctaves, (this.patch.keyTracking.value * (this.pitch - 60)) / 1200);
    this.filterEnvelope.render(work.control);
    octaves.addProduct(work.control, this.patch.sweep.values);
  }

  /** Adds the filtered block to a bus. */
  amplify(work: Workspace, bus: Channel): void {
    this.ampEnvelope.render(work.control);
    bus.addProduct(this.filters.samples(this.index), work.control);
  }

  private moveTo(note: i32, glides: bool): void {
    this.offset.jumpTo(glides ? this.offset.value + (this.pitch - <f32>note) / 12 : 0);
    this.offset.glideTo(0, <i32>((this.patch.glide.value * this.sampleRate) / 1000));
    this.pitch = <f32>note;
    this.configure();
  }
}
