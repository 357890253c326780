import { Biquad, CurveTrace, Feed } from "plugwright/assembly";
import { Band } from "./band";

/** The response of some bands together, from the filters that the sound goes through. */
export class Response extends CurveTrace {
  private filters: Biquad[] = [];
  private sampleRate: f32 = 0;

  /** The feed tells the rate at which the plugin runs. */
  constructor(
    private readonly bands: Band[],
    private readonly feed: Feed,
  ) {
    super();
    this.watch(feed);
    for (let b = 0; b < bands.length; b++) {
      const band = bands[b];
      this.watch(band.enabled);
      this.watch(band.frequency);
      this.watch(band.q);
      if (band.gain) this.watch(band.gain!);
    }
  }

  onChange(source: Object): void {
    if (!(source instanceof Feed) || this.feed.sampleRate != this.sampleRate) super.onChange(source);
  }

  prepare(): void {
    this.sampleRate = this.feed.sampleRate;
    this.filters = [];
    for (let b = 0; b < this.bands.length; b++) {
      if (!this.bands[b].enabled.value) continue;
      const filter = new Biquad(this.sampleRate);
      this.bands[b].design(filter);
      this.filters.push(filter);
    }
  }

  valueAt(hertz: f32): f32 {
    let decibels: f32 = 0;
    for (let f = 0; f < this.filters.length; f++) decibels += this.filters[f].responseDb(hertz);
    return decibels;
  }
}
