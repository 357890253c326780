import { Canvas, DEFAULT_DEPTH, DragControl, Font, Layer, LineCap } from "plugwright/assembly";
import { mixColors, Param, PBRSurface, RawSurface, rgb, TextAlign, TextBaseline } from "plugwright/assembly";
import { theme, withAlpha } from "plugwright/assembly";

/** The room for the caption above the dial, and for the value below it. */
const LINE: f32 = 22;
/** The light around a lamp, in radii of the lamp. */
const HALO: f32 = 3.4;
/** The cap's radius, as a part of the grip's. */
const CAP: f32 = 0.8;

/** 270° in all, with the gap at the bottom. */
function angleOf(position: f32): f32 {
  return Mathf.PI * (0.75 + 1.5 * position);
}

/** A machined knob in a ring of lamps. The body is lit once; the pointer and the lamps' light are in the raw layer. */
export class LampKnob extends DragControl {
  /** The position that is on the screen. */
  private shown: f32 = 0;

  constructor(
    param: Param,
    private readonly radius: f32,
    private readonly lamps: i32,
  ) {
    super(param);
    this.shown = this.normalized;
  }

  /** Repaints only the pointer, the lamps that it passed, and the value. */
  onChange(_source: Object): void {
    const from = min(this.shown, this.normalized) - 1 / <f32>(this.lamps - 1);
    const to = max(this.shown, this.normalized) + 1 / <f32>(this.lamps - 1);
    let left = this.centreX;
    let right = left;
    let top = this.centreY;
    let bottom = top;
    for (let i = 0; i < this.lamps; i++) {
      const position = this.positionOf(i);
      if (position < from || position > to) continue;
      const x = this.centreX + this.radius * Mathf.cos(angleOf(position));
      const y = this.centreY + this.radius * Mathf.sin(angleOf(position));
      left = min(left, x);
      right = max(right, x);
      top = min(top, y);
      bottom = max(bottom, y);
    }
    const reach = this.lampRadius * HALO + 1;
    this.setDirtyArea(left - reach, top - reach, right - left + 2 * reach, bottom - top + 2 * reach, Layer.Raw);
    this.setDirtyArea(this.centreX - 44, this.height - LINE, 88, LINE, Layer.Raw);
    this.shown = this.normalized;
  }

  onDrawPBR(surface: PBRSurface): void {
    const canvas = surface.canvas.translate(this.centreX, this.centreY);
    const size = this.lampRadius;
    canvas.arc(0, 1, this.radius, angleOf(0), angleOf(1));
    canvas.stroke(canvas.paint().color(rgb(0xffffff, 40)), 2 * size + 5, LineCap.Round);
    canvas.arc(0, 0, this.radius, angleOf(0), angleOf(1));
    canvas.stroke(canvas.paint().color(theme.well).material(theme.wellMaterial), 2 * size + 5, LineCap.Round);
    for (let i = 0; i < this.lamps; i++) {
      const angle = angleOf(this.positionOf(i));
      canvas.circle(this.radius * Mathf.cos(angle), this.radius * Mathf.sin(angle), size);
    }
    canvas.fill(canvas.paint().color(mixColors(theme.well, this.accent, 0.2)));
    this.drawBody(canvas);
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    if (canvas.touches(0, 0, this.width, LINE)) {
      canvas.font(this.radius > 60 ? 14 : 11, Font.bold, 2).textAlign(TextAlign.Center, TextBaseline.Middle);
      canvas.text(this.caption.toUpperCase(), this.centreX + 1, LINE / 2).fill(canvas.paint().color(theme.text));
    }
    this.drawValue(canvas);
    this.drawFocusFrame(canvas);
    canvas.translate(this.centreX, this.centreY);
    for (let i = 0; i < this.lamps; i++) this.drawLamp(canvas, this.positionOf(i));

    const cap = this.gripRadius * CAP;
    const width: f32 = 1.4 + cap * 0.035;
    canvas.rotate(angleOf(this.shown)).moveTo(cap * 0.4, 0);
    canvas.lineTo(cap * 0.92 - width, 0).stroke(canvas.paint().color(rgb(0x15100d)), width + 2.5, LineCap.Round);
    canvas.stroke(canvas.paint().color(this.isMouseOver ? rgb(0xffe2b8) : this.accent), width, LineCap.Round);
  }

  protected naturalWidth(): i32 {
    return <i32>(this.radius * 2) + 32;
  }

