import { Channel } from "../channel";
import { Ring } from "../delays/ring";
import { RealFFT } from "./fft";
import { Spectrum } from "./spectrum";
import { fillWindow, WindowShape } from "./windows";

/** The spectrum of the newest `size` samples of a stream, whenever it is asked for. Only the constructor allocates. */
@final
export class SpectrumAnalyzer {
  /** size/2 + 1. Bin k is at k·sampleRate/size Hz. */
  readonly bins: i32;
  private readonly fft: RealFFT;
  private readonly input: Ring;
  private readonly window: Channel;
  private readonly frame: Channel;
  private readonly spectrum: Spectrum;

  /** `size` is a power of two from 32 to 2²². */
  constructor(
    readonly size: i32,
    shape: WindowShape = WindowShape.BlackmanHarris,
  ) {
    this.fft = new RealFFT(size);
    const window = new Channel(size);
    fillWindow(window, shape);
    let sum = 0.0;
    for (let i = 0; i < size; i++) sum += window[i];
    window.scale(<f32>(2 / sum));
    this.window = window;
    this.bins = (size >> 1) + 1;
    this.input = new Ring(size, 0);
    this.frame = new Channel(size);
    this.spectrum = new Spectrum((size >> 1) + 1);
  }

  reset(): void {
    this.input.reset();
  }

  /** Takes a block of any length, at the cost of a copy. */
  write(input: Channel): void {
    this.input.write(input.data, input.length);
  }

  /** Gives `bins` amplitudes, scaled so that a sine of amplitude 1 on a bin reads 1. Costs one FFT. */
  amplitudes(target: Channel): void {
    this.input.read(this.size, this.frame.data, this.size);
    this.frame.multiply(this.window);
    this.fft.forward(this.frame, this.spectrum);
    this.spectrum.magnitudes(target);
    // These two bins have no mirror image to share their energy with.
    target[0] *= 0.5;
    target[this.bins - 1] *= 0.5;
  }
}
