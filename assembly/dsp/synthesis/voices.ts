/** How a `VoiceAllocator` plays overlapping notes. */
export enum VoiceMode {
  /** Each key has a voice. */
  Poly,
  /** One voice plays the newest key that is down, and starts again at each change. */
  Mono,
  /** As `Mono`, but between overlapping keys only the pitch changes. */
  Legato,
}

const enum Hold {
  None,
  Pedal,
  Key,
}

/** One of an instrument's voices, as a `VoiceAllocator` sees it. */
export abstract class Voice {
  /** @internal */
  $note: i32 = -1;
  /** @internal */
  $hold: Hold = Hold.None;
  /** @internal When it was last started or released. */
  $stamp: i64 = 0;

  /** The key that it plays, or last played. */
  @inline get note(): i32 {
    return this.$note;
  }

  /** Whether it can still be heard. */
  abstract isSounding(): bool;

  /** Plays `note` with a velocity from 1 to 127. A stolen voice is still sounding, and should go on from its level. */
  abstract start(note: i32, velocity: i32): void;

  /** Moves to `note` without starting again, in `VoiceMode.Legato`. */
  abstract slide(note: i32): void;

  /** Begins to fade. */
  abstract release(): void;

  /** Falls silent as fast as it can without a click. */
  abstract stop(): void;
}


@inline const KEYS: i32 = 128;

/**
 * Shares voices among notes. A new note takes the voice that already has its key, or a silent one; failing that it
 * steals the oldest of those released, then of those on the pedal, then of those held. A key that is struck twice ends
 * with its second note-off.
 */
@final
export class VoiceAllocator<V extends Voice> {
  private currentMode: VoiceMode = VoiceMode.Poly;
  private pedalIsDown: bool = false;
  private clock: i64 = 0;
  /** For each key: its note-ons that lack a note-off, and the time and velocity of the last. */
  private readonly strikes: StaticArray<i32> = new StaticArray<i32>(KEYS);
  private readonly stamps: StaticArray<i64> = new StaticArray<i64>(KEYS);
  private readonly velocities: StaticArray<u8> = new StaticArray<u8>(KEYS);

  /** Allocates. */
  constructor(readonly voices: V[]) {
    assert(voices.length > 0, "a voice allocator needs a voice");
  }

  get mode(): VoiceMode {
    return this.currentMode;
  }

  /** Changing to or from `Poly` releases every note. */
  set mode(mode: VoiceMode) {
    if ((mode == VoiceMode.Poly) != (this.currentMode == VoiceMode.Poly)) this.releaseAll();
    this.currentMode = mode;
  }

  /** A velocity of 0 is a note-off. Notes outside 0 to 127 are ignored. */
  noteOn(note: i32, velocity: i32): void {
    if (velocity <= 0) return this.noteOff(note);
    if (<u32>note >= <u32>KEYS) return;
    this.strikes[note] += 1;
    this.stamps[note] = ++this.clock;
    this.velocities[note] = <u8>min(velocity, 127);
    this.play(this.currentMode == VoiceMode.Poly ? this.voiceFor(note) : this.voices[0], note);
  }

  noteOff(note: i32): void {
    if (<u32>note >= <u32>KEYS || this.strikes[note] == 0) return;
    this.strikes[note] -= 1;
    if (this.strikes[note] > 0) return;
    for (let i = 0; i < this.voices.length; i++) {
      const voice = this.voices[i];
      if (voice.$hold != Hold.Key || voice.note != note) continue;
      const earlier = this.currentMode == VoiceMode.Poly ? -1 : this.newestKey();
      if (earlier >= 0) this.play(voice, earlier);
      else if (this.pedalIsDown) voice.$hold = Hold.Pedal;
      else this.release(voice);
    }
  }

  /** While the pedal is down, notes outlast their keys. */
  setSustain(isDown: bool): void {
    this.pedalIsDown = isDown;
    if (isDown) return;
    for (let i = 0; i < this.voices.length; i++) if (this.voices[i].$hold == Hold.Pedal) this.release(this.voices[i]);
  }

  /** Obeys MIDI controllers 64 (sustain), 120 (all sound off), 121 (reset) and 123 to 127 (all notes off). */
  controller(controller: i32, value: i32): void {
    if (controller == 64) this.setSustain(value >= 64);
    else if (controller == 120) this.stopAll();
    else if (controller == 121) this.setSustain(false);
    else if (controller >= 123) this.releaseAll();
  }

  /** Releases every note, also those on the pedal. */
  releaseAll(): void {
    this.strikes.fill(0);
    for (let i = 0; i < this.voices.length; i++) if (this.voices[i].$hold != Hold.None) this.release(this.voices[i]);
  }

  /** Stops every voice. */
  stopAll(): void {
    this.strikes.fill(0);
    for (let i = 0; i < this.voices.length; i++) {
      this.voices[i].$hold = Hold.None;
      this.voices[i].stop();
    }
  }

  /** Stops every voice and lifts the pedal. */
  reset(): void {
    this.stopAll();
    this.pedalIsDown = false;
  }

  private play(voice: V, note: i32): void {
    const slides = this.currentMode == VoiceMode.Legato && voice.$hold == Hold.Key;
    voice.$note = note;
    voice.$hold = Hold.Key;
    voice.$stamp = ++this.clock;
    if (slides) voice.slide(note);
    else voice.start(note, this.velocities[note]);
  }

  private release(voice: V): void {
    voice.$hold = Hold.None;
    voice.$stamp = ++this.clock;
    voice.release();
  }

  private newestKey(): i32 {
    let newest = -1;
    for (let note = 0; note < KEYS; note++) {
      if (this.strikes[note] > 0 && (newest < 0 || this.stamps[note] > this.stamps[newest])) newest = note;
    }
    return newest;
  }

  private voiceFor(note: i32): V {
    let best = this.voices[0];
    let leastClaim = i64.MAX_VALUE;
    for (let i = 0; i < this.voices.length; i++) {
      const voice = this.voices[i];
      const isSounding = voice.isSounding();
      if (voice.note == note && (isSounding || voice.$hold != Hold.None)) return voice;
      const claim = isSounding ? ((<i64>voice.$hold + 1) << 56) + voice.$stamp : 0;
      if (claim < leastClaim) {
        best = voice;
        leastClaim = claim;
      }
    }
    return best;
  }
}
