import { RGBA8 } from "../../graphics";
import { Canvas, TextAlign } from "../../graphics/canvas";
import { OutputParam, Param } from "../../plugin";
import { formatQuantity } from "../../plugin/params/text";
import { Layer } from "../stage";
import { PBRSurface, RawSurface } from "../surface";
import { CELL_HEIGHT, lineHeight } from "./control";
import { crispBox, drawLine, drawText, drawWell, fillWith, shade, textWidth } from "./drawing";
import { Orientation } from "./slider";
import { theme } from "./theme";
import { Widget } from "./widget";

/** From one lamp to the next. */
@inline
const PITCH: f32 = 4;


@inline
const HOLD_SECONDS: f32 = 1.2;

/** The part of its range that the bar falls in a second. */
@inline
const FALL_RATE: f32 = 0.8;

/**
 * A bar of lamps for an output parameter. In dB it has a scale, falls smoothly and holds its peak. A change repaints
 * only the lamps that it switched, in the raw layer.
 */
export class LevelMeter extends Widget {
  private $caption: string;
  private readonly $isVertical: bool;
  private readonly $isLevel: bool;
  /** Whether the reading rests at its maximum and moves down from there. */
  private readonly $restsAtMax: bool;
  /** Whether the bar grows from the top or the right. */
  private $hangs: bool;
  /** These two are distances from rest, 0…1. */
  private $bar: f32 = 0;
  private $peak: f32 = 0;
  private $peakValue: f32 = NaN;
  private $holdLeft: f32 = 0;
  private $litLamps: i32 = 0;
  private $peakLamps: i32 = 0;
  private $text: string = "";

  constructor(
    readonly param: Param,
    orientation: Orientation = Orientation.Vertical,
  ) {
    super();
    this.$caption = param.name;
    this.$isVertical = this.fillsHeight = orientation == Orientation.Vertical;
    this.fillsWidth = !this.$isVertical;
    this.$isLevel = param.unit == "dB";
    this.$hangs = this.$restsAtMax = param.initial == param.max;
    this.watch(param);
    this.onChange(param);
  }

  /** Replaces the caption, which is the parameter's name. */
  captioned(caption: string): LevelMeter {
    this.$caption = caption;
    return this;
  }

  /** Makes the bar grow from the top or the right, as gain reduction does. */
  reversed(): LevelMeter {
    this.$hangs = true;
    return this;
  }

  reflow(): void {
    this.$switchLamps();
  }

  onChange(_source: Object): void {
    this.$follow(0);
  }

  onAnimate(dt: f64, _time: f64): void {
    this.$follow(<f32>dt);
  }

  onDrawPBR(surface: PBRSurface): void {
    const canvas = surface.canvas;
    const length = <f32>this.$lamps * PITCH + 5;
    if (this.$isVertical) drawWell(canvas, this.$side - 3, this.$start - 3, theme.meterBreadth + 6, length, 3.5);
    else drawWell(canvas, this.$start - 3, this.$side - 3, length, theme.meterBreadth + 6, 3.5);
    for (let i = 0; i < this.$lamps; i++) fillWith(this.$lamp(canvas, i, 0), this.$colorOf(i), 34);
    if (this.$isLevel) this.$drawScale(canvas);
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    const width = this.width;
    for (let i = 0; i < this.$peakLamps; i++) {
      if (i >= this.$litLamps && i != this.$peakLamps - 1) continue;
      const at = this.$placeOf(i) - PITCH;
      if (!(this.$isVertical ? canvas.touches(0, at, width, 3 * PITCH) : canvas.touches(at, 0, 3 * PITCH, this.height)))
        continue;
      fillWith(this.$lamp(canvas, i, 2), this.$colorOf(i), 64);
      fillWith(this.$lamp(canvas, i, 0), shade(this.$colorOf(i), i < this.$litLamps ? 0.05 : 0.4));
    }
    drawText(
      canvas,
      this.$caption,
      0,
      lineHeight() / 2 + 1,
      width,
      this.$isVertical ? TextAlign.Center : TextAlign.Left,
      theme.dimText,
    );
    drawText(
      canvas,
      this.$text,
      0,
      this.$readoutY,
      width,
      this.$isVertical ? TextAlign.Center : TextAlign.Right,
      theme.text,
    );
  }

  protected naturalWidth(): i32 {
    return this.$isVertical ? min(max(textWidth(this.$caption) + 2, <i32>theme.meterBreadth + 50), 120) : 200;
  }

  protected naturalHeight(): i32 {
    return this.$isVertical ? CELL_HEIGHT : <i32>(lineHeight() + theme.meterBreadth) + (this.$isLevel ? 24 : 10);
  }

  private get $readoutY(): f32 {
    return this.$isVertical ? this.height - lineHeight() / 2 - 2 : lineHeight() / 2 + 1;
  }

  /** Where the lamps start along the bar: their top or their left. */
  private get $start(): f32 {
    return this.$isVertical && this.$caption != "" ? lineHeight() + 7 : 4;
  }

