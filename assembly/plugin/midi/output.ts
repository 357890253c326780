import { EventKind, EventQueue } from "../events";
import { registry } from "../registry";
import { MidiKind, MidiMessage } from "./message";
import { isRelease, NOTE_SLOTS, NoteCounts } from "./notes";
import { Schedule } from "./schedule";

/**
 * The plugin's MIDI output: declare one as a field. Every method is for the audio thread. `delay` is in frames from the
 * start of the current block, or from the message in `processMidi`, and may be any distance ahead.
 *
 * 1024 messages and 16 KiB of SysEx can wait. Beyond that, messages are dropped and counted, but never one that ends
 * a note.
 */
@final
export class MidiOutput {
  private $dropped: i32 = 0;
  /** @internal The frame count at the start of the current block. */
  $now: i64 = 0;
  /** @internal While bypassed, the plugin's messages stay in, except those that end what it started. */
  $bypassed: bool = false;
  /** @internal The notes that have gone out and not ended. */
  readonly $sounding: NoteCounts = new NoteCounts();

  private readonly schedule: Schedule = new Schedule();
  /** Note-offs that go out before anything else. */
  private readonly owed: NoteCounts = new NoteCounts();
  private owesNotes: bool = false;
  private owedTime: i64 = 0;
  private readonly draft: MidiMessage = new MidiMessage();

  constructor() {
    registry.assertOpen();
    assert(!registry.midiOutput, "a plugin has at most one MidiOutput");
    registry.midiOutput = this;
  }

  /** How many messages found no room or were malformed. */
  @inline get dropped(): i32 {
    return this.$dropped;
  }

  /** Channels run from 0 to 15. Velocity is kept within 1 to 127, and a note outside 0 to 127 is not sent. */
  noteOn(channel: i32, note: i32, velocity: i32, delay: i64 = 0): void {
    if (<u32>note < 128) this.sendBytes(MidiKind.NoteOn | (channel & 15), note, max(velocity, 1), delay);
  }

  noteOff(channel: i32, note: i32, delay: i64 = 0): void {
    if (<u32>note < 128) this.sendBytes(MidiKind.NoteOff | (channel & 15), note, 0, delay);
  }

  controller(channel: i32, controller: i32, value: i32, delay: i64 = 0): void {
    this.sendBytes(MidiKind.Controller | (channel & 15), controller, value, delay);
  }

  /** `bend` runs from −1 to 1. */
  pitchBend(channel: i32, bend: f32, delay: i64 = 0): void {
    const value = 8192 + <i32>nearest(min(max(bend, -1), 1) * (bend > 0 ? 8191 : 8192));
    this.sendBytes(MidiKind.PitchBend | (channel & 15), value & 127, value >> 7, delay);
  }

  /** Any message but SysEx. Data bytes are kept within 0 to 127, and those that the status does not take are ignored. */
  sendBytes(status: i32, first: i32, second: i32, delay: i64 = 0): void {
    const bytes = memory.data(4);
    store<i32>(bytes, (status & 255) | (min(max(first, 0), 127) << 8) | (min(max(second, 0), 127) << 16));
    this.sendFrom(bytes, 3, delay);
  }

  /** The first `size` of `bytes`, from F0 to F7; all of them by default. */
  sendSysEx(bytes: Uint8Array, size: i32 = -1, delay: i64 = 0): void {
    this.sendFrom(bytes.dataStart, <i32>min<u32>(size, bytes.length), delay);
  }

  /** Passes a message on. */
  send(message: MidiMessage, delay: i64 = 0): void {
    this.add(this.$now + min(max<i64>(delay, 0), i64.MAX_VALUE >> 1), message, false);
  }

  /** Cancels the notes that wait and ends those that sound, on one channel or by default on all. */
  allNotesOff(channel: i32 = -1): void {
    const schedule = this.schedule;
    for (let i = schedule.count - 1; i >= 0; i--) {
      const message = schedule.messageAt(i);
      const isNote = message.kind == MidiKind.NoteOn || message.kind == MidiKind.NoteOff;
      if (isNote && !schedule.isThruAt(i) && (channel < 0 || message.channel == channel)) schedule.remove(i);
    }
    const end = channel < 0 ? NOTE_SLOTS : ((channel & 15) + 1) << 7;
    for (let slot = channel < 0 ? 0 : end - 128; slot < end; slot++) {
      while (this.$sounding.take(slot)) this.$owe(slot);
    }
  }

  /** @internal Sends the host's message on, around the plugin. */
  $passThrough(message: MidiMessage): void {
    this.add(this.$now, message, true);
  }

  /** @internal Ends a note as soon as there is room. */
  $owe(slot: i32): void {
    this.owed.add(slot, 1);
    if (!this.owesNotes) this.owedTime = this.$now;
    this.owesNotes = true;
  }

  /** @internal Counts every note that the receiver believes is on. */
  $countHanging(target: NoteCounts): void {
    for (let slot = 0; slot < NOTE_SLOTS; slot++)
      target.add(slot, <i32>this.$sounding.counts[slot] + this.owed.counts[slot]);
  }

  /** @internal Moves what is due before `now` into the host's queue, whose frame 0 is `origin`. The rest waits. */
  $drain(queue: EventQueue, origin: i64): void {
    if (this.owesNotes && !this.payOwed(queue, <i32>max<i64>(this.owedTime - origin, 0))) return;
    const schedule = this.schedule;
    for (let next = schedule.count - 1; next >= 0 && schedule.timeAt(next) < this.$now; next--) {
      const message = schedule.messageAt(next);
      const isOwn = !schedule.isThruAt(next);
      const slot = (message.channel << 7) | message.note;
      const endsOwn = message.kind == MidiKind.NoteOff ? this.$sounding.counts[slot] > 0 : isRelease(message);
      if (!isOwn || !this.$bypassed || endsOwn) {
        const payload = queue.append(EventKind.Midi, 0, <i32>max<i64>(schedule.timeAt(next) - origin, 0), message.size);
        if (!payload) return;
        memory.copy(payload, message.$data, message.size);
        if (isOwn) this.$sounding.track(message);
      }
      schedule.remove(next);
    }
  }

  private payOwed(queue: EventQueue, frame: i32): bool {
    for (let slot = 0; slot < NOTE_SLOTS; slot++) {
      while (this.owed.counts[slot]) {
        const payload = queue.append(EventKind.Midi, 0, frame, 3);
        if (!payload) return false;
        store<i32>(payload, MidiKind.NoteOff | (slot >> 7) | ((slot & 127) << 8));
        this.owed.take(slot);
      }
    }
    this.owesNotes = false;
    return true;
  }

  private sendFrom(bytes: usize, size: i32, delay: i64): void {
    if (this.draft.$pointAt(bytes, size)) this.send(this.draft, delay);
    else this.$dropped++;
  }

  private add(time: i64, message: MidiMessage, isThru: bool): void {
    const schedule = this.schedule;
    if (schedule.insert(time, message, isThru)) return;
    if (!isRelease(message)) {
      this.$dropped++;
      return;
    }

    // A release takes the place of the latest message that is none.
    for (let i = 0; i < schedule.count; i++) {
      if (isRelease(schedule.messageAt(i))) continue;
      schedule.remove(i);
      schedule.insert(time, message, isThru);
      {
        this.$dropped++;
        return;
      }
    }
    // Only releases wait, so no note can still start: ending notes early loses nothing.
    this.allNotesOff();
    if (schedule.insert(time, message, isThru)) return;
    if (message.kind == MidiKind.NoteOff) this.$owe((message.channel << 7) | message.note);
    else this.$dropped++;
  }
}
