import { Image, L16, L8, Rect, RGBA8 } from "../graphics";
import { Canvas } from "../graphics/canvas";


@lazy const sharedCanvas = new Canvas();

/** What an element draws on. Its canvas is clipped and its images are cropped to `dirty`, so nothing else is spoiled. */
export abstract class Surface {
  /** The part to draw, in pixels from the element's top left corner. Pixel (0, 0) of each image is its corner. */
  readonly dirty: Rect = new Rect();
  private $pixelWidth: i32 = 0;
  private $pixelHeight: i32 = 0;
  private $scale: f32 = 1;
  /** @internal `dirty`, in the pixels of the uncropped images. */
  protected readonly $area: Rect = new Rect();
  private $isCanvasBegun: bool = false;

  /** The whole element's width in pixels. */
  @inline get pixelWidth(): i32 {
    return this.$pixelWidth;
  }

  /** The whole element's height in pixels. */
  @inline get pixelHeight(): i32 {
    return this.$pixelHeight;
  }

  /** Pixels per logical unit. */
  @inline get scale(): f32 {
    return this.$scale;
  }

  /** A canvas in logical units from the element's top left corner. It is valid during this call. */
  get canvas(): Canvas {
    if (this.$isCanvasBegun) return sharedCanvas;
    this.$isCanvasBegun = true;
    this.$begin(sharedCanvas);
    sharedCanvas.translate(<f32>(this.$area.left - this.dirty.left), <f32>(this.$area.top - this.dirty.top));
    return sharedCanvas.scale(this.$scale, this.$scale);
  }

  /** @internal Both rectangles are in the pixels of the uncropped images. */
  $place(element: Rect, area: Rect, scale: f32): void {
    this.$area.copyFrom(area);
    this.dirty.copyFrom(area).translate(-element.left, -element.top);
    this.$pixelWidth = element.width;
    this.$pixelHeight = element.height;
    this.$scale = scale;
    this.$isCanvasBegun = false;
    this.$crop();
  }

  /** @internal */
  protected abstract $crop(): void;

  /** @internal */
  protected abstract $begin(canvas: Canvas): void;
}

/** The three maps that are lit. They hold what the elements beneath have drawn. */
export class PBRSurface extends Surface {
  /** Colour, with emission in alpha. */
  readonly diffuse: Image<RGBA8> = new Image<RGBA8>();
  /** Height. */
  readonly depth: Image<L16> = new Image<L16>();
  /** Roughness, metalness and specular. */
  readonly material: Image<RGBA8> = new Image<RGBA8>();

  /** @internal */
  constructor(
    /** @internal */
    readonly $wholeDiffuse: Image<RGBA8> = new Image<RGBA8>(),
    /** @internal */
    readonly $wholeDepth: Image<L16> = new Image<L16>(),
    /** @internal */
    readonly $wholeMaterial: Image<RGBA8> = new Image<RGBA8>(),
  ) {
    super();
  }

  /** @internal */
  protected $crop(): void {
    this.diffuse.pointAt(this.$wholeDiffuse, this.$area);
    this.depth.pointAt(this.$wholeDepth, this.$area);
    this.material.pointAt(this.$wholeMaterial, this.$area);
  }

  /** @internal */
  protected $begin(canvas: Canvas): void {
    canvas.beginPBR(this.$wholeDiffuse, this.$wholeDepth, this.$wholeMaterial, this.$area);
  }
}

/** The lit picture, with what the raw elements beneath have drawn on it. */
export class RawSurface extends Surface {
  readonly image: Image<RGBA8> = new Image<RGBA8>();

  /** @internal */
  constructor(
    /** @internal */
    readonly $wholeImage: Image<RGBA8> = new Image<RGBA8>(),
  ) {
    super();
  }

  /** @internal */
  protected $crop(): void {
    this.image.pointAt(this.$wholeImage, this.$area);
  }

  /** @internal */
  protected $begin(canvas: Canvas): void {
    canvas.begin(this.$wholeImage, this.$area);
  }
}

/** An element's own three maps. Each has an opacity, which starts at 0 and which the canvas raises where it paints. */
export class BufferedPBRSurface extends PBRSurface {
  readonly diffuseOpacity: Image<L8> = new Image<L8>();
  readonly depthOpacity: Image<L8> = new Image<L8>();
  readonly materialOpacity: Image<L8> = new Image<L8>();

  /** @internal */
  protected $begin(canvas: Canvas): void {
    super.$begin(canvas);
    canvas.$trackOpacity(this.diffuseOpacity, this.depthOpacity, this.materialOpacity);
  }
}

/** An element's own picture. Its opacity starts at 0, and the canvas raises it where it paints. */
export class BufferedRawSurface extends RawSurface {
  readonly opacity: Image<L8> = new Image<L8>();

  /** @internal */
  protected $begin(canvas: Canvas): void {
    super.$begin(canvas);
    canvas.$trackOpacity(this.opacity);
  }
}
