import { BitWriter } from "./bit-writer";
import { MAX_FIXED_ORDER, setFixedPredictor, SubframeType } from "./format";
import { ORDER, PRECISION, PredictorFit } from "./predictor";
import { Residual } from "./residual";
import { smoothestOrder } from "./roughness";

/** Shorter blocks are not worth a predictor. */
const MIN_PREDICTED_FRAMES: i32 = 32;

/** Codes one channel of a block in the smallest of four ways, and never in more bits than the plain samples. */
@final
export class SubframeEncoder {
  private predictor: PredictorFit;
  private linear: Residual;
  private fixed: Residual;
  private fixedCoefficients: StaticArray<i64> = new StaticArray<i64>(MAX_FIXED_ORDER);

  constructor(maxFrames: i32) {
    this.predictor = new PredictorFit(maxFrames);
    this.linear = new Residual(maxFrames);
    this.fixed = new Residual(maxFrames);
  }

  /** May change `samples`. */
  write(bits: BitWriter, samples: StaticArray<i32>, frames: i32, depth: i32): void {
    let usedBits = 0;
    let changes = 0;
    for (let i = 0; i < frames; i++) {
      usedBits |= unchecked(samples[i]);
      changes |= unchecked(samples[i] ^ samples[0]);
    }
    if (changes == 0) return writeStart(bits, SubframeType.Constant, 0, samples, 1, depth);
    const wasted = ctz(usedBits);
    if (wasted > 0) for (let i = 0; i < frames; i++) samples[i] >>= wasted;
    depth -= wasted;

    const predictor = this.predictor;
    const plainBits = <i64>frames * depth;
    let fixedBits = plainBits;
    let linearBits = plainBits;
    const fixedOrder = smoothestOrder(samples, frames);
    if (frames >= MIN_PREDICTED_FRAMES) {
      setFixedPredictor(this.fixedCoefficients, fixedOrder);
      this.fixed.compute(samples, frames, this.fixedCoefficients, fixedOrder, 0);
      fixedBits = min(plainBits, this.fixed.bits) + fixedOrder * depth;
      if (predictor.fit(samples, frames)) {
        this.linear.compute(samples, frames, predictor.coefficients, ORDER, predictor.shift);
        linearBits = min(plainBits, this.linear.bits) + ORDER * (depth + PRECISION) + 9;
      }
    }

    if (linearBits < min(fixedBits, plainBits)) {
      writeStart(bits, SubframeType.Linear + ORDER - 1, wasted, samples, ORDER, depth);
      bits.write(((PRECISION - 1) << 5) | predictor.shift, 9);
      for (let i = 0; i < ORDER; i++) bits.write(<u32>predictor.coefficients[i], PRECISION);
      this.linear.write(bits);
    } else if (fixedBits < plainBits) {
      writeStart(bits, SubframeType.Fixed + fixedOrder, wasted, samples, fixedOrder, depth);
      this.fixed.write(bits);
    } else {
      writeStart(bits, SubframeType.Verbatim, wasted, samples, frames, depth);
    }
  }
}

/** Writes a subframe's header, and its first `count` samples as they are. */
function writeStart(bits: BitWriter, type: i32, wasted: i32, samples: StaticArray<i32>, count: i32, depth: i32): void {
  bits.write((type << 1) | (wasted > 0 ? 1 : 0), 8);
  if (wasted > 0) bits.write(1, wasted);
  for (let i = 0; i < count; i++) bits.write(samples[i], depth);
}
