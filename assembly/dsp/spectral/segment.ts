import { Channel } from "../channel";
import { bytesOf, flushed, minus, plus, splat, times } from "../lanes";
import { copyFlushed } from "../rate/history";
import { Ring } from "../delays/ring";
import { productImaginary, productReal, storePhasors } from "./complex";
import { FFTPasses } from "./passes";
import { Spectrum } from "./spectrum";

/** The frames between two shares of a convolver's work. */
@inline export const TICK = 64;

/** A band is 16 bins: four vectors of real parts, then four of imaginary parts. Its sums fit the registers. */
@inline const BAND_BYTES: usize = 128;

/**
 * Convolves with a stretch of an impulse response, in equal partitions, a share of the work at each tick.
 *
 * This is overlap-save with a right-angle transform. Two neighbouring blocks of input are the real and imaginary parts
 * of `size` complex values, turned by e^(iπ·n/(2·size)) before the FFT and back after its inverse. The imaginary part of
 * the result is then the linear convolution, and no bin needs special treatment.
 */
@final
export class Segment {
  private readonly partitions: i32;
  private readonly passes: FFTPasses;
  /** e^(iπ·n/(2·size)), blocked. */
  private readonly turns: Channel;
  private readonly values: Spectrum;
  /** The response's spectra by band, then by partition, so that a band's sum reads memory in order. */
  private readonly filters: Channel;
  /** The input's last spectra, laid out like `filters` but circular from `newest`. */
  private readonly history: Channel;
  private newest: i32 = 0;
  private readonly output: Channel;
  private readonly share: Channel = new Channel();
  /** How far the present job is: ticks, steps (forward passes, bands, inverse passes) and their estimated cost. */
  private ticks: i32 = 0;
  private step: i32 = 0;
  private spent: i32 = 0;

  /** Where partitions of `size` start in the response: one block to gather the input, and all but a tick to work. */
  static startOf(size: i32): i32 {
    return 2 * size - TICK;
  }

  /** Covers `response` from `startOf(size)` to `end`. */
  constructor(
    private readonly size: i32,
    response: Channel,
    end: i32,
  ) {
    const partitions = (end - Segment.startOf(size) + size - 1) / size;
    this.partitions = partitions;
    this.passes = new FFTPasses(size);
    this.turns = new Channel(2 * size);
    this.values = new Spectrum(size);
    this.filters = new Channel(2 * size * partitions);
    this.history = new Channel(2 * size * partitions);
    this.output = new Channel(size);
    for (let n = 0; n < size; n += 4) storePhasors(this.turns.data + 8 * n, (0.25 * n) / size, 0.25 / size);
    for (let partition = 0; partition < partitions; partition++) this.setFilter(partition, response, end);
    this.reset();
  }

  reset(): void {
    this.history.clear();
    this.values.real.clear();
    this.values.imaginary.clear();
    this.output.clear();
    this.newest = 0;
    // As if a job on silence had just had its first tick, so that jobs start on whole blocks of the input.
    this.ticks = 1 % (this.size / TICK);
    this.step = 0;
    this.spent = 0;
  }

  /** Does a share of the work, after a tick's input is written. Gives the next tick's output. */
  tick(input: Ring): Channel {
    const size = this.size;
    const period = size / TICK;
    if (this.ticks == 0) {
      this.turn(input.addressOf(2 * size), input.addressOf(size));
      this.newest = (this.newest == 0 ? this.partitions : this.newest) - 1;
      this.step = 0;
      this.spent = 0;
    }
    this.ticks++;
    this.work(period);
    if (this.ticks == period) {
      this.turnBack();
      this.ticks = 0;
    }
    return this.share.pointAt(this.output, this.ticks * TICK, TICK);
  }

  /** Takes the steps whose middles are due. Costs are in products of a band, and each turn counts as half a pass. */
  private work(period: i32): void {
    const real = this.values.real.data;
    const imaginary = this.values.imaginary.data;
    const passes = this.passes.count;
    const bands = this.size >> 4;
    const passCost = 2 * bands;
    const bandCost = this.partitions + 1;
    const due = (((2 * passes + 1) * passCost + bands * bandCost) * this.ticks) / period - passCost / 2;
    for (; this.step < 2 * passes + bands; this.step++) {
      const band = this.step - passes;
      const cost = <u32>band < <u32>bands ? bandCost : passCost;
      if (this.spent + cost / 2 > due) return;
      this.spent += cost;
      if (band < 0) this.passes.run(this.step, real, imaginary);
      else if (band < bands) this.filterBand(band);
      else this.passes.run(band - bands, imaginary, real);
    }
  }

