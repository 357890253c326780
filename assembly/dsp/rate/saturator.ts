import { Channel } from "../channel";
import { bytesOf, first, flushed, loadUpTo, multiplyAdd, plus, splat, storeUpTo, within } from "../lanes";

/**
 * The soft clipper y = x/√(1 + x²), with less aliasing than the plain curve.
 *
 * Each output is the curve's mean between two neighbouring inputs: (F(b) − F(a))/(b − a) with F(x) = √(1 + x²), which
 * is (a + b)/(F(a) + F(b)) and so has no trouble when a = b. That lowers an alias that lands at f by about f/sampleRate,
 * delays by half a sample, and dulls the top of the band, so it belongs inside an `Oversampler`.
 */
@final
export class Saturator {
  private previous: f32 = 0;

  reset(): void {
    this.previous = 0;
  }

  /** `output` may be `input`. */
  process(input: Channel, output: Channel): void {
    const from = input.data;
    const to = output.resize(input.length).data;
    const bytes = bytesOf(input.length);
    let before = splat(this.previous);
    let areaBefore = area(before);
    for (let i: usize = 0; i < bytes; i += 16) {
      const now = flushed(within(loadUpTo(from + i, bytes - i), -1e6, 1e6));
      const areaNow = area(now);
      const mean = f32x4.div(plus(now, delayed(before, now)), plus(areaNow, delayed(areaBefore, areaNow)));
      storeUpTo(to + i, bytes - i, mean);
      before = now;
      areaBefore = areaNow;
    }
    this.previous = f32x4.extract_lane(before, 3);
  }

  /** One sample. */
  next(sample: f32): f32 {
    const before = splat(this.previous);
    const now = flushed(within(splat(sample), -1e6, 1e6));
    this.previous = first(now);
    return first(plus(now, before)) / first(plus(area(now), area(before)));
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
