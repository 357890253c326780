import { Channel } from "../channel";
import { bytesOf, loadUpTo, multiplyAdd, storeUpTo, times } from "../lanes";

/** Complex values, with their real and imaginary parts in separate channels. Only the constructor allocates. */
@final
export class Spectrum {
  readonly real: Channel;
  readonly imaginary: Channel;

  /** `bins` zeros. A `RealFFT` of `size` has `size / 2 + 1` bins. */
  constructor(readonly bins: i32) {
    this.real = new Channel(bins);
    this.imaginary = new Channel(bins);
  }

  /** Multiplies each bin by a real gain, which keeps its phase. */
  multiply(gains: Channel): void {
    this.real.multiply(gains);
    this.imaginary.multiply(gains);
  }

  /** target = √(real² + imaginary²). The target may be either part. */
  magnitudes(target: Channel): void {
    const to = target.resize(this.real.length).data;
    for (let i: usize = 0, bytes = bytesOf(target.length); i < bytes; i += 16) {
      const real = loadUpTo(this.real.data + i, bytes - i);
      const imaginary = loadUpTo(this.imaginary.data + i, bytes - i);
      storeUpTo(to + i, bytes - i, f32x4.sqrt(multiplyAdd(imaginary, imaginary, times(real, real))));
    }
  }
}
