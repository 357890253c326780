import { Channel } from "../../dsp/channel";
import { registry } from "../registry";
import { Glide } from "./glide";

export enum ParamKind {
  Float,
  Gain,
  Int,
  Enum,
  Bool,
  Output,
}

/** What all parameters share. Values are in the parameter's own unit unless they are called normalized. */
export abstract class Param {
  /** @internal */
  $current: f32;
  /** @internal */
  $target: f32;
  /** @internal */
  $changed: bool = true;
  /** @internal */
  readonly $index: i32 = registry.params.length;
  /** @internal */
  readonly $glide: Glide = new Glide();
  private $frames: Channel = new Channel();

  /** @internal */
  constructor(
    /** @internal */
    readonly $kind: ParamKind,
    /** The stable name in hosts, presets and scripts: letters, digits and underscores. */
    readonly id: string,
    readonly name: string,
    readonly unit: string,
    readonly min: f32,
    readonly max: f32,
    readonly initial: f32,
    readonly smoothingMs: f32,
  ) {
    this.$current = initial;
    this.$target = initial;
    registry.assertOpen();
    registry.params.push(this);
  }

  /** The value for the current block, as a number. Each kind of parameter offers it as a typed `value`. Editors draw this. */
  @inline get current(): f32 {
    return this.$current;
  }

  /** The value that the host last gave, where a smoothed `current` is heading. */
  @inline get target(): f32 {
    return this.$target;
  }

  /** True in the first block after a reset and in each block where `current` has moved. */
  @inline get changed(): bool {
    return this.$changed;
  }

  /** [audio] The value at each frame of the current block. Do not write to it. */
  @inline get values(): Channel {
    return this.$frames.resize(registry.blockFrames);
  }

  /** How many distinct values there are, or 0 for a continuous parameter. */
  get steps(): i32 {
    return 0;
  }

  /** The nearest legal value. NaN gives the present target. */
  constrain(value: f32): f32 {
    return isNaN(value) ? this.$target : min(max(value, this.min), this.max);
  }

  /** A value's position from 0 to 1, as on a knob. */
  toNormalized(value: f32): f32 {
    return (this.constrain(value) - this.min) / (this.max - this.min);
  }

  /** The legal value at a position from 0 to 1. */
  fromNormalized(position: f32): f32 {
    return position >= 1 ? this.max : this.constrain(this.min + position * (this.max - this.min));
  }

  /** The value as people read it, with its unit. Allocates. */
  abstract toText(value: f32): string;

  /** The value that a text stands for, which may be out of range; or NaN. Allocates. */
  abstract fromText(text: string): f32;

  /** @internal Sets the value at once. An editor's mirror follows the host with this. */
  $jumpTo(value: f32): void {
    this.$target = this.constrain(value);
    this.$glide.stop();
    this.$moveTo(this.$target);
  }

  /** @internal Sizes the per-frame values. */
  $prepare(maxFrames: i32): void {
    this.$frames = new Channel(maxFrames);
  }

  /** @internal Makes `value` the current one. */
  $moveTo(value: f32): void {
    if (value != this.$current) this.$glide.moved = true;
    this.$current = value;
    registry.unsettled = true;
  }

  /** @internal Brings the per-frame values up to date for a block. */
  $trace(frames: i32): void {
    this.$glide.trace(this.$frames, frames, this.$glide.segmentStart, this.$current);
  }
}
