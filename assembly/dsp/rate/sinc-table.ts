import { Channel } from "../channel";
import { bytesOf, first, flushed, minus, multiplyAdd, plus, splat } from "../lanes";
import { LowPass } from "./low-pass";

/** A windowed sinc at evenly spaced fractions of a sample, to read a signal between its samples. */
@final
export class SincTable {
  /** How many samples one reading takes: a multiple of 8. */
  readonly taps: i32;
  private readonly phases: i32;
  /** `phases` + 1 rows of `taps`. */
  private readonly rows: Channel;

  /**
   * The stop band starts at 0.5/stretch cycles a sample and is `rejectionDb` down. `taps` and `phases` are those for a
   * `stretch` of 1; a wider kernel is smoother, so the table keeps its size.
   */
  constructor(stretch: f64, taps: i32, phases: i32, rejectionDb: f64) {
    // Kaiser's estimates of the transition's width and of beta.
    const transition = (rejectionDb - 7.95) / (14.36 * taps);
    const lowPass = new LowPass((0.5 - transition / 2) / stretch, (taps * stretch) / 2, 0.1102 * (rejectionDb - 8.7));
    const width = 8 * <i32>ceil((taps * stretch) / 8);
    const height = <i32>ceil(phases / stretch);
    const rows = new Channel((height + 1) * width);
    // The table is the same backwards.
    for (let i = 0, mirror = rows.length - 1; i < mirror; i++, mirror--) {
      rows[i] = rows[mirror] = <f32>lowPass.at((i % width) - (width / 2 - 1) - <f64>(i / width) / height);
    }
    this.taps = width;
    this.phases = height;
    this.rows = rows;
  }

  /** The signal at `fraction`, from 0 to 1, past sample taps/2 − 1 of `samples`. `flush` them unless that is done. */
  @inline
  read(samples: usize, fraction: f64, flush: bool): f32 {
    const phase = fraction * this.phases;
    const row = min(<i32>phase, this.phases - 1);
    const bytes = bytesOf(this.taps);
    let lower = this.rows.data + row * bytes;
    let upper = lower + bytes;
    let lower0 = splat(0),
      lower1 = lower0,
      upper0 = lower0,
      upper1 = lower0;
    for (const end = samples + bytes; samples < end; samples += 32, lower += 32, upper += 32) {
      const x0 = flush ? flushed(v128.load(samples)) : v128.load(samples);
      const x1 = flush ? flushed(v128.load(samples, 16)) : v128.load(samples, 16);
      lower0 = multiplyAdd(v128.load(lower), x0, lower0);
      lower1 = multiplyAdd(v128.load(lower, 16), x1, lower1);
      upper0 = multiplyAdd(v128.load(upper), x0, upper0);
      upper1 = multiplyAdd(v128.load(upper, 16), x1, upper1);
    }
    const below = plus(lower0, lower1);
    let sum = multiplyAdd(flushed(minus(plus(upper0, upper1), below)), splat(<f32>(phase - row)), below);
    sum = plus(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
    return first(flushed(plus(sum, v128.shuffle<f32>(sum, sum, 1, 0, 3, 2))));
  }
}
