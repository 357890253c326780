// The spectral and rate blocks behind handles. Nothing is collected, so a handle lasts.
import { Channel } from "../../../../assembly/dsp/channel";
import { Oversampler, resample, Resampler, Saturator, SincInterpolator } from "../../../../assembly/dsp/rate";
import {
  ComplexFFT,
  Convolver,
  fillKaiserWindow,
  fillWindow,
  OverlapAdd,
  RealFFT,
  Spectrum,
  SpectrumAnalyzer,
} from "../../../../assembly/dsp/spectral";

export { fillKaiserWindow, fillWindow, resample };

export function newChannel(frames: i32): Channel {
  return new Channel(frames);
}
export function dataOf(channel: Channel): usize {
  return channel.data;
}
export function lengthOf(channel: Channel): i32 {
  return channel.length;
}

/** Transforms `real` and `imaginary` in place. */
export function complexFFT(real: Channel, imaginary: Channel, inverse: bool): void {
  const fft = new ComplexFFT(real.length);
  const values = spectrumOf(real, imaginary);
  if (inverse) fft.inverse(values);
  else fft.forward(values);
}

export function realFFT(samples: Channel, real: Channel, imaginary: Channel, inverse: bool): void {
  const fft = new RealFFT(samples.length);
  if (inverse) fft.inverse(spectrumOf(real, imaginary), samples);
  else fft.forward(samples, spectrumOf(real, imaginary));
}

function spectrumOf(real: Channel, imaginary: Channel): Spectrum {
  const spectrum = new Spectrum(0);
  spectrum.real.pointAt(real, 0, real.length);
  spectrum.imaginary.pointAt(imaginary, 0, imaginary.length);
  return spectrum;
}

export function analyze(size: i32, shape: i32, input: Channel, amplitudes: Channel): void {
  const analyzer = new SpectrumAnalyzer(size, shape);
  analyzer.write(input);
  analyzer.amplitudes(amplitudes);
}

/** Something that changes a stream. `process` gives the frames that it made of `block`. */
abstract class Stream {
  latency: i32 = 0;
  abstract process(block: Channel): Channel;
  abstract reset(): void;
}

export function process(stream: Stream, signal: Channel, start: i32, frames: i32): Channel {
  return stream.process(new Channel().pointAt(signal, start, frames));
}
export function reset(stream: Stream): void {
  stream.reset();
}
export function latencyOf(stream: Stream): i32 {
  return stream.latency;
}

class Convolving extends Stream {
  constructor(private convolver: Convolver) {
    super();
  }
  process(block: Channel): Channel {
    this.convolver.process(block, block);
    return block;
  }
  reset(): void {
    this.convolver.reset();
  }
}
export function newConvolver(response: Channel): Stream {
  return new Convolving(new Convolver(response));
}

class Weighing extends OverlapAdd {
  gains: Channel = new Channel();
  processSpectrum(spectrum: Spectrum): void {
    spectrum.multiply(this.gains);
  }
}

class Filtering extends Stream {
  constructor(private filter: Weighing) {
    super();
    this.latency = filter.latency;
  }
  process(block: Channel): Channel {
    this.filter.process(block, block);
    return block;
  }
  reset(): void {
    this.filter.reset();
  }
}
export function newOverlapAdd(size: i32, overlap: i32, shape: i32, gains: Channel): Stream {
  const filter = new Weighing(size, overlap, shape);
  filter.gains = gains;
  return new Filtering(filter);
}

const enum Path {
  RoundTrip,
  Up,
  Down,
}

class Oversampling extends Stream {
  private silence: Channel = new Channel(256);
  constructor(
    private oversampler: Oversampler,
    private path: Path,
  ) {
    super();
    this.latency = oversampler.latency;
  }
  process(block: Channel): Channel {
    const oversampler = this.oversampler;
    const high = oversampler.up(
      this.path == Path.Down ? this.silence.resize(block.length / oversampler.factor) : block,
    );
    if (this.path == Path.Up) return high;
    if (this.path == Path.Down) high.copyFrom(block);
    oversampler.down(block);
    return block;
  }
  reset(): void {
    this.oversampler.reset();
  }
}
export function newOversampler(factor: i32, path: i32): Stream {
  return new Oversampling(new Oversampler(factor, 256), path);
}

class Saturating extends Stream {
  private saturator: Saturator = new Saturator();
  constructor(
    private bySample: bool,
    bias: f32,
  ) {
    super();
    this.saturator.bias = bias;
  }
  process(block: Channel): Channel {
    if (this.bySample) for (let i = 0; i < block.length; i++) block[i] = this.saturator.next(block[i]);
    else this.saturator.process(block, block);
    return block;
  }
  reset(): void {
    this.saturator.reset();
  }
}
export function newSaturator(bySample: bool, bias: f32): Stream {
  return new Saturating(bySample, bias);
}

class Resampling extends Stream {
  constructor(private resampler: Resampler) {
    super();
    this.latency = resampler.latency;
  }
  process(block: Channel): Channel {
    const output = new Channel(this.resampler.maxOutputFrames(block.length));
    this.resampler.process(block, output);
    return output;
  }
  reset(): void {
    this.resampler.reset();
  }
}
export function newResampler(fromRate: f64, toRate: f64): Stream {
  return new Resampling(new Resampler(fromRate, toRate));
}

const interpolator = new SincInterpolator(8);

/** Overwrites each block with the next frames of `source`. */
class Playing extends Stream {
  private position: f64;
  constructor(
    private source: Channel,
    private start: f64,
    private speed: f64,
  ) {
    super();
    this.position = start;
  }
  process(block: Channel): Channel {
    this.position = interpolator.read(this.source, this.position, this.speed, block);
    return block;
  }
  reset(): void {
    this.position = this.start;
  }
}
export function newPlayer(source: Channel, start: f64, speed: f64): Stream {
  return new Playing(source, start, speed);
}
