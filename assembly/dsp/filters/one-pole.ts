import { Channel } from "../channel";
import { bytesOf, narrowed, STATE_FLOOR } from "../lanes";
import { prewarp } from "./second-order";

/** A low or high-pass filter of 6 dB an octave, 3 dB down at its cutoff. It passes sound unchanged until it is set. */
@final
export class OnePole {
  // y = fromInput·x + fromState·s, and then s = pole·s + (1 − pole)·x.
  private pole: f64 = 0;
  private fromInput: f64 = 1;
  private fromState: f64 = 0;
  private state: f64 = 0;

  constructor(readonly sampleRate: f32) {
    assert(sampleRate > 0, "the sample rate must be above 0");
  }

  setLowPass(hz: f32): void {
    this.fromState = 1 / (1 + prewarp(hz, this.sampleRate));
    this.fromInput = 1 - this.fromState;
    this.pole = 2 * this.fromState - 1;
  }

  setHighPass(hz: f32): void {
    this.setLowPass(hz);
    this.fromInput = this.fromState;
    this.fromState = -this.fromState;
  }

  reset(): void {
    this.state = 0;
  }

  /** Filters one sample. */
  next(sample: f32): f32 {
    const state = this.state;
    this.state = this.pole * state + ((1 - this.pole) * sample + STATE_FLOOR);
    return narrowed(this.fromInput * sample + this.fromState * state);
  }

  process(input: Channel, output: Channel): void {
    const pole = this.pole,
      fromInput = this.fromInput,
      fromState = this.fromState;
    let state = this.state;
    let to = output.resize(input.length).data;
    for (let from = input.data, end = to + bytesOf(input.length); to < end; from += 4, to += 4) {
      const x = <f64>load<f32>(from);
      store<f32>(to, narrowed(fromInput * x + fromState * state));
      state = pole * state + ((1 - pole) * x + STATE_FLOOR);
    }
    this.state = state;
  }
}

/** Removes a constant offset. At the default cutoff it takes 0.26 dB from 20 Hz. */
@final
export class DcBlocker {
  private readonly filter: OnePole;

  constructor(sampleRate: f32, hz: f32 = 5) {
    this.filter = new OnePole(sampleRate);
    this.filter.setHighPass(hz);
  }

  reset(): void {
    this.filter.reset();
  }

  /** Filters one sample. */
  next(sample: f32): f32 {
    return this.filter.next(sample);
  }

  process(input: Channel, output: Channel): void {
    this.filter.process(input, output);
  }
}
