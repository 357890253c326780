import { mixColors } from "../../graphics";
import { TextAlign } from "../../graphics/canvas";
import { Param } from "../../plugin";
import { Click, Cursor, Key, KeyInput, MouseButton, MouseInput } from "../input";
import { Layer } from "../stage";
import { PBRSurface, RawSurface } from "../surface";
import { Control } from "./control";
import {
  dimScreenText,
  drawChevron,
  drawKey,
  drawText,
  drawWell,
  FIELD_HEIGHT,
  fieldRadius,
  RING_ROOM,
  shade,
  textWidth,
} from "./drawing";
import { Menu } from "./menu";
import { isActivation } from "./nudge";
import { theme } from "./theme";

/** A control that offers each step of a parameter by name. */
abstract class Choice extends Control {
  /** @internal */
  protected readonly $names: string[] = [];
  /** @internal */
  protected $widestName: i32 = 0;

  constructor(param: Param) {
    super(param);
    assert(param.steps > 0 && param.steps <= 4096, "a choice needs an enum, bool or int parameter of up to 4096 steps");
    for (let i = 0; i < param.steps; i++) {
      this.$names.push(param.toText(param.min + <f32>i));
      this.$widestName = max(this.$widestName, textWidth(this.$names[i]));
    }
    this.cursorWhenMouseOver = Cursor.Hand;
  }

  /** Down is the next name, as in a list. */
  onKeyDown(input: KeyInput): bool {
    if (input.key != Key.Up && input.key != Key.Down) return super.onKeyDown(input);
    this.$choose(this.$chosen + (input.key == Key.Up ? -1 : 1));
    return true;
  }

  onMouseWheel(mouse: MouseInput): bool {
    this.$choose(this.$chosen - this.$wheel.take(mouse));
    return true;
  }

  /** @internal */
  $choose(index: i32): void {
    this.controller.setValue(this.param, this.param.min + <f32>index);
  }

  /** @internal */
  protected get $chosen(): i32 {
    return <i32>(this.param.target - this.param.min);
  }
}

class ChoiceList extends Menu {
  constructor(
    private readonly choice: Choice,
    names: string[],
    chosen: i32,
  ) {
    super(names, chosen);
  }

  protected onChoose(index: i32): void {
    this.choice.$choose(index);
  }
}

/** A drop-down menu of a stepped parameter's values. */
export class ChoiceMenu extends Choice {
  onChange(_source: Object): void {
    this.setDirtyWhole(Layer.Raw);
  }

  onMouseClick(mouse: MouseInput): Click {
    if (mouse.button != MouseButton.Left) return Click.Unhandled;
    this.$open();
    return Click.Handled;
  }

  onKeyDown(input: KeyInput): bool {
    if (!isActivation(input)) return super.onKeyDown(input);
    this.$open();
    return true;
  }

  onDrawPBR(surface: PBRSurface): void {
    drawWell(surface.canvas, RING_ROOM, this.$fieldTop, this.$fieldWidth, FIELD_HEIGHT, fieldRadius());
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    const y = this.$fieldTop + FIELD_HEIGHT / 2;
    this.drawCaption(canvas);
    drawText(
      canvas,
      this.$names[this.$chosen],
      RING_ROOM + 10,
      y,
      this.$fieldWidth - 32,
      TextAlign.Left,
      theme.screenText,
    );
    drawChevron(canvas, this.width - RING_ROOM - 13, y, 0, 1, this.isMouseOver ? theme.screenText : this.accent);
    this.drawFocusRing(canvas, RING_ROOM, this.$fieldTop, this.$fieldWidth, FIELD_HEIGHT, fieldRadius());
  }

  protected naturalWidth(): i32 {
    return max(super.naturalWidth(), min(this.$widestName, 160) + 42);
  }

  private $open(): void {
    new ChoiceList(this, this.$names, this.$chosen).open(
      this,
      <i32>this.$fieldTop,
      <i32>(this.$fieldTop + FIELD_HEIGHT),
    );
  }
}

/** A few values side by side, of which the chosen one is a lit key. */
export class ChoiceButtons extends Choice {
  onMouseClick(mouse: MouseInput): Click {
    if (mouse.button != MouseButton.Left) return Click.Unhandled;
    if (mouse.y >= this.bodyTop) this.$choose(<i32>((mouse.x - RING_ROOM) / this.$pitch));
    return Click.Handled;
  }

  onDrawPBR(surface: PBRSurface): void {
    const canvas = surface.canvas;
    const left = RING_ROOM + <f32>this.$chosen * this.$pitch;
    const color = mixColors(theme.control, this.accent, 0.3);
    drawWell(canvas, RING_ROOM, this.$fieldTop, this.$fieldWidth, FIELD_HEIGHT, fieldRadius());
    drawKey(canvas, left + 1, this.$fieldTop + 1, this.$pitch - 2, FIELD_HEIGHT - 2, color, 2500);
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    const y = this.$fieldTop + FIELD_HEIGHT / 2;
    this.drawCaption(canvas);
    for (let i = 0; i < this.$names.length; i++) {
      const color = i == this.$chosen ? shade(this.accent, 0.6) : dimScreenText();
      drawText(
        canvas,
        this.$names[i],
        RING_ROOM + <f32>i * this.$pitch + 3,
        y,
        this.$pitch - 6,
        TextAlign.Center,
        color,
      );
    }
    this.drawFocusRing(canvas, RING_ROOM, this.$fieldTop, this.$fieldWidth, FIELD_HEIGHT, fieldRadius());
  }

  protected naturalWidth(): i32 {
    return max(super.naturalWidth(), (this.$widestName + 20) * this.$names.length + 6);
  }

  private get $pitch(): f32 {
    return this.$fieldWidth / <f32>this.$names.length;
  }
}
