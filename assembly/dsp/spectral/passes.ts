import { Channel } from "../channel";
import { highHalves, highPairs, lowHalves, lowPairs, minus, plus } from "../lanes";
import { productImaginary, productReal, storePhasors } from "./complex";

/** How complex values lie in memory. */
const enum Layout {
  /** Real parts in one array and imaginary parts in another. */
  Split,
  /** Real, imaginary, real, imaginary… */
  Interleaved,
  /** Four real parts, then their four imaginary parts: the work buffer's, where one pointer reaches both. */
  Blocked,
}

/**
 * The passes of an unscaled forward FFT by decimation in time, which a caller may run one at a time.
 *
 * The first pass makes 4-point transforms of the input and lays them out in bit-reversed order. Every later pass joins
 * neighbours, four at a time but for one radix-2 pass at odd powers of two, and the last one writes the output.
 * Exchanging real and imaginary parts on the way in and out gives the inverse transform.
 */
@final
export class FFTPasses {
  /** The number of passes, which cost about the same. */
  readonly count: i32;
  private work: Channel;
  /** Where in `work` the first pass puts each of its groups. */
  private places: StaticArray<u32>;
  /** For a radix-4 pass over transforms of `span` points: w^k, w^2k and w^3k, blocked, from frame 6·span. */
  private twiddles: Channel;
  private odd: bool;

  /** `size` is a power of two from 16. */
  constructor(readonly size: i32) {
    const bits = ctz(size);
    const odd = (bits & 1) != 0;
    const places = new StaticArray<u32>(size >> 4);
    for (let i = 1; i < places.length; i++) places[i] = (places[i >> 1] >> 1) | (i & 1 ? size : 0);
    const twiddles = new Channel(3 * size);
    storePhasors(twiddles.data, 0, -1.0 / 8);
    for (let span = odd ? 8 : 4; span < size; span <<= 2) {
      for (let k = 0; k < span; k += 4) {
        for (let power = 1; power <= 3; power++) {
          const step = (-0.25 * power) / span;
          storePhasors(twiddles.data + 24 * (span + k) + 32 * (power - 1), step * k, step);
        }
      }
    }
    this.count = (bits + 1) >> 1;
    this.odd = odd;
    this.places = places;
    this.twiddles = twiddles;
    this.work = new Channel(2 * size);
  }

  /** One pass of a transform in place. */
  run(pass: i32, real: usize, imaginary: usize): void {
    if (pass == 0) this.readSplit(real, imaginary);
    else if (pass < this.count - 1) this.runInner(pass);
    else this.writeSplit(real, imaginary);
  }

  readSplit(real: usize, imaginary: usize): void {
    this.scatter(Layout.Split, real, imaginary);
  }

  readInterleaved(from: usize): void {
    this.scatter(Layout.Interleaved, from, from);
  }

  /** All the passes between reading and writing. */
  runAllInner(): void {
    for (let pass = 1; pass < this.count - 1; pass++) this.runInner(pass);
  }

  writeSplit(real: usize, imaginary: usize): void {
    this.joinFours(this.size >> 2, Layout.Split, real, imaginary);
  }

  /** Writes imaginary, real, imaginary, real…, which ends an inverse transform. */
  writeExchanged(to: usize): void {
    this.joinFours(this.size >> 2, Layout.Interleaved, to, to);
  }

  private runInner(pass: i32): void {
    if (this.odd && pass == 1) this.joinPairs();
    else this.joinFours(1 << (2 * pass - <i32>this.odd), Layout.Blocked, 0, 0);
  }

  /** The 4-point transforms of x[j], x[j + size/4], x[j + size/2] and x[j + 3·size/4], for four j at a time. */
  @inline
  private scatter(layout: Layout, real: usize, imaginary: usize): void {
    const step: usize = layout == Layout.Split ? 16 : 32;
    const quarter = <usize>(this.size >> 4) * step;
    const apart = (<usize>this.size) << 1;
    const work = this.work.data;
    let place = changetype<usize>(this.places);
    for (const end = real + quarter; real < end; real += step, imaginary += step, place += 4) {
      const aReal = loadReal(layout, real);
      const aImaginary = loadImaginary(layout, imaginary);
      const cReal = loadReal(layout, real + 2 * quarter);
      const cImaginary = loadImaginary(layout, imaginary + 2 * quarter);
      const evenSumReal = plus(aReal, cReal);
      const evenGapReal = minus(aReal, cReal);
      const evenSumImaginary = plus(aImaginary, cImaginary);
      const evenGapImaginary = minus(aImaginary, cImaginary);
      const bReal = loadReal(layout, real + quarter);
      const bImaginary = loadImaginary(layout, imaginary + quarter);
      const dReal = loadReal(layout, real + 3 * quarter);
      const dImaginary = loadImaginary(layout, imaginary + 3 * quarter);
      const to = work + load<u32>(place);
      storeBins(to, apart, 0, evenSumReal, plus(bReal, dReal), evenGapReal, minus(bImaginary, dImaginary));
      const oddSumImaginary = plus(bImaginary, dImaginary);
      storeBins(to, apart, 16, evenSumImaginary, oddSumImaginary, evenGapImaginary, minus(dReal, bReal));
    }
  }

