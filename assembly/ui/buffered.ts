import { blendWithOpacity, DEFAULT_DEPTH, Image, L8, materialPixel, Rect, rgba } from "../graphics";
import { UIElement } from "./element";
import { Layer } from "./stage";
import { BufferedPBRSurface, BufferedRawSurface, PBRSurface, RawSurface, Surface } from "./surface";

/** Whether a buffer was drawn for an element of this size and scale. */
function fits(buffer: Surface, target: Surface): bool {
  return (
    buffer.pixelWidth == target.pixelWidth && buffer.pixelHeight == target.pixelHeight && buffer.scale == target.scale
  );
}

function fit(buffer: Surface, target: Surface): void {
  const whole = new Rect(0, 0, target.pixelWidth, target.pixelHeight);
  buffer.$place(whole, whole, target.scale);
}

function blendPart<Pixel>(target: Image<Pixel>, source: Image<Pixel>, opacity: Image<L8>, part: Rect): void {
  blendWithOpacity<Pixel>(target, source.crop(part), opacity.crop(part));
}

/** An element that keeps its three maps. It draws them whole when it was dirtied or resized, and otherwise blends. */
export abstract class UIBufferedElementPBR extends UIElement {
  private $buffer: BufferedPBRSurface | null = null;
  private $isStale: bool = true;

  /** With `Layer.Both`, the element also gets `onDrawRaw`, unbuffered. */
  constructor(layers: Layer = 0) {
    super(layers | Layer.PBR);
  }

  /** Draws the whole element. Where an opacity stays 0, that map keeps what lies beneath. */
  abstract onDrawBufferedPBR(surface: BufferedPBRSurface): void;

  onDrawPBR(surface: PBRSurface): void {
    let buffer = this.$buffer;
    if (!buffer) this.$buffer = buffer = new BufferedPBRSurface();
    if (this.$isStale || !fits(buffer, surface)) this.$redraw(buffer, surface);
    blendPart(surface.diffuse, buffer.diffuse, buffer.diffuseOpacity, surface.dirty);
    blendPart(surface.depth, buffer.depth, buffer.depthOpacity, surface.dirty);
    blendPart(surface.material, buffer.material, buffer.materialOpacity, surface.dirty);
  }

  onStopDraw(): void {
    this.$buffer = null;
  }

  /** @internal */
  protected $onDirty(layer: Layer): void {
    if (layer & Layer.PBR) this.$isStale = true;
  }

  private $redraw(buffer: BufferedPBRSurface, target: Surface): void {
    const width = target.pixelWidth;
    const height = target.pixelHeight;
    buffer.$wholeDiffuse.setSize(width, height).fill(rgba(128, 128, 128, 0));
    buffer.$wholeDepth.setSize(width, height).fill(DEFAULT_DEPTH);
    buffer.$wholeMaterial.setSize(width, height).fill(materialPixel(128, 255, 128));
    buffer.diffuseOpacity.setSize(width, height);
    buffer.depthOpacity.setSize(width, height);
    buffer.materialOpacity.setSize(width, height);
    fit(buffer, target);
    this.$isStale = false;
    this.onDrawBufferedPBR(buffer);
  }
}

/** An element that keeps its raw picture. It draws it whole when it was dirtied or resized, and otherwise blends. */
export abstract class UIBufferedElementRaw extends UIElement {
  private $buffer: BufferedRawSurface | null = null;
  private $isStale: bool = true;

  /** With `Layer.Both`, the element also gets `onDrawPBR`, unbuffered. */
  constructor(layers: Layer = 0) {
    super(layers | Layer.Raw);
  }

  /** Draws the whole element. Where the opacity stays 0, what lies beneath shows. */
  abstract onDrawBufferedRaw(surface: BufferedRawSurface): void;

  onDrawRaw(surface: RawSurface): void {
    let buffer = this.$buffer;
    if (!buffer) this.$buffer = buffer = new BufferedRawSurface();
    if (this.$isStale || !fits(buffer, surface)) this.$redraw(buffer, surface);
    blendPart(surface.image, buffer.image, buffer.opacity, surface.dirty);
  }

  onStopDraw(): void {
    this.$buffer = null;
  }

  /** @internal */
  protected $onDirty(layer: Layer): void {
    if (layer & Layer.Raw) this.$isStale = true;
  }

  private $redraw(buffer: BufferedRawSurface, target: Surface): void {
    buffer.$wholeImage.setSize(target.pixelWidth, target.pixelHeight).fill(rgba(0, 0, 0));
    buffer.opacity.setSize(target.pixelWidth, target.pixelHeight);
    fit(buffer, target);
    this.$isStale = false;
    this.onDrawBufferedRaw(buffer);
  }
}
