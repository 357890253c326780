import { Image } from "./image";
import { RGBA8 } from "./pixels";
import { Rect } from "./rect";
import { reduceBox, reduceCubic } from "./reduce";
import { reduceAlphaCoverage } from "./reduce-coverage";
import { loadFloats, multiplyAdd } from "./vectors";

/** How a level of a `Mipmap` is made from the one below. */
export enum MipmapQuality {
  /** The mean of 2×2 pixels. */
  Box,
  /** 4×4 pixels, weighted 1, 3, 3, 1 each way. Smoother than `Box`. */
  Cubic,
  /** Squares the colours, multiplies them by alpha, then takes the mean of 2×2. For `RGBA8` only. */
  AlphaCoverage,
}

/**
 * A pyramid of `RGBA8` or `L16` images, each half the size of the one below, rounded down.
 *
 * A sample is four f32 in the pixel's own range: red, green, blue and alpha, or an `L16` value four times. Sample
 * positions are in pixels of level 0, where the first pixel's centre is (0.5, 0.5). Only sizing allocates.
 */
@final
export class Mipmap<Pixel> {
  private levels: Image<Pixel>[] = [];
  private area: Rect = new Rect();

  /** Levels 0 to `maxLevel`, all zero, or fewer if a side would reach 0. With no size, there are no levels. */
  constructor(maxLevel: i32 = 0, width: i32 = 0, height: i32 = 0) {
    if (sizeof<Pixel>() == 1) ERROR("a Mipmap holds RGBA8 or L16 pixels");
    this.setSize(maxLevel, width, height);
  }

  /** A pyramid whose level 0 is `image` itself. The other levels are zero until they are generated. */
  static fromImage<Pixel>(maxLevel: i32, image: Image<Pixel>): Mipmap<Pixel> {
    return new Mipmap<Pixel>().setImage(maxLevel, image);
  }

  get numLevels(): i32 {
    return this.levels.length;
  }

  get width(): i32 {
    return this.numLevels ? this.level(0).width : 0;
  }

  get height(): i32 {
    return this.numLevels ? this.level(0).height : 0;
  }

  level(level: i32): Image<Pixel> {
    assert(<u32>level < <u32>this.numLevels, "the mipmap has no such level");
    return unchecked(this.levels[level]);
  }

  /** Starts again at another size, larger or smaller, with every level zero. */
  setSize(maxLevel: i32, width: i32, height: i32): Mipmap<Pixel> {
    return this.setImage(maxLevel, new Image<Pixel>(width, height));
  }

  /** Starts again with `image` as level 0, and the other levels zero. */
  setImage(maxLevel: i32, image: Image<Pixel>): Mipmap<Pixel> {
    assert(maxLevel >= 0, "maxLevel is negative");
    const levels = this.levels;
    const count = min(maxLevel, 31 - clz(min(image.width, image.height))) + 1;
    if (count < levels.length) levels.length = count;
    if (count > 0) levels[0] = image;
    for (let level = 1; level < count; level++) {
      if (level == levels.length) levels.push(new Image<Pixel>());
      levels[level].setSize(image.width >> level, image.height >> level);
    }
    return this;
  }

  /** Makes every level from level 0. `Box` turns into `Cubic` from level 3 on, where its blocks would show. */
  generateMipmaps(quality: MipmapQuality): void {
    for (let level = 1; level < this.numLevels; level++) {
      const smooth = quality == MipmapQuality.Box && level >= 3;
      this.generateLevel(level, smooth ? MipmapQuality.Cubic : quality, this.area.set(0, 0, this.width, this.height));
    }
  }

  /** Makes `rect` of a level, in that level's pixels, from the level below. */
  generateLevel(level: i32, quality: MipmapQuality, rect: Rect): void {
    const target = this.level(level);
    const source = this.level(level - 1);
    const area = this.area.copyFrom(rect);
    if (area.isEmpty || area.clipToSize(target.width, target.height).isEmpty) return;
    if (quality == MipmapQuality.Box) reduceBox<Pixel>(target, source, area);
    else if (quality == MipmapQuality.Cubic) reduceCubic<Pixel>(target, source, area);
    else if (sizeof<Pixel>() == 4)
      reduceAlphaCoverage(changetype<Image<RGBA8>>(target), changetype<Image<RGBA8>>(source), area);
    else assert(false, "AlphaCoverage needs RGBA8 pixels");
  }

