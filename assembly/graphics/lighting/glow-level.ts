import { Image } from "../image";
import { RGBA8 } from "../pixels";
import { Rect } from "../rect";
import { catmullRomWeight } from "../resize";
import { loadFloats, multiplyAdd } from "../vectors";
import { BLOCK } from "./layout";

/** From this level up, glow is smooth enough to be sampled on a grid of every fourth pixel corner. */
@inline
export const FIRST_WIDE_LEVEL: i32 = 3;

/**
 * Interpolates one level of the emission pyramid, a row of points at a time. Points are pixel centres for a low level,
 * and lie on the grid for a wide one. A point's light is a vector of f32: red, green, blue and one unused.
 */
@final
export class GlowLevel {
  /** Points a pixel of this level, as a power of two. */
  private shift: i32;
  /** For each place of a point between two pixels, the weights of four. */
  private kernel: StaticArray<v128>;
  /** The row between this level's rows that the points lie on. */
  private columns: StaticArray<v128>;
  /** For each column, the OR of the pixels that can light a strip. */
  private lit: StaticArray<RGBA8>;

  constructor(
    private image: Image<RGBA8>,
    private level: i32,
    private weight: f32,
    private isCubic: bool,
  ) {
    const isWide = level >= FIRST_WIDE_LEVEL;
    const shift = isWide ? level - 2 : level;
    const kernel = new StaticArray<v128>(4 << shift);
    for (let i = 0; i < kernel.length; i++) {
      const distance = (<f32>(i >> 2) + <f32>(isWide ? 0 : 0.5)) / <f32>(1 << shift) - <f32>((i & 3) - 1);
      kernel[i] = f32x4.splat(isCubic ? catmullRomWeight(distance) : max<f32>(1 - abs(distance), 0));
    }
    this.shift = shift;
    this.kernel = kernel;
    this.lit = new StaticArray<RGBA8>(image.width + 8);
    this.columns = new StaticArray<v128>(image.width + 16);
  }

  /** Sets `result` to the pixels of the frame, and maybe beyond, that a rectangle of this level lights. */
  reachOf(rect: Rect, result: Rect): Rect {
    const size = 1 << this.level;
    result.setEdges(rect.left * size, rect.top * size, rect.right * size, rect.bottom * size);
    // The last pixel also stands for the remainder that halving dropped.
    if (rect.right == this.image.width) result.right += size;
    if (rect.bottom == this.image.height) result.bottom += size;
    return result.grow(this.isCubic ? size + size / 2 : size / 2);
  }

  /** For a low level: prepares `mayLight` for the blocks from `left` to `right` at `top`. */
  scanStrip(left: i32, right: i32, top: i32): void {
    const image = this.image;
    const level = this.level;
    const first = this.columnBefore(left);
    const start = changetype<usize>(this.lit) + 4 * first;
    const end = start + 4 * (min((right >> level) + 1, image.width) - first);
    memory.fill(start, 0, end - start + 32);
    if (this.weight == 0) return;
    const lastRow = image.height - 1;
    for (let y = min(max((top >> level) - 1, 0), lastRow); y <= min((top + BLOCK) >> level, lastRow); y++) {
      for (let to = start, from = image.addressOf(first, y); to < end; to += 32, from += 32) {
        v128.store(to, v128.or(v128.load(to), v128.load(from)));
        v128.store(to, v128.or(v128.load(to, 16), v128.load(from, 16)), 16);
      }
    }
  }

  /** False only if this level adds nothing to a block of the strip. */
  @inline
  mayLight(x: i32): bool {
    const at = changetype<usize>(this.lit) + 4 * this.columnBefore(x);
    return v128.any_true(v128.or(v128.load(at), v128.load64_zero(at, 16)));
  }


  @inline
  private columnBefore(x: i32): i32 {
    return min(max((x >> this.level) - 1, 0), this.image.width - 1);
  }

  /** Adds this level's light at the points `left` to `right` of row `y` to the vectors from `to`. */
  addRow(to: usize, left: i32, right: i32, y: i32): void {
    const shift = this.shift;
    const half = 1 << (shift - 1);
    const phases = (1 << shift) - 1;
    const first = ((left - half) >> shift) - 1;
    if (!this.readColumns(first, ((right - 1 - half) >> shift) + 3, y - half)) return;
    const kernel = changetype<usize>(this.kernel);
    const columns = changetype<usize>(this.columns) - (first + 1) * 16;
    const isCubic = this.isCubic;
    for (let x = left - half; x < right - half; x++, to += 16) {
      const taps = columns + ((x >> shift) << 4);
      const weights = kernel + ((x & phases) << 6);
      let light = multiplyAdd(
        v128.load(taps, 16),
        v128.load(weights, 16),
        f32x4.mul(v128.load(taps, 32), v128.load(weights, 32)),
      );
      if (isCubic) {
        const outer = multiplyAdd(
          v128.load(taps),
          v128.load(weights),
          f32x4.mul(v128.load(taps, 48), v128.load(weights, 48)),
        );
        light = f32x4.pmax(f32x4.add(light, outer), f32x4.splat(0));
      }
      v128.store(to, f32x4.add(v128.load(to), light));
    }
  }

  /** Interpolates columns `first` to `end` vertically, and tells whether any has light. */
  private readColumns(first: i32, end: i32, y: i32): bool {
    const image = this.image;
    const lastColumn = image.width - 1;
    const lastRow = image.height - 1;
    const row = y >> this.shift;
    const row0 = image.addressOf(0, min(max(row - 1, 0), lastRow));
    const row1 = image.addressOf(0, min(max(row, 0), lastRow));
    const row2 = image.addressOf(0, min(row + 1, lastRow));
    const row3 = image.addressOf(0, min(row + 2, lastRow));
    const weights = changetype<usize>(this.kernel) + ((y & ((1 << this.shift) - 1)) << 6);
    const weight = f32x4.splat(this.weight);
    const isCubic = this.isCubic;
    let any = i32x4.splat(0);
    for (let x = first, to = changetype<usize>(this.columns); x < end; x++, to += 16) {
      const at = 4 * min(max(x, 0), lastColumn);
      let light = f32x4.mul(loadFloats<RGBA8>(row1 + at), v128.load(weights, 16));
      light = multiplyAdd(loadFloats<RGBA8>(row2 + at), v128.load(weights, 32), light);
      if (isCubic) {
        light = multiplyAdd(loadFloats<RGBA8>(row0 + at), v128.load(weights), light);
        light = multiplyAdd(loadFloats<RGBA8>(row3 + at), v128.load(weights, 48), light);
      }
      any = v128.or(any, light);
      v128.store(to, f32x4.mul(light, weight));
    }
    return v128.any_true(any);
  }
}
