/** I₀(beta·√(1 − x²)) for x from −1 to 1, by the Bessel function's power series. */
export function kaiser(x: f64, beta: f64): f64 {
  const quarterSquare = 0.25 * beta * beta * max(0, 1 - x * x);
  let sum = 1.0;
  for (let k = 1.0, term = 1.0; term > 1e-10 * sum; k++) {
    term *= quarterSquare / (k * k);
    sum += term;
  }
  return sum;
}

/** The impulse response of an ideal low-pass under a Kaiser window, at any time. */
@final
export class LowPass {
  private readonly peak: f64;

  /** `cutoff` is the −6 dB point in cycles a sample, and the window ends `reach` samples either side of the centre. */
  constructor(
    private readonly cutoff: f64,
    readonly reach: f64,
    private readonly beta: f64,
  ) {
    this.peak = kaiser(0, beta);
  }

  /** The response `time` samples from its centre. Its zero crossings are exact. */
  at(time: f64): f64 {
    if (time == 0) return 2 * this.cutoff;
    const sine = Math.sin(2 * Math.PI * this.cutoff * time);
    if (abs(time) > this.reach || abs(sine) < 1e-9) return 0;
    return (sine / (Math.PI * time)) * (kaiser(time / this.reach, this.beta) / this.peak);
  }
}
