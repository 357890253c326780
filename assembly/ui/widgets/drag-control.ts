import { Param } from "../../plugin";
import { Click, Cursor, Key, KeyInput, MouseButton, MouseInput } from "../input";
import { Layer } from "../stage";
import { Control, lineHeight } from "./control";
import { clampUnit } from "./drawing";
import { FINE } from "./nudge";
import { ValueField } from "./value-field";

/** The drag that covers the whole range, in logical units. */
@inline
const TRAVEL: f32 = 200;

/**
 * A control that is dragged, finely with Shift. A double click resets it. Enter, a digit or a click on its value
 * opens a field to type in.
 */
export abstract class DragControl extends Control {
  /** @internal Where the drag has reached, 0…1. A stepped parameter follows it in jumps. */
  protected $dragPosition: f32 = 0;

  constructor(param: Param) {
    super(param);
    this.cursorWhenDragged = Cursor.Vertical;
  }

  onChange(_source: Object): void {
    this.setDirtyWhole(Layer.Raw);
  }

  onMouseMove(mouse: MouseInput): void {
    this.cursorWhenMouseOver = this.$isOnValue(mouse) ? Cursor.Text : Cursor.Arrow;
  }

  onMouseClick(mouse: MouseInput): Click {
    if (mouse.button != MouseButton.Left) return Click.Unhandled;
    if (mouse.isDoubleClick) this.controller.setValue(this.param, this.param.initial);
    else if (this.$isOnValue(mouse)) this.$openField(new ValueField(this.param));
    else return Click.StartDrag;
    return Click.Handled;
  }

  onBeginDrag(_mouse: MouseInput): void {
    this.$dragPosition = this.normalized;
    this.controller.beginGesture(this.param);
    this.setDirtyWhole(Layer.Raw);
  }

  onMouseDrag(mouse: MouseInput): void {
    const travel = this.travelOf(mouse) * (mouse.shift ? FINE : 1);
    if (travel != 0) this.dragTo(this.$dragPosition + travel);
  }

  onStopDrag(): void {
    this.controller.endGesture(this.param);
    this.setDirtyWhole(Layer.Raw);
  }

  onMouseWheel(mouse: MouseInput): bool {
    return this.isDragged || super.onMouseWheel(mouse);
  }

  onKeyDown(input: KeyInput): bool {
    const startsNumber = input.text != "" && "0123456789+-.,".includes(input.text);
    if (input.key != Key.Enter && !startsNumber) return super.onKeyDown(input);
    const field = new ValueField(this.param);
    this.$openField(field);
    return !startsNumber || field.onKeyDown(input);
  }

  /** Where a bar or an arc of the value starts, 0…1: at zero if the range is about even around it. */
  protected get origin(): f32 {
    const zero = this.param.toNormalized(0);
    return zero > 0.3 && zero < 0.7 ? zero : 0;
  }

  protected dragTo(position: f32): void {
    this.$dragPosition = clampUnit(position);
    this.controller.setNormalized(this.param, this.$dragPosition);
  }

  /** How much of the range a movement of the mouse is. Up and right are more. */
  protected travelOf(mouse: MouseInput): f32 {
    return (mouse.dx - mouse.dy) / TRAVEL;
  }

  /** @internal */
  protected $isOnValue(mouse: MouseInput): bool {
    return mouse.y >= this.height - lineHeight() - 2;
  }

  /** @internal */
  protected $openField(field: ValueField): void {
    const height = lineHeight() + 4;
    field.open(this, 2, this.height - height, this.width - 4, height);
  }
}
