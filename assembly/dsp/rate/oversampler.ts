import { Channel } from "../channel";
import { FIR_STRIDE } from "./fir";
import { copyFlushed } from "./history";
import { LowPass } from "./low-pass";
import { Octave } from "./octave";

/**
 * Runs a nonlinear process at a multiple of the sample rate: `up`, change the result in place, then `down`.
 *
 * The filters have linear phase and are flat within 0.002 dB up to 0.42 of the sample rate. Images of that band, and
 * all that would alias into the output, are at least 90 dB down. Only the constructor allocates.
 */
@final
export class Oversampler {
  /** The delay through `up` and `down`, a whole number of frames at the base rate. */
  readonly latency: i32;
  /** From the highest rate to the lowest. */
  private readonly octaves: Octave[];
  private readonly samples: Channel;

  /** `factor` is 1, 2, 4, 8 or 16. `maxFrames` is the longest block at the base rate. */
  constructor(
    readonly factor: i32,
    private readonly maxFrames: i32,
  ) {
    assert(popcnt(factor) == 1 && <u32>factor <= 16, "the oversampling factor must be 1, 2, 4, 8 or 16");
    assert(maxFrames > 0 && maxFrames <= 1 << 20, "an oversampler's maxFrames must be from 1 to 1048576");
    const octaves: Octave[] = [];
    let latency = 0;
    for (let lower = factor >> 1; lower >= 1; lower >>= 1) {
      const halfBand = halfBandAbove(lower);
      // A half-band filter lets the top of the band alias, so the last step down takes a steeper one.
      const lowPass = lower == 1 ? new LowPass(0.23, 77, 9.65) : halfBand;
      const octave = new Octave(halfBand, lowPass, latency, lower * maxFrames);
      octaves.push(octave);
      latency = octave.latency;
    }
    this.latency = latency;
    this.octaves = octaves;
    this.samples = new Channel(factor * maxFrames + FIR_STRIDE);
  }

  reset(): void {
    for (let i = 0; i < this.octaves.length; i++) this.octaves[i].reset();
  }

  /** Gives `input` at `factor` times its rate, in a channel that belongs to the oversampler. */
  up(input: Channel): Channel {
    assert(input.length <= this.maxFrames, "the block is longer than the oversampler's maxFrames");
    let frames = input.length;
    let i = this.octaves.length - 1;
    copyFlushed(this.inputOf(i), input.data, frames);
    for (; i >= 0; i--, frames *= 2) this.octaves[i].up(this.inputOf(i - 1), frames);
    return this.samples.resize(frames);
  }

  /** Brings the channel that `up` gave back to the base rate. Call it once after each `up`. */
  down(output: Channel): void {
    let frames = this.samples.length;
    for (let i = 0; i < this.octaves.length; i++) this.octaves[i].down(this.samples.data, (frames >>= 1));
    copyFlushed(output.resize(frames).data, this.samples.data, frames);
  }


  @inline
  private inputOf(octave: i32): usize {
    return octave < 0 ? this.samples.data : this.octaves[octave].input.data;
  }
}

/** The filter from `multiple` times the base rate to twice that. The higher it is, the wider its transition may be. */
function halfBandAbove(multiple: i32): LowPass {
  if (multiple == 1) return new LowPass(0.25, 39, 9.75);
  if (multiple == 2) return new LowPass(0.25, 13, 10.2);
  if (multiple == 4) return new LowPass(0.25, 9, 10.6);
  return new LowPass(0.25, 7, 9.6);
}
