import { Channel } from "../channel";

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

  /** target = √(real² + imaginary²). The target may be `real`. */
  magnitudes(target: Channel): void {
    target.setProduct(this.real, this.real);
    target.addProduct(this.imaginary, this.imaginary);
    let at = target.data;
    const end = at + ((<usize>target.length) << 2);
    for (; at + 16 <= end; at += 16) v128.store(at, f32x4.sqrt(v128.load(at)));
    for (; at < end; at += 4) store<f32>(at, sqrt<f32>(load<f32>(at)));
  }
}
