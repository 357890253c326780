import { between, fillLanes, pixelCentres, saturate, scaleAndShift, squaredLength } from "./lanes";
import { Outline, Vertex } from "./outline";
import { Recipe, Relief } from "./paint";

/** Works out a paint's height, as f32, along runs of pixels. Each depends only on its own position. */
@final
export class ReliefShader {
  private shape: Outline | null = null;
  private centreLine: Outline | null = null;
  private halfStroke: f32 = 0;
  private bevelWidth: f32 = 0;

  /**
   * A stroke's outline folds over itself, so its bevel is measured from `centreLine` instead. Lengths are in pixels.
   */
  prepare(shape: Outline, centreLine: Outline | null, halfStroke: f32, bevelWidth: f32): void {
    this.shape = shape;
    this.centreLine = centreLine;
    this.halfStroke = halfStroke;
    this.bevelWidth = bevelWidth;
  }

  /** Writes `length` heights to `target`, and up to 15 more. */
  shade(recipe: Recipe, target: usize, x: i32, y: i32, length: i32): void {
    const edge = f32x4.splat(recipe.edgeHeight);
    const top = f32x4.splat(recipe.topHeight);
    if (recipe.relief == Relief.Flat) {
      fillLanes(target, length, top);
      return;
    }
    if (recipe.relief == Relief.Dome) this.domeSlope(target, x, y, length);
    else this.bevelSlope(target, x, y, length);
    // Both are parabolas in s, which is 0 on top and 1 at the edge.
    for (const end = target + <usize>(length << 2); target < end; target += 16) {
      v128.store(target, between(top, edge, saturate(v128.load(target))));
    }
  }

  /** s² = the squared distance from the centre, in radii. */
  private domeSlope(target: usize, x: i32, y: i32, length: i32): void {
    const shape = this.shape!;
    const perX: f32 = 2 / (shape.right - shape.left);
    const offset = -shape.left * perX - 1;
    const v = f32x4.splat(((<f32>y + 0.5 - shape.top) * 2) / (shape.bottom - shape.top) - 1);
    for (let i = 0; i < length; i += 4) {
      v128.store(target + <usize>(i << 2), squaredLength(scaleAndShift(pixelCentres(x + i), perX, offset), v));
    }
  }

  /** s² for s = 1 − (the distance inside the outline) / width. */
  private bevelSlope(target: usize, x: i32, y: i32, length: i32): void {
    const stroked = this.centreLine != null;
    const lines = stroked ? this.centreLine! : this.shape!;
    const reach = stroked ? this.halfStroke : this.bevelWidth;
    const centreY = <f32>y + 0.5;
    const above = centreY - reach - 1;
    const below = centreY + reach + 1;
    fillLanes(target, length, f32x4.splat(reach * reach));
    for (let i = 0, first = 0; i < lines.length; i++) {
      const from = lines.at(i);
      const to = lines.at(!from.last ? i + 1 : stroked ? i : first);
      if (from.last) first = i + 1;
      if ((from.y < above && to.y < above) || (from.y > below && to.y > below)) continue;
      const left = max(<i32>(min(from.x, to.x) - reach) - 2 - x, 0) & ~3;
      const right = min(<i32>(max(from.x, to.x) + reach) + 2 - x, length);
      approachSegment(target + <usize>(left << 2), x + left, centreY, right - left, from, to);
    }
    const slope: f32 = (stroked ? 1 : -1) / this.bevelWidth;
    const offset: f32 = stroked ? 1 - reach / this.bevelWidth : 1;
    for (const end = target + <usize>(length << 2); target < end; target += 16) {
      const s = saturate(scaleAndShift(f32x4.sqrt(v128.load(target)), slope, offset));
      v128.store(target, f32x4.mul(s, s));
    }
  }
}

/** Lowers each squared distance in `target` to that from a segment. */
function approachSegment(target: usize, x: i32, y: f32, length: i32, from: Vertex, to: Vertex): void {
  const startX = f32x4.splat(from.x);
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  const py = y - from.y;
  const perLength: f32 = 1 / max<f32>(dx * dx + dy * dy, 1e-12);
  for (let i = 0; i < length; i += 4, target += 16) {
    const px = f32x4.sub(pixelCentres(x + i), startX);
    const along = saturate(scaleAndShift(px, dx * perLength, py * dy * perLength));
    const distance = squaredLength(f32x4.sub(px, f32x4.mul(along, f32x4.splat(dx))), scaleAndShift(along, -dy, py));
    v128.store(target, f32x4.pmin(v128.load(target), distance));
  }
}