  protected naturalHeight(): i32 {
    return <i32>(this.centreY + this.radius * 0.88 + LINE);
  }

  private get centreX(): f32 {
    return this.width / 2;
  }

  private get centreY(): f32 {
    return LINE + this.radius * 1.04 + 6;
  }

  private get lampRadius(): f32 {
    return 1.4 + this.radius * 0.016;
  }

  private get gripRadius(): f32 {
    return this.radius * 0.88 - 5;
  }

  private positionOf(lamp: i32): f32 {
    return <f32>lamp / <f32>(this.lamps - 1);
  }

  /** A lamp fades in while the value comes up to it from the one before. */
  private drawLamp(canvas: Canvas, position: f32): void {
    const alpha = <i32>(min<f32>(1 + (this.shown - position) * <f32>(this.lamps - 1), 1) * 255);
    if (alpha <= 0) return;
    const x = this.radius * Mathf.cos(angleOf(position));
    const y = this.radius * Mathf.sin(angleOf(position));
    const reach = this.lampRadius * HALO;
    if (!canvas.touches(x - reach, y - reach, 2 * reach, 2 * reach)) return;
    const color = this.accent;
    const light = canvas.paint().radialGradient(x, y, reach, rgb(0xfff3d6, alpha), withAlpha(color, 0));
    light.stop(0.16, rgb(0xffc878, alpha)).stop(0.3, withAlpha(color, alpha));
    light.stop(0.38, withAlpha(color, alpha / 3)).stop(0.65, withAlpha(color, alpha / 10));
    canvas.rect(x - reach, y - reach, 2 * reach, 2 * reach).fill(light);
  }

  private drawBody(canvas: Canvas): void {
    const grip = this.gripRadius;
    const cap = grip * CAP;
    const top = DEFAULT_DEPTH + <i32>(min<f32>(grip, 44) * 560);
    const shadow = canvas.paint().radialGradient(0, grip * 0.12, grip * 1.12, rgb(0, 200), rgb(0, 0));
    canvas.circle(0, grip * 0.12, grip * 1.12).fill(shadow.stop(0.78, rgb(0, 170)));
    canvas.circle(0, 0, grip + 1).fill(canvas.paint().color(theme.well));

    const rubber = canvas.paint().linearGradient(0, -grip, 0, grip, rgb(0x45464b), rgb(0x1b1b1e));
    canvas.circle(0, 0, grip).fill(rubber.material(theme.controlMaterial).bevel(DEFAULT_DEPTH, top, grip * 0.2));
    const grooves = 16 + <i32>(grip * 0.7);
    for (let i = 0; i < grooves; i++) {
      const angle = (Mathf.PI * 2 * <f32>i) / <f32>grooves;
      canvas.moveTo(cap * Mathf.cos(angle), cap * Mathf.sin(angle));
      canvas.lineTo(grip * Mathf.cos(angle), grip * Mathf.sin(angle));
    }
    canvas.stroke(canvas.paint().color(rgb(0, 150)), 1 + grip * 0.02);

    // A polished chamfer, and inside it a face that was turned on a lathe.
    canvas.circle(0, 0, cap + 1).fill(canvas.paint().color(theme.well));
    const chamfer = canvas.paint().linearGradient(0, -cap, 0, cap, rgb(0xf4f4f6), rgb(0x6c6d73));
    canvas.circle(0, 0, cap).fill(chamfer.material(theme.metalMaterial).bevel(top, top + 4000, 1 + cap * 0.05));
    const face = cap * 0.95 - 1;
    const sheen = canvas.paint().conicGradient(0, 0, 0.2, rgb(0x63646a), rgb(0x63646a));
    for (let half: f32 = 0; half < 1; half += 0.5) {
      sheen.stop(half + 0.07, rgb(0x85868c)).stop(half + 0.135, rgb(0xe9e9ec));
      sheen.stop(half + 0.2, rgb(0x8e8f95)).stop(half + 0.28, rgb(0x74757b));
      sheen.stop(half + 0.37, rgb(0xbcbdc2)).stop(half + 0.5, rgb(0x63646a));
    }
    canvas.circle(0, 0, face).fill(sheen);
    for (let ring: f32 = 2; ring < face; ring += 2.5) {
      canvas.circle(0, 0, ring).stroke(canvas.paint().color(rgb(0, 10 + (<i32>(ring * ring) % 14))), 0.8);
    }
  }
}
