import { BitWriter } from "./bit-writer";
import { ORDER } from "./predictor";

const MAX_PARTITION_ORDER: i32 = 5;
/** The largest Rice parameter that four bits can give; 15 is an escape. */
const MAX_SHORT_PARAMETER: u32 = 14;

/** What a predictor leaves of a block, and the cheapest way to Rice-code it. */
@final
export class Residual {
  /** An upper bound on the coded size, or the largest i64 where the residual does not fit the format. */
  bits: i64 = 0;
  /** 0, −1, 1, −2… are held as 0, 1, 2, 3… */
  private folded: StaticArray<u32>;
  private sums: StaticArray<u64> = new StaticArray<u64>(1 << MAX_PARTITION_ORDER);
  private parameters: StaticArray<u32> = new StaticArray<u32>(1 << MAX_PARTITION_ORDER);
  private partitionOrder: i32 = 0;
  private frames: i32 = 0;
  private order: i32 = 0;

  constructor(maxFrames: i32) {
    this.folded = new StaticArray<u32>(maxFrames);
  }

  /** r[n] = x[n] − ((Σ cᵢ·x[n − 1 − i]) >> shift), for an `order` of ORDER, or of up to 4 padded with zeros. */
  compute(samples: StaticArray<i32>, frames: i32, coefficients: StaticArray<i64>, order: i32, shift: i32): void {
    const folded = this.folded;
    const weights = changetype<usize>(coefficients);
    let everyBit: i64 = 0;
    for (let i = order; i < frames; i++) {
      const at = changetype<usize>(samples) + (i << 2);
      let sum = pair(weights, at, 0) + pair(weights, at, 2);
      if (order == ORDER) sum += pair(weights, at, 4) + pair(weights, at, 6);
      const residual = <i64>load<i32>(at) - (sum >> shift);
      const value = (residual << 1) ^ (residual >> 63);
      everyBit |= value;
      unchecked((folded[i] = <u32>value));
    }
    folded.fill(0, 0, order);
    this.frames = frames;
    this.order = order;
    this.bits = i64.MAX_VALUE;
    if (everyBit >>> 30 == 0) this.choosePartitions();
  }

  write(bits: BitWriter): void {
    const partitions = 1 << this.partitionOrder;
    const length = this.frames >> this.partitionOrder;
    let isLong = false;
    for (let p = 0; p < partitions; p++) isLong = isLong || this.parameters[p] > MAX_SHORT_PARAMETER;
    bits.write(isLong ? 1 : 0, 2);
    bits.write(this.partitionOrder, 4);
    for (let p = 0, i = this.order; p < partitions; p++) {
      const parameter = this.parameters[p];
      bits.write(parameter, isLong ? 5 : 4);
      for (const end = (p + 1) * length; i < end; i++) bits.writeRice(unchecked(this.folded[i]), parameter);
    }
  }

  /** Sums the finest partitions, then joins them in pairs, and keeps the cheapest division. */
  private choosePartitions(): void {
    const sums = this.sums;
    const frames = this.frames;
    let finest = min(MAX_PARTITION_ORDER, ctz(frames));
    while (frames >> finest <= this.order) finest--;
    for (let p = 0, i = 0; p < 1 << finest; p++) {
      let sum: u64 = 0;
      for (const end = (p + 1) * (frames >> finest); i < end; i++) sum += unchecked(this.folded[i]);
      sums[p] = sum;
    }
    for (let level = finest; level >= 0; level--) {
      const length = frames >> level;
      let bits: i64 = 6;
      for (let p = 0; p < 1 << level; p++) {
        const parameter = riceParameter(sums[p], length);
        bits += 5 + length * (parameter + 1) + <i64>(sums[p] >> parameter);
      }
      if (bits < this.bits) {
        this.bits = bits;
        this.partitionOrder = level;
        for (let p = 0; p < 1 << level; p++) this.parameters[p] = riceParameter(sums[p], length);
      }
      for (let p = 0; 2 * p + 1 < 1 << level; p++) sums[p] = sums[2 * p] + sums[2 * p + 1];
    }
  }
}

/** The weights `index` and `index` + 1, times their samples before the one at `at`. */
@inline
function pair(weights: usize, at: usize, index: usize): i64 {
  return (
    load<i64>(weights + 8 * index) * load<i32>(at - 4 * index - 4) +
    load<i64>(weights + 8 * index + 8) * load<i32>(at - 4 * index - 8)
  );
}

/** ⌊log₂ mean⌋ */
function riceParameter(sum: u64, count: i32): u32 {
  return 63 - <u32>clz((sum / count) | 1);
}