  private setFilter(partition: i32, response: Channel, end: i32): void {
    const start = Segment.startOf(this.size) + partition * this.size;
    const real = this.values.real;
    const imaginary = this.values.imaginary;
    real.clear();
    imaginary.clear();
    copyFlushed(real.data, response.data + bytesOf(start), min(this.size, end - start));
    real.scale(1 / <f32>this.size);
    this.turn(real.data, imaginary.data);
    for (let pass = 0; pass < this.passes.count; pass++) this.passes.run(pass, real.data, imaginary.data);
    for (let band = 0; band < this.size >> 4; band++) {
      this.keepBand(band, this.filters.data + (band * this.partitions + partition) * BAND_BYTES);
    }
  }

  private turn(older: usize, newer: usize): void {
    const real = this.values.real.data;
    const imaginary = this.values.imaginary.data;
    for (let i: usize = 0, end = bytesOf(this.size), w = this.turns.data; i < end; i += 16, w += 32) {
      const a = v128.load(older + i);
      const b = v128.load(newer + i);
      const cosine = v128.load(w);
      const sine = v128.load(w, 16);
      v128.store(real + i, productReal(a, b, cosine, sine));
      v128.store(imaginary + i, productImaginary(a, b, cosine, sine));
    }
  }

  private turnBack(): void {
    const real = this.values.real.data;
    const imaginary = this.values.imaginary.data;
    const to = this.output.data;
    for (let i: usize = 0, end = bytesOf(this.size), w = this.turns.data; i < end; i += 16, w += 32) {
      const kept = minus(times(v128.load(imaginary + i), v128.load(w)), times(v128.load(real + i), v128.load(w, 16)));
      v128.store(to + i, kept);
    }
  }


  @inline
  private keepBand(band: i32, to: usize): void {
    copyBandPart(to, this.values.real.data + 64 * band);
    copyBandPart(to + 64, this.values.imaginary.data + 64 * band);
  }

  /** Moves a band of `values` into the history, and replaces it by Σ history[p]·filters[p]. */
  private filterBand(band: i32): void {
    const bytes = this.partitions * BAND_BYTES;
    const first = this.history.data + band * bytes;
    let x = first + this.newest * BAND_BYTES;
    this.keepBand(band, x);
    let real0 = splat(0),
      real1 = real0,
      real2 = real0,
      real3 = real0;
    let imaginary0 = real0,
      imaginary1 = real0,
      imaginary2 = real0,
      imaginary3 = real0;
    for (let h = this.filters.data + band * bytes, end = h + bytes; h < end; h += BAND_BYTES) {
      real0 = plus(real0, productReal(v128.load(x), v128.load(x, 64), v128.load(h), v128.load(h, 64)));
      imaginary0 = plus(imaginary0, productImaginary(v128.load(x), v128.load(x, 64), v128.load(h), v128.load(h, 64)));
      real1 = plus(real1, productReal(v128.load(x, 16), v128.load(x, 80), v128.load(h, 16), v128.load(h, 80)));
      imaginary1 = plus(
        imaginary1,
        productImaginary(v128.load(x, 16), v128.load(x, 80), v128.load(h, 16), v128.load(h, 80)),
      );
      real2 = plus(real2, productReal(v128.load(x, 32), v128.load(x, 96), v128.load(h, 32), v128.load(h, 96)));
      imaginary2 = plus(
        imaginary2,
        productImaginary(v128.load(x, 32), v128.load(x, 96), v128.load(h, 32), v128.load(h, 96)),
      );
      real3 = plus(real3, productReal(v128.load(x, 48), v128.load(x, 112), v128.load(h, 48), v128.load(h, 112)));
      imaginary3 = plus(
        imaginary3,
        productImaginary(v128.load(x, 48), v128.load(x, 112), v128.load(h, 48), v128.load(h, 112)),
      );
      x += BAND_BYTES;
      if (x == first + bytes) x = first;
    }
    storeBandPart(this.values.real.data + 64 * band, real0, real1, real2, real3);
    storeBandPart(this.values.imaginary.data + 64 * band, imaginary0, imaginary1, imaginary2, imaginary3);
  }
}


@inline
function copyBandPart(to: usize, from: usize): void {
  storeBandPart(to, v128.load(from), v128.load(from, 16), v128.load(from, 32), v128.load(from, 48));
}

/** Every spectrum is flushed, so that neither the products nor their inverse transform can go subnormal. */
@inline
function storeBandPart(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(to, flushed(a));
  v128.store(to, flushed(b), 16);
  v128.store(to, flushed(c), 32);
  v128.store(to, flushed(d), 48);
}
