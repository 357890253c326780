import { Rect } from "../rect";
import { Outline, Vertex } from "./outline";
import { Scratch } from "./scratch";

/** Which parts of a path that crosses itself, or has several contours, are inside. */
export enum FillRule {
  NonZero,
  EvenOdd,
}

/** Rows that are accumulated at a time, so that the cells stay in the cache. */
@inline
const BAND: i32 = 32;

/** A whole pixel's area, in the units of a cell. */
@inline
const FULL: i32 = 65536;

/** ∫₀ᵘ clamp(t, 0, 1) dt. */
@inline
function ramp(u: f64): f64 {
  return u <= 0 ? 0 : u < 1 ? 0.5 * u * u : u - 0.5;
}

/**
 * Finds the area of each pixel that an outline covers, as runs along rows.
 *
 * Each edge adds the signed area to its right, as differences between neighbouring cells, and a running sum along the
 * row gives the coverage. Every area is an integer that depends only on the edge and the pixel, so the sums do not
 * depend on where clipping starts them.
 */
@final
export class Rasteriser {
  /** The pixels that the outline can touch within the clip. */
  readonly area: Rect = new Rect();
  /** The current run. */
  x: i32 = 0;
  y: i32 = 0;
  length: i32 = 0;
  /** The run's coverage, a byte a pixel. The caller may change it. */
  coverage: usize = 0;

  private outline: Outline | null = null;
  private evenOdd: bool = false;
  /** All zero between outlines: reading a cell clears it. */
  private cells: Scratch = new Scratch();
  private bytes: Scratch = new Scratch();
  /** For each row of the band, the first column with an edge and the one after the last. */
  private firsts: StaticArray<i32> = new StaticArray<i32>(BAND);
  private ends: StaticArray<i32> = new StaticArray<i32>(BAND);
  private stride: i32 = 0;
  private bandTop: i32 = 0;
  private column: i32 = 0;
  private end: i32 = 0;
  private sum: i32 = 0;

  /** False if nothing is inside the clip. Otherwise call `nextRun` until it says false. */
  start(outline: Outline, rule: FillRule, clip: Rect): bool {
    const area = this.area;
    area.setEdges(
      <i32>floor(outline.left),
      <i32>floor(outline.top),
      <i32>ceil(outline.right),
      <i32>ceil(outline.bottom),
    );
    if (outline.length == 0) area.set(0, 0, 0, 0);
    if (area.intersect(clip).isEmpty) return false;
    this.outline = outline;
    this.evenOdd = rule == FillRule.EvenOdd;
    this.stride = (area.width + 8) & ~3;
    this.cells.reserve(this.stride * BAND * 4);
    this.bytes.reserve(this.stride);
    this.y = area.top - 1;
    this.bandTop = area.top - BAND;
    this.column = this.end = 0;
    return true;
  }

  nextRun(): bool {
    while (!this.sweep()) {
      if (++this.y == this.area.bottom) return false;
      if (this.y == this.bandTop + BAND) this.accumulateBand();
      this.column = unchecked(this.firsts[this.y - this.bandTop]) & ~3;
      this.end = unchecked(this.ends[this.y - this.bandTop]);
      this.sum = 0;
    }
    return true;
  }

  /** Sums cells, four at a time, up to the end of the row's next run. */
  private sweep(): bool {
    const end = this.end;
    let column = this.column;
    if (column >= end) return false;
    const cells = this.cells.data + <usize>((this.y - this.bandTop) * this.stride * 4);
    const bytes = this.bytes.data;
    const evenOdd = this.evenOdd;
    const zero = i32x4.splat(0);
    let sum = i32x4.splat(this.sum);
    let steady = coverageBytes(sum, evenOdd);
    let length = 0;
    for (; column < end; column += 4) {
      const at = cells + <usize>(column << 2);
      let steps = v128.load(at);
      let four = steady;
      if (v128.any_true(steps)) {
        v128.store(at, zero);
        steps = i32x4.add(steps, i32x4.shuffle(zero, steps, 3, 4, 5, 6));
        steps = i32x4.add(i32x4.add(steps, sum), i32x4.shuffle(zero, steps, 2, 3, 4, 5));
        sum = i32x4.shuffle(steps, steps, 3, 3, 3, 3);
        four = coverageBytes(steps, evenOdd);
        steady = (four >>> 24) * 0x01010101;
      } else if ((steady != 0 || length == 0) && column + 16 <= end && isBlank(at)) {
        v128.store(bytes + length, i32x4.splat(steady));
        if (steady != 0) length += 16;
        column += 12;
        continue;
      }
      if (four != 0) {
        store<u32>(bytes + length, four);
        length += 4;
      } else if (length > 0) break;
    }
    const first = column - length;
    this.column = column + 4;
    this.sum = i32x4.extract_lane(sum, 0);
    this.x = this.area.left + first;
    this.length = min(length, this.area.width - first);
    this.coverage = bytes;
    return this.length > 0;
  }