  /** Where the lamps start across the bar. */
  private get $side(): f32 {
    return this.$isVertical
      ? floor<f32>((this.width - theme.meterBreadth) / 2) - (this.$isLevel ? 9 : 0)
      : lineHeight() + 5;
  }

  private get $lamps(): i32 {
    const end = this.$isVertical ? this.height - lineHeight() - 6 : this.width - 3;
    return max(<i32>((end - this.$start) / PITCH), 0);
  }

  /** The top or left of a lamp, counted from rest. */
  private $placeOf(lamp: i32): f32 {
    return this.$start + PITCH * <f32>(this.$isVertical == this.$hangs ? lamp : this.$lamps - 1 - lamp);
  }

  private $lamp(canvas: Canvas, index: i32, halo: f32): Canvas {
    const at = this.$placeOf(index);
    const length: f32 = halo > 0 ? PITCH : PITCH - 1;
    return this.$isVertical
      ? crispBox(canvas, this.$side - halo, at, theme.meterBreadth + 2 * halo, length, 0)
      : crispBox(canvas, at, this.$side - halo, length, theme.meterBreadth + 2 * halo, 0);
  }

  private $colorOf(lamp: i32): RGBA8 {
    if (!this.$isLevel || this.$hangs || this.param.min >= -12) return this.accent;
    const decibels = this.param.fromNormalized(<f32>(lamp + 1) / <f32>this.$lamps);
    return decibels >= 0 ? theme.danger : decibels > -9 ? theme.warning : this.accent;
  }

  private $distanceOf(value: f32): f32 {
    return this.$restsAtMax ? 1 - this.param.toNormalized(value) : this.param.toNormalized(value);
  }

  private $drawScale(canvas: Canvas): void {
    const param = this.param;
    const length = <f32>this.$lamps * PITCH - 1;
    let step: f32 = 3;
    while ((length * step) / (param.max - param.min) < (this.$isVertical ? 15 : 28) && step < 1e6) step *= 2;
    canvas.font(theme.fontSize * 0.75, theme.font);
    const color = shade(theme.dimText, 0.1);
    for (let i = <i32>ceil(param.min / step); <f32>i * step <= param.max; i++) {
      const distance = this.$distanceOf(<f32>i * step);
      const at = this.$start + length * (this.$isVertical == this.$hangs ? distance : 1 - distance);
      const text = (i * <i32>step).toString();
      if (this.$isVertical) drawLine(canvas, text, this.$side + theme.meterBreadth + 7, at, 24, TextAlign.Left, color);
      else {
        const half = canvas.measureText(text) / 2 + 1;
        const x = min(max(at, half), this.width - half);
        drawLine(canvas, text, x - 16, this.$side + theme.meterBreadth + 11, 32, TextAlign.Center, color);
      }
    }
  }

  private $follow(seconds: f32): void {
    const value = this.param.target;
    const reading = this.$distanceOf(value);
    this.$bar = this.$isLevel ? max(reading, this.$bar - FALL_RATE * seconds) : reading;
    this.$holdLeft -= seconds;
    if (reading >= this.$peak || this.$holdLeft <= 0 || !this.$isLevel) {
      this.$peak = reading;
      this.$holdLeft = HOLD_SECONDS;
      if (value != this.$peakValue) this.$showText(this.$textOf((this.$peakValue = value)));
    }
    this.animated = this.$bar > reading || this.$peak > reading;
    this.$switchLamps();
  }

  /** Hundredths of a decibel would only flicker. */
  private $textOf(value: f32): string {
    return this.$isLevel && this.param instanceof OutputParam
      ? formatQuantity(value, "dB", 1)
      : this.param.toText(value);
  }

  private $showText(text: string): void {
    if (text == this.$text) return;
    this.$text = text;
    const left: f32 = this.$isVertical ? 0 : max<f32>(this.width - theme.fontSize * 10, 0);
    this.setDirtyArea(left, this.$readoutY - lineHeight() / 2, this.width - left, lineHeight() + 1, Layer.Raw);
  }

  private $switchLamps(): void {
    const lit = <i32>(this.$bar * <f32>this.$lamps + 0.5);
    const peak = max(<i32>(this.$peak * <f32>this.$lamps + 0.5), lit);
    if (lit != this.$litLamps) this.$dirtyLamps(max(min(lit, this.$litLamps) - 1, 0), max(lit, this.$litLamps) - 1);
    if (peak != this.$peakLamps) {
      this.$dirtyLamps(peak - 1, peak - 1);
      this.$dirtyLamps(this.$peakLamps - 1, this.$peakLamps - 1);
    }
    this.$litLamps = lit;
    this.$peakLamps = peak;
  }

  private $dirtyLamps(first: i32, last: i32): void {
    if (last < 0) return;
    const at = min(this.$placeOf(first), this.$placeOf(last)) - 1;
    const length = <f32>(last - first + 1) * PITCH + 2;
    if (this.$isVertical) this.setDirtyArea(this.$side - 3, at, theme.meterBreadth + 6, length, Layer.Raw);
    else this.setDirtyArea(at, this.$side - 3, length, theme.meterBreadth + 6, Layer.Raw);
  }
}
