const KEYS = 128;

export class Key {
  velocity: i32 = 0;
  channel: i32 = 0;
  /** Its note-ons that lack a note-off. */
  strikes: i32 = 0;
  isInChord: bool = false;

  constructor(readonly note: i32) {}
}

/** The keys that the arpeggio is made of: those that are down, and those that the pedal or the latch keeps. */
export class Chord {
  size: i32 = 0;
  private readonly byPitch: StaticArray<Key> = new StaticArray<Key>(KEYS);
  private readonly byAge: StaticArray<i32> = new StaticArray<i32>(KEYS);

  constructor() {
    for (let note = 0; note < KEYS; note++) this.byPitch[note] = new Key(note);
  }

  get isAnyKeyDown(): bool {
    for (let i = 0; i < this.size; i++) if (this.asPlayed(i).strikes > 0) return true;
    return false;
  }

  press(note: i32, velocity: i32, channel: i32): void {
    const key = this.byPitch[note];
    if (!key.isInChord) this.byAge[this.size++] = note;
    key.isInChord = true;
    key.velocity = velocity;
    key.channel = channel;
    key.strikes++;
  }

  /** The key stays in the chord until `dropLifted`. */
  lift(note: i32): void {
    const key = this.byPitch[note];
    key.strikes = max(key.strikes - 1, 0);
  }

  dropLifted(): void {
    let kept = 0;
    for (let i = 0; i < this.size; i++) {
      const key = this.asPlayed(i);
      key.isInChord = key.strikes > 0;
      if (key.isInChord) this.byAge[kept++] = key.note;
    }
    this.size = kept;
  }

  clear(): void {
    for (let i = 0; i < this.size; i++) this.asPlayed(i).strikes = 0;
    this.dropLifted();
  }

  asPlayed(index: i32): Key {
    return this.byPitch[this.byAge[index]];
  }

  fromLowest(index: i32): Key {
    let note = 0;
    while (!this.byPitch[note].isInChord || index-- > 0) note++;
    return this.byPitch[note];
  }
}
