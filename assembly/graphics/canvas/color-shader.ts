import { Image } from "../image";
import { RGBA8, unpackPixel } from "../pixels";
import { roundToInt } from "../vectors";
import { between, fillLanes, pixelCentres, saturate, scaleAndShift, squaredLength, toBytes } from "./lanes";
import { ColorSource, Recipe } from "./paint";
import { magnitude, Transform } from "./transform";

/** A shrunken image is averaged over at most this many samples each way. */
@inline
const MAX_TAPS: i32 = 32;

/** Works out a paint's colour, with straight alpha, along runs of pixels. Each depends only on its own position. */
@final
export class ColorShader {
  private toSource: Transform = new Transform();
  private toPixels: Transform = new Transform();
  private ramp: StaticArray<RGBA8> = new StaticArray<RGBA8>(256);
  private grainStep: f32 = 1;

  /** False if the paint has no colour to give. */
  prepare(recipe: Recipe, transform: Transform): bool {
    if (recipe.source == ColorSource.None) return false;
    this.grainStep = 1 / max<f32>(recipe.grainLength * transform.stretch, 1);
    if (recipe.source == ColorSource.Solid) return true;
    if (recipe.source != ColorSource.Image) this.buildRamp(recipe);
    else if (recipe.image!.isEmpty) return false;
    const placement = recipe.placement;
    this.toPixels.copyFrom(transform);
    this.toPixels.prepend(placement.a, placement.b, placement.c, placement.d, placement.e, placement.f);
    return this.toSource.invert(this.toPixels);
  }

  /** Writes `length` pixels to `target`, and up to 15 more. */
  shade(recipe: Recipe, target: usize, x: i32, y: i32, length: i32): void {
    if (recipe.source == ColorSource.Solid) fillLanes(target, length, i32x4.splat(recipe.colors[0]));
    else if (recipe.source == ColorSource.Image) this.shadeImage(recipe.image!, target, x, y, length);
    else if (recipe.source == ColorSource.Linear && this.toSource.a == 0) {
      this.shadeGradient(recipe.source, target, x, y, 1);
      fillLanes(target, length, v128.load(target));
    } else this.shadeGradient(recipe.source, target, x, y, length);
    if (recipe.grain > 0) this.addGrain(recipe.grain, target, x, y, length);
  }

  private buildRamp(recipe: Recipe): void {
    for (let i = 0, stop = 1; i < 256; i++) {
      const t = <f32>i / 255;
      while (stop < recipe.stopCount - 1 && recipe.offsets[stop] <= t) stop++;
      const start = recipe.offsets[stop - 1];
      const amount = saturate(f32x4.splat((t - start) / (recipe.offsets[stop] - start)));
      this.ramp[i] = toBytes(between(unpackPixel(recipe.colors[stop - 1]), unpackPixel(recipe.colors[stop]), amount));
    }
  }

  private shadeGradient(source: ColorSource, target: usize, x: i32, y: i32, length: i32): void {
    const a = this.toSource.a;
    const b = this.toSource.b;
    const u0 = this.toSource.x(0, <f32>y + 0.5);
    const v0 = this.toSource.y(0, <f32>y + 0.5);
    const ramp = changetype<usize>(this.ramp);
    for (let i = 0; i < length; i += 4, target += 16) {
      const centres = pixelCentres(x + i);
      let t = scaleAndShift(centres, a, u0);
      if (source == ColorSource.Radial) t = f32x4.sqrt(squaredLength(t, scaleAndShift(centres, b, v0)));
      else if (source == ColorSource.Conic) t = turns(t, scaleAndShift(centres, b, v0));
      const offsets = i32x4.shl(roundToInt(f32x4.mul(saturate(t), f32x4.splat(255))), 2);
      store<RGBA8>(target, load<RGBA8>(ramp + i32x4.extract_lane(offsets, 0)));
      store<RGBA8>(target, load<RGBA8>(ramp + i32x4.extract_lane(offsets, 1)), 4);
      store<RGBA8>(target, load<RGBA8>(ramp + i32x4.extract_lane(offsets, 2)), 8);
      store<RGBA8>(target, load<RGBA8>(ramp + i32x4.extract_lane(offsets, 3)), 12);
    }
  }

