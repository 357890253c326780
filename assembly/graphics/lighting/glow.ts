import { Image } from "../image";
import { Mipmap, MipmapQuality } from "../mipmap";
import { RGBA8 } from "../pixels";
import { Rect } from "../rect";
import { mixQ15, packWords, zipHigh16, zipLow16 } from "../vectors";
import { ChangeTracker } from "./changes";
import { FIRST_WIDE_LEVEL, GlowLevel } from "./glow-level";
import { BLOCK, LIGHT_BLOCK, LIGHT_ROW } from "./layout";
import { LevelWeights } from "./level-weights";

/**
 * The light that emissive pixels spread: the sum of five levels of a pyramid of colour²·emission, of which the upper
 * two are interpolated by splines. The wide levels are summed on a grid, and the low ones only beside an emitter.
 */
@final
export class Glow {
  /** From the sum of the levels to light. */
  amount: f32 = 0;
  readonly pyramid: Mipmap<RGBA8> = new Mipmap<RGBA8>();
  private weights: LevelWeights = new LevelWeights(5);
  /** By level, from 1. */
  private levels: GlowLevel[] = [];
  /** A row of points as f32. */
  private points: StaticArray<v128> = new StaticArray<v128>(0);
  /** The grid along the top, middle and bottom of a strip of blocks. A point is four i16. */
  private grid: Image<u64> = new Image<u64>();
  private result: StaticArray<v128> = new StaticArray<v128>(3 * BLOCK);
  private change: Rect = new Rect();
  private reach: Rect = new Rect();

  constructor(private tracker: ChangeTracker) {}

  resize(diffuse: Image<RGBA8>, scale: f32): void {
    const weights = this.weights;
    weights.configure(scale, 31 - clz(min(diffuse.width, diffuse.height)));
    this.pyramid.setImage(max(weights.last, 0), diffuse);
    this.points = new StaticArray<v128>(diffuse.width / 4 + BLOCK);
    this.grid.setSize(this.points.length, 3);
    this.levels.length = 0;
    for (let level = 1; level <= weights.last; level++) {
      const isCubic = level >= FIRST_WIDE_LEVEL && weights.logicalLevel(level) >= 4;
      this.levels.push(new GlowLevel(this.pyramid.level(level), level, weights.weight(level), isCubic));
    }
  }

  /** Follows a change of the diffuse map, and turns `rect` into the pixels whose glow changed. */
  update(rect: Rect): Rect {
    const change = this.change.copyFrom(rect);
    rect.set(0, 0, 0, 0);
    for (let level = 1; level <= this.levels.length; level++) {
      const upper = this.weights.logicalLevel(level) <= 1 ? MipmapQuality.Box : MipmapQuality.Cubic;
      if (
        this.tracker.follow<RGBA8>(this.pyramid, level, level == 1 ? MipmapQuality.AlphaCoverage : upper, change)
          .isEmpty
      )
        break;
      rect.unite(this.levels[level - 1].reachOf(change, this.reach));
    }
    return rect;
  }

  /** Prepares `addTo` for the blocks at `top` of `rect`. A rectangle's strips must come in order. */
  beginStrip(rect: Rect, top: i32): void {
    const grid = this.grid;
    const left = rect.left / 4;
    const right = rect.right / 4 + 1;
    if (top == rect.top) this.sampleGrid(grid.addressOf(left, 0), left, right, top / 4);
    else memory.copy(grid.addressOf(left, 0), grid.addressOf(left, 2), 8 * (right - left));
    this.sampleGrid(grid.addressOf(left, 1), left, right, top / 4 + 1);
    this.sampleGrid(grid.addressOf(left, 2), left, right, top / 4 + 2);
    for (let i = 0; i < min(this.levels.length, FIRST_WIDE_LEVEL - 1); i++)
      this.levels[i].scanStrip(rect.left, rect.right, top);
  }

  /** The address of a block of light with the glow added. It is `light` itself where there is none. */
  addTo(light: usize, x: i32, y: i32): usize {
    light = this.addWide(light, x);
    const levels = this.levels;
    for (let i = min(levels.length, FIRST_WIDE_LEVEL - 1) - 1; i >= 0; i--) {
      const level = unchecked(levels[i]);
      if (level.mayLight(x)) light = this.addLow(light, level, x, y);
    }
    return light;
  }

  private sampleGrid(to: usize, left: i32, right: i32, y: i32): void {
    let from = changetype<usize>(this.points);
    memory.fill(from, 0, 16 * (right - left));
    for (let i = FIRST_WIDE_LEVEL - 1; i < this.levels.length; i++) this.levels[i].addRow(from, left, right, y);
    const amount = f32x4(this.amount, this.amount, this.amount, 0);
    for (const end = to + 8 * (right - left); to < end; to += 16, from += 32) {
      v128.store(to, packPoints(v128.load(from), v128.load(from, 16), amount));
    }
  }

