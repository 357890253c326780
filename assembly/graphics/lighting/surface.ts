import { Image } from "../image";
import { greenOf, redOf, RGBA8 } from "../pixels";
import { multiplyAdd, toFloat } from "../vectors";
import { log2OfRoot, MAX_SHARPNESS, SHARPNESS_STEP } from "./direct";
import { HeightWindow, WINDOW_PITCH } from "./height-window";
import {
  BLOCK,
  EYE_X,
  EYE_Y,
  IS_CORNERS,
  LIGHT_BLOCK,
  LIGHT_ROW,
  MATERIAL,
  NORMAL_X,
  NORMAL_Y,
  SAMPLE,
  TARGET,
  VARIANCE,
} from "./layout";
import { LEVELS_PER_ROUGHNESS } from "./reflection";
import { Skybox } from "./skybox";

/** The most samples that a block becomes. */
@inline
export const MAX_SAMPLES: i32 = 2 * BLOCK;

/**
 * Turns blocks of the depth and material maps into samples. On level ground of one material the light varies only with
 * the direction to the eye. Where that is smooth enough, one sample of the block's corners stands for all such pixels.
 */
@final
export class SurfaceReader {
  /** Steps of the window a logical unit. 0 flattens every surface. */
  private steepness: f32 = 1;
  /** The least roughness whose highlight is much wider than a block. */
  private smoothRoughness: i32 = 0;
  /** How many texels of the skybox's level 0 a level block spans. */
  private skySpan: f32 = 0;

  /** `materials` has room for whole blocks. */
  constructor(
    private window: HeightWindow,
    private materials: Image<RGBA8>,
  ) {}

  configure(scale: f32, withNormals: bool, skybox: Skybox | null): void {
    this.steepness = withNormals ? scale / <f32>this.window.step : 0;
    const width = <f32>this.materials.width;
    const height = <f32>this.materials.height;
    // A highlight is about 1/√e of the frame wide, and must span four blocks.
    const sharpness: f32 = 4 * f32x4.extract_lane(log2OfRoot(f32x4.splat(min(width, height) / (4 * <f32>BLOCK))), 0);
    this.smoothRoughness = <i32>ceil((MAX_SHARPNESS - sharpness) / SHARPNESS_STEP);
    this.skySpan = skybox ? 0.5 * <f32>BLOCK * max(<f32>skybox.width / width, <f32>skybox.height / height) : 0;
  }

  /** Writes the samples of a block in the window, whose gains belong at `light`. Returns the address after them. */
  read(sample: usize, light: usize, x: i32, y: i32): usize {
    const material = load<RGBA8>(this.materials.addressOf(x, y));
    if (this.window.isLevel(x) && this.isSmooth(material) && this.isAllOf(material, x, y)) {
      return this.readCorners(sample, light, x, y, material);
    }
    return this.readPixels(sample, light, x, y);
  }

  /** Whether a level block of this material shows neither the shape of a highlight nor detail of the skybox. */
  @inline
  private isSmooth(material: RGBA8): bool {
    const roughness = redOf(material);
    const skyLevel = (roughness * LEVELS_PER_ROUGHNESS) >> 15;
    return roughness >= this.smoothRoughness && this.skySpan * <f32>greenOf(material) <= <f32>(64 << skyLevel);
  }

  private isAllOf(material: RGBA8, x: i32, y: i32): bool {
    const pitch = this.materials.pitch;
    const wanted = i32x4.splat(material);
    let differences = i32x4.splat(0);
    for (let at = this.materials.addressOf(x, y), end = at + BLOCK * pitch; at < end; at += pitch) {
      differences = v128.or(differences, v128.or(v128.xor(v128.load(at), wanted), v128.xor(v128.load(at, 16), wanted)));
    }
    return !v128.any_true(differences);
  }

  /** The corners are the block's top left pixel, and those of the blocks to its right and below. */
  private readCorners(sample: usize, light: usize, x: i32, y: i32, material: RGBA8): usize {
    const zero = f32x4.splat(0);
    v128.store(sample, zero, NORMAL_X);
    v128.store(sample, zero, NORMAL_Y);
    v128.store(sample, zero, VARIANCE);
    v128.store(sample, i32x4.splat(material), MATERIAL);
    v128.store(sample, this.eyeX(i32x4.add(i32x4.splat(x), i32x4(0, BLOCK, 0, BLOCK))), EYE_X);
    v128.store(sample, this.eyeY(i32x4.add(i32x4.splat(y), i32x4(0, 0, BLOCK, BLOCK))), EYE_Y);
    store<usize>(sample, light | IS_CORNERS, TARGET);
    return sample + SAMPLE;
  }

