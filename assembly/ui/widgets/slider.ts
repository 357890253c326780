import { Canvas } from "../../graphics/canvas";
import { Param } from "../../plugin";
import { Cursor, MouseInput } from "../input";
import { Layer } from "../stage";
import { PBRSurface, RawSurface } from "../surface";
import { lineHeight } from "./control";
import { DragControl } from "./drag-control";
import { crispBox, drawWell, fillWith, GROUND, shade } from "./drawing";
import { theme } from "./theme";

/** The direction in which a slider or a meter runs. */
export enum Orientation {
  Vertical,
  Horizontal,
}

/** Half the thumb's size, along the slot and across it. */
@inline
const ALONG: f32 = 8;


@inline
const ACROSS: f32 = 13;

/** A fader. A click beside the thumb brings it there. */
export class Slider extends DragControl {
  private readonly $isVertical: bool;
  /** The position at which the thumb was last drawn. */
  private $drawnAt: f32 = 0;

  constructor(param: Param, orientation: Orientation = Orientation.Vertical) {
    super(param);
    this.$isVertical = this.fillsHeight = orientation == Orientation.Vertical;
    this.fillsWidth = !this.$isVertical;
    if (!this.$isVertical) this.cursorWhenDragged = Cursor.Horizontal;
  }

  onChange(source: Object): void {
    super.onChange(source);
    this.$dirtyThumb(this.$drawnAt);
    this.$dirtyThumb(this.normalized);
  }

  onBeginDrag(mouse: MouseInput): void {
    super.onBeginDrag(mouse);
    const at = this.$isVertical ? mouse.y : mouse.x;
    const isBeside = abs(at - this.$placeOf(this.$dragPosition)) > ALONG && mouse.y >= this.bodyTop;
    if (isBeside && !mouse.shift) this.dragTo((at - this.$placeOf(0)) / this.$span);
  }

  onDrawPBR(surface: PBRSurface): void {
    const canvas = surface.canvas;
    const centre = this.$centre;
    const low = min(this.$placeOf(0), this.$placeOf(1)) - 3;
    const length = abs(this.$span) + 6;
    for (let i = 0; i <= 8; i++) {
      const at = this.$placeOf(<f32>i / 8) - 0.5;
      const reach: f32 = i % 4 == 0 ? 6 : 3;
      this.$box(canvas, at, centre - 7 - reach, 1, reach, 0);
      fillWith(this.$box(canvas, at, centre + 7, 1, reach, 0), theme.dimText, 130);
    }
    if (this.$isVertical) drawWell(canvas, centre - 3, low, 6, length, 3);
    else drawWell(canvas, low, centre - 3, length, 6, 3);

    const thumb = this.$placeOf((this.$drawnAt = this.normalized));
    fillWith(this.$box(canvas, thumb - ALONG, centre - ACROSS, 2 * ALONG, 2 * ACROSS, 4), theme.well);
    const top = this.$isVertical ? thumb - ALONG : centre - ACROSS;
    const bottom = this.$isVertical ? thumb + ALONG : centre + ACROSS;
    const paint = canvas.paint().linearGradient(0, top, 0, bottom, theme.metal, shade(theme.metal, -0.25));
    paint.material(theme.metalMaterial).bevel(GROUND + 4000, GROUND + 10000, 2.5);
    this.$box(canvas, thumb - ALONG + 1, centre - ACROSS + 1, 2 * ALONG - 2, 2 * ACROSS - 2, 3).fill(paint);
    fillWith(this.$box(canvas, thumb - 1, centre - ACROSS + 4, 2, 2 * ACROSS - 8, 1), theme.well);
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    const from = this.$placeOf(this.origin);
    const thumb = this.$placeOf(this.normalized);
    const length = abs(thumb - from) - ALONG + 2;
    const low = thumb > from ? from - 2 : thumb + ALONG;
    fillWith(this.$box(canvas, low, this.$centre - 4, length, 8, 2), this.accent, 36);
    fillWith(this.$box(canvas, low, this.$centre - 2, length, 4, 1.5), this.accent);
    this.drawCaption(canvas);
    this.drawValue(canvas);
    this.drawFocusFrame(canvas);
  }

  protected naturalWidth(): i32 {
    return this.$isVertical ? super.naturalWidth() - 12 : 160;
  }

  protected naturalHeight(): i32 {
    return <i32>(this.bodyTop + lineHeight()) + (this.$isVertical ? 124 : 34);
  }

  protected travelOf(mouse: MouseInput): f32 {
    return (this.$isVertical ? mouse.dy : mouse.dx) / this.$span;
  }

  /** From the lowest value's place to the highest's. It is negative when vertical. */
  private get $span(): f32 {
    const room = this.$isVertical ? this.height - this.bodyTop - lineHeight() - 4 : this.width - 4;
    return max<f32>(room - 2 * ALONG - 4, 1) * (this.$isVertical ? -1 : 1);
  }

  /** The slot's middle, across its length. */
  private get $centre(): f32 {
    return floor<f32>((this.$isVertical ? this.width : this.bodyTop + this.height - lineHeight()) / 2);
  }

  private $placeOf(position: f32): f32 {
    return (this.$isVertical ? this.height - lineHeight() - ALONG - 4 : ALONG + 4) + position * this.$span;
  }

  private $box(canvas: Canvas, along: f32, across: f32, length: f32, breadth: f32, radius: f32): Canvas {
    return this.$isVertical
      ? crispBox(canvas, across, along, breadth, length, radius)
      : crispBox(canvas, along, across, length, breadth, radius);
  }

  private $dirtyThumb(position: f32): void {
    const along = this.$placeOf(position) - ALONG - 2;
    const across = this.$centre - ACROSS - 2;
    if (this.$isVertical) this.setDirtyArea(across, along, 2 * ACROSS + 4, 2 * ALONG + 4, Layer.PBR);
    else this.setDirtyArea(along, across, 2 * ALONG + 4, 2 * ACROSS + 4, Layer.PBR);
  }
}
