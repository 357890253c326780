import { Channel } from "../../dsp/channel";
import { registry } from "../registry";
import { Param, ParamKind } from "./param";
import { formatQuantity, parseQuantity } from "./text";

class GainParamOptions {
  id: string = "";
  name: string = "";
  /** In dB, like `max` and `initial`. */
  min: f32 = -60;
  max: f32 = 12;
  initial: f32 = 0;
  /** Whether `min` stands for silence, and reads "-inf dB". */
  silentAtMin: bool = false;
  /** How long a change takes. */
  smoothingMs: f32 = 20;
}

/** A level in dB, which it also offers as a factor. */
export class GainParam extends Param {
  private $factor: f32 = 1;
  private readonly $silentAtMin: bool;
  private $perFrame: Channel = new Channel();

  constructor(options: GainParamOptions) {
    super(
      ParamKind.Gain,
      options.id,
      options.name,
      "dB",
      options.min,
      options.max,
      options.initial,
      options.smoothingMs,
    );
    this.$silentAtMin = options.silentAtMin;
    this.$factor = this.$factorOf(options.initial);
  }

  /** What to multiply by, for the current block. */
  @inline get factor(): f32 {
    return this.$factor;
  }

  /** The level in dB, for the current block. */
  @inline get value(): f32 {
    return this.current;
  }

  /** [audio] What to multiply each frame of the current block by. Do not write to it. */
  @inline get factors(): Channel {
    return this.$perFrame.resize(registry.blockFrames);
  }

  toText(value: f32): string {
    if (!this.$silentAtMin) return formatQuantity(value, "dB", 1);
    // An audible level never reads as `min`, which would mean silence if it were typed in again.
    return value <= this.min ? "-inf dB" : formatQuantity(max(value, this.min + 0.1), "dB", 1);
  }

  fromText(text: string): f32 {
    const value = parseQuantity(text, "dB");
    return value == -Infinity && this.$silentAtMin ? this.min : value;
  }

  /** @internal */
  $prepare(maxFrames: i32): void {
    super.$prepare(maxFrames);
    this.$perFrame = new Channel(maxFrames);
  }

  /** @internal */
  $moveTo(value: f32): void {
    super.$moveTo(value);
    this.$factor = this.$factorOf(value);
  }

  /** @internal */
  $trace(frames: i32): void {
    super.$trace(frames);
    this.$glide.trace(this.$perFrame, frames, this.$factorOf(this.$glide.segmentStart), this.$factor);
  }

  private $factorOf(decibels: f32): f32 {
    return this.$silentAtMin && decibels <= this.min ? 0 : <f32>Math.exp(<f64>decibels * (Math.LN10 / 20));
  }
}