  /**
   * With the heights around e
   *
   *   a b c      slope x = w₁(c − a + i − g) + w₀(f − d)      bend x = (a + d + g) − 2(b + e + h) + (c + f + i)
   *   d e f      slope y = w₁(g − a + i − c) + w₀(h − b)      bend y = (a + b + c) − 2(d + e + f) + (g + h + i)
   *   g h i      variance = (bend x² + bend y²) / 256²
   *
   * Going down half a block by steps, each row of heights is the bottom, the middle and then the top one.
   */
  private readPixels(sample: usize, light: usize, x: i32, y: i32): usize {
    const steepness = this.steepness;
    const toSlope = steepness / <f32>(4655 * 0.382658847856);
    const cornerWeight = f32x4.splat(0.03660694846 * toSlope);
    const edgeWeight = f32x4.splat(0.118115527008 * toSlope);
    const toVariance = f32x4.splat((steepness * steepness * steepness * steepness) / 65536);
    const step = this.window.step;
    const across = 2 * step;
    const down = WINDOW_PITCH * step;
    const materialStep = this.materials.pitch * step;
    const eyeStep = f32x4.splat(<f32>step / <f32>this.materials.height);
    let hasGround = false;
    let ground: RGBA8 = 0;

    for (let start = 0; start < 2 * step; start++) {
      const column = 4 * (start & 1);
      const row = start >> 1;
      const eyeX = this.eyeX(i32x4.add(i32x4.splat(x + column), i32x4(0, 1, 2, 3)));
      let eyeY = this.eyeY(i32x4.splat(y + row));
      let materials = this.materials.addressOf(x + column, y + row);
      let at = this.window.addressOf(x + column) + WINDOW_PITCH * row;
      let left = loadHeights(at - down - across);
      let right = loadHeights(at - down + across);
      let upper = loadHeights(at - down);
      let upperFall = f32x4.sub(left, right);
      let upperSides = f32x4.add(left, right);
      left = loadHeights(at - across);
      right = loadHeights(at + across);
      let middle = loadHeights(at);
      let middleFall = f32x4.sub(left, right);
      let middleSides = f32x4.add(left, right);
      for (
        let target = light + LIGHT_ROW * row + 2 * column;
        target < light + LIGHT_BLOCK;
        target += LIGHT_ROW * step
      ) {
        at += down;
        left = loadHeights(at - across);
        right = loadHeights(at + across);
        const lower = loadHeights(at);
        const lowerFall = f32x4.sub(left, right);
        const lowerSides = f32x4.add(left, right);
        const normalX = multiplyAdd(f32x4.add(upperFall, lowerFall), cornerWeight, f32x4.mul(middleFall, edgeWeight));
        const normalY = multiplyAdd(
          f32x4.sub(lowerSides, upperSides),
          cornerWeight,
          f32x4.mul(f32x4.sub(lower, upper), edgeWeight),
        );
        const shared = f32x4.sub(f32x4.add(upperSides, lowerSides), f32x4.add(middle, middle));
        const ends = f32x4.add(upper, lower);
        const bendX = f32x4.sub(f32x4.add(shared, middleSides), f32x4.add(ends, ends));
        const bendY = f32x4.sub(f32x4.add(shared, ends), f32x4.add(middleSides, middleSides));
        const variance = f32x4.mul(multiplyAdd(bendX, bendX, f32x4.mul(bendY, bendY)), toVariance);
        const material = v128.load(materials);
        v128.store(sample, normalX, NORMAL_X);
        v128.store(sample, normalY, NORMAL_Y);
        v128.store(sample, variance, VARIANCE);
        v128.store(sample, material, MATERIAL);
        v128.store(sample, eyeX, EYE_X);
        v128.store(sample, eyeY, EYE_Y);
        store<usize>(sample, target, TARGET);
        sample += SAMPLE;

        if (!v128.any_true(v128.or(v128.or(normalX, normalY), variance))) {
          const first = load<RGBA8>(materials);
          const isUniform = !v128.any_true(v128.xor(material, i32x4.splat(first)));
          if (isUniform && (hasGround ? first == ground : this.isSmooth(first))) {
            hasGround = true;
            ground = first;
            sample -= SAMPLE;
          }
        }
        materials += materialStep;
        eyeY = f32x4.add(eyeY, eyeStep);
        upper = middle;
        upperFall = middleFall;
        upperSides = middleSides;
        middle = lower;
        middleFall = lowerFall;
        middleSides = lowerSides;
      }
    }
    return hasGround ? this.readCorners(sample, light, x, y, ground) : sample;
  }


  @inline
  private eyeX(columns: v128): v128 {
    return f32x4.sub(f32x4.splat(0.5), f32x4.div(toFloat(columns), f32x4.splat(<f32>this.materials.width)));
  }


  @inline
  private eyeY(rows: v128): v128 {
    return f32x4.sub(f32x4.div(toFloat(rows), f32x4.splat(<f32>this.materials.height)), f32x4.splat(0.5));
  }
}


@inline
function loadHeights(at: usize): v128 {
  return toFloat(i32x4.extend_low_i16x8_u(v128.load64_zero(at)));
}
