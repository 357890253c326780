import {
  AudioBlock,
  AudioFileProperty,
  BoolParam,
  BusLayout,
  FloatParam,
  GainParam,
  IntParam,
  MidiKind,
  MidiMessage,
  ParamScale,
  Plugin,
  Setup,
  VoiceAllocator,
} from "plugwright/assembly";
import { Sound, synthesizeTine } from "./sound";
import { SamplerVoice } from "./voice";

const VOICES = 16;
const RESET_CONTROLLERS = 121;
const ALL_NOTES_OFF = 123;

function time(id: string, name: string, initial: f32): FloatParam {
  return new FloatParam({ id, name, unit: "ms", max: 10000, initial, scale: ParamScale.Skewed, center: 400 });
}

export default class Sampler extends Plugin {
  sample: AudioFileProperty = new AudioFileProperty({ id: "sample", name: "Sample" });
  /** The key that plays the file at its own pitch. */
  root: IntParam = new IntParam({ id: "root", name: "Root key", max: 127, initial: 60 });
  tune: FloatParam = new FloatParam({ id: "tune", name: "Tune", unit: "ct", min: -100, max: 100, smoothingMs: 20 });
  bendRange: IntParam = new IntParam({ id: "bend_range", name: "Bend range", unit: "st", max: 24, initial: 2 });
  start: FloatParam = new FloatParam({ id: "start", name: "Start", unit: "%", max: 100 });
  /** Plays to the end of the file, however short the note. */
  oneShot: BoolParam = new BoolParam({ id: "one_shot", name: "One shot" });
  attack: FloatParam = time("attack", "Attack", 1);
  decay: FloatParam = time("decay", "Decay", 500);
  sustain: FloatParam = new FloatParam({
    id: "sustain",
    name: "Sustain",
    unit: "%",
    max: 100,
    initial: 100,
    smoothingMs: 30,
  });
  release: FloatParam = time("release", "Release", 150);
  velocity: FloatParam = new FloatParam({ id: "velocity", name: "Velocity", unit: "%", max: 100, initial: 80 });
  level: GainParam = new GainParam({ id: "level", name: "Level", min: -60, max: 12, initial: -6, silentAtMin: true });

  private sound!: Sound;
  private voices: SamplerVoice[] = [];
  private allocator!: VoiceAllocator<SamplerVoice>;
  private bend: f32 = 0;

  busLayouts(): BusLayout[] {
    return [BusLayout.instrument()];
  }

  prepare(setup: Setup): void {
    const file = this.sample;
    if (file.path == "") {
      const tine = synthesizeTine(setup.sampleRate);
      this.sound = new Sound([tine], tine.length, 1);
    } else {
      // A file of another rate is resampled as it plays, in the same step that changes its pitch.
      this.sound = new Sound(file.channels, file.frames, <f64>file.sampleRate / setup.sampleRate);
    }
    for (let i = 0; i < VOICES; i++) this.voices.push(new SamplerVoice(this.sound, setup));
    this.allocator = new VoiceAllocator<SamplerVoice>(this.voices);
  }

  reset(): void {
    this.allocator.reset();
    for (let i = 0; i < VOICES; i++) this.voices[i].reset();
    this.bend = 0;
  }

  tailSizeInSeconds(): f32 {
    return this.oneShot.value ? Infinity : this.release.value / 1000;
  }

  processMidi(message: MidiMessage): void {
    if (this.sound.frames == 0) return;
    this.sound.start = floor((<f64>this.start.value / 100) * this.sound.frames);
    this.sound.sensitivity = this.velocity.value / 100;
    this.sound.isOneShot = this.oneShot.value;
    if (message.kind == MidiKind.NoteOn) this.allocator.noteOn(message.note, message.velocity);
    else if (message.kind == MidiKind.NoteOff) this.allocator.noteOff(message.note);
    else if (message.kind == MidiKind.PitchBend) this.bend = message.bend;
    else if (message.kind == MidiKind.Controller) this.control(message.controller, message.value);
  }

  processAudio(block: AudioBlock): void {
    this.sound.root = <f64>this.root.value - this.tune.value / 100 - <f64>this.bend * this.bendRange.value;
    const isReshaped = this.attack.changed || this.decay.changed || this.sustain.changed || this.release.changed;
    for (let i = 0; i < VOICES; i++) {
      const voice = this.voices[i];
      if (isReshaped)
        voice.setEnvelope(this.attack.value, this.decay.value, this.sustain.value / 100, this.release.value);
      voice.addTo(block);
    }
    for (let c = 0; c < block.channels; c++) block.output(c).multiply(this.level.factors);
  }

  private control(controller: i32, value: i32): void {
    this.allocator.controller(controller, value);
    if (controller == RESET_CONTROLLERS) this.bend = 0;
    // One shots ignore their keys, but not the host's stop button.
    if (controller >= ALL_NOTES_OFF) for (let i = 0; i < VOICES; i++) this.voices[i].fadeOut();
  }
}
