import { Channel, SincInterpolator } from "plugwright/assembly";

/** The recording, and the settings that all voices share. */
export class Sound {
  readonly interpolator: SincInterpolator = new SincInterpolator(64);
  /** Where a note starts, in frames of the recording. */
  start: f64 = 0;
  /** The note that plays the recording at its own pitch, after tuning and bend. */
  root: f64 = 60;
  /** From 0, where every note is equally loud, to 1. */
  sensitivity: f32 = 0;
  isOneShot: bool = false;

  /** `speed` is the recording's rate divided by the host's. */
  constructor(
    readonly channels: Channel[],
    readonly frames: i32,
    private readonly speed: f64,
  ) {}

  speedOf(note: i32): f64 {
    return this.speed * Math.pow(2, (note - this.root) / 12);
  }
}

/** A struck tine at middle C, for when no file is chosen. */
export function synthesizeTine(sampleRate: f32): Channel {
  const tine = new Channel(<i32>(2.5 * sampleRate));
  for (let frame = 0; frame < tine.length; frame++) {
    const seconds = <f32>frame / sampleRate;
    const phase = <f32>(2 * Math.PI * (((261.6255653 * frame) / sampleRate) % 1));
    const rest: f32 = 1 - <f32>frame / <f32>tine.length;
    const brightness: f32 = 1.8 / (1 + 6 * seconds);
    tine[frame] = rest * rest * rest * 0.4 * Mathf.sin(phase + brightness * Mathf.sin(2 * phase));
  }
  return tine;
}