  /** Interpolates the 3×3 points of the grid around a block. */
  private addWide(light: usize, x: i32): usize {
    const top = this.grid.addressOf(x / 4, 0);
    const middle = top + this.grid.pitch;
    const bottom = middle + this.grid.pitch;
    if (!v128.any_true(v128.or(v128.or(anyOfThree(top), anyOfThree(middle)), anyOfThree(bottom)))) return light;
    const result = changetype<usize>(this.result);
    let channel = i8x16(0, 1, 0, 1, 0, 1, 0, 1, 8, 9, 8, 9, 8, 9, 8, 9);
    for (let offset = 0; offset < LIGHT_ROW; offset += 16) {
      const centre = spreadRow(middle, channel);
      addBand(result + offset, light + offset, spreadRow(top, channel), centre);
      addBand(result + offset + LIGHT_BLOCK / 2, light + offset + LIGHT_BLOCK / 2, centre, spreadRow(bottom, channel));
      channel = i8x16.add(channel, i8x16.splat(2));
    }
    return result;
  }

  private addLow(light: usize, level: GlowLevel, x: i32, y: i32): usize {
    const points = changetype<usize>(this.points);
    const amount = f32x4.splat(this.amount);
    const result = changetype<usize>(this.result);
    for (let row = 0, to = result; row < BLOCK; row++, to += LIGHT_ROW, light += LIGHT_ROW) {
      memory.fill(points, 0, 16 * BLOCK);
      level.addRow(points, x, x + BLOCK, y + row);
      const p04 = packPoints(v128.load(points), v128.load(points, 64), amount);
      const p15 = packPoints(v128.load(points, 16), v128.load(points, 80), amount);
      const p26 = packPoints(v128.load(points, 32), v128.load(points, 96), amount);
      const p37 = packPoints(v128.load(points, 48), v128.load(points, 112), amount);
      const left0 = zipLow16(p04, p26);
      const left1 = zipLow16(p15, p37);
      const right0 = zipHigh16(p04, p26);
      const right1 = zipHigh16(p15, p37);
      const leftRedGreen = zipLow16(left0, left1);
      const rightRedGreen = zipLow16(right0, right1);
      const blue = v128.shuffle<u64>(zipHigh16(left0, left1), zipHigh16(right0, right1), 0, 2);
      v128.store(to, i16x8.add_sat_s(v128.load(light), v128.shuffle<u64>(leftRedGreen, rightRedGreen, 0, 2)));
      v128.store(to, i16x8.add_sat_s(v128.load(light, 16), v128.shuffle<u64>(leftRedGreen, rightRedGreen, 1, 3)), 16);
      v128.store(to, i16x8.add_sat_s(v128.load(light, 32), blue), 32);
    }
    return result;
  }
}


@inline
function packPoints(first: v128, second: v128, amount: v128): v128 {
  return packWords(f32x4.mul(first, amount), f32x4.mul(second, amount));
}


@inline
function anyOfThree(points: usize): v128 {
  return v128.or(v128.load(points), v128.load(points, 8));
}

/** One channel of three points of the grid, at the centres of the eight pixels between them. */
@inline
function spreadRow(points: usize, channel: v128): v128 {
  const centres = i16x8(4096, 12288, 20480, 28672, 4096, 12288, 20480, 28672);
  return mixQ15(i8x16.swizzle(v128.load(points), channel), i8x16.swizzle(v128.load(points, 8), channel), centres);
}

/** Adds one channel to the four rows between two rows of the grid. */
@inline
function addBand(to: usize, from: usize, top: v128, bottom: v128): void {
  const half = i16x8.avgr_u(top, bottom);
  const upper = i16x8.avgr_u(top, half);
  const lower = i16x8.avgr_u(half, bottom);
  v128.store(to, i16x8.add_sat_s(v128.load(from), i16x8.avgr_u(top, upper)));
  v128.store(to, i16x8.add_sat_s(v128.load(from, LIGHT_ROW), i16x8.avgr_u(upper, half)), LIGHT_ROW);
  v128.store(to, i16x8.add_sat_s(v128.load(from, 2 * LIGHT_ROW), i16x8.avgr_u(half, lower)), 2 * LIGHT_ROW);
  v128.store(to, i16x8.add_sat_s(v128.load(from, 3 * LIGHT_ROW), i16x8.avgr_u(lower, bottom)), 3 * LIGHT_ROW);
}
