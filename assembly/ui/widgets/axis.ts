import { Param } from "../../plugin";
import { formatQuantity } from "../../plugin/params/text";

/** One direction of a `Plot`: how values map to positions from 0 to 1, and where its grid lines are. */
export class PlotAxis {
  /** The values that have a grid line. */
  readonly marks: f32[] = [];
  /** The text at each mark. A mark with none has a fainter line. */
  readonly labels: string[] = [];
  private $param: Param | null = null;

  /** An axis with no marks. A logarithmic one needs `low` above 0. */
  constructor(
    readonly low: f32,
    readonly high: f32,
    private readonly $isLogarithmic: bool = false,
  ) {
    assert(
      low != high && (!$isLogarithmic || (low > 0 && high > 0)),
      "an axis needs a range; a logarithmic one, above 0",
    );
  }

  /** Logarithmic, in Hz. */
  static frequency(low: f32 = 20, high: f32 = 20000): PlotAxis {
    const axis = new PlotAxis(low, high, true);
    for (let decade = 1; decade <= 100000; decade *= 10) {
      for (let digit = 1; digit < 10; digit++) {
        const hertz = digit * decade;
        const name = hertz < 1000 ? hertz.toString() : (hertz / 1000).toString() + "k";
        if (<f32>hertz > low && <f32>hertz < high) axis.mark(<f32>hertz, digit <= 2 || digit == 5 ? name : "");
      }
    }
    return axis;
  }

  /** Linear, with a labelled line at every multiple of `step` between the ends. */
  static linear(low: f32, high: f32, step: f32): PlotAxis {
    assert(step > 0 && (high - low) / step <= 256, "an axis takes a step above 0, and at most 256 of them");
    const axis = new PlotAxis(low, high);
    let decimals = 0;
    for (let scaled = step; decimals < 6 && abs(scaled - nearest(scaled)) > scaled * 1e-4; scaled *= 10) decimals++;
    for (let i = <i32>floor(low / step + 1e-4) + 1; <f32>i < high / step - 1e-4; i++) {
      axis.mark(<f32>i * step, formatQuantity(<f32>i * step, "", decimals));
    }
    return axis;
  }

  /** A parameter's range, spread as on its knob, in quarters. */
  static of(param: Param): PlotAxis {
    const axis = new PlotAxis(param.min, param.max);
    axis.$param = param;
    for (let i = 1; i < 4; i++) axis.mark(param.fromNormalized(<f32>i / 4));
    return axis;
  }

  /** Adds a grid line. */
  mark(value: f32, label: string = ""): PlotAxis {
    this.marks.push(value);
    this.labels.push(label);
    return this;
  }

  positionOf(value: f32): f32 {
    if (this.$param) return this.$param!.toNormalized(value);
    if (this.$isLogarithmic) return Mathf.log(value / this.low) / Mathf.log(this.high / this.low);
    return (value - this.low) / (this.high - this.low);
  }

  valueAt(position: f32): f32 {
    if (this.$param) return this.$param!.fromNormalized(position);
    if (this.$isLogarithmic) return this.low * Mathf.exp(position * Mathf.log(this.high / this.low));
    return this.low + position * (this.high - this.low);
  }
}
