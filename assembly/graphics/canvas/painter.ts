import { Image } from "../image";
import { alphaOf, L16, L8, RGBA8, withAlpha } from "../pixels";
import { Clip } from "./clip";
import { ColorShader } from "./color-shader";
import { ColorSource, Recipe, Relief } from "./paint";
import { Rasteriser } from "./rasteriser";
import { ReliefShader } from "./relief-shader";
import { blendHeights, blendPixels, endWeights, mergeOpacity, scaleWeights, weighByAlpha } from "./runs";
import { Scratch } from "./scratch";
import { Transform } from "./transform";

/** Lays a paint on the target images, along the rasteriser's runs. */
@final
export class Painter {
  color: Image<RGBA8> | null = null;
  depth: Image<L16> | null = null;
  material: Image<RGBA8> | null = null;
  colorOpacity: Image<L8> | null = null;
  depthOpacity: Image<L8> | null = null;
  materialOpacity: Image<L8> | null = null;
  readonly relief: ReliefShader = new ReliefShader();
  private shader: ColorShader = new ColorShader();
  private source: Scratch = new Scratch();
  private weights: Scratch = new Scratch();

  paint(runs: Rasteriser, recipe: Recipe, transform: Transform, clip: Clip): void {
    const color = this.shader.prepare(recipe, transform) ? this.color : null;
    const depth = recipe.relief != Relief.None ? this.depth : null;
    const material = recipe.hasMaterial ? this.material : null;
    // In a diffuse map the fourth channel is the emission.
    const fourth = this.depth ? recipe.emission : 255;
    const solid = recipe.colors[0];
    const isPlain = recipe.source == ColorSource.Solid && alphaOf(solid) == 255 && !(recipe.grain > 0);
    const source = this.source.reserve(runs.area.width * 4);
    const weights = this.weights.reserve(runs.area.width);
    while (runs.nextRun()) {
      const x = runs.x;
      const y = runs.y;
      const length = runs.length;
      const coverage = runs.coverage;
      clip.apply(runs);
      if (recipe.opacity < 255) {
        v128.store(source, i8x16.splat(<i8>recipe.opacity));
        scaleWeights(coverage, source, 0, length);
      }
      endWeights(coverage, length);
      if (color) {
        if (isPlain) v128.store(source, i32x4.splat(withAlpha(solid, fourth)));
        else {
          this.shader.shade(recipe, source, x, y, length);
          weighByAlpha(weights, coverage, source, fourth, length);
        }
        const shares = this.weigh(isPlain ? coverage : weights, this.colorOpacity, runs);
        blendPixels(color.addressOf(x, y), source, isPlain ? 0 : 16, shares, length);
      }
      if (depth) {
        this.relief.shade(recipe, source, x, y, length);
        blendHeights(depth.addressOf(x, y), source, this.weigh(coverage, this.depthOpacity, runs), length);
      }
      if (material) {
        v128.store(source, i32x4.splat(recipe.material));
        blendPixels(material.addressOf(x, y), source, 0, this.weigh(coverage, this.materialOpacity, runs), length);
      }
    }
  }

  /** The paint's share of each pixel, given how opaque it is there. */
  private weigh(paint: usize, opacity: Image<L8> | null, runs: Rasteriser): usize {
    if (!opacity) return paint;
    mergeOpacity(this.weights.data, paint, opacity.addressOf(runs.x, runs.y), runs.length);
    return this.weights.data;
  }
}
