import { DirtyRects } from "../dirty-rects";
import { Image } from "../image";
import { Mipmap } from "../mipmap";
import { DEFAULT_DEPTH, L16, L8, materialPixel, RGBA8 } from "../pixels";
import { Rect } from "../rect";
import { ChangeTracker } from "./changes";
import { Coefficients } from "./coefficients";
import { Glow } from "./glow";
import { BLOCK, LIGHT_BLOCK } from "./layout";
import { Lighting, LightingPass } from "./lighting";
import { Shader } from "./shader";
import { Skybox } from "./skybox";
import { toneMap } from "./tone-map";

/** The longest side of a compositor's frame, in pixels. */
@inline
const MAX_SIDE: i32 = 8192;

/**
 * Lights a picture that is painted as colour, height and material. Paint the maps, call `update` with where you did,
 * and show `lit`. The result never depends on how the painting was divided into updates.
 *
 * The four images keep their identity across `resize`, and their rows are not contiguous. To light in another way,
 * extend this class and override `update`.
 */
export class Compositor {
  /** Colour. Alpha is how brightly a pixel glows. */
  readonly diffuse: Image<RGBA8> = new Image<RGBA8>();
  /** Height, 65535 being nearest to the viewer. A shape has the same height at every scale. */
  readonly depth: Image<L16> = new Image<L16>();
  /** See `materialPixel`. */
  readonly material: Image<RGBA8> = new Image<RGBA8>();
  /** The result, opaque. */
  readonly lit: Image<RGBA8> = new Image<RGBA8>();
  readonly lighting: Lighting = new Lighting();
  private $scale: f32 = 1;

  private $tracker: ChangeTracker = new ChangeTracker();
  private $shader: Shader = new Shader(this.diffuse, this.depth, this.material, this.$tracker);
  private $glow: Glow = new Glow(this.$tracker);
  /** What each block reflects. It is kept so that a change of glow, which reaches far, needs no shading. */
  private $light: Image<u64> = new Image<u64>();
  /** For each block, whether that is out of date. */
  private $stale: Image<L8> = new Image<L8>();
  private $pending: DirtyRects = new DirtyRects();
  private $coefficients: Coefficients = new Coefficients();
  private $latest: Coefficients = new Coefficients();
  private $skybox: Skybox | null = null;
  private $isResized: bool = false;
  private $area: Rect = new Rect();
  private $reach: Rect = new Rect();

  /** Pixels a logical unit. Change it with `resize`. */
  @inline get scale(): f32 {
    return this.$scale;
  }

  /** @internal The pyramid that spreads the glow, to read. Level 0 is `diffuse`. */
  get $diffuseMap(): Mipmap<RGBA8> {
    return this.$glow.pyramid;
  }

  /** @internal The pyramid that finds hollows, to read. Level 0 is `depth`. */
  get $depthMap(): Mipmap<L16> {
    return this.$shader.surroundings.pyramid;
  }

  /** Starts again with black, level maps of up to 8192 pixels a side, at a scale from 0.25 to 8. Allocates. */
  resize(width: i32, height: i32, scale: f32 = 1): void {
    assert(<u32>width <= <u32>MAX_SIDE && <u32>height <= <u32>MAX_SIDE, "a compositor's sides are 0 to 8192 pixels");
    assert(scale >= 0.25 && scale <= 8, "a compositor's scale is 0.25 to 8");
    const columns = blocksTo(width);
    const rows = blocksTo(height);
    this.$scale = scale;
    setPaddedSize(this.diffuse, width, height, 0);
    setPaddedSize(this.material, width, height, materialPixel());
    setPaddedSize(this.lit, width, height, 0);
    this.depth.setSize(width, height).fill(DEFAULT_DEPTH);
    this.$light.setSize(columns * BLOCK, rows * (LIGHT_BLOCK / (8 * BLOCK)));
    this.$stale.setSize(columns, rows);
    this.$tracker.resize(width);
    this.$shader.resize(scale);
    this.$glow.resize(this.diffuse, scale);
    this.$isResized = true;
  }

