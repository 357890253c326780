import { TextAlign } from "../../graphics/canvas";
import { MouseInput } from "../input";
import { PBRSurface, RawSurface } from "../surface";
import { DragControl } from "./drag-control";
import { drawText, drawWell, FIELD_HEIGHT, fieldRadius, RING_ROOM } from "./drawing";
import { theme } from "./theme";
import { ValueField } from "./value-field";

/** A value in a box. Drag it, or click without moving to type. */
export class ValueEntry extends DragControl {
  private $travelled: f32 = 0;

  onBeginDrag(mouse: MouseInput): void {
    super.onBeginDrag(mouse);
    this.$travelled = 0;
  }

  onMouseDrag(mouse: MouseInput): void {
    // A hand moves a little during a click.
    this.$travelled += abs(mouse.dx) + abs(mouse.dy);
    if (this.$travelled > 2) super.onMouseDrag(mouse);
  }

  onCancelDrag(): void {
    this.$travelled = Infinity;
  }

  onStopDrag(): void {
    super.onStopDrag();
    if (this.$travelled <= 2 && this.isVisible) this.$openField(new ValueField(this.param));
  }

  onDrawPBR(surface: PBRSurface): void {
    drawWell(surface.canvas, RING_ROOM, this.$fieldTop, this.$fieldWidth, FIELD_HEIGHT, fieldRadius());
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    const color = this.isDragged ? this.accent : theme.screenText;
    const y = this.$fieldTop + FIELD_HEIGHT / 2;
    this.drawCaption(canvas);
    drawText(canvas, this.valueText, RING_ROOM + 3, y, this.$fieldWidth - 6, TextAlign.Center, color);
    this.drawFocusRing(canvas, RING_ROOM, this.$fieldTop, this.$fieldWidth, FIELD_HEIGHT, fieldRadius());
  }

  /** @internal */
  protected $isOnValue(_mouse: MouseInput): bool {
    return false;
  }

  /** @internal */
  protected $openField(field: ValueField): void {
    field.open(this, RING_ROOM, this.$fieldTop, this.$fieldWidth, FIELD_HEIGHT);
  }
}
