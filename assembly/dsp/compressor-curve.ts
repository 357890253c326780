import { Channel } from "./channel";
import { bytesOf, loadUpTo, minus, multiplyAdd, plus, splat, storeUpTo, times } from "./lanes";

/** A compressor's static curve: how many dB to take off a level. The knee is a parabola centred on the threshold. */
@final
export class CompressorCurve {
  thresholdDb: f32 = 0;
  /** From 1 to `Infinity`. */
  ratio: f32 = 1;
  /** The whole width of the knee. */
  kneeDb: f32 = 0;

  /** The reduction, which is 0 or more, for one level in dB. */
  reductionDb(levelDb: f32): f32 {
    const at = memory.data(4, 4);
    store<f32>(at, levelDb);
    this.reduce(at, at, 4);
    return load<f32>(at);
  }

  /** The reductions for a block of levels in dB. */
  process(levelsDb: Channel, reductionsDb: Channel): void {
    this.reduce(levelsDb.data, reductionsDb.resize(levelsDb.length).data, bytesOf(levelsDb.length));
  }

  /** With `over` measured from the start of the knee: (1 − 1/ratio)·(inside²/(2·knee) + over − inside). */
  private reduce(from: usize, to: usize, bytes: usize): void {
    const width = max<f32>(this.kneeDb, 1e-6);
    const start = splat(0.5 * width - this.thresholdDb);
    const bend = splat(0.5 / width);
    const slope = splat(1 - 1 / max<f32>(this.ratio, 1));
    for (let i: usize = 0; i < bytes; i += 16) {
      const over = f32x4.pmax(plus(loadUpTo(from + i, bytes - i), start), splat(0));
      const inside = f32x4.pmin(over, splat(width));
      storeUpTo(to + i, bytes - i, times(multiplyAdd(times(inside, inside), bend, minus(over, inside)), slope));
    }
  }
}
