import {
  AudioBlock,
  BoolParam,
  BusLayout,
  EnumParam,
  FloatParam,
  IntParam,
  MidiKind,
  MidiMessage,
  MidiOutput,
  Noise,
  Plugin,
  Setup,
} from "plugwright/assembly";
import { Chord } from "./chord";
import { StepClock } from "./clock";

enum Pattern {
  Up,
  Down,
  UpAndDown,
  AsPlayed,
  Random,
}

const RATES = ["1/2", "1/4", "1/4 triplet", "1/8 dotted", "1/8", "1/8 triplet", "1/16", "1/16 triplet", "1/32"];
const STEPS_IN_WHOLE_NOTE: f64[] = [2, 4, 6, 16.0 / 3, 8, 12, 16, 24, 32];

const SUSTAIN_PEDAL = 64;
const ALL_SOUND_OFF = 120;
const RESET_CONTROLLERS = 121;
const ALL_NOTES_OFF = 123;

export default class Arpeggiator extends Plugin {
  pattern: EnumParam = new EnumParam({
    id: "pattern",
    name: "Pattern",
    labels: ["Up", "Down", "Up and down", "As played", "Random"],
  });
  rate: EnumParam = new EnumParam({ id: "rate", name: "Rate", labels: RATES, initial: 6 });
  octaves: IntParam = new IntParam({ id: "octaves", name: "Octaves", min: 1, max: 4, initial: 1 });
  gate: FloatParam = new FloatParam({ id: "gate", name: "Gate", unit: "%", min: 5, max: 100, initial: 50 });
  swing: FloatParam = new FloatParam({ id: "swing", name: "Swing", unit: "%", min: 50, max: 75, initial: 50 });
  /** Keeps playing a chord until the next one. */
  latch: BoolParam = new BoolParam({ id: "latch", name: "Latch" });

  private output: MidiOutput = new MidiOutput();
  private chord: Chord = new Chord();
  private noise: Noise = new Noise();
  private clock!: StepClock;
  private isPedalDown: bool = false;
  /** The steps since the chord began. */
  private position: i32 = 0;
  /** The note that sounds, or −1, and the frames from the start of the block to its end. */
  private note: i32 = -1;
  private channel: i32 = 0;
  private noteFrames: i32 = 0;

  busLayouts(): BusLayout[] {
    return [BusLayout.midiOnly()];
  }

  prepare(setup: Setup): void {
    this.clock = new StepClock(this.transport, setup.sampleRate);
  }

  reset(): void {
    this.endNote(0);
    this.chord.clear();
    this.noise.reset();
    this.isPedalDown = false;
  }

  processMidi(message: MidiMessage): void {
    const controller = message.kind == MidiKind.Controller ? message.controller : -1;
    if (message.kind == MidiKind.NoteOn) this.press(message);
    else if (message.kind == MidiKind.NoteOff) this.chord.lift(message.note);
    else if (controller == SUSTAIN_PEDAL) this.isPedalDown = message.value >= 64;
    else this.output.send(message);

    if (controller == RESET_CONTROLLERS) this.isPedalDown = false;
    if (controller == ALL_SOUND_OFF || controller >= ALL_NOTES_OFF) {
      this.chord.clear();
      // The output has already ended this channel's notes.
      if (message.channel == this.channel) this.note = -1;
    }
    this.dropUnheldKeys();
  }

  processAudio(block: AudioBlock): void {
    if (this.latch.changed) this.dropUnheldKeys();
    const clock = this.clock;
    clock.length = 1 / STEPS_IN_WHOLE_NOTE[this.rate.value];
    clock.swing = <f64>this.swing.value / 100;
    while (this.chord.size > 0) {
      const frame = clock.framesToNext();
      if (frame >= block.frames) break;
      this.playStep(<i32>frame, clock.take());
    }
    if (this.noteFrames < block.frames) this.endNote(this.noteFrames);
    else this.noteFrames -= block.frames;
    clock.advance(block.frames);
  }

  private press(message: MidiMessage): void {
    const chord = this.chord;
    if (chord.size == 0) this.clock.restart();
    if (!this.isPedalDown && !chord.isAnyKeyDown) chord.clear();
    if (chord.size == 0) this.position = 0;
    chord.press(message.note, message.velocity, message.channel);
  }

  private dropUnheldKeys(): void {
    if (!this.isPedalDown && !this.latch.value) this.chord.dropLifted();
  }

  private playStep(frame: i32, stepFrames: f64): void {
    this.endNote(min(frame, this.noteFrames));
    const chord = this.chord;
    const index = this.nextIndex(chord.size * this.octaves.value);
    const key =
      this.pattern.value == Pattern.AsPlayed
        ? chord.asPlayed(index % chord.size)
        : chord.fromLowest(index % chord.size);
    this.note = key.note + 12 * min(index / chord.size, (127 - key.note) / 12);
    this.channel = key.channel;
    this.noteFrames = frame + max(<i32>nearest((stepFrames * this.gate.value) / 100), 1);
    this.output.noteOn(key.channel, this.note, key.velocity, frame);
  }

  private endNote(frame: i32): void {
    if (this.note >= 0) this.output.noteOff(this.channel, this.note, frame);
    this.note = -1;
  }

  /** Which of `count` notes, over all octaves, comes next. */
  private nextIndex(count: i32): i32 {
    const pattern = this.pattern.value;
    if (pattern == Pattern.Random) return min(<i32>(abs(this.noise.next()) * <f32>count), count - 1);
    const period = pattern == Pattern.UpAndDown ? max(2 * count - 2, 1) : count;
    const index = this.position++ % period;
    if (pattern == Pattern.Down) return count - 1 - index;
    return index < count ? index : period - index;
  }
}
