import { RGBA8 } from "../../graphics";
import { Canvas, TextAlign } from "../../graphics/canvas";
import { Param } from "../../plugin";
import { UIElement } from "../element";
import { Key, KeyInput, MouseInput } from "../input";
import { Layer } from "../stage";
import { drawText, FIELD_HEIGHT, isLight, RING_ROOM, shade, textWidth } from "./drawing";
import { arrowDirection, nudge, WheelCounter } from "./nudge";
import { theme } from "./theme";
import { Widget } from "./widget";

/** The size of a knob with its caption and value. Other controls match it, so that a row of them lines up. */
@inline
const CELL_WIDTH: i32 = 76;


@inline
export const CELL_HEIGHT: i32 = 108;

/** The height of a caption or a value. */
export function lineHeight(): f32 {
  return ceil<f32>(theme.fontSize * 1.5);
}

/** It is an element of its own, so that it works whatever a subclass of the control does in `onChange`. */
class Dimmer extends UIElement {
  constructor(
    private readonly control: Control,
    private readonly param: Param,
    private readonly value: f32,
  ) {
    super();
    this.watch(param);
    this.onChange(param);
  }

  onChange(_source: Object): void {
    this.control.dimmed = this.param.current == this.value;
  }
}

/** A widget for one parameter, under a caption. The wheel and the arrow keys change it, and Delete resets it. */
export abstract class Control extends Widget {
  /** The parameter's name, unless `captioned` says otherwise. */
  protected caption: string;
  /** @internal */
  protected readonly $wheel: WheelCounter = new WheelCounter();
  private $text: string = "";
  private $textValue: f32 = NaN;

  constructor(readonly param: Param) {
    super(Layer.Both);
    this.caption = param.name;
    this.focusable = true;
    this.watch(param);
  }

  /** Replaces the caption. With an empty one, the control takes less room. */
  captioned(caption: string): Control {
    this.caption = caption;
    this.setDirtyWhole();
    return this;
  }

  /** Keeps it `dimmed` while another parameter has a value: `new Knob(plugin.rate).dimmedWhen(plugin.sync, 1)`. */
  dimmedWhen(param: Param, value: f32): Control {
    this.addChild(new Dimmer(this, param, value));
    return this;
  }

  // These are `Widget`'s, and give a `Control` so that the calls can come in any order.

  sized(width: i32, height: i32): Control {
    return <Control>super.sized(width, height);
  }

  stretched(): Control {
    return <Control>super.stretched();
  }

  grow(growth: f32 = 1): Control {
    return <Control>super.grow(growth);
  }

  tinted(accent: RGBA8): Control {
    return <Control>super.tinted(accent);
  }

  onMouseWheel(mouse: MouseInput): bool {
    this.$wheel.turn(this.param, mouse);
    return true;
  }

  onKeyDown(input: KeyInput): bool {
    const param = this.param;
    const key = input.key;
    if (input.control || input.alt) return false;
    if (arrowDirection(input)) nudge(param, <f32>arrowDirection(input), input.shift);
    else if (key == Key.PageUp || key == Key.PageDown) nudge(param, key == Key.PageUp ? 10 : -10, input.shift);
    else if (key == Key.Home || key == Key.End) this.controller.setValue(param, key == Key.End ? param.max : param.min);
    else if (key == Key.Delete || key == Key.Backspace) this.controller.setValue(param, param.initial);
    else return false;
    return true;
  }

  /** The value from 0 to 1. */
  protected get normalized(): f32 {
    return this.param.toNormalized(this.param.target);
  }

  /** The value as text. It is made again only when the value has changed. */
  protected get valueText(): string {
    if (this.$textValue != this.param.target) this.$text = this.param.toText((this.$textValue = this.param.target));
    return this.$text;
  }

  /** Where the room under the caption starts. */
  protected get bodyTop(): f32 {
    return this.caption == "" ? 0 : lineHeight();
  }

  /** @internal The top of a field that is level with the dials of knobs beside it. */
  protected get $fieldTop(): f32 {
    const room = this.height - this.bodyTop - FIELD_HEIGHT;
    return this.bodyTop + floor<f32>((room >= 2 * lineHeight() ? room - lineHeight() + 6 : room) / 2);
  }

  protected naturalWidth(): i32 {
    return max(CELL_WIDTH, min(textWidth(this.caption) + 8, 2 * CELL_WIDTH));
  }

  protected naturalHeight(): i32 {
    return this.caption == "" ? <i32>(FIELD_HEIGHT + 2 * RING_ROOM) : CELL_HEIGHT;
  }

  protected drawCaption(canvas: Canvas): void {
    const color = this.isMouseOver ? theme.text : theme.dimText;
    drawText(canvas, this.caption, 2, lineHeight() / 2 + 1, this.width - 4, TextAlign.Center, color);
  }

  /** Draws the value along the bottom. */
  protected drawValue(canvas: Canvas): void {
    const y = this.height - lineHeight() / 2 - 2;
    const resting = this.dimmed ? theme.dimText : theme.text;
    const color = this.isDragged ? shade(this.accent, isLight(theme.text) ? 0 : -0.5) : resting;
    drawText(canvas, this.valueText, 2, y, this.width - 4, TextAlign.Center, color);
  }

  /** Draws the focus ring around the whole control. */
  protected drawFocusFrame(canvas: Canvas): void {
    this.drawFocusRing(canvas, 2, 2, this.width - 4, this.height - 4, 5);
  }
}
