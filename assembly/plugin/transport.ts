/** What a host says of its position. NaN stands for a field that it did not send. */
@unmanaged
export class TransportUpdate {
  speed: f64;
  /** Quarter notes a minute. Ardour sends that whatever the time signature, unless the user names another note. */
  tempo: f64;
  frame: f64;
  bar: f64;
  beatInBar: f64;
  beatsPerBar: f64;
  beatUnit: f64;
}

/** Ardour rounds positions to 1/1920 of a quarter note, and Carla repeats them as floats in every cycle. */
const BEAT_TOLERANCE: f64 = 1.0 / 960;

function within(value: f64, low: f64, high: f64, otherwise: f64): f64 {
  return value >= low && value <= high ? value : otherwise;
}

/**
 * Ardour 7 counts whole beats in the time signature's note, but the rest in quarter notes. This gives the beat that it
 * means by `sent`: of several the one nearest to `near`, and NaN if it cannot have sent that.
 */
function beatOfArdour(sent: f64, beatUnit: i32, near: f64): f64 {
  const quarterNotes = 4.0 / <f64>beatUnit;
  let best: f64 = NaN;
  for (let i: f64 = 0; i < 4 && i <= sent; i++) {
    const whole = floor(sent) - i;
    const beat = whole + (sent - whole) / quarterNotes;
    if (sent - whole <= quarterNotes && !(abs(best - near) <= abs(beat - near))) best = beat;
  }
  return best;
}

/**
 * Musical time, kept running between the host's updates. A beat is the time signature's: an eighth note in 6/8. Until
 * a host says otherwise it stands at a tempo of 120 in 4/4. Positions are computed from the last update and a frame
 * count, so they do not depend on block sizes.
 */
@final
export class Transport {
  private $tempo: f64 = 120;
  private $beatsPerBar: f64 = 4;
  private $beatUnit: i32 = 4;
  /** @internal */
  $jumped: bool = false;

  // Only numbers here: a replaced instance hands these fields over as bytes.
  /** @internal */
  $sampleRate: f64 = 48000;
  private speed: f64 = 0;
  private anchorFrame: f64 = 0;
  private anchorBeats: f64 = 0;
  private elapsed: i64 = 0;
  /** How far the other way to read the host's beat lay from the anchor, and which way fitted last. */
  private otherReading: f64 = 0;
  private countsLikeArdour: bool = false;

  /** Quarter notes a minute. */
  @inline get tempo(): f64 {
    return this.$tempo;
  }

  /** The time signature's upper number. */
  @inline get beatsPerBar(): f64 {
    return this.$beatsPerBar;
  }

  /** The time signature's lower number. */
  @inline get beatUnit(): i32 {
    return this.$beatUnit;
  }

  /** True for one block after playback started or the position leapt. */
  @inline get jumped(): bool {
    return this.$jumped;
  }

  get playing(): bool {
    return this.speed != 0;
  }

  /** The position on the host's timeline. It is negative in a pre-roll. */
  get frame(): i64 {
    return <i64>(this.anchorFrame + <f64>this.elapsed * this.speed);
  }

  /** Beats since the start: `bar · beatsPerBar + beatInBar`. */
  get beats(): f64 {
    return this.beatsAt(0);
  }

  /** The bar, from 0. */
  get bar(): i32 {
    return <i32>floor(this.beats / this.$beatsPerBar);
  }

  /** The beat within the bar, from 0. */
  get beatInBar(): f64 {
    return this.beats - <f64>this.bar * this.$beatsPerBar;
  }

  /** The length of a beat at the present tempo, whether playing or not. */
  get framesPerBeat(): f64 {
    return (this.framesPerQuarterNote * 4) / this.$beatUnit;
  }

  /** The length of a quarter note at the present tempo, whether playing or not. */
  get framesPerQuarterNote(): f64 {
    return (this.$sampleRate * 60) / this.$tempo;
  }

  /** `beats` at a frame of the current block. */
  beatsAt(frame: i32): f64 {
    return this.anchorBeats + (<f64>(this.elapsed + frame) * this.speed) / this.framesPerBeat;
  }

  /** `beatsAt`, in quarter notes. */
  quarterNotesAt(frame: i32): f64 {
    return (this.beatsAt(frame) * 4) / this.$beatUnit;
  }

  /**
   * The first frame that is at or past a position, counted from the start of the current block. It is negative for a
   * position that has gone by, and `i64.MAX_VALUE` unless the transport runs forward.
   */
  framesUntil(beats: f64): i64 {
    if (this.speed <= 0) return i64.MAX_VALUE;
    return <i64>ceil(((beats - this.anchorBeats) * this.framesPerBeat) / this.speed - 1e-6) - this.elapsed;
  }

  /** @internal */
  @inline $advance(frames: i32): void {
    this.elapsed += frames;
    this.$jumped = false;
  }

  /** @internal */
  $update(host: TransportUpdate): void {
    const speed = within(host.speed, -1e3, 1e3, this.speed);
    const tempo = within(host.tempo, 1, 1e4, this.$tempo);
    const beatsPerBar = within(host.beatsPerBar, 0.0625, 1e3, this.$beatsPerBar);
    const beatUnit = <i32>within(host.beatUnit, 1, 1024, this.$beatUnit);
    const expectedFrame = <f64>this.frame;
    const frame = within(host.frame, -1e15, 1e15, expectedFrame);
    const expected = beatsPerBar == this.$beatsPerBar ? this.beats : <f64>this.bar * beatsPerBar + this.beatInBar;

    // jalv without a timebase master sends a frame but no bar.
    const fromFrame = abs(frame - expectedFrame) > 1 ? (frame * tempo * beatUnit) / (this.$sampleRate * 240) : expected;
    const bar = within(host.bar, -1e9, 1e9, <f64>this.bar);
    const tolerance = max(BEAT_TOLERANCE * max(1, <f64>beatUnit / 4), 2 / this.framesPerBeat);

    // A reading of the beat wins if it alone has moved on as the frames have.
    const start = bar * beatsPerBar;
    const plain = start + host.beatInBar;
    const ardours = start + beatOfArdour(host.beatInBar, beatUnit, fromFrame - start);
    let used = this.countsLikeArdour ? ardours : plain;
    let other = this.countsLikeArdour ? plain : ardours;
    const otherFits = min(abs(other - fromFrame), abs(other - fromFrame - this.otherReading)) <= tolerance;
    if (isNaN(used) ? !isNaN(other) : otherFits && abs(used - fromFrame) > tolerance) {
      this.countsLikeArdour = !this.countsLikeArdour;
      other = used;
      used = this.countsLikeArdour ? ardours : plain;
    }
    const beats = within(used, -1e12, 1e12, fromFrame);
    const leapt = abs(beats - expected) > tolerance;

    const steady =
      speed == this.speed && tempo == this.$tempo && beatsPerBar == this.$beatsPerBar && beatUnit == this.$beatUnit;
    if (steady && !leapt && frame == expectedFrame) return;
    if (leapt || (speed != 0 && this.speed == 0)) this.$jumped = true;
    this.speed = speed;
    this.$tempo = tempo;
    this.$beatsPerBar = beatsPerBar;
    this.$beatUnit = beatUnit;
    this.anchorFrame = frame;
    this.anchorBeats = beats;
    this.otherReading = within(other - beats, -4, 4, 0);
    this.elapsed = 0;
  }
}
