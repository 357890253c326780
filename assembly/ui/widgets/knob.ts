import { mixColors, rgb } from "../../graphics";
import { Canvas, LineCap } from "../../graphics/canvas";
import { Param } from "../../plugin";
import { PBRSurface, RawSurface } from "../surface";
import { lineHeight } from "./control";
import { DragControl } from "./drag-control";
import { fillWith, GROUND, isLight, shade, spunMetal, strokeWith } from "./drawing";
import { theme } from "./theme";

/** The most steps that get a mark each. */
@inline
const MAX_MARKS: i32 = 13;

/** The cap's radius, as a part of the skirt's. */
@inline
const CAP: f32 = 0.78;

/** The angle of a position: 270° in all, with the gap at the bottom. */
function angleOf(position: f32): f32 {
  return Mathf.PI * (position * 1.5 + 0.75);
}

/** A rotary control. Its lit body never changes, and what turns is in the raw layer, so a drag needs no lighting. */
export class Knob extends DragControl {
  /** `diameter` includes the ring of the value. */
  constructor(
    param: Param,
    private readonly diameter: i32 = 64,
  ) {
    super(param);
  }

  onDrawPBR(surface: PBRSurface): void {
    const canvas = this.centre(surface.canvas);
    const ring = this.ringRadius;
    const skirt = this.skirtRadius;
    const rise = <i32>(min<f32>(skirt, 26) * 700);
    canvas.arc(0, 1, ring, angleOf(0), angleOf(1));
    strokeWith(canvas, rgb(0xffffff), this.ringWidth + 1.5, 22);
    canvas.arc(0, 0, ring, angleOf(0), angleOf(1));
    canvas.stroke(canvas.paint().color(theme.well).material(theme.wellMaterial), this.ringWidth + 1.5, LineCap.Round);

    const shadow = canvas.paint().radialGradient(0, skirt * 0.2, skirt * 1.25, rgb(0, 150), rgb(0, 0));
    canvas.circle(0, skirt * 0.2, skirt * 1.25).fill(shadow.stop(0.7, rgb(0, 130)));
    fillWith(canvas.circle(0, 0, skirt + 0.75), theme.well);
    const side = canvas.paint().linearGradient(0, -skirt, 0, skirt, theme.control, shade(theme.control, -0.35));
    canvas.circle(0, 0, skirt).fill(side.material(theme.controlMaterial).bevel(GROUND, GROUND + rise, skirt * 0.3));
    const cap = skirt * CAP;
    fillWith(canvas.circle(0, 0, cap + 0.75), theme.well, 190);
    canvas.circle(0, 0, cap).fill(spunMetal(canvas, 0, 0).bevel(GROUND + rise, GROUND + rise + 2500, 1.75));
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    this.drawCaption(canvas);
    this.drawValue(canvas);
    this.drawOuterRing(canvas);
    this.centre(canvas);
    const accent = this.isMouseOver ? shade(this.accent, 0.2) : this.accent;
    const angle = angleOf(this.normalized);
    const steps = this.param.steps;
    for (let i = 0; steps > 1 && steps <= MAX_MARKS && i < steps; i++) {
      const at = angleOf(<f32>i / <f32>(steps - 1));
      fillWith(canvas.circle(this.ringRadius * Mathf.cos(at), this.ringRadius * Mathf.sin(at), 1), theme.dimText);
    }
    canvas.arc(0, 0, this.ringRadius, angleOf(this.origin), angle);
    strokeWith(canvas, accent, this.ringWidth + 3, 36);
    strokeWith(canvas, accent, this.ringWidth);

    const skirt = this.skirtRadius;
    const line = max<f32>(skirt * 0.115, 2);
    const pointer = isLight(theme.metal) ? mixColors(theme.well, accent, 0.08) : shade(accent, 0.7);
    canvas.rotate(angle).moveTo(skirt * 0.24, 0);
    strokeWith(canvas.lineTo(skirt * CAP - line, 0), pointer, line);
  }

  protected naturalWidth(): i32 {
    return max(this.caption == "" ? 60 : super.naturalWidth(), this.diameter + 12);
  }

  protected naturalHeight(): i32 {
    return this.diameter + <i32>(this.bodyTop + lineHeight()) + 8;
  }

  private get radius(): f32 {
    return min(<f32>this.width - 12, <f32>this.height - this.bodyTop - lineHeight() - 8) / 2;
  }

  private get ringWidth(): f32 {
    return min<f32>(max<f32>(this.radius * 0.1, 2), 4.5);
  }

  private get ringRadius(): f32 {
    return this.radius - this.ringWidth / 2 - 1;
  }

  private get skirtRadius(): f32 {
    return max<f32>(this.radius * 0.95 - this.ringWidth - 3.25, 1);
  }

  /** Moves the origin to the dial's centre. The gap in the ring leaves room for it to sit a little low. */
  private centre(canvas: Canvas): Canvas {
    return canvas.translate(<f32>this.width / 2, (this.bodyTop + <f32>this.height - lineHeight()) / 2 + 3);
  }
}
