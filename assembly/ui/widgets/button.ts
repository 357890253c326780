import { mixColors } from "../../graphics";
import { TextAlign } from "../../graphics/canvas";
import { Param } from "../../plugin";
import { Click, Cursor, KeyInput, MouseButton, MouseInput } from "../input";
import { PBRSurface, RawSurface } from "../surface";
import { drawKey, drawText, FIELD_HEIGHT, fieldRadius, RING_ROOM, shade, textWidth } from "./drawing";
import { isActivation } from "./nudge";
import { theme } from "./theme";
import { Widget } from "./widget";

/** A push button. Give it an `action`, or override `onPress`. */
export class Button extends Widget {
  private $isHeld: bool = false;
  private $isDown: bool = false;

  constructor(
    private readonly $text: string,
    private readonly $action: ((button: Button) => void) | null = null,
  ) {
    super();
    this.focusable = true;
    this.cursorWhenMouseOver = this.cursorWhenDragged = Cursor.Hand;
  }

  /** Whether it is lit in the accent colour. */
  get isLit(): bool {
    return false;
  }

  /** It was pressed and let go, with the pointer still on it. */
  onPress(): void {
    const action = this.$action;
    if (action) action(this);
  }

  /** It went down, or came up again for whatever reason. */
  onHold(_isHeld: bool): void {}

  onMouseClick(mouse: MouseInput): Click {
    return mouse.button == MouseButton.Left ? Click.StartDrag : Click.Unhandled;
  }

  onBeginDrag(_mouse: MouseInput): void {
    this.$hold(true);
  }

  onMouseDrag(mouse: MouseInput): void {
    this.$showDown(this.$isHeld && this.contains(mouse.x, mouse.y));
  }

  onCancelDrag(): void {
    this.$showDown(false);
  }

  onStopDrag(): void {
    this.$release();
  }

  onKeyDown(input: KeyInput): bool {
    if (isActivation(input)) this.$hold(true);
    return isActivation(input);
  }

  onKeyUp(input: KeyInput): bool {
    if (isActivation(input)) this.$release();
    return isActivation(input);
  }

  onFocusExit(): void {
    super.onFocusExit();
    this.$hold(false);
  }

  onDrawPBR(surface: PBRSurface): void {
    const color = this.isLit ? mixColors(theme.control, this.accent, 0.3) : theme.control;
    const height = this.height - 2 * RING_ROOM;
    const face = this.$isDown ? shade(color, -0.25) : color;
    drawKey(surface.canvas, RING_ROOM, RING_ROOM, this.$fieldWidth, height, face, this.$isDown ? 500 : 3500);
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    const height = this.height;
    const color = this.isLit ? shade(this.accent, 0.45) : shade(theme.screenText, this.isMouseOver ? 0 : -0.15);
    drawText(canvas, this.$text, RING_ROOM + 4, height / 2, this.$fieldWidth - 8, TextAlign.Center, color);
    this.drawFocusRing(canvas, RING_ROOM, RING_ROOM, this.$fieldWidth, height - 2 * RING_ROOM, fieldRadius());
  }

  protected naturalWidth(): i32 {
    return textWidth(this.$text) + 32;
  }

  protected naturalHeight(): i32 {
    return <i32>(FIELD_HEIGHT + 2 * RING_ROOM);
  }

  private $release(): void {
    const wasDown = this.$isDown;
    this.$hold(false);
    if (wasDown && this.isVisible) this.onPress();
  }

  private $hold(isHeld: bool): void {
    if (isHeld == this.$isHeld) return;
    this.$showDown((this.$isHeld = isHeld));
    this.onHold(isHeld);
  }

  private $showDown(isDown: bool): void {
    if (isDown != this.$isDown) this.setDirtyWhole();
    this.$isDown = isDown;
  }
}

/** A button that is lit while a parameter is on. Each press toggles it; or, if `isMomentary`, it is on while held. */
export class ParamButton extends Button {
  constructor(
    readonly param: Param,
    private readonly $isMomentary: bool = false,
  ) {
    super(param.name);
    this.watch(param);
  }

  get isLit(): bool {
    return this.param.toNormalized(this.param.target) >= 0.5;
  }

  onPress(): void {
    if (!this.$isMomentary) this.controller.setNormalized(this.param, this.isLit ? 0 : 1);
  }

  onHold(isHeld: bool): void {
    if (!this.$isMomentary) return;
    if (isHeld) this.controller.beginGesture(this.param);
    this.controller.setNormalized(this.param, isHeld ? 1 : 0);
    if (!isHeld) this.controller.endGesture(this.param);
  }
}
