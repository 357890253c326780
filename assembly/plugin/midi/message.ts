/** What a MIDI message is. */
export enum MidiKind {
  /** Also a note-on of velocity 0. */
  NoteOff = 0x80,
  NoteOn = 0x90,
  KeyPressure = 0xa0,
  Controller = 0xb0,
  ProgramChange = 0xc0,
  ChannelPressure = 0xd0,
  PitchBend = 0xe0,
  SysEx = 0xf0,
  /** Clock, start, stop, song position and the like: see `status`. */
  System = 0xff,
}

/** The longest SysEx message that goes in or out. */
export const MAX_SYSEX_BYTES: i32 = 16384;

/** The length of the message that starts with a status byte other than SysEx. */
function shortMessageSize(status: i32): i32 {
  if (status >= 0xf0) return status == 0xf2 ? 3 : status == 0xf1 || status == 0xf3 ? 2 : 1;
  return (status & 0xe0) == 0xc0 ? 2 : 3;
}

/** A whole, well-formed MIDI 1.0 message. It is only valid during the call that it was passed to. */
@final
export class MidiMessage {
  private $size: i32 = 0;
  /** @internal */
  $data: usize = 0;

  /** The number of bytes. */
  @inline get size(): i32 {
    return this.$size;
  }

  /** A byte of the message, or 0 past its end. A SysEx message includes its F0 and F7. */
  @inline byte(index: i32): i32 {
    return <u32>index < <u32>this.$size ? load<u8>(this.$data + index) : 0;
  }


  @inline get status(): i32 {
    return this.byte(0);
  }

  get kind(): MidiKind {
    const status = this.status;
    if (status >= 0xf0) return status == 0xf0 ? MidiKind.SysEx : MidiKind.System;
    return (status & 0xf0) == MidiKind.NoteOn && this.byte(2) == 0 ? MidiKind.NoteOff : status & 0xf0;
  }

  /** From 0 to 15. */
  @inline get channel(): i32 {
    return this.status & 15;
  }

  /** The key of a note or key pressure, where 69 is A4. */
  @inline get note(): i32 {
    return this.byte(1);
  }

  /** A note's velocity, from 0 to 127. */
  @inline get velocity(): i32 {
    return this.byte(2);
  }

  /** A controller's number. */
  @inline get controller(): i32 {
    return this.byte(1);
  }

  /** A controller's value, from 0 to 127. */
  @inline get value(): i32 {
    return this.byte(2);
  }

  /** A program change's number, from 0 to 127. */
  @inline get program(): i32 {
    return this.byte(1);
  }

  /** Key or channel pressure, from 0 to 127. */
  get pressure(): i32 {
    return this.byte(this.kind == MidiKind.KeyPressure ? 2 : 1);
  }

  /** Pitch bend, from −1 to 1. */
  get bend(): f32 {
    const offset = ((this.byte(2) << 7) | this.byte(1)) - 8192;
    return <f32>offset / (offset > 0 ? 8191 : 8192);
  }

  /** @internal Views bytes from a host, and says whether they are a message. Padding after a short one is ignored. */
  $pointAt(data: usize, size: i32): bool {
    this.$data = data;
    this.$size = size;
    const status = this.status;
    if (status == 0xf0) return size <= MAX_SYSEX_BYTES;
    this.$size = shortMessageSize(status);
    return status >= 0x80 && size >= this.$size && (this.byte(1) | this.byte(2)) < 0x80;
  }
}
