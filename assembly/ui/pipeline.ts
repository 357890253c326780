import { Compositor, DEFAULT_DEPTH, DirtyRects, Image, materialPixel, Rect, rgb, RGBA8 } from "../graphics";
import { drawList } from "./draw-list";
import { UIElement } from "./element";
import { Layer, stage } from "./stage";
import { PBRSurface, RawSurface, Surface } from "./surface";

/** The colour of the maps where no element has drawn. */
const BACKDROP: u32 = 0x30333a;

/** Turns what is dirty into a finished picture: draw the maps, light them, draw the raw layer on top. */
export class FramePipeline {
  readonly frame: Image<RGBA8> = new Image<RGBA8>();
  /** The pixels of `frame` that the last `paint` wrote. */
  readonly painted: DirtyRects = new DirtyRects();
  /** The pixels that the last `paint` lit again. */
  readonly relit: DirtyRects = new DirtyRects();
  private readonly redrawn: DirtyRects = new DirtyRects();
  private readonly maps: PBRSurface;
  private readonly raw: RawSurface = new RawSurface(this.frame);
  private readonly pixels: Rect = new Rect();
  private readonly area: Rect = new Rect();
  private lastStacked: UIElement[] = [];
  private frameScale: f32 = 0;

  constructor(readonly compositor: Compositor) {
    this.maps = new PBRSurface(compositor.diffuse, compositor.depth, compositor.material);
  }

  animate(dt: f64, time: f64): void {
    const visible = drawList.visible;
    for (let i = 0; i < visible.length; i++) {
      const element = visible[i];
      if (element.animated && element.isVisible) element.onAnimate(dt, time);
    }
  }

  paint(): void {
    this.fitToStage();
    const stacked = drawList.stacked;
    this.stopDrawingHidden(stacked);

    // What an element dirties while it draws waits for the next frame.
    take(this.redrawn, stage.dirtyPBR);
    take(this.painted, stage.dirtyRaw);
    for (let i = 0; i < this.redrawn.length; i++) this.drawMaps(stacked, this.redrawn[i]);
    this.relit.clear();
    this.compositor.update(this.redrawn, this.relit);
    this.painted.addAll(this.relit);
    for (let i = 0; i < this.painted.length; i++) this.drawRaw(stacked, this.painted[i]);
  }

  /** Buffers follow the size only here, so that a burst of resizes allocates once. */
  private fitToStage(): void {
    const width = stage.bounds.width;
    const height = stage.bounds.height;
    if (width == this.frame.width && height == this.frame.height && stage.scale == this.frameScale) return;
    this.frameScale = stage.scale;
    this.frame.setSize(width, height);
    this.compositor.resize(width, height, stage.scale);
    stage.dirtyPBR.clear();
    stage.dirtyRaw.clear();
    stage.damage(this.area.copyFrom(stage.bounds), Layer.Both);
  }

  private stopDrawingHidden(stacked: UIElement[]): void {
    const last = this.lastStacked;
    if (stacked == last) return;
    this.lastStacked = stacked;
    for (let i = 0; i < last.length; i++) if (!last[i].isVisible) last[i].onStopDraw();
  }

  private drawMaps(stacked: UIElement[], dirty: Rect): void {
    const compositor = this.compositor;
    const maps = this.maps;
    compositor.diffuse.fillRect(dirty, rgb(BACKDROP, 0));
    compositor.depth.fillRect(dirty, DEFAULT_DEPTH);
    compositor.material.fillRect(dirty, materialPixel());
    for (let i = 0; i < stacked.length; i++) {
      if (this.aim(maps, stacked[i], Layer.PBR, dirty)) stacked[i].onDrawPBR(maps);
    }
  }

  private drawRaw(stacked: UIElement[], dirty: Rect): void {
    const raw = this.raw;
    this.frame.copyRect(this.compositor.lit, dirty);
    for (let i = 0; i < stacked.length; i++) {
      if (this.aim(raw, stacked[i], Layer.Raw, dirty)) stacked[i].onDrawRaw(raw);
    }
    makeOpaque(raw.image.pointAt(this.frame, dirty));
  }

  /** Aims the surface at the element's part of `dirty`. False if it draws nothing there. */
  private aim(surface: Surface, element: UIElement, layer: Layer, dirty: Rect): bool {
    if (!(element.layers & layer)) return false;
    const pixels = stage.toPixels(element.position, this.pixels);
    if (this.area.copyFrom(dirty).intersect(pixels).isEmpty) return false;
    surface.$place(pixels, this.area, stage.scale);
    return true;
  }
}

function take(target: DirtyRects, source: DirtyRects): void {
  target.clear();
  target.addAll(source);
  source.clear();
}

function makeOpaque(image: Image<RGBA8>): void {
  const alpha = i32x4.splat(0xff000000);
  for (let y = 0; y < image.height; y++) {
    let at = image.addressOf(0, y);
    const end = image.addressOf(image.width, y);
    for (; at + 16 <= end; at += 16) v128.store(at, v128.or(v128.load(at), alpha));
    for (; at < end; at += 4) store<u8>(at, 255, 3);
  }
}
