import { Param } from "../../plugin";
import { Click, Cursor, KeyInput, MouseButton, MouseInput } from "../input";
import { Layer } from "../stage";
import { PBRSurface, RawSurface } from "../surface";
import { Control, lineHeight } from "./control";
import { crispBox, drawWell, FIELD_HEIGHT, fillWith, GROUND, RING_ROOM, shade, spunMetal } from "./drawing";
import { isActivation } from "./nudge";
import { theme } from "./theme";


@inline
const WIDTH: f32 = 44;


@inline
const HEIGHT: f32 = 24;

/** A toggle between a parameter's lowest and highest value. */
export class Switch extends Control {
  constructor(param: Param) {
    super(param);
    this.cursorWhenMouseOver = Cursor.Hand;
  }

  onChange(_source: Object): void {
    this.setDirtyArea(this.$left - 1, this.$top - 1, WIDTH + 2, HEIGHT + 2, Layer.PBR);
    this.setDirtyWhole(Layer.Raw);
  }

  onMouseClick(mouse: MouseInput): Click {
    if (mouse.button != MouseButton.Left) return Click.Unhandled;
    this.$toggle();
    return Click.Handled;
  }

  onKeyDown(input: KeyInput): bool {
    if (!isActivation(input)) return super.onKeyDown(input);
    this.$toggle();
    return true;
  }

  onDrawPBR(surface: PBRSurface): void {
    const canvas = surface.canvas;
    const left = this.$left;
    const top = this.$top;
    const isOn = this.normalized >= 0.5;
    drawWell(canvas, left, top, WIDTH, HEIGHT, HEIGHT / 2);
    if (isOn) {
      const lamp = canvas.paint().linearGradient(0, top, 0, top + HEIGHT, shade(this.accent, -0.15), this.accent);
      crispBox(canvas, left + 2, top + 2, WIDTH - 4, HEIGHT - 4, HEIGHT / 2).fill(lamp.glow(50));
    }
    const x = isOn ? left + WIDTH - HEIGHT / 2 : left + HEIGHT / 2;
    const y = top + HEIGHT / 2;
    fillWith(canvas.circle(x, y, HEIGHT / 2 - 1.25), theme.well);
    canvas.circle(x, y, HEIGHT / 2 - 2.25).fill(spunMetal(canvas, x, y).bevel(GROUND, GROUND + 4500, 2));
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    this.drawCaption(canvas);
    if (this.height - this.$fieldTop - FIELD_HEIGHT >= lineHeight()) this.drawValue(canvas);
    this.drawFocusRing(canvas, this.$left - 1, this.$top - 1, WIDTH + 2, HEIGHT + 2, HEIGHT);
  }

  protected naturalWidth(): i32 {
    return this.caption == "" ? <i32>(WIDTH + 2 * RING_ROOM) + 2 : super.naturalWidth();
  }

  private get $left(): f32 {
    return floor<f32>((this.width - WIDTH) / 2);
  }

  private get $top(): f32 {
    return this.$fieldTop + (FIELD_HEIGHT - HEIGHT) / 2;
  }

  private $toggle(): void {
    this.controller.setNormalized(this.param, this.normalized >= 0.5 ? 0 : 1);
  }
}