  /** X[k], X[k + 4] = A[k] ± w^k·B[k], where w = e^(−2πi/8) */
  private joinPairs(): void {
    const wReal = v128.load(this.twiddles.data);
    const wImaginary = v128.load(this.twiddles.data, 16);
    let at = this.work.data;
    for (const end = at + ((<usize>this.size) << 3); at < end; at += 64) {
      const aReal = v128.load(at);
      const aImaginary = v128.load(at, 16);
      const bReal = productReal(v128.load(at, 32), v128.load(at, 48), wReal, wImaginary);
      const bImaginary = productImaginary(v128.load(at, 32), v128.load(at, 48), wReal, wImaginary);
      v128.store(at, plus(aReal, bReal));
      v128.store(at, plus(aImaginary, bImaginary), 16);
      v128.store(at, minus(aReal, bReal), 32);
      v128.store(at, minus(aImaginary, bImaginary), 48);
    }
  }

  /**
   * X[k + q·span] = A[k] + (−i)^q·w^k·B[k] + (−1)^q·w^2k·C[k] + i^q·w^3k·D[k], where w = e^(−2πi/(4·span)).
   * The transforms lie in the order A, C, B, D.
   */
  @inline
  private joinFours(span: i32, layout: Layout, real: usize, imaginary: usize): void {
    const apart = (<usize>span) << 3;
    const work = this.work.data;
    const twiddles = this.twiddles.data + 3 * apart;
    const end = (<usize>this.size) << 1;
    for (let done: usize = 0; done < end; done += 32) {
      const k = layout == Layout.Blocked ? done & (apart - 1) : done;
      const a = work + ((done - k) << 2) + k;
      const c = a + apart;
      const b = c + apart;
      const d = b + apart;
      const w = twiddles + 3 * k;
      const bReal = productReal(v128.load(b), v128.load(b, 16), v128.load(w), v128.load(w, 16));
      const bImaginary = productImaginary(v128.load(b), v128.load(b, 16), v128.load(w), v128.load(w, 16));
      const dReal = productReal(v128.load(d), v128.load(d, 16), v128.load(w, 64), v128.load(w, 80));
      const dImaginary = productImaginary(v128.load(d), v128.load(d, 16), v128.load(w, 64), v128.load(w, 80));
      const oddSumReal = plus(bReal, dReal);
      const oddGapReal = minus(bReal, dReal);
      const oddSumImaginary = plus(bImaginary, dImaginary);
      const oddGapImaginary = minus(bImaginary, dImaginary);
      const cReal = productReal(v128.load(c), v128.load(c, 16), v128.load(w, 32), v128.load(w, 48));
      const cImaginary = productImaginary(v128.load(c), v128.load(c, 16), v128.load(w, 32), v128.load(w, 48));
      const evenSumReal = plus(v128.load(a), cReal);
      const evenGapReal = minus(v128.load(a), cReal);
      const evenSumImaginary = plus(v128.load(a, 16), cImaginary);
      const evenGapImaginary = minus(v128.load(a, 16), cImaginary);
      const shift: usize = layout == Layout.Split ? 1 : 0;
      const step = apart >> shift;
      let to = layout == Layout.Blocked ? a : real + (done >> shift);
      const beside = imaginary - real;
      storeAs(layout, to, beside, plus(evenSumReal, oddSumReal), plus(evenSumImaginary, oddSumImaginary));
      to += step;
      storeAs(layout, to, beside, plus(evenGapReal, oddGapImaginary), minus(evenGapImaginary, oddGapReal));
      to += step;
      storeAs(layout, to, beside, minus(evenSumReal, oddSumReal), minus(evenSumImaginary, oddSumImaginary));
      to += step;
      storeAs(layout, to, beside, minus(evenGapReal, oddGapImaginary), plus(evenGapImaginary, oddGapReal));
    }
  }
}


@inline
function loadReal(layout: Layout, at: usize): v128 {
  return layout == Layout.Split ? v128.load(at) : v128.shuffle<f32>(v128.load(at), v128.load(at, 16), 0, 2, 4, 6);
}


@inline
function loadImaginary(layout: Layout, at: usize): v128 {
  return layout == Layout.Split ? v128.load(at) : v128.shuffle<f32>(v128.load(at), v128.load(at, 16), 1, 3, 5, 7);
}

/** `beside` is the distance from the real to the imaginary parts in the split layout. */
@inline
function storeAs(layout: Layout, to: usize, beside: usize, real: v128, imaginary: v128): void {
  if (layout == Layout.Interleaved) {
    v128.store(to, lowPairs(imaginary, real));
    v128.store(to, highPairs(imaginary, real), 16);
  } else {
    v128.store(to, real);
    if (layout == Layout.Split) v128.store(to + beside, imaginary);
    else v128.store(to, imaginary, 16);
  }
}

/** Bins 0 and 2 are a ± b, bins 1 and 3 are c ± d. Stores each lane's four bins together, lanes in the order 0 2 1 3. */
@inline
function storeBins(to: usize, apart: usize, offset: usize, a: v128, b: v128, c: v128, d: v128): void {
  const bin0 = plus(a, b);
  const bin1 = plus(c, d);
  const bin2 = minus(a, b);
  const bin3 = minus(c, d);
  const low01 = lowPairs(bin0, bin1);
  const low23 = lowPairs(bin2, bin3);
  const high01 = highPairs(bin0, bin1);
  const high23 = highPairs(bin2, bin3);
  storePart(to, offset, lowHalves(low01, low23));
  storePart(to + apart, offset, lowHalves(high01, high23));
  storePart(to + 2 * apart, offset, highHalves(low01, low23));
  storePart(to + 3 * apart, offset, highHalves(high01, high23));
}

/** An immediate offset shares its bounds check with the other part's. */
@inline
function storePart(to: usize, offset: usize, part: v128): void {
  if (offset == 0) v128.store(to, part);
  else v128.store(to, part, 16);
}
