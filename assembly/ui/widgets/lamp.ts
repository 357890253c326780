import { materialPixel } from "../../graphics";
import { Param } from "../../plugin";
import { Layer } from "../stage";
import { PBRSurface } from "../surface";
import { drawWell, GROUND, shade } from "./drawing";
import { Widget } from "./widget";

/** An LED that glows while a parameter is above `threshold`. Switching it relights its surroundings. */
export class Lamp extends Widget {
  private $isOn: bool = false;

  constructor(
    readonly param: Param,
    private readonly $threshold: f32 = 0,
  ) {
    super(Layer.PBR);
    this.watch(param);
    this.onChange(param);
  }

  onChange(_source: Object): void {
    const isOn = this.param.target > this.$threshold;
    if (isOn != this.$isOn) this.setDirtyWhole();
    this.$isOn = isOn;
  }

  onDrawPBR(surface: PBRSurface): void {
    const canvas = surface.canvas.translate(floor(this.width / 2), floor(this.height / 2));
    const radius = <f32>(min(this.width, this.height) / 2 - 1);
    const rim = this.$isOn ? this.accent : shade(this.accent, -0.8);
    drawWell(canvas, -radius, -radius, 2 * radius, 2 * radius, radius);
    const paint = canvas.paint().radialGradient(0, -radius / 6, radius - 2, shade(rim, this.$isOn ? 0.6 : 0.1), rim);
    paint.glow(this.$isOn ? 255 : 0).material(materialPixel(50, 25, 200));
    canvas.circle(0, 0, radius - 2).fill(paint.dome(GROUND, GROUND + 7000));
  }

  protected naturalWidth(): i32 {
    return 16;
  }

  protected naturalHeight(): i32 {
    return 16;
  }
}
