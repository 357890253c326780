import { Channel } from "../../dsp/channel";

/** How long bypassing and the change to a new instance take. */
const FADE_SECONDS: f32 = 0.01;

/** A linear crossfade that counts frames, and can turn round at any of them. */
export class Fade {
  /** From 0 to `length`. Below 0, the fade waits. */
  position: i32 = 0;
  readonly length: i32;
  private readonly amounts: Channel;

  constructor(sampleRate: f32, maxFrames: i32) {
    this.length = max(<i32>(sampleRate * FADE_SECONDS), 1);
    this.amounts = new Channel(maxFrames);
  }

  /** Moves on by a block, towards `length` or 0, and gives each frame's amount from 0 to 1. */
  advance(frames: i32, rising: bool): Channel {
    const amounts = this.amounts.resize(frames);
    for (let i = 0; i < frames; i++) {
      this.position = rising ? min(this.position + 1, this.length) : max(this.position - 1, 0);
      amounts[i] = <f32>max(this.position, 0) / <f32>this.length;
    }
    return amounts;
  }
}

/** target = target·(1 − amount) + other·amount, where the ends are copies that keep even the sign of a zero. */
export function blend(target: Channel, other: Channel, amounts: Channel): void {
  const frames = amounts.length;
  if (amounts[0] == 1 && amounts[frames - 1] == 1) return target.copyFrom(other);
  for (let i = 0; i < frames; i++) {
    const amount = amounts[i];
    if (amount != 0) target[i] = amount == 1 ? other[i] : target[i] * (1 - amount) + other[i] * amount;
  }
}
