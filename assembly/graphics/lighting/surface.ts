// Turns blocks of the depth and material maps into samples.
import { Image } from "../image";
import { L16, RGBA8 } from "../pixels";
import { mulAdd, toFloat } from "../vectors";
import { BLOCK, EYE_X, EYE_Y, MATERIAL, NORMAL_X, NORMAL_Y, SAMPLE, VARIANCE } from "./layout";


@final
export class SurfaceReader {
  /** How many pixels apart the neighbours are that give a slope: about one logical unit. */
  step: i32 = 1;
  /** Logical units a step, inverted. 0 flattens every surface. */
  private steepness: f32 = 1;

  /** `heights` has a margin, and `materials` room for whole blocks. */
  constructor(
    private heights: Image<L16>,
    private materials: Image<RGBA8>,
  ) {}

  configure(scale: f32, withNormals: bool): void {
    this.step = min(max(<i32>scale, 1), BLOCK / 2);
    this.steepness = withNormals ? scale / <f32>this.step : 0;
  }

  /** Whether a block is of one material, and level as far out as its slopes are measured. */
  isPlain(x: i32, y: i32): bool {
    const step = this.step;
    const pitch = this.heights.pitch;
    let at = this.heights.addressOf(x - step, y - step);
    const height = v128.load16_splat(at);
    let differences = i32x4.splat(0);
    for (const end = at + (BLOCK + 2 * step) * pitch; at < end; at += pitch) {
      const row = v128.or(v128.xor(v128.load(at), height), v128.xor(v128.load(at + 4 * step), height));
      differences = v128.or(differences, row);
    }
    if (v128.any_true(differences)) return false;

    const materialPitch = this.materials.pitch;
    at = this.materials.addressOf(x, y);
    const material = v128.load32_splat(at);
    for (const end = at + BLOCK * materialPitch; at < end; at += materialPitch) {
      const row = v128.or(v128.xor(v128.load(at), material), v128.xor(v128.load(at, 16), material));
      differences = v128.or(differences, row);
    }
    return !v128.any_true(differences);
  }

  /** Writes one sample for a plain block: its top left pixel, and those of the blocks to its right and below. */
  readCorners(sample: usize, x: i32, y: i32): void {
    const zero = f32x4.splat(0);
    v128.store(sample, zero, NORMAL_X);
    v128.store(sample, zero, NORMAL_Y);
    v128.store(sample, zero, VARIANCE);
    v128.store(sample, v128.load32_splat(this.materials.addressOf(x, y)), MATERIAL);
    v128.store(sample, this.eyeX(i32x4.add(i32x4.splat(x), i32x4(0, BLOCK, 0, BLOCK))), EYE_X);
    v128.store(sample, this.eyeY(i32x4.add(i32x4.splat(y), i32x4(0, 0, BLOCK, BLOCK))), EYE_Y);
  }

  /**
   * Writes a block as 16 samples: its left half from top to bottom, then its right half. With the heights around e
   *
   *   a b c      slope x = w₁(c − a + i − g) + w₀(f − d)      bend x = (a + d + g) − 2(b + e + h) + (c + f + i)
   *   d e f      slope y = w₁(g − a + i − c) + w₀(h − b)      bend y = (a + b + c) − 2(d + e + f) + (g + h + i)
   *   g h i      variance = (bend x² + bend y²) / 256²
   */
  readPixels(sample: usize, x: i32, y: i32): void {
    const steepness = this.steepness;
    const toSlope = steepness / <f32>(4655 * 0.382658847856);
    const cornerWeight = f32x4.splat(0.03660694846 * toSlope);
    const edgeWeight = f32x4.splat(0.118115527008 * toSlope);
    const toVariance = f32x4.splat((steepness * steepness * steepness * steepness) / 65536);
    const pitch = this.heights.pitch;
    const materialPitch = this.materials.pitch;
    const across = 2 * this.step;
    const down = pitch * this.step;
    const eyeStep = f32x4.splat(1 / <f32>this.heights.height);

    for (let left = x; left < x + BLOCK; left += 4) {
      const eyeX = this.eyeX(i32x4.add(i32x4.splat(left), i32x4(0, 1, 2, 3)));
      let eyeY = this.eyeY(i32x4.splat(y));
      let at = this.heights.addressOf(left, y);
      let material = this.materials.addressOf(left, y);
      for (
        const end = sample + BLOCK * SAMPLE;
        sample < end;
        sample += SAMPLE, at += pitch, material += materialPitch
      ) {
        const a = loadHeights(at - down - across);
        const b = loadHeights(at - down);
        const c = loadHeights(at - down + across);
        const d = loadHeights(at - across);
        const e = loadHeights(at);
        const f = loadHeights(at + across);
        const g = loadHeights(at + down - across);
        const h = loadHeights(at + down);
        const i = loadHeights(at + down + across);
        const falling = i32x4.sub(i, a);
        const rising = i32x4.sub(c, g);
        const leftward = f32x4.mul(toFloat(i32x4.sub(d, f)), edgeWeight);
        v128.store(sample, f32x4.sub(leftward, f32x4.mul(toFloat(i32x4.add(falling, rising)), cornerWeight)), NORMAL_X);
        const upward = f32x4.mul(toFloat(i32x4.sub(h, b)), edgeWeight);
        v128.store(sample, mulAdd(toFloat(i32x4.sub(falling, rising)), cornerWeight, upward), NORMAL_Y);

        const shared = i32x4.sub(i32x4.add(i32x4.add(a, i), i32x4.add(c, g)), i32x4.add(e, e));
        const sides = i32x4.add(d, f);
        const ends = i32x4.add(b, h);
        const bendX = toFloat(i32x4.sub(i32x4.add(shared, sides), i32x4.add(ends, ends)));
        const bendY = toFloat(i32x4.sub(i32x4.add(shared, ends), i32x4.add(sides, sides)));
        v128.store(sample, f32x4.mul(mulAdd(bendX, bendX, f32x4.mul(bendY, bendY)), toVariance), VARIANCE);
        v128.store(sample, v128.load(material), MATERIAL);
        v128.store(sample, eyeX, EYE_X);
        v128.store(sample, eyeY, EYE_Y);
        eyeY = f32x4.add(eyeY, eyeStep);
      }
    }
  }


  @inline
  private eyeX(columns: v128): v128 {
    return f32x4.sub(f32x4.splat(0.5), f32x4.div(toFloat(columns), f32x4.splat(<f32>this.heights.width)));
  }


  @inline
  private eyeY(rows: v128): v128 {
    return f32x4.sub(f32x4.div(toFloat(rows), f32x4.splat(<f32>this.heights.height)), f32x4.splat(0.5));
  }
}

@inline
function loadHeights(at: usize): v128 {
  return i32x4.extend_low_i16x8_u(v128.load64_zero(at));
}
