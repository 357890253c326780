import { MidiKind, MidiMessage } from "./message";

export const SUSTAIN_PEDAL: i32 = 64;
/** A slot is `channel · 128 + note`. */
export const NOTE_SLOTS: i32 = 16 * 128;

/** Whether a message is controller 120 (all sound off) or 123 to 127, which all imply all notes off. */
export function endsAllNotes(message: MidiMessage): bool {
  return message.kind == MidiKind.Controller && (message.controller == 120 || message.controller >= 123);
}

/** Whether losing a message could leave a note sounding. */
export function isRelease(message: MidiMessage): bool {
  const kind = message.kind;
  const liftsPedal = kind == MidiKind.Controller && message.controller == SUSTAIN_PEDAL && message.value < 64;
  return kind == MidiKind.NoteOff || liftsPedal || endsAllNotes(message);
}

/** How many note-ons of a stream still lack their note-off, for each channel and key. */
export class NoteCounts {
  readonly counts: StaticArray<u8> = new StaticArray<u8>(NOTE_SLOTS);

  /** Counts a message. Returns false for a note-off that ends nothing. */
  track(message: MidiMessage): bool {
    const slot = (message.channel << 7) | message.note;
    if (message.kind == MidiKind.NoteOn) this.add(slot, 1);
    return message.kind != MidiKind.NoteOff || this.take(slot);
  }

  add(slot: i32, count: i32): void {
    this.counts[slot] = <u8>min(<i32>this.counts[slot] + count, 255);
  }

  /** Uncounts one note, if there is one. */
  take(slot: i32): bool {
    const count = this.counts[slot];
    if (count) this.counts[slot] = count - 1;
    return count != 0;
  }
}
