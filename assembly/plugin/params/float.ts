import { Param, ParamKind } from "./param";
import { formatQuantity, parseQuantity } from "./text";

/** How a range is spread over a knob. */
export enum ParamScale {
  Linear,
  /** Equal ratios take equal travel. `min` must be above 0. */
  Logarithmic,
  /** A power curve that puts `center` in the middle. */
  Skewed,
}

class FloatParamOptions {
  id: string = "";
  name: string = "";
  /** Such as "Hz", "ms", "s", "dB", "%", "st" or "ct"; any other text is shown as it is. */
  unit: string = "";
  min: f32 = 0;
  max: f32 = 1;
  initial: f32 = 0;
  scale: ParamScale = ParamScale.Linear;
  /** The value at the middle of a `Skewed` knob. */
  center: f32 = NaN;
  /** How long a change takes. */
  smoothingMs: f32 = 0;
  /** Digits after the point in text. By default there are three significant ones. */
  decimals: i32 = -1;
}

/** A continuous parameter. */
export class FloatParam extends Param {
  readonly scale: ParamScale;
  /** @internal */
  readonly $center: f32;
  private readonly $decimals: i32;
  /** ln(max/min), or the skew's exponent. */
  private $curve: f32 = 1;

  constructor(options: FloatParamOptions) {
    super(
      ParamKind.Float,
      options.id,
      options.name,
      options.unit,
      options.min,
      options.max,
      options.initial,
      options.smoothingMs,
    );
    this.scale = options.scale;
    this.$center = options.center;
    this.$decimals = options.decimals;
    if (this.scale == ParamScale.Logarithmic) this.$curve = Mathf.log(this.max / this.min);
    if (this.scale == ParamScale.Skewed) {
      this.$curve = Mathf.log((this.$center - this.min) / (this.max - this.min)) / -Mathf.LN2;
    }
  }

  /** The value for the current block. While it glides, blocks are at most 32 frames. */
  @inline get value(): f32 {
    return this.current;
  }

  toNormalized(value: f32): f32 {
    if (this.scale == ParamScale.Logarithmic) return Mathf.log(this.constrain(value) / this.min) / this.$curve;
    const linear = super.toNormalized(value);
    return this.scale == ParamScale.Skewed ? Mathf.pow(linear, 1 / this.$curve) : linear;
  }

  fromNormalized(position: f32): f32 {
    if (this.scale == ParamScale.Linear || position <= 0 || position >= 1) return super.fromNormalized(position);
    if (this.scale == ParamScale.Skewed) return super.fromNormalized(Mathf.pow(position, this.$curve));
    return this.constrain(this.min * Mathf.exp(position * this.$curve));
  }

  toText(value: f32): string {
    return formatQuantity(value, this.unit, this.$decimals);
  }

  fromText(text: string): f32 {
    return parseQuantity(text, this.unit);
  }
}

class OutputParamOptions {
  id: string = "";
  name: string = "";
  unit: string = "";
  min: f32 = 0;
  max: f32 = 1;
  /** `min` by default. */
  initial: f32 = NaN;
  /** Digits after the point in text. By default there are three significant ones. */
  decimals: i32 = -1;
  /** Keeps it out of the generated editor, and asks hosts not to show it: for a playhead that your editor draws. */
  hidden: bool = false;
}

/** A reading that the plugin writes, and that hosts and editors show: a level, a gain reduction. */
export class OutputParam extends Param {
  readonly hidden: bool;
  private readonly $decimals: i32;

  constructor(options: OutputParamOptions) {
    const initial = isNaN(options.initial) ? options.min : options.initial;
    super(ParamKind.Output, options.id, options.name, options.unit, options.min, options.max, initial, 0);
    this.hidden = options.hidden;
    this.$decimals = options.decimals;
  }


  @inline get value(): f32 {
    return this.current;
  }

  /** [audio] Hosts see the last value of each of their blocks, kept within the range. */
  set value(reading: f32) {
    this.$current = this.$target = this.constrain(reading);
  }

  toText(value: f32): string {
    return formatQuantity(value, this.unit, this.$decimals);
  }

  fromText(text: string): f32 {
    return parseQuantity(text, this.unit);
  }
}
