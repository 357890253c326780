import {
  AudioBlock,
  BusLayout,
  Channel,
  EnumParam,
  FloatParam,
  GainParam,
  IntParam,
  Lfo,
  MidiKind,
  MidiMessage,
  OutputParam,
  ParamScale,
  Plugin,
  Ramp,
  Setup,
  VoiceAllocator,
  VoiceFilters,
  VoiceMode,
} from "plugwright/assembly";
import { Patch, percent } from "./patch";
import { SynthVoice, Workspace } from "./voice";

const VOICES = 16;
const MOD_WHEEL = 1;
const RESET_CONTROLLERS = 121;

/** A subtractive synthesiser. It listens on every MIDI channel. */
export default class Synth extends Plugin {
  patch: Patch = new Patch();
  /** The labels are in the order of `VoiceMode`. Glide works in the last two. */
  mode: EnumParam = new EnumParam({ id: "mode", name: "Mode", labels: ["Poly", "Mono", "Legato"] });
  bendRange: IntParam = new IntParam({ id: "bend_range", name: "Bend Range", unit: "st", min: 0, max: 24, initial: 2 });
  /** The modulation wheel adds up to 50 cents. */
  vibrato: FloatParam = new FloatParam({
    id: "vibrato",
    name: "Vibrato",
    unit: "ct",
    min: 0,
    max: 100,
    initial: 0,
    decimals: 0,
    smoothingMs: 20,
  });
  vibratoRate: FloatParam = new FloatParam({
    id: "vibrato_rate",
    name: "Vibrato Rate",
    unit: "Hz",
    min: 0.2,
    max: 12,
    initial: 5.5,
    scale: ParamScale.Logarithmic,
  });
  spread: FloatParam = percent("spread", "Stereo Spread", 30);
  volume: GainParam = new GainParam({ id: "volume", name: "Volume", min: -60, max: 12, initial: 0, silentAtMin: true });
  sounding: OutputParam = new OutputParam({ id: "voices", name: "Voices", min: 0, max: <f32>VOICES });

  private allocator!: VoiceAllocator<SynthVoice>;
  private filters!: VoiceFilters;
  private work!: Workspace;
  private center!: Channel;
  private lfo!: Lfo;
  private bend: Ramp = new Ramp();
  private wheel: Ramp = new Ramp();
  /** How long a controller takes to reach a new value. */
  private smoothingFrames: i32 = 0;

  busLayouts(): BusLayout[] {
    return [BusLayout.instrument()];
  }

  prepare(setup: Setup): void {
    this.filters = new VoiceFilters(setup.sampleRate, VOICES, setup.maxFrames);
    const voices: SynthVoice[] = [];
    for (let v = 0; v < VOICES; v++) voices.push(new SynthVoice(this.patch, this.filters, v, setup.sampleRate));
    this.allocator = new VoiceAllocator<SynthVoice>(voices);
    this.work = new Workspace(setup.maxFrames);
    this.center = new Channel(setup.maxFrames);
    this.lfo = new Lfo(setup.sampleRate);
    this.smoothingFrames = <i32>(0.005 * setup.sampleRate);
  }

  reset(): void {
    this.allocator.reset();
    for (let v = 0; v < VOICES; v++) this.allocator.voices[v].reset();
    this.filters.reset();
    this.lfo.reset();
    this.bend.jumpTo(0);
    this.wheel.jumpTo(0);
  }

  processMidi(message: MidiMessage): void {
    this.followMode();
    const kind = message.kind;
    if (kind == MidiKind.NoteOn) this.allocator.noteOn(message.note, message.velocity);
    else if (kind == MidiKind.NoteOff) this.allocator.noteOff(message.note);
    else if (kind == MidiKind.PitchBend) this.bend.glideTo(message.bend, this.smoothingFrames);
    else if (kind == MidiKind.Controller) this.control(message.controller, message.value);
  }

  processAudio(block: AudioBlock): void {
    this.followMode();
    this.modulate(block.frames);
    const patch = this.patch;
    const voices = this.allocator.voices;
    if (patch.changed) for (let v = 0; v < VOICES; v++) voices[v].configure();
    if (patch.filterType.changed || patch.resonance.changed) this.filters.design(patch.filterType.value, patch.q);

    let sounding: u32 = 0;
    for (let v = 0; v < VOICES; v++) {
      if (!voices[v].isSounding()) continue;
      voices[v].feedFilter(this.work);
      sounding |= 1 << v;
    }
    this.filters.process(block.frames, sounding);

    // The first voice is in the centre, and the others go left and right in turn.
    this.center.resize(block.frames).clear();
    for (let v = 0; v < VOICES; v++) {
      if (!(sounding & (1 << v))) continue;
      voices[v].amplify(this.work, v == 0 ? this.center : block.output(v & 1));
      if (!voices[v].isSounding()) sounding ^= 1 << v;
    }
    this.sounding.value = <f32>popcnt(sounding);
    this.mixDown(block.output(0), block.output(1));
  }

  tailSizeInSeconds(): f32 {
    return this.patch.ampEnvelope.release.value / 1000;
  }

  private followMode(): void {
    this.allocator.mode = this.mode.value;
    this.allocator.voices[0].glides = this.mode.value != VoiceMode.Poly;
  }

  private control(controller: i32, value: i32): void {
    this.allocator.controller(controller, value);
    if (controller == MOD_WHEEL) this.wheel.glideTo(<f32>value / 127, this.smoothingFrames);
    if (controller != RESET_CONTROLLERS) return;
    this.wheel.glideTo(0, this.smoothingFrames);
    this.bend.glideTo(0, this.smoothingFrames);
  }

  /** Works out the signals that all voices share. */
  private modulate(frames: i32): void {
    const octaves = this.work.pitchRatios.resize(frames);
    const depths = this.work.second.resize(frames);
    const control = this.work.control.resize(frames);
    this.bend.render(octaves);
    octaves.scale(<f32>this.bendRange.value / 12);
    this.wheel.render(control);
    depths.setScaled(control, 50.0 / 1200);
    depths.addScaled(this.vibrato.values, 1.0 / 1200);
    this.lfo.frequency = this.vibratoRate.value;
    this.lfo.render(control);
    octaves.addProduct(control, depths);
    this.work.pitchRatios.setExp2(octaves);
    this.work.cutoffOctaves.setLog2(this.patch.cutoff.values);
    this.work.balances.setScaled(this.patch.balance.values, 0.01);
  }

  /** left, right = (middle ± side·spread)·volume */
  private mixDown(left: Channel, right: Channel): void {
    const middle = this.center;
    const side = this.work.control;
    middle.add(left);
    middle.add(right);
    side.setDifference(left, right);
    side.multiply(this.spread.values);
    side.scale(0.01);
    left.setSum(middle, side);
    right.setDifference(middle, side);
    left.multiply(this.volume.factors);
    right.multiply(this.volume.factors);
  }
}
