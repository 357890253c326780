import { Channel } from "../channel";
import { BiquadCascade } from "./cascade";
import { FilterType } from "./second-order";

/**
 * A Linkwitz-Riley crossover of 24 dB an octave. Its bands are in phase, and sum to a `FilterType.AllPass` of the same
 * frequency and the default Q: put other bands through that to align them.
 */
@final
export class Crossover {
  private readonly lows: BiquadCascade;
  private readonly highs: BiquadCascade;

  constructor(sampleRate: f32, hz: f32) {
    this.lows = new BiquadCascade(sampleRate, 2);
    this.highs = new BiquadCascade(sampleRate, 2);
    this.setFrequency(hz);
  }

  /** Where both bands are 6 dB down. */
  setFrequency(hz: f32): void {
    for (let i = 0; i < 2; i++) {
      this.lows.section(i).design(FilterType.LowPass, hz);
      this.highs.section(i).design(FilterType.HighPass, hz);
    }
  }

  reset(): void {
    this.lows.reset();
    this.highs.reset();
  }

  /** Splits a block. Either band may be the input itself. */
  process(input: Channel, low: Channel, high: Channel): void {
    const lowIsInput = low.data == input.data;
    if (!lowIsInput) this.lows.process(input, low);
    this.highs.process(input, high);
    if (lowIsInput) this.lows.process(input, low);
  }
}
