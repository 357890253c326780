import { mixColors, rgb, RGBA8 } from "../../graphics";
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

/** A rotary control. Its lit body never changes, and what turns is in the raw layer, so a drag needs no lighting. */
export class Knob extends DragControl {
  /** `diameter` includes the ring of the value. */
  constructor(
    param: Param,
    private readonly $diameter: i32 = 64,
  ) {
    super(param);
  }

  onDrawPBR(surface: PBRSurface): void {
    const canvas = this.$center(surface.canvas);
    this.drawTrack(canvas.save());
    this.drawBody(canvas.restore());
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    this.drawCaption(canvas);
    this.drawValue(canvas);
    this.drawFocusFrame(canvas);
    this.drawRing(this.$center(canvas).save());
    this.drawPointer(canvas.restore().rotate(this.angleOf(this.normalized)));
  }

  /** The canvas's angle for a position from 0 to 1: 270° in all, with the gap at the bottom. */
  protected angleOf(position: f32): f32 {
    return Mathf.PI * (position * 1.5 + 0.75);
  }

  /** Draws the groove that the ring lies in, on the lit layer. In all four parts, the origin is the dial's centre. */
  protected drawTrack(canvas: Canvas): void {
    const ring = this.ringRadius;
    canvas.arc(0, 1, ring, this.angleOf(0), this.angleOf(1));
    strokeWith(canvas, rgb(0xffffff), this.ringWidth + 1.5, 22);
    canvas.arc(0, 0, ring, this.angleOf(0), this.angleOf(1));
    canvas.stroke(canvas.paint().color(theme.well).material(theme.wellMaterial), this.ringWidth + 1.5, LineCap.Round);
  }

  /** Draws the skirt and the cap, on the lit layer. */
  protected drawBody(canvas: Canvas): void {
    const skirt = this.bodyRadius;
    const rise = <i32>(min<f32>(skirt, 26) * 700);
    const shadow = canvas.paint().radialGradient(0, skirt * 0.2, skirt * 1.25, rgb(0, 150), rgb(0, 0));
    canvas.circle(0, skirt * 0.2, skirt * 1.25).fill(shadow.stop(0.7, rgb(0, 130)));
    fillWith(canvas.circle(0, 0, skirt + 0.75), theme.well);
    const side = canvas.paint().linearGradient(0, -skirt, 0, skirt, theme.control, shade(theme.control, -0.35));
    canvas.circle(0, 0, skirt).fill(side.material(theme.controlMaterial).bevel(GROUND, GROUND + rise, skirt * 0.3));
    const cap = skirt * CAP;
    fillWith(canvas.circle(0, 0, cap + 0.75), theme.well, 190);
    canvas.circle(0, 0, cap).fill(spunMetal(canvas, 0, 0).bevel(GROUND + rise, GROUND + rise + 2500, 1.75));
  }

  /** Draws the arc of the value, on the raw layer. */
  protected drawRing(canvas: Canvas): void {
    const accent = this.$litAccent;
    const steps = this.param.steps;
    for (let i = 0; steps > 1 && steps <= MAX_MARKS && i < steps; i++) {
      const at = this.angleOf(<f32>i / <f32>(steps - 1));
      fillWith(canvas.circle(this.ringRadius * Mathf.cos(at), this.ringRadius * Mathf.sin(at), 1), theme.dimText);
    }
    canvas.arc(0, 0, this.ringRadius, this.angleOf(this.origin), this.angleOf(this.normalized));
    strokeWith(canvas, accent, this.ringWidth + 3, 36);
    strokeWith(canvas, accent, this.ringWidth);
  }

  /** Draws the mark on the cap, on the raw layer. The canvas is turned so that the value lies along the x axis. */
  protected drawPointer(canvas: Canvas): void {
    const accent = this.$litAccent;
    const skirt = this.bodyRadius;
    const line = max<f32>(skirt * 0.115, 2);
    const pointer = isLight(theme.metal) ? mixColors(theme.well, accent, 0.08) : shade(accent, 0.7);
    canvas.moveTo(skirt * 0.24, 0);
    strokeWith(canvas.lineTo(skirt * CAP - line, 0), pointer, line);
  }

  protected naturalWidth(): i32 {
    return max(this.caption == "" ? 60 : super.naturalWidth(), this.$diameter + 12);
  }

  protected naturalHeight(): i32 {
    return this.$diameter + <i32>(this.bodyTop + lineHeight()) + 8;
  }

  private get $litAccent(): RGBA8 {
    return this.isMouseOver ? shade(this.accent, 0.2) : this.accent;
  }

  private get $radius(): f32 {
    return min(this.width - 12, this.height - this.bodyTop - lineHeight() - 8) / 2;
  }

  /** The thickness of the arc. */
  protected get ringWidth(): f32 {
    return min<f32>(max<f32>(this.$radius * 0.1, 2), 4.5);
  }

  /** To the middle of the arc. */
  protected get ringRadius(): f32 {
    return this.$radius - this.ringWidth / 2 - 1;
  }

  /** To the edge of the skirt. */
  protected get bodyRadius(): f32 {
    return max<f32>(this.$radius * 0.95 - this.ringWidth - 3.25, 1);
  }

  /** Moves the origin to the dial's centre. The gap in the ring leaves room for it to sit a little low. */
  private $center(canvas: Canvas): Canvas {
    return canvas.translate(this.width / 2, (this.bodyTop + this.height - lineHeight()) / 2 + 3);
  }
}
