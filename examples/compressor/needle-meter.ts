import { Canvas, DEFAULT_DEPTH, Font, Layer, LineCap, materialPixel, Param, PBRSurface } from "plugwright/assembly";
import { RawSurface, rgb, TextAlign, TextBaseline, theme, Widget } from "plugwright/assembly";

/** The reduction at the left end of the scale, in dB. */
const RANGE: f32 = 30;
const NUMBERS: i32[] = [0, 1, 2, 4, 6, 10, 15, 20, 30];
/** How far the needle leans at either end, in radians. */
const SWING: f32 = 0.62;
/** The time in which the needle covers 63 % of a jump. */
const LAG_SECONDS: f32 = 0.05;
const BEZEL: f32 = 9;
/** The height of the cover over the needle's pivot. */
const COVER: f32 = 34;
const INK: u32 = 0x2a2016;

/** The scale is widest at the first few decibels. */
function angleOf(decibels: f32): f32 {
  const position = Mathf.log(1 + min(decibels, RANGE) / 4) / Mathf.log(1 + RANGE / 4);
  return SWING * (1 - 2 * position) - Mathf.PI / 2;
}

/** A moving-coil meter of gain reduction, lit from behind. Only the needle and the reading are ever repainted. */
export class NeedleMeter extends Widget {
  private angle: f32 = angleOf(0);
  private reading: string = "";

  constructor(private readonly reduction: Param) {
    super();
    this.fillsWidth = this.fillsHeight = true;
    this.watch(reduction);
    this.onChange(reduction);
  }

  onChange(_source: Object): void {
    this.animated = true;
  }

  onAnimate(dt: f64, _time: f64): void {
    const goal = angleOf(this.reduction.target);
    this.dirtyNeedle();
    this.animated = abs(goal - this.angle) > 0.001;
    this.angle = this.animated ? goal + (this.angle - goal) * Mathf.exp(-(<f32>dt) / LAG_SECONDS) : goal;
    this.dirtyNeedle();
    const tenths = <i32>nearest(this.reduction.target * 10);
    this.reading = `${tenths / 10}.${tenths % 10} dB`;
    this.setDirtyArea(this.width - 100, this.faceBottom, 100, COVER, Layer.Raw);
  }

  onDrawPBR(surface: PBRSurface): void {
    const canvas = surface.canvas;
    const width = this.width;
    const bottom = this.faceBottom;
    const bezel = canvas.paint().linearGradient(0, 0, 0, bottom, rgb(0x2c2d2e), rgb(0x18191a));
    bezel.material(theme.controlMaterial).bevel(DEFAULT_DEPTH, DEFAULT_DEPTH + 7000, 3);
    canvas.roundRect(0, 0, width, this.height, theme.cornerRadius).fill(bezel);
    const paper = canvas.paint().radialGradient(width / 2, bottom, width * 0.62, rgb(0xfff2c4), rgb(0xc98c3c));
    paper.stop(0.55, rgb(0xf3d08a)).material(materialPixel(230, 0, 10));
    paper.bevel(DEFAULT_DEPTH + 7000, DEFAULT_DEPTH - 3000, 2);
    canvas.roundRect(BEZEL, BEZEL, width - 2 * BEZEL, bottom - BEZEL, 4).fill(paper);
    canvas.font(10.5, Font.bold, 1.5).textAlign(TextAlign.Left, TextBaseline.Middle);
    canvas.text("GAIN REDUCTION", 2 * BEZEL, bottom + COVER / 2).fill(canvas.paint().color(rgb(0xc9c2b2)));
    canvas.font(22, Font.bold).textAlign(TextAlign.Center, TextBaseline.Middle);
    canvas.text("dB", width / 2, bottom - 48).fill(canvas.paint().color(rgb(INK, 200)));
    this.drawScale(canvas.translate(width / 2, this.pivotY));
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    canvas.font(13, Font.bold).textAlign(TextAlign.Right, TextBaseline.Middle);
    canvas.text(this.reading, this.width - 2 * BEZEL, this.faceBottom + COVER / 2);
    canvas.fill(canvas.paint().color(rgb(0xf3d08a)));
    this.addNeedle(canvas, 4).stroke(canvas.paint().color(rgb(INK, 40)), 3.5);
    this.addNeedle(canvas, 0).stroke(canvas.paint().color(rgb(0x17110b)), 1.8);
  }

  private get faceBottom(): f32 {
    return this.height - COVER;
  }

  /** From the pivot to the scale. */
  private get radius(): f32 {
    return this.width * 0.64;
  }

  private get pivotY(): f32 {
    return this.radius + 62;
  }

  /** Where the needle comes out from under the cover. */
  private get footX(): f32 {
    return this.width / 2 - (this.pivotY - this.faceBottom) / Mathf.tan(this.angle);
  }

  private get tipX(): f32 {
    return this.width / 2 + (this.radius + 10) * Mathf.cos(this.angle);
  }

  private get tipY(): f32 {
    return this.pivotY + (this.radius + 10) * Mathf.sin(this.angle);
  }

  private addNeedle(canvas: Canvas, offset: f32): Canvas {
    return canvas.moveTo(this.footX + offset, this.faceBottom).lineTo(this.tipX + offset, this.tipY + offset);
  }

  private dirtyNeedle(): void {
    const left = min(this.footX, this.tipX) - 4;
    this.setDirtyArea(
      left,
      this.tipY - 4,
      abs(this.footX - this.tipX) + 12,
      this.faceBottom - this.tipY + 8,
      Layer.Raw,
    );
  }

  private drawScale(canvas: Canvas): void {
    const radius = this.radius;
    canvas.arc(0, 0, radius - 4, angleOf(RANGE), angleOf(15)).stroke(canvas.paint().color(rgb(0xc23a22)), 7);
    canvas.arc(0, 0, radius, angleOf(RANGE), angleOf(0)).stroke(canvas.paint().color(rgb(INK)), 1.6, LineCap.Square);
    canvas.font(14, Font.bold);
    for (let decibels = 0; decibels <= <i32>RANGE; decibels += decibels < 20 ? 1 : 2) {
      const x = Mathf.cos(angleOf(<f32>decibels));
      const y = Mathf.sin(angleOf(<f32>decibels));
      const isNumbered = NUMBERS.includes(decibels);
      const end = radius + <f32>(isNumbered ? 13 : 7);
      canvas.moveTo(x * radius, y * radius).lineTo(x * end, y * end);
      canvas.stroke(canvas.paint().color(rgb(INK)), isNumbered ? 1.8 : 1);
      if (!isNumbered) continue;
      canvas.text(decibels.toString(), x * (end + 12), y * (end + 12)).fill(canvas.paint().color(rgb(INK)));
    }
  }
}
