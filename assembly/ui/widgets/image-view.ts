import { Image, RGBA8 } from "../../graphics";
import { Layer } from "../stage";
import { PBRSurface, RawSurface, Surface } from "../surface";
import { Widget } from "./widget";

/** A picture, as large as fits without changing its shape. */
export class ImageView extends Widget {
  /** `density` is the image's pixels per logical unit. In `Layer.PBR` it is lit, as if printed on the panel. */
  constructor(
    private readonly $image: Image<RGBA8>,
    private readonly $density: f32 = 1,
    layer: Layer = Layer.Raw,
  ) {
    super(layer);
  }

  onDrawPBR(surface: PBRSurface): void {
    this.$draw(surface);
  }

  onDrawRaw(surface: RawSurface): void {
    this.$draw(surface);
  }

  protected naturalWidth(): i32 {
    return <i32>ceil(<f32>this.$image.width / this.$density);
  }

  protected naturalHeight(): i32 {
    return <i32>ceil(<f32>this.$image.height / this.$density);
  }

  private $draw(surface: Surface): void {
    const canvas = surface.canvas;
    const zoom = min(this.width / <f32>this.$image.width, this.height / <f32>this.$image.height);
    const width = <f32>this.$image.width * zoom;
    const height = <f32>this.$image.height * zoom;
    const left = canvas.snapX((this.width - width) / 2);
    canvas.drawImage(this.$image, left, canvas.snapY((this.height - height) / 2), width, height);
  }
}
