import { TextAlign, TextBaseline } from "../../graphics/canvas";
import { Param } from "../../plugin";
import { Click, Cursor, Key, KeyInput, MouseInput } from "../input";
import { Layer } from "../stage";
import { RawSurface } from "../surface";
import { crispBox, fieldRadius, fillWith } from "./drawing";
import { theme } from "./theme";
import { Widget } from "./widget";


@inline
const MAX_LENGTH: i32 = 64;

/** The box in which a value is typed. It lies over its owner until Enter, Tab, Escape or a click elsewhere. */
export class ValueField extends Widget {
  private text: string = "";
  private caret: i32 = 0;
  /** All the text is selected, and the next character replaces it. */
  private isSelected: bool = true;
  private isRefused: bool = false;
  private wasClicked: bool = false;
  private original: string = "";

  constructor(private readonly param: Param) {
    super(Layer.Raw);
    this.zOrder = 1000;
    this.cursorWhenMouseOver = Cursor.Text;
  }

  /** The area is in the owner's units. */
  open(owner: Widget, x: f32, y: f32, width: f32, height: f32): ValueField {
    this.text = this.original = this.param.toText(this.param.target);
    this.caret = this.text.length;
    owner.addChild(this);
    this.setPosition(owner.position.left + <i32>x, owner.position.top + <i32>y, <i32>width, <i32>height);
    this.focus();
    return this;
  }

  onMouseClick(mouse: MouseInput): Click {
    if (mouse.isDoubleClick && !this.wasClicked) {
      // The first half of this double click opened the field.
      this.controller.setValue(this.param, this.param.initial);
      this.close(true);
    }
    this.wasClicked = true;
    this.isSelected = mouse.isDoubleClick;
    this.setDirtyWhole();
    return Click.Handled;
  }

  onKeyDown(input: KeyInput): bool {
    const key = input.key;
    this.setDirtyWhole();
    this.isRefused = false;
    if (key == Key.Enter || key == Key.Tab) {
      this.isRefused = this.isSelected = !this.commit() && key == Key.Enter;
      if (!this.isRefused) this.close(true);
      return key == Key.Enter;
    }
    if (key == Key.Escape) this.close(true);
    else if (input.control && (key | 32) == 0x61) this.isSelected = true;
    else if (key == Key.Left) this.moveCaret(this.isSelected ? 0 : this.neighbour(-1));
    else if (key == Key.Right) this.moveCaret(this.isSelected ? this.text.length : this.neighbour(1));
    else if (key == Key.Home || key == Key.End) this.moveCaret(key == Key.Home ? 0 : this.text.length);
    else if (key == Key.Backspace) this.replace(this.neighbour(-1), this.caret, "");
    else if (key == Key.Delete) this.replace(this.caret, this.neighbour(1), "");
    else if (input.text != "" && (this.isSelected || this.text.length < MAX_LENGTH)) {
      this.replace(this.caret, this.caret, input.text);
    }
    return !input.control || this.isSelected;
  }

  onFocusExit(): void {
    if (!this.parent) return;
    this.commit();
    this.close(false);
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    const width = this.width;
    const height = this.height;
    const color = this.isRefused ? theme.danger : this.accent;
    fillWith(crispBox(canvas, 0, 0, width, height, fieldRadius()), color);
    fillWith(crispBox(canvas, 1, 1, width - 2, height - 2, fieldRadius() - 1), theme.well);
    canvas.clip().font(theme.fontSize, theme.font).textAlign(TextAlign.Left, TextBaseline.Middle);
    const whole = canvas.measureText(this.text);
    const before = canvas.measureText(this.text.substring(0, this.caret));
    const left: f32 = whole <= width - 8 ? (width - whole) / 2 : min<f32>(4, width - 4 - before);
    const top = height / 2 - theme.fontSize * 0.6;
    if (this.isSelected) fillWith(crispBox(canvas, left - 1, top, whole + 2, theme.fontSize * 1.2, 1), color, 110);
    else fillWith(crispBox(canvas, left + before, top, 1, theme.fontSize * 1.2, 0), color);
    fillWith(canvas.text(this.text, left, height / 2), theme.screenText);
  }

  /** False if the text is no value. Unchanged text sets nothing, since it shows the value rounded. */
  private commit(): bool {
    if (this.text == this.original) return true;
    const value = this.param.fromText(this.text);
    this.controller.setValue(this.param, value);
    return !isNaN(value);
  }

  private close(returnsFocus: bool): void {
    const owner = this.parent!;
    owner.removeChild(this);
    if (returnsFocus) owner.focus();
  }

  /** The caret's next place in a direction, which is never within a surrogate pair. */
  private neighbour(step: i32): i32 {
    const at = min(max(this.caret + step, 0), this.text.length);
    return (this.text.charCodeAt(at) & ~0x3ff) == 0xdc00 ? at + step : at;
  }

  private moveCaret(to: i32): void {
    this.caret = to;
    this.isSelected = false;
  }

  private replace(from: i32, to: i32, typed: string): void {
    const head = this.isSelected ? typed : this.text.substring(0, from) + typed;
    this.text = this.isSelected ? head : head + this.text.substring(to);
    this.moveCaret(head.length);
  }
}