  /** Averages a grid of bilinear samples, about one for each source pixel, weighted by their alpha. */
  private shadeImage(image: Image<RGBA8>, target: usize, x: i32, y: i32, length: i32): void {
    const map = this.toSource;
    const across = tapCount(magnitude(map.a, map.b));
    const down = tapCount(magnitude(map.c, map.d));
    for (let i = 0; i < length; i++, target += 4) {
      let sum = f32x4.splat(0);
      for (let row = 0; row < down; row++) {
        const py = <f32>y + (<f32>row + 0.5) / <f32>down;
        for (let column = 0; column < across; column++) {
          const px = <f32>(x + i) + (<f32>column + 0.5) / <f32>across;
          sum = f32x4.add(sum, samplePremultiplied(image, map.x(px, py) - 0.5, map.y(px, py) - 0.5));
        }
      }
      const alpha = f32x4.extract_lane(sum, 3);
      const straight = f32x4.div(sum, f32x4.splat(max<f32>(alpha, 1e-6)));
      store<RGBA8>(target, toBytes(f32x4.replace_lane(straight, 3, alpha / <f32>(across * down))));
    }
  }

  /** Noise that is smooth along a row and unrelated between rows. */
  private addGrain(amount: f32, target: usize, x: i32, y: i32, length: i32): void {
    const seed = i32x4.splat(y * 0x632be5ab);
    const phase = f32x4.extract_lane(noise(seed), 0) + 1;
    const step = this.grainStep;
    const spread = i8x16(0, 0, 0, -1, 4, 4, 4, -1, 8, 8, 8, -1, 12, 12, 12, -1);
    const zero = i32x4.splat(0);
    const strength = f32x4.splat(min<f32>(amount, 255));
    let known = f32x4.splat(-1);
    let from = zero;
    let to = zero;
    for (let i = 0; i < length; i += 4, target += 16) {
      const place = scaleAndShift(pixelCentres(x + i), step, phase);
      const whole = f32x4.floor(place);
      if (v128.any_true(f32x4.ne(whole, known))) {
        const key = i32x4.add(roundToInt((known = whole)), seed);
        from = f32x4.mul(noise(key), strength);
        to = f32x4.mul(noise(i32x4.add(key, i32x4.splat(1))), strength);
      }
      const change = roundToInt(between(from, to, f32x4.sub(place, whole)));
      const lighter = i8x16.swizzle(i32x4.max_s(change, zero), spread);
      const darker = i8x16.swizzle(i32x4.max_s(i32x4.neg(change), zero), spread);
      v128.store(target, i8x16.sub_sat_u(i8x16.add_sat_u(v128.load(target), lighter), darker));
    }
  }
}

function tapCount(sourcePixels: f32): i32 {
  return min(max(<i32>ceil(sourcePixels - 0.05), 1), MAX_TAPS);
}

/** A hash of each integer, in −1…1. */
@inline
function noise(keys: v128): v128 {
  let bits = i32x4.mul(keys, i32x4.splat(0x2c1b3c6d));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 15)), i32x4.splat(0x297a2d39));
  return f32x4.mul(f32x4.convert_i32x4_s(bits), f32x4.splat(1.0 / 2147483648.0));
}

/** The angle of (x, y) in turns, 0…1, from atan r ≈ r·(π/4 + (1 − r)·(0.2447 + 0.0663·r)) for r in 0…1. */
function turns(x: v128, y: v128): v128 {
  const zero = f32x4.splat(0);
  const ax = f32x4.abs(x);
  const ay = f32x4.abs(y);
  const r = saturate(f32x4.div(f32x4.pmin(ax, ay), f32x4.pmax(ax, ay)));
  const bulge = f32x4.mul(scaleAndShift(r, -1, 1), scaleAndShift(r, 0.010552, 0.038945));
  let t = f32x4.mul(r, f32x4.add(bulge, f32x4.splat(0.125)));
  t = v128.bitselect(scaleAndShift(t, -1, 0.25), t, f32x4.gt(ay, ax));
  t = v128.bitselect(scaleAndShift(t, -1, 0.5), t, f32x4.lt(x, zero));
  return v128.bitselect(scaleAndShift(t, -1, 1), t, f32x4.lt(y, zero));
}

/** (red·alpha, green·alpha, blue·alpha, alpha), where pixel centres are at whole coordinates. */
function samplePremultiplied(image: Image<RGBA8>, u: f32, v: f32): v128 {
  const x = min(max(<i32>u, 0), image.width - 1);
  const y = min(max(<i32>v, 0), image.height - 1);
  const upper = image.addressOf(x, y);
  const lower = y + 1 < image.height ? upper + image.pitch : upper;
  const right: usize = x + 1 < image.width ? 4 : 0;
  const across = saturate(f32x4.splat(u - <f32>x));
  return between(
    between(loadPremultiplied(upper), loadPremultiplied(upper + right), across),
    between(loadPremultiplied(lower), loadPremultiplied(lower + right), across),
    saturate(f32x4.splat(v - <f32>y)),
  );
}


@inline
function loadPremultiplied(address: usize): v128 {
  const pixel = unpackPixel(load<RGBA8>(address));
  return f32x4.mul(pixel, f32x4.shuffle(pixel, f32x4.splat(1), 3, 3, 3, 4));
}
