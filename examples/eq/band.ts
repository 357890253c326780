import { Biquad, BoolParam, FilterType, FloatParam, ParamScale } from "plugwright/assembly";

const SMOOTHING_MS: f32 = 30;

/** One filter's parameters. */
export class Band {
  enabled: BoolParam;
  frequency: FloatParam;
  /** The high and low-pass have none. */
  gain: FloatParam | null;
  q: FloatParam;

  constructor(
    id: string,
    readonly name: string,
    readonly type: FilterType,
    hz: f32,
  ) {
    const isCut = type == FilterType.HighPass || type == FilterType.LowPass;
    const isPeak = type == FilterType.Peak;
    this.enabled = new BoolParam({ id: id + "_on", name, initial: !isCut });
    this.frequency = new FloatParam({
      id: id + "_frequency",
      name: name + " Frequency",
      unit: "Hz",
      min: 20,
      max: 20000,
      initial: hz,
      scale: ParamScale.Logarithmic,
      smoothingMs: SMOOTHING_MS,
    });
    this.gain = isCut
      ? null
      : new FloatParam({
          id: id + "_gain",
          name: name + " Gain",
          unit: "dB",
          min: -18,
          max: 18,
          initial: 0,
          decimals: 1,
          smoothingMs: SMOOTHING_MS,
        });
    this.q = new FloatParam({
      id: id + "_q",
      name: name + " Q",
      min: isPeak ? 0.1 : 0.3,
      max: isPeak ? 16 : isCut ? 4 : 2,
      initial: isPeak ? 1 : 0.707,
      scale: ParamScale.Logarithmic,
      smoothingMs: SMOOTHING_MS,
    });
  }

  get changed(): bool {
    const gain = this.gain;
    return this.enabled.changed || this.frequency.changed || this.q.changed || (gain != null && gain.changed);
  }

  /** Sets a filter to this band. An editor draws the band with the filter's `responseDb`. */
  design(filter: Biquad): void {
    const gain = this.gain;
    filter.enabled = this.enabled.value;
    filter.design(this.type, this.frequency.value, this.q.value, gain ? gain.value : 0);
  }
}
