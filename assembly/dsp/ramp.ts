import { Channel } from "./channel";
import { bytesOf, multiplyAdd, splat, storeUpTo } from "./lanes";

/** A value that moves to its target in a straight line: smoothing for what is not a parameter, such as pitch bend. */
@final
export class Ramp {
  private end: f32 = 0;
  /** The value is end + slope·remaining. */
  private slope: f32 = 0;
  private remaining: i32 = 0;

  constructor(value: f32 = 0) {
    this.end = value;
  }

  /** The latest output. */
  @inline get value(): f32 {
    return this.slope * <f32>this.remaining + this.end;
  }


  @inline get isMoving(): bool {
    return this.remaining > 0;
  }

  jumpTo(value: f32): void {
    this.end = value;
    this.slope = 0;
    this.remaining = 0;
  }

  /** Arrives at `target` with the last of the next `frames`. Naming the present target again changes nothing. */
  glideTo(target: f32, frames: i32): void {
    if (target == this.end) return;
    this.slope = (this.value - target) / <f32>max(frames, 1);
    this.remaining = max(frames, 0);
    this.end = target;
  }

  /** Gives one sample. */
  next(): f32 {
    if (this.remaining > 0) this.remaining--;
    return this.value;
  }

  /** Fills `output`. */
  render(output: Channel): void {
    if (!this.isMoving) return output.fill(this.value);
    const slope = splat(this.slope),
      end = splat(this.end);
    let remaining = i32x4.sub(i32x4.splat(this.remaining), i32x4(1, 2, 3, 4));
    for (let i: usize = 0, to = output.data, bytes = bytesOf(output.length); i < bytes; i += 16) {
      storeUpTo(
        to + i,
        bytes - i,
        multiplyAdd(slope, f32x4.convert_i32x4_s(i32x4.max_s(remaining, i32x4.splat(0))), end),
      );
      remaining = i32x4.sub(remaining, i32x4.splat(4));
    }
    this.remaining = max(this.remaining - output.length, 0);
  }
}
