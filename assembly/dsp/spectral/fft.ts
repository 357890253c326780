import { Channel } from "../channel";
import { minus, plus, splat, times } from "../lanes";
import { productImaginary, productReal, storePhasors } from "./complex";
import { FFTPasses } from "./passes";
import { Spectrum } from "./spectrum";

/** X[k] = Σ x[n]·e^(−2πi·kn/size), of complex values and in place. Only the constructor allocates. */
@final
export class ComplexFFT {
  private passes: FFTPasses;

  /** `size` is a power of two from 16 to 2²². */
  constructor(readonly size: i32) {
    assert(isSize(size, 16), "the size of a ComplexFFT must be a power of two from 16 to 4194304");
    this.passes = new FFTPasses(size);
  }

  /** Replaces `size` values by their transform, unscaled. */
  forward(values: Spectrum): void {
    this.transform(values.real, values.imaginary);
  }

  /** Undoes `forward`, including the division by `size`. */
  inverse(values: Spectrum): void {
    this.transform(values.imaginary, values.real);
    values.real.scale(1 / <f32>this.size);
    values.imaginary.scale(1 / <f32>this.size);
  }

  private transform(real: Channel, imaginary: Channel): void {
    assert(real.length == this.size && imaginary.length == this.size, "a ComplexFFT takes a Spectrum of `size` bins");
    for (let pass = 0; pass < this.passes.count; pass++) this.passes.run(pass, real.data, imaginary.data);
  }
}

/** X[k] = Σ x[n]·e^(−2πi·kn/size), of real samples, for k from 0 to size/2. Only the constructor allocates. */
@final
export class RealFFT {
  /** size/2 + 1. Bin k is at k·sampleRate/size Hz. */
  readonly bins: i32;
  /** Even and odd samples are the real and imaginary parts of a complex transform of half the size. */
  private passes: FFTPasses;
  /** −i/2·e^(−2πi·k/size) for k from 1 to size/4, blocked. */
  private twiddles: Channel;
  private halves: Spectrum;

  /** `size` is a power of two from 32 to 2²². */
  constructor(readonly size: i32) {
    assert(isSize(size, 32), "the size of a RealFFT must be a power of two from 32 to 4194304");
    const twiddles = new Channel(size >> 1);
    const step = -1.0 / size;
    for (let k = 0; k < size >> 2; k += 4) storePhasors(twiddles.data + 8 * k, step * (k + 1) - 0.25, step, 0.5);
    this.bins = (size >> 1) + 1;
    this.twiddles = twiddles;
    this.passes = new FFTPasses(size >> 1);
    this.halves = new Spectrum(size >> 1);
  }

  /** Transforms `size` samples into `bins` bins, unscaled: a sine of amplitude 1 on a bin has magnitude size/2. */
  forward(samples: Channel, spectrum: Spectrum): void {
    assert(samples.length == this.size, "a RealFFT takes a channel of `size` frames");
    this.check(spectrum);
    const real = spectrum.real;
    const imaginary = spectrum.imaginary;
    this.passes.readInterleaved(samples.data);
    this.passes.runAllInner();
    this.passes.writeSplit(real.data, imaginary.data);
    const even = real[0];
    const odd = imaginary[0];
    real[0] = even + odd;
    real[this.bins - 1] = even - odd;
    imaginary[0] = 0;
    imaginary[this.bins - 1] = 0;
    this.untangle(spectrum, spectrum, false);
  }

  /** Undoes `forward`, including the division by `size`. The first and last bins' imaginary parts are ignored. */
  inverse(spectrum: Spectrum, samples: Channel): void {
    this.check(spectrum);
    const halves = this.halves;
    const first = spectrum.real[0];
    const last = spectrum.real[this.bins - 1];
    halves.real[0] = (first + last) / <f32>this.size;
    halves.imaginary[0] = (first - last) / <f32>this.size;
    this.untangle(spectrum, halves, true);
    this.passes.readSplit(halves.imaginary.data, halves.real.data);
    this.passes.runAllInner();
    this.passes.writeExchanged(samples.resize(this.size).data);
  }


  @inline
  private check(spectrum: Spectrum): void {
    const fits = spectrum.real.length == this.bins && spectrum.imaginary.length == this.bins;
    assert(fits, "a RealFFT takes a Spectrum of size/2 + 1 bins");
  }

  /**
   * With A = source[k], B = conj(source[size/2 − k]) and the twiddle t, which the inverse conjugates:
   * target[k] = (A + B)/2 + t·(A − B) and target[size/2 − k] = conj((A + B)/2 − t·(A − B)).
   */
  @inline
  private untangle(source: Spectrum, target: Spectrum, inverse: bool): void {
    const half = splat(inverse ? 1 / <f32>this.size : 0.5);
    const scale = splat(2 / <f32>this.size);
    const fromReal = source.real.data;
    const fromImaginary = source.imaginary.data;
    const toReal = inverse ? target.real.data : fromReal;
    const toImaginary = inverse ? target.imaginary.data : fromImaginary;
    let t = this.twiddles.data;
    for (let low: usize = 4, high = ((<usize>this.size) << 1) - 16; low <= high + 4; low += 16, high -= 16, t += 32) {
      const aReal = v128.load(fromReal + low);
      const aImaginary = v128.load(fromImaginary + low);
      const bReal = reversed(v128.load(fromReal + high));
      const bImaginary = reversed(v128.load(fromImaginary + high));
      const meanReal = times(plus(aReal, bReal), half);
      const meanImaginary = times(minus(aImaginary, bImaginary), half);
      const gapReal = minus(aReal, bReal);
      const gapImaginary = plus(aImaginary, bImaginary);
      const tReal = inverse ? times(v128.load(t), scale) : v128.load(t);
      const tImaginary = inverse ? times(v128.load(t, 16), f32x4.neg(scale)) : v128.load(t, 16);
      const turnedReal = productReal(gapReal, gapImaginary, tReal, tImaginary);
      const turnedImaginary = productImaginary(gapReal, gapImaginary, tReal, tImaginary);
      v128.store(toReal + low, plus(meanReal, turnedReal));
      v128.store(toImaginary + low, plus(meanImaginary, turnedImaginary));
      v128.store(toReal + high, reversed(minus(meanReal, turnedReal)));
      v128.store(toImaginary + high, reversed(minus(turnedImaginary, meanImaginary)));
    }
  }
}

function isSize(size: i32, least: i32): bool {
  return size >= least && size <= 1 << 22 && popcnt(size) == 1;
}


@inline
function reversed(lanes: v128): v128 {
  return v128.shuffle<f32>(lanes, lanes, 3, 2, 1, 0);
}
