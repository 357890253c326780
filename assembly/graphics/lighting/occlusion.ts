import { Image } from "../image";
import { Mipmap, MipmapQuality } from "../mipmap";
import { L16 } from "../pixels";
import { Rect } from "../rect";
import { zipHigh16, zipLow16 } from "../vectors";
import { ChangeTracker } from "./changes";
import { BLOCK } from "./layout";
import { LevelWeights } from "./level-weights";
import { Padded } from "./padded";


@inline
const SPAN: i32 = 4;

/** What one step of `enlargeRow` writes. */
@inline
const RUN: i32 = 16;

/**
 * The height of each pixel's surroundings, for ambient occlusion: the mean of four levels of the depth pyramid. From
 * the top down, each level's share is added to the enlarged sum of those above. Sums are in halves of the depth map's
 * values, to fit i16.
 */
@final
export class Surroundings {
  /** What `readStrip` gives. */
  readonly strip: Image<L16> = new Image<L16>();
  readonly pyramid: Mipmap<L16> = new Mipmap<L16>();
  private weights: LevelWeights = new LevelWeights(SPAN);
  /** By level, from 1. */
  private sums: Padded<L16>[] = [];
  private changes: Rect[] = [];
  private area: Rect = new Rect();

  constructor(private tracker: ChangeTracker) {}

  resize(depth: Image<L16>, scale: f32): void {
    const weights = this.weights;
    weights.configure(scale, 31 - clz(min(depth.width, depth.height)));
    this.pyramid.setImage(max(weights.last, 0), depth);
    this.strip.setSize(depth.width + 2 * RUN, BLOCK);
    for (let level = 1; level <= weights.last; level++) {
      if (this.sums.length < level) {
        this.sums.push(new Padded<L16>());
        this.changes.push(new Rect());
      }
      this.sums[level - 1].setSize(depth.width >> level, depth.height >> level, RUN);
    }
  }

  /** Follows a change of the depth map, and turns `rect` into the pixels whose surroundings changed. */
  update(rect: Rect): Rect {
    const weights = this.weights;
    for (let level = 1; level <= weights.last; level++) {
      const quality = weights.logicalLevel(level) <= 2 ? MipmapQuality.Box : MipmapQuality.Cubic;
      this.changes[level - 1].copyFrom(this.tracker.follow<L16>(this.pyramid, level, quality, rect));
    }
    rect.set(0, 0, 0, 0);
    for (let level = weights.last; level >= 1; level--) {
      if (rect.unite(this.changes[level - 1]).isEmpty) continue;
      this.sumLevel(level, rect);
      rect.setEdges(2 * rect.left - 1, 2 * rect.top - 1, 2 * rect.right + 1, 2 * rect.bottom + 1);
    }
    return rect;
  }

  /** Fills `strip` from `left` to `right` for the blocks at `top`. */
  readStrip(left: i32, right: i32, top: i32): void {
    if (this.weights.last < 1) return;
    const sum = this.sums[0].image;
    for (let y = 0; y < BLOCK; y++) enlargeRow(this.strip.addressOf(left, y), sum, left, right, top + y);
  }

  private sumLevel(level: i32, rect: Rect): void {
    const depth = this.pyramid.level(level);
    const sum = this.sums[level - 1];
    const area = this.area.copyFrom(rect).clipToSize(depth.width, depth.height);
    area.left &= -RUN;
    area.right = (area.right + RUN - 1) & -RUN;
    const isTop = level == this.weights.last;
    const share = i16x8.splat(<i16>min(<i32>(this.weights.weight(level) * (32768 / <f32>SPAN)), 32767));
    for (let y = area.top; y < area.bottom; y++) {
      let to = sum.image.addressOf(area.left, y);
      if (isTop) memory.fill(to, 0, 2 * area.width);
      else enlargeRow(to, this.sums[level].image, area.left, area.right, y);
      for (let from = depth.addressOf(area.left, y), end = to + 2 * area.width; to < end; to += 16, from += 16) {
        v128.store(to, i16x8.add_sat_s(v128.load(to), i16x8.q15mulr_sat_s(i16x8.shr_u(v128.load(from), 1), share)));
      }
    }
    sum.extend(area);
  }
}

/** (3·near + far)/4 */
@inline
function lean(near: v128, far: v128): v128 {
  return i16x8.avgr_u(near, i16x8.avgr_u(near, far));
}

/** Writes row `y` of `source` at twice its size, interpolated, from an even `left` to `right` or a little beyond. */
function enlargeRow(to: usize, source: Image<L16>, left: i32, right: i32, y: i32): void {
  let near = source.addressOf((left >> 1) - 1, y >> 1);
  let far = y & 1 ? near + source.pitch : near - source.pitch;
  for (const end = to + 2 * (right - left); to < end; to += 2 * RUN, near += RUN, far += RUN) {
    const middle = lean(v128.load(near, 2), v128.load(far, 2));
    const even = lean(middle, lean(v128.load(near), v128.load(far)));
    const odd = lean(middle, lean(v128.load(near, 4), v128.load(far, 4)));
    v128.store(to, zipLow16(even, odd));
    v128.store(to, zipHigh16(even, odd), 16);
  }
}
