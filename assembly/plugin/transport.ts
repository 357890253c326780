/** What a host says of its position. NaN stands for a field that it did not send. */
@unmanaged
export class TransportUpdate {
  speed: f64;
  tempo: f64;
  frame: f64;
  bar: f64;
  beat: f64;
  beatsPerBar: f64;
  beatUnit: f64;
}

/** Ardour rounds positions to 1/1920 of a beat, and Carla repeats them as floats in every cycle. */
const BEAT_TOLERANCE: f64 = 1.0 / 960;

function within(value: f64, low: f64, high: f64, otherwise: f64): f64 {
  return value >= low && value <= high ? value : otherwise;
}

/**
 * Musical time, kept running between the host's updates. Until a host says otherwise it is stopped at 120 beats a
 * minute, in 4/4. Positions are computed from the last update and a frame count, so they do not depend on block sizes.
 */
@final
export class Transport {
  /** Beats a minute. */
  tempo: f64 = 120;
  /** The time signature's upper number. */
  beatsPerBar: f64 = 4;
  /** The time signature's lower number. */
  beatUnit: i32 = 4;
  /** True for one block after playback started or the position leapt. */
  jumped: bool = false;

  // Only numbers here: a replaced instance hands these fields over as bytes.
  /** @internal */
  sampleRate: f64 = 48000;
  private speed: f64 = 0;
  private anchorFrame: f64 = 0;
  private anchorBeats: f64 = 0;
  private elapsed: i64 = 0;

  get playing(): bool {
    return this.speed != 0;
  }

  /** The position on the host's timeline. It is negative in a pre-roll. */
  get frame(): i64 {
    return <i64>(this.anchorFrame + <f64>this.elapsed * this.speed);
  }

  /** Beats since the start: `bar · beatsPerBar + beat`. */
  get beats(): f64 {
    return this.beatsAt(0);
  }

  /** The bar, from 0. */
  get bar(): i32 {
    return <i32>floor(this.beats / this.beatsPerBar);
  }

  /** The beat within the bar, from 0. */
  get beat(): f64 {
    return this.beats - <f64>this.bar * this.beatsPerBar;
  }

  /** The length of a beat at the present tempo, whether playing or not. */
  get framesPerBeat(): f64 {
    return (this.sampleRate * 60) / this.tempo;
  }

  /** `beats` at a frame of the current block. */
  beatsAt(frame: i32): f64 {
    return this.anchorBeats + (<f64>(this.elapsed + frame) * this.speed) / this.framesPerBeat;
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
  @inline advance(frames: i32): void {
    this.elapsed += frames;
    this.jumped = false;
  }

  /** @internal */
  update(host: TransportUpdate): void {
    const speed = within(host.speed, -1e3, 1e3, this.speed);
    const tempo = within(host.tempo, 1, 1e4, this.tempo);
    const beatsPerBar = within(host.beatsPerBar, 0.0625, 1e3, this.beatsPerBar);
    const expectedFrame = <f64>this.frame;
    const frame = within(host.frame, -1e15, 1e15, expectedFrame);
    const expected = beatsPerBar == this.beatsPerBar ? this.beats : <f64>this.bar * beatsPerBar + this.beat;

    // jalv without a timebase master sends a frame but no bar.
    const fromFrame = abs(frame - expectedFrame) > 1 ? (frame * tempo) / (this.sampleRate * 60) : expected;
    const bar = within(host.bar, -1e9, 1e9, <f64>this.bar);
    const beats = within(bar * beatsPerBar + host.beat, -1e12, 1e12, fromFrame);
    const leapt = abs(beats - expected) > max(BEAT_TOLERANCE, 2 / this.framesPerBeat);

    this.beatUnit = <i32>within(host.beatUnit, 1, 1024, this.beatUnit);
    const steady = speed == this.speed && tempo == this.tempo && beatsPerBar == this.beatsPerBar;
    if (steady && !leapt && frame == expectedFrame) return;
    if (leapt || (speed != 0 && this.speed == 0)) this.jumped = true;
    this.speed = speed;
    this.tempo = tempo;
    this.beatsPerBar = beatsPerBar;
    this.anchorFrame = frame;
    this.anchorBeats = beats;
    this.elapsed = 0;
  }
}
