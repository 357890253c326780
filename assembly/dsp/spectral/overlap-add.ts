import { Channel } from "../channel";
import { bytesOf } from "../lanes";
import { copyFlushed } from "../rate/history";
import { Ring } from "../delays/ring";
import { RealFFT } from "./fft";
import { Spectrum } from "./spectrum";
import { fillWindow, WindowShape } from "./windows";

/**
 * Processing in the frequency domain: extend this and change the spectrum in `processSpectrum`. Every `hop` frames the
 * newest `size` are windowed, transformed, handed over, transformed back, windowed again and added to the output. If
 * the spectrum is left alone, the output is the input delayed by `latency`. Only the constructor allocates.
 */
export abstract class OverlapAdd {
  /** The frames from one spectrum to the next. */
  readonly hop: i32;
  /** The delay in frames. */
  readonly latency: i32;
  private readonly $fft: RealFFT;
  private readonly $input: Ring;
  private readonly $analysisWindow: Channel;
  private readonly $synthesisWindow: Channel;
  private readonly $frame: Channel;
  private readonly $spectrum: Spectrum;
  /** The output from the last spectrum on. Its first `hop` frames are complete. */
  private readonly $sums: Channel;
  private $sinceSpectrum: i32 = 0;

  /** `size` is a power of two from 32 to 2²², and `overlap`, the spectra in `size` frames, one from 1 to `size`. */
  constructor(
    readonly size: i32,
    overlap: i32 = 4,
    // Hann, by number: a subclass that inherits this constructor looks its defaults up in the author's file.
    shape: WindowShape = 1,
  ) {
    this.$fft = new RealFFT(size);
    assert(popcnt(overlap) == 1 && <u32>overlap <= <u32>size, "the overlap must be a power of two from 1 to the size");
    const window = new Channel(size);
    fillWindow(window, shape);
    this.$analysisWindow = window;
    this.$synthesisWindow = complementOf(window, size / overlap);
    this.hop = size / overlap;
    this.latency = size;
    this.$input = new Ring(size, 0);
    this.$frame = new Channel(size);
    this.$spectrum = new Spectrum((size >> 1) + 1);
    this.$sums = new Channel(size);
  }

  /** Changes `spectrum` in place. It has size/2 + 1 bins, scaled as `RealFFT` scales them. */
  abstract processSpectrum(spectrum: Spectrum): void;

  reset(): void {
    this.$input.reset();
    this.$sums.clear();
    this.$sinceSpectrum = 0;
  }

  /** Takes a block of any length. `output` may be `input`. */
  process(input: Channel, output: Channel): void {
    const frames = output.resize(input.length).length;
    for (let done = 0; done < frames;) {
      const run = min(frames - done, this.hop - this.$sinceSpectrum);
      this.$input.write(input.data + bytesOf(done), run);
      copyFlushed(output.data + bytesOf(done), this.$sums.data + bytesOf(this.$sinceSpectrum), run);
      done += run;
      this.$sinceSpectrum += run;
      if (this.$sinceSpectrum == this.hop) this.$addFrame();
    }
  }

  private $addFrame(): void {
    const frame = this.$frame;
    this.$input.read(this.size, frame.data, this.size);
    frame.multiply(this.$analysisWindow);
    copyFlushed(frame.data, frame.data, this.size);
    this.$fft.forward(frame, this.$spectrum);
    this.processSpectrum(this.$spectrum);
    this.$fft.inverse(this.$spectrum, frame);
    copyFlushed(frame.data, frame.data, this.size);
    const kept = bytesOf(this.size - this.hop);
    memory.copy(this.$sums.data, this.$sums.data + bytesOf(this.hop), kept);
    memory.fill(this.$sums.data + kept, 0, bytesOf(this.hop));
    this.$sums.addProduct(frame, this.$synthesisWindow);
    this.$sinceSpectrum = 0;
  }
}

/** w[n] / Σ w[n + k·hop]², whose products with w add up to exactly 1 over the overlapping frames. */
function complementOf(window: Channel, hop: i32): Channel {
  const complement = new Channel(window.length);
  for (let phase = 0; phase < hop; phase++) {
    let power = 0.0;
    for (let i = phase; i < window.length; i += hop) power += <f64>window[i] * window[i];
    assert(power > 0.005, "this window leaves gaps at this overlap; raise the overlap");
    for (let i = phase; i < window.length; i += hop) complement[i] = <f32>(window[i] / power);
  }
  return complement;
}