  /**
   * Remakes the part of `level` that depends on `rect` of the level below, and returns that part. The mipmap owns the
   * result and reuses it: pass it on to the next level, or copy it.
   */
  generateNextLevel(level: i32, quality: MipmapQuality, rect: Rect): Rect {
    this.generateLevel(level, quality, halveRect(this.area.copyFrom(rect), quality));
    return this.area;
  }

  /** Interpolates four pixels of a level. The level and the position are clamped. */
  linearSample(level: i32, x: f32, y: f32): v128 {
    level = min(max(level, 0), this.numLevels - 1);
    const image = this.level(level);
    const u = max<f32>(onLevel(x, level), 0);
    const v = max<f32>(onLevel(y, level), 0);
    const left = min(<i32>u, image.width - 1);
    const top = min(<i32>v, image.height - 1);
    const upper = image.addressOf(left, top);
    const lower = image.addressOf(left, min(top + 1, image.height - 1));
    const step = left + 1 < image.width ? sizeof<Pixel>() : 0;
    const across = u - trunc(u);
    return mix(
      mix(loadFloats<Pixel>(upper), loadFloats<Pixel>(upper + step), across),
      mix(loadFloats<Pixel>(lower), loadFloats<Pixel>(lower + step), across),
      v - trunc(v),
    );
  }

  /** Interpolates between the linear samples of two levels. */
  linearMipmapSample(level: f32, x: f32, y: f32): v128 {
    level = min<f32>(level, 32);
    const whole = <i32>level;
    const fraction = level - trunc(level);
    const fine = this.linearSample(whole, x, y);
    return fraction == 0 ? fine : mix(fine, this.linearSample(whole + 1, x, y), fraction);
  }

  /** A Catmull-Rom spline through 4×4 pixels of a level, clamped to the pixel's range. */
  cubicSample(level: i32, x: f32, y: f32): v128 {
    level = min(max(level, 0), this.numLevels - 1);
    const image = this.level(level);
    const u = onLevel(x, level);
    const v = onLevel(y, level);
    const value = catmullRom(
      v + 1 - trunc<f32>(v + 1),
      cubicRow<Pixel>(image, u, v - 1),
      cubicRow<Pixel>(image, u, v),
      cubicRow<Pixel>(image, u, v + 1),
      cubicRow<Pixel>(image, u, v + 2),
    );
    return f32x4.pmin(f32x4.pmax(value, f32x4.splat(0)), f32x4.splat(sizeof<Pixel>() == 4 ? 255 : 65535));
  }
}

/** Turns a rectangle into the pixels of the next level that read it, unclipped. */
export function halveRect(rect: Rect, quality: MipmapQuality): Rect {
  rect.grow(quality == MipmapQuality.Cubic ? 1 : 0);
  return rect.setEdges(rect.left / 2, rect.top / 2, (rect.right + 1) / 2, (rect.bottom + 1) / 2);
}

/** A position of level 0 as an index into the pixel centres of another level. */
@inline
function onLevel(position: f32, level: i32): f32 {
  return position * reinterpret<f32>((127 - level) << 23) - 0.5;
}


@inline
function mix(a: v128, b: v128, amount: f32): v128 {
  return multiplyAdd(a, f32x4.splat(1 - amount), f32x4.mul(b, f32x4.splat(amount)));
}


@inline
function tap(position: f32, size: i32): i32 {
  return min(max(<i32>position, 0), size - 1);
}

function cubicRow<Pixel>(image: Image<Pixel>, u: f32, v: f32): v128 {
  const y = tap(v, image.height);
  return catmullRom(
    u + 1 - trunc<f32>(u + 1),
    loadFloats<Pixel>(image.addressOf(tap(u - 1, image.width), y)),
    loadFloats<Pixel>(image.addressOf(tap(u, image.width), y)),
    loadFloats<Pixel>(image.addressOf(tap(u + 1, image.width), y)),
    loadFloats<Pixel>(image.addressOf(tap(u + 2, image.width), y)),
  );
}


@inline
function addScaled(sum: v128, value: v128, factor: f32): v128 {
  return multiplyAdd(value, f32x4.splat(factor), sum);
}

function catmullRom(t: f32, p0: v128, p1: v128, p2: v128, p3: v128): v128 {
  const start = f32x4.mul(p0, f32x4.splat(-0.5));
  const slope = addScaled(start, p2, 0.5);
  const bend = addScaled(addScaled(addScaled(p0, p1, -2.5), p2, 2), p3, -0.5);
  const twist = addScaled(addScaled(addScaled(start, p1, 1.5), p2, -1.5), p3, 0.5);
  return addScaled(addScaled(addScaled(p1, slope, t), bend, t * t), twist, t * t * t);
}