  /**
   * Brings `lit` up to date after `redrawn` was painted in the maps, and adds the rectangles of `lit` that it rewrote
   * to `changed`. After `resize` or a change of `lighting`, that is all of it. Allocates nothing.
   */
  update(redrawn: DirtyRects, changed: DirtyRects): void {
    const lit = this.lit;
    if (lit.isEmpty) return;
    const area = this.$area;
    if (this.$adoptLighting() || this.$isResized) this.$invalidate(area.set(0, 0, lit.width, lit.height), true);
    if (this.$isResized) this.$follow(area.set(0, 0, lit.width, lit.height));
    else
      for (let i = 0; i < redrawn.length; i++)
        this.$follow(area.copyFrom(redrawn[i]).clipToSize(lit.width, lit.height));
    this.$isResized = false;

    const pending = this.$pending;
    for (let i = 0; i < pending.length; i++) {
      this.$relight(pending[i]);
      changed.add(area.copyFrom(pending[i]).clipToSize(lit.width, lit.height));
    }
    pending.clear();
  }

  /** Hands the lighting to the passes if it or the size has changed, and tells whether it did. */
  private $adoptLighting(): bool {
    const lighting = this.lighting;
    const latest = this.$latest;
    latest.read(lighting);
    if (!this.$isResized && latest.equals(this.$coefficients) && lighting.skybox == this.$skybox) return false;
    this.$latest = this.$coefficients;
    this.$coefficients = latest;
    this.$skybox = lighting.skybox;
    this.$shader.configure(latest, lighting.skybox);
    this.$glow.amount = latest.glowAmount;
    return true;
  }

  /** Updates the pyramids above a redrawn rectangle, and notes what must be lit again. */
  private $follow(rect: Rect): void {
    if (rect.isEmpty) return;
    this.$tracker.assumesChange = rect.width == this.lit.width && rect.height == this.lit.height;
    const glowing = this.$glow.update(this.$reach.copyFrom(rect));
    if (this.$coefficients.has(LightingPass.Glow)) this.$invalidate(glowing, false);
    this.$invalidate(this.$shader.update(rect), true);
  }

  private $invalidate(rect: Rect, needsShading: bool): void {
    if (rect.clipToSize(this.lit.width, this.lit.height).isEmpty) return;
    rect.setEdges(rect.left / BLOCK, rect.top / BLOCK, blocksTo(rect.right), blocksTo(rect.bottom));
    if (needsShading) this.$stale.fillRect(rect, 1);
    this.$pending.add(rect.setEdges(rect.left * BLOCK, rect.top * BLOCK, rect.right * BLOCK, rect.bottom * BLOCK));
  }

  /** Lights whole blocks, a strip at a time so that its light is still in the cache when the glow is added. */
  private $relight(rect: Rect): void {
    const coefficients = this.$coefficients;
    const glows = coefficients.has(LightingPass.Glow);
    for (let y = rect.top; y < rect.bottom; y += BLOCK) {
      this.$shadeStale(rect.left / BLOCK, rect.right / BLOCK, y / BLOCK);
      if (glows) this.$glow.beginStrip(rect, y);
      let light = this.$lightOf(rect.left / BLOCK, y / BLOCK);
      for (let x = rect.left; x < rect.right; x += BLOCK, light += LIGHT_BLOCK) {
        toneMap(this.lit.addressOf(x, y), this.lit.pitch, glows ? this.$glow.addTo(light, x, y) : light, coefficients);
      }
    }
  }

  private $shadeStale(column: i32, end: i32, row: i32): void {
    const stale = this.$stale;
    for (; column < end; column++) {
      const first = column;
      while (column < end && stale.get(column, row)) stale.set(column++, row, 0);
      if (column > first) this.$shader.shade(this.$lightOf(first, row), first * BLOCK, column * BLOCK, row * BLOCK);
    }
  }


  @inline
  private $lightOf(column: i32, row: i32): usize {
    return this.$light.data + (row * this.$stale.width + column) * LIGHT_BLOCK;
  }
}

/** How many blocks it takes to cover the pixels before `edge`. */
@inline
function blocksTo(edge: i32): i32 {
  return (edge + BLOCK - 1) / BLOCK;
}

/** Makes `view` an image with room around it for whole blocks. */
function setPaddedSize(view: Image<RGBA8>, width: i32, height: i32, pixel: RGBA8): void {
  const whole = new Image<RGBA8>(blocksTo(width) * BLOCK, blocksTo(height) * BLOCK);
  if (pixel) whole.fill(pixel);
  view.$pointAtArea(whole, 0, 0, width, height);
}
