import { rgb } from "../../graphics";
import { Canvas, TextAlign } from "../../graphics/canvas";
import { Click, Key, KeyInput, MouseInput } from "../input";
import { Layer } from "../stage";
import { RawSurface } from "../surface";
import { crispBox, drawText, fieldRadius, fillWith, shade, strokeWith, textWidth } from "./drawing";
import { isActivation, WheelCounter } from "./nudge";
import { theme } from "./theme";
import { Widget } from "./widget";


@inline
const ROW: i32 = 24;

/** The room around the list for its shadow. */
@inline
const SHADOW: i32 = 8;

/** From the element's edge to the rows. */
@inline
const INSET: i32 = SHADOW + 4;

/** A list that drops from its owner and takes all input until something is chosen or it is dismissed. */
export abstract class Menu extends Widget {
  private highlighted: i32;
  private firstRow: i32 = 0;
  private rows: i32 = 1;
  private readonly wheel: WheelCounter = new WheelCounter();

  /** `current` has a tick. It may be −1. */
  constructor(
    private readonly items: string[],
    private readonly current: i32,
  ) {
    super(Layer.Raw);
    this.highlighted = max(current, 0);
    this.zOrder = 1000;
  }

  protected abstract onChoose(index: i32): void;

  /** Opens under the part of `owner` from `top` to `bottom`, or else above or over it, always within the editor. */
  open(owner: Widget, top: i32, bottom: i32): void {
    if (this.items.length == 0) return;
    const root = owner.topLevelParent;
    const place = owner.position;
    let width = place.width - 6;
    for (let i = 0; i < this.items.length; i++) width = max(width, textWidth(this.items[i]) + 46);
    width = min(width, root.position.width - 4);
    this.rows = max(min(this.items.length, (root.position.height - 12) / ROW), 1);
    const height = this.rows * ROW + 8;
    let y = place.top + bottom + 3;
    if (y + height > root.position.height - 2) y = place.top + top - 3 - height;
    if (y < 2) y = max(root.position.height - 2 - height, 2);
    const x = max(min(place.left + 3, root.position.width - 2 - width), 2);
    owner.addChild(this);
    this.setPosition(x - SHADOW, y - SHADOW, width + 2 * SHADOW, height + 2 * SHADOW);
    this.highlight(this.highlighted);
    this.focus();
  }

  contains(_x: f32, _y: f32): bool {
    return true;
  }

  onMouseMove(mouse: MouseInput): void {
    if (this.itemAt(mouse) >= 0) this.highlight(this.itemAt(mouse));
  }

  onMouseClick(mouse: MouseInput): Click {
    // The second half of a double click on the owner may land on a row.
    if (!mouse.isDoubleClick) this.close(this.itemAt(mouse));
    return Click.HandledWithoutFocus;
  }

  onMouseWheel(mouse: MouseInput): bool {
    this.scrollTo(this.firstRow - 2 * this.wheel.take(mouse));
    this.onMouseMove(mouse);
    return true;
  }

  onKeyDown(input: KeyInput): bool {
    const key = input.key;
    if (isActivation(input)) this.close(this.highlighted);
    else if (key == Key.Escape || key == Key.Tab) this.close(-1);
    else if (key == Key.Up || key == Key.Down) this.highlight(this.highlighted + (key == Key.Up ? -1 : 1));
    else if (key == Key.PageUp) this.highlight(this.highlighted - this.rows);
    else if (key == Key.PageDown) this.highlight(this.highlighted + this.rows);
    else if (key == Key.Home || key == Key.End) this.highlight(key == Key.Home ? 0 : this.items.length);
    else if (input.text != "") this.jumpTo(input.text.toLowerCase());
    return key != Key.Tab;
  }

  onFocusExit(): void {
    if (this.parent) this.parent!.removeChild(this);
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    const edge = <f32>SHADOW;
    const width = this.width - 2 * edge;
    const height = this.height - 2 * edge;
    const radius = fieldRadius() + 1;
    for (let spread: f32 = 1; spread < 7; spread += 1.5) {
      canvas.roundRect(edge - spread, edge - spread + 2, width + 2 * spread, height + 2 * spread, radius + spread);
      fillWith(canvas, rgb(0), 24);
    }
    fillWith(crispBox(canvas, edge, edge, width, height, radius), shade(theme.menu, 0.16));
    fillWith(crispBox(canvas, edge + 1, edge + 1, width - 2, height - 2, radius - 1), theme.menu);
    for (let row = 0; row < this.rows; row++) this.drawRow(canvas, this.firstRow + row, <f32>(INSET + row * ROW));
    if (this.rows == this.items.length) return;
    const perItem = (height - 16) / <f32>this.items.length;
    canvas.roundRect(edge + width - 5, edge + 4 + perItem * <f32>this.firstRow, 3, perItem * <f32>this.rows + 8, 1.5);
    fillWith(canvas, theme.screenText, 110);
  }

  private drawRow(canvas: Canvas, index: i32, top: f32): void {
    const left = <f32>INSET;
    const width = this.width - 2 * <f32>INSET;
    const y = top + <f32>ROW / 2;
    if (index == this.highlighted) fillWith(crispBox(canvas, left, top, width, <f32>ROW, 3), this.accent, 60);
    if (index == this.current) {
      canvas.moveTo(left + 7, y).lineTo(left + 10, y + 3);
      strokeWith(canvas.lineTo(left + 15, y - 3), this.accent, 1.75);
    }
    drawText(canvas, this.items[index], left + 23, y, width - 30, TextAlign.Left, theme.screenText);
  }

  private itemAt(mouse: MouseInput): i32 {
    const row = <i32>floor((mouse.y - <f32>INSET) / <f32>ROW);
    const isInside = mouse.x >= <f32>SHADOW && mouse.x < this.width - <f32>SHADOW && <u32>row < <u32>this.rows;
    return isInside ? this.firstRow + row : -1;
  }

  private highlight(index: i32): void {
    index = max(min(index, this.items.length - 1), 0);
    if (index != this.highlighted) this.setDirtyWhole();
    this.highlighted = index;
    this.scrollTo(max(min(this.firstRow, index), index - this.rows + 1));
  }

  private scrollTo(row: i32): void {
    row = max(min(row, this.items.length - this.rows), 0);
    if (row != this.firstRow) this.setDirtyWhole();
    this.firstRow = row;
  }

  /** Highlights the next item that starts with a letter. */
  private jumpTo(letter: string): void {
    for (let step = 1; step <= this.items.length; step++) {
      const index = (this.highlighted + step) % this.items.length;
      if (!this.items[index].toLowerCase().startsWith(letter)) continue;
      this.highlight(index);
      return;
    }
  }

  private close(chosen: i32): void {
    this.parent!.focus();
    if (chosen >= 0) this.onChoose(chosen);
  }
}
