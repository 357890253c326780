import { MidiKind, MidiMessage } from "../../plugin/midi/message";
import { endsAllNotes, isRelease, NoteCounts, SUSTAIN_PEDAL } from "../../plugin/midi/notes";
import { Plugin } from "../../plugin/plugin";
import { registry } from "../../plugin/registry";

/** Hands the host's MIDI to the plugin, and sees to it that no note can stick. */
export class MidiInput {
  /** Messages that were malformed or too long. */
  dropped: i32 = 0;
  /** The notes that passed through while the plugin was bypassed, and have not ended. */
  readonly passed: NoteCounts = new NoteCounts();
  private readonly held: NoteCounts = new NoteCounts();
  /** One bit a channel. */
  private pedals: i32 = 0;
  private pedalsPassed: i32 = 0;
  private readonly message: MidiMessage = new MidiMessage();
  private readonly made: MidiMessage = new MidiMessage();

  constructor(private readonly plugin: Plugin) {}

  receive(data: usize, size: i32): void {
    const message = this.message;
    if (!message.$pointAt(data, size)) {
      this.dropped++;
      return;
    }
    if (endsAllNotes(message)) this.releaseChannel(message.channel);
    this.deliver(message);
  }

  /** Spells an all-notes-off out, so that a plugin that knows only notes and the pedal falls silent too. */
  private releaseChannel(channel: i32): void {
    if (this.pedals & (1 << channel)) this.deliverBytes(MidiKind.Controller | channel, SUSTAIN_PEDAL);
    for (let note = 0; note < 128; note++) {
      while (this.held.counts[(channel << 7) | note]) this.deliverBytes(MidiKind.NoteOff | channel, note);
    }
    const output = registry.midiOutput;
    if (output) output.allNotesOff(channel);
  }

  private deliverBytes(status: i32, first: i32): void {
    const bytes = memory.data(4);
    store<i32>(bytes, status | (first << 8));
    this.made.$pointAt(bytes, 3);
    this.deliver(this.made);
  }

  private deliver(message: MidiMessage): void {
    this.held.track(message);
    const isPedal = message.kind == MidiKind.Controller && message.controller == SUSTAIN_PEDAL;
    const bit = 1 << message.channel;
    if (isPedal) this.pedals = isRelease(message) ? this.pedals & ~bit : this.pedals | bit;

    const output = registry.midiOutput;
    if (output) {
      // What started during a bypass must also end outside the plugin.
      const endsPassed =
        message.kind == MidiKind.NoteOff ? this.passed.track(message) : isPedal && (this.pedalsPassed & bit) != 0;
      if (output.$bypassed || endsPassed) output.$passThrough(message);
      if (output.$bypassed && message.kind == MidiKind.NoteOn) this.passed.track(message);
      if (isPedal && (output.$bypassed || endsPassed))
        this.pedalsPassed = (this.pedalsPassed & ~bit) | (this.pedals & bit);
    }
    this.plugin.processMidi(message);
  }
}