  private accumulateBand(): void {
    const outline = this.outline!;
    const top = (this.bandTop = this.y);
    const bottom = min(top + BAND, this.area.bottom);
    for (let row = 0; row < BAND; row++) {
      unchecked((this.firsts[row] = this.stride));
      unchecked((this.ends[row] = 0));
    }
    for (let i = 0, first = 0; i < outline.length; i++) {
      const from = outline.at(i);
      const to = outline.at(from.last ? first : i + 1);
      if (from.last) first = i + 1;
      if ((from.y <= <f32>top && to.y <= <f32>top) || (from.y >= <f32>bottom && to.y >= <f32>bottom)) continue;
      const down = from.y < to.y;
      this.addEdge(down ? from : to, down ? to : from, down ? 256 : -256, top, bottom);
    }
  }

  /** Heights are in 256ths of a pixel, so that the edges of a contour cancel exactly. */
  private addEdge(upper: Vertex, lower: Vertex, sign: i32, top: i32, bottom: i32): void {
    const y0 = <i32>nearest(upper.y * 256);
    const y1 = <i32>nearest(lower.y * 256);
    if (y0 == y1) return;
    const x0 = <f64>upper.x;
    const slope = (<f64>lower.x - x0) / <f64>(y1 - y0);
    const left = this.area.left;
    const width = this.area.width;
    const stop = min(y1, bottom << 8);
    for (let y = max(y0, top << 8); y < stop;) {
      const row = (y >> 8) - top;
      const next = min((y | 255) + 1, stop);
      const height = (next - y) * sign;
      const low = x0 + slope * <f64>((slope < 0 ? next : y) - y0);
      const high = x0 + slope * <f64>((slope < 0 ? y : next) - y0);
      y = next;
      const lowCell = <i32>floor(low) - left;
      const highCell = <i32>floor(high) - left;
      const cells = this.cells.data + <usize>(row * this.stride * 4);
      const first = min(max(lowCell, 0), width);
      const end = min(max(highCell + 1, 0), width);
      let before = 0;
      for (let cell = first; cell < end; cell++) {
        const side = <f64>(left + cell + 1);
        const share =
          lowCell == highCell ? side - 0.5 * (low + high) : (ramp(side - low) - ramp(side - high)) / (high - low);
        const covered = <i32>(share * <f64>height);
        addTo(cells, cell, covered - before);
        before = covered;
      }
      addTo(cells, end, height - before);
      unchecked((this.firsts[row] = min(this.firsts[row], first)));
      unchecked((this.ends[row] = max(this.ends[row], end + 1)));
    }
  }
}


@inline
function addTo(cells: usize, cell: i32, amount: i32): void {
  const at = cells + <usize>(cell << 2);
  store<i32>(at, load<i32>(at) + amount);
}

/** Whether the twelve cells after the first four are zero. */
@inline
function isBlank(cells: usize): bool {
  return !v128.any_true(v128.or(v128.or(v128.load(cells, 16), v128.load(cells, 32)), v128.load(cells, 48)));
}

/** Four signed areas as four bytes of coverage. */
@inline
function coverageBytes(areas: v128, evenOdd: bool): u32 {
  let area = i32x4.abs(areas);
  if (evenOdd) {
    area = v128.and(area, i32x4.splat(2 * FULL - 1));
    area = i32x4.min_s(area, i32x4.sub(i32x4.splat(2 * FULL), area));
  }
  area = i32x4.min_s(area, i32x4.splat(FULL));
  const scaled = i32x4.shr_u(i32x4.add(i32x4.sub(i32x4.shl(area, 8), area), i32x4.splat(FULL / 2)), 16);
  const words = i16x8.narrow_i32x4_s(scaled, scaled);
  return i32x4.extract_lane(i8x16.narrow_i16x8_u(words, words), 0);
}
