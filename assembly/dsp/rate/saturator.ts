import { Channel } from "../channel";
import { bytesOf, flushed, loadUpTo, minus, multiplyAdd, plus, splat, storeUpTo, within } from "../lanes";

/**
 * The soft clipper y = x/√(1 + x²), with less aliasing than the plain curve.
 *
 * Each output is the curve's mean between two neighbouring inputs: (F(b) − F(a))/(b − a) with F(x) = √(1 + x²), which
 * is (a + b)/(F(a) + F(b)) and so has no trouble when a = b. That lowers an alias that lands at f by about f/sampleRate,
 * delays by half a sample, and dulls the top of the band, so it belongs inside an `Oversampler`.
 */
@final
export class Saturator {
  /** Moves the working point along the curve, which adds even harmonics. Silence still gives silence. */
  bias: f32 = 0;
  private previous: f32 = 0;

  reset(): void {
    this.previous = 0;
  }

  /** `output` may be `input`. */
  process(input: Channel, output: Channel): void {
    this.shape(input.data, output.resize(input.length).data, bytesOf(input.length));
  }

  /** Shapes one sample. */
  next(sample: f32): f32 {
    const at = memory.data(4);
    store<f32>(at, sample);
    this.shape(at, at, 4);
    return load<f32>(at);
  }

  private shape(from: usize, to: usize, bytes: usize): void {
    const bias = flushed(splat(this.bias));
    const atRest = f32x4.div(bias, area(bias));
    let input = splat(this.previous);
    let before = plus(input, bias);
    let areaBefore = area(before);
    for (let i: usize = 0; i < bytes; i += 16) {
      input = flushed(within(loadUpTo(from + i, bytes - i), -1e6, 1e6));
      const now = plus(input, bias);
      const areaNow = area(now);
      const mean = f32x4.div(plus(now, delayed(before, now)), plus(areaNow, delayed(areaBefore, areaNow)));
      storeUpTo(to + i, bytes - i, minus(mean, atRest));
      before = now;
      areaBefore = areaNow;
    }
    this.previous = f32x4.extract_lane(input, 3);
  }
}


@inline
function area(x: v128): v128 {
  return f32x4.sqrt(multiplyAdd(x, x, splat(1)));
}

/** The four samples that end one before `now` does. */
@inline
function delayed(before: v128, now: v128): v128 {
  return v128.shuffle<f32>(before, now, 3, 4, 5, 6);
}
