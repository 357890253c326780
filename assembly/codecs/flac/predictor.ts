/** The order of the linear predictors that the encoder fits. */
export const ORDER: i32 = 8;
/** The bits of a coefficient. */
export const PRECISION: i32 = 14;

/** Fits a linear predictor to a block by the autocorrelation method. */
@final
export class PredictorFit {
  /** The weights, for the latest sample first, in units of 2^−shift. */
  coefficients: StaticArray<i64> = new StaticArray<i64>(ORDER);
  shift: i32 = 0;
  private windowed: StaticArray<f64>;
  private correlation: StaticArray<f64> = new StaticArray<f64>(ORDER + 1);
  private weights: StaticArray<f64> = new StaticArray<f64>(ORDER);

  constructor(maxFrames: i32) {
    this.windowed = new StaticArray<f64>(maxFrames + ORDER + 4);
  }

  /** Returns whether a predictor was found. */
  fit(samples: StaticArray<i32>, frames: i32): bool {
    this.correlate(samples, frames);
    return this.solve() && this.quantise();
  }

  /** The window is flat in its middle half and falls smoothly to zero over each outer quarter. */
  private correlate(samples: StaticArray<i32>, frames: i32): void {
    const windowed = this.windowed;
    const slope = 4.0 / frames;
    for (let i = 0; i < frames; i++) {
      const edge = min(min(i + 1, frames - i), frames >> 2) * slope;
      unchecked((windowed[i] = samples[i] * edge * edge * (3 - 2 * edge)));
    }
    windowed.fill(0, frames);
    const start = changetype<usize>(windowed);
    for (let lag = 0; lag <= ORDER; lag++) {
      let even = f64x2.splat(0);
      let odd = even;
      for (let at = start, later = start + (lag << 3); at < start + (frames << 3); at += 32, later += 32) {
        even = f64x2.add(even, f64x2.mul(v128.load(at), v128.load(later)));
        odd = f64x2.add(odd, f64x2.mul(v128.load(at, 16), v128.load(later, 16)));
      }
      const sum = f64x2.add(even, odd);
      this.correlation[lag] = f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
    }
  }

  /** The Levinson–Durbin recursion. */
  private solve(): bool {
    const correlation = this.correlation;
    const weights = this.weights;
    let error = correlation[0];
    for (let order = 0; order < ORDER; order++) {
      if (!(error > 0)) return false;
      let reflection = correlation[order + 1];
      for (let i = 0; i < order; i++) reflection -= weights[i] * correlation[order - i];
      reflection /= error;
      for (let low = 0, high = order - 1; low <= high; low++, high--) {
        const lower = weights[low];
        const higher = weights[high];
        weights[low] = lower - reflection * higher;
        weights[high] = higher - reflection * lower;
      }
      weights[order] = reflection;
      error *= 1 - reflection * reflection;
    }
    return true;
  }

  /** Each rounding error is carried into the next weight. */
  private quantise(): bool {
    let largest = 0.0;
    for (let i = 0; i < ORDER; i++) largest = max(largest, abs(this.weights[i]));
    const limit = <f64>((1 << (PRECISION - 1)) - 2);
    if (!(largest <= limit)) return false;
    this.shift = 15;
    while (largest * <f64>(1 << this.shift) > limit) this.shift--;
    let carried = 0.0;
    for (let i = 0; i < ORDER; i++) {
      carried += this.weights[i] * <f64>(1 << this.shift);
      this.coefficients[i] = <i64>nearest(carried);
      carried -= nearest(carried);
    }
    return true;
  }
}
