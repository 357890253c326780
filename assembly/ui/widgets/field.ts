import { Canvas } from "../../graphics/canvas";
import { Cursor } from "../input";
import { PBRSurface } from "../surface";
import { drawWell, FIELD_HEIGHT, fieldRadius, RING_ROOM } from "./drawing";
import { Widget } from "./widget";

/** A widget that is one dark field to click on, with no caption. */
export abstract class Field extends Widget {
  constructor() {
    super();
    this.focusable = true;
    this.cursorWhenMouseOver = Cursor.Hand;
  }

  onDrawPBR(surface: PBRSurface): void {
    drawWell(surface.canvas, RING_ROOM, RING_ROOM, this.$fieldWidth, this.height - 2 * RING_ROOM, fieldRadius());
  }

  /** @internal */
  protected $drawFieldRing(canvas: Canvas): void {
    this.drawFocusRing(canvas, RING_ROOM, RING_ROOM, this.$fieldWidth, this.height - 2 * RING_ROOM, fieldRadius());
  }

  protected naturalHeight(): i32 {
    return <i32>(FIELD_HEIGHT + 2 * RING_ROOM);
  }
}
