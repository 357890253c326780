import { TextAlign } from "../../graphics/canvas";
import { Param } from "../../plugin";
import { Click, Cursor, Key, KeyInput, MouseButton, MouseInput } from "../input";
import { Layer } from "../stage";
import { RawSurface } from "../surface";
import { PlotAxis } from "./axis";
import { clampUnit, drawLine, fillWith, headingFont, shade } from "./drawing";
import { arrowDirection, FINE, nudge, WheelCounter } from "./nudge";
import { Plot, PlotItem } from "./plot";
import { theme } from "./theme";


@inline
const RADIUS: f32 = 8;

/** How far the handle's drawing, and a hit, reach from its centre. */
@inline
const REACH: f32 = 14;

/**
 * A point on a plot that sets one parameter with each axis, and a third with the wheel or Page Up and Page Down. Any
 * of them may be null; the handle then rests at 0 on that axis.
 */
export class PlotHandle extends PlotItem {
  private readonly $wheel: WheelCounter = new WheelCounter();
  /** Where the drag has reached on each axis, 0…1. */
  private $dragX: f32 = 0;
  private $dragY: f32 = 0;
  /** Where it is drawn. */
  private $x: f32 = 0;
  private $y: f32 = 0;

  /** `label` is a character or two on the handle. */
  constructor(
    private readonly $xParam: Param | null,
    private readonly $yParam: Param | null,
    private readonly $wheelParam: Param | null = null,
    private readonly $label: string = "",
  ) {
    super();
    this.focusable = true;
    this.cursorWhenMouseOver = this.cursorWhenDragged = Cursor.Move;
    if ($xParam) this.watch($xParam);
    if ($yParam) this.watch($yParam);
  }

  contains(x: f32, y: f32): bool {
    return Mathf.hypot(x - this.$x, y - this.$y) < REACH;
  }

  reflow(): void {
    this.$dirtyHandle();
    this.$x = keepInside(positionOn(this.plot.xAxis, this.$xParam), this.width);
    this.$y = keepInside(1 - positionOn(this.plot.yAxis, this.$yParam), this.height);
    this.$dirtyHandle();
  }

  onChange(_source: Object): void {
    this.reflow();
  }

  onMouseClick(mouse: MouseInput): Click {
    if (mouse.button != MouseButton.Left) return Click.Unhandled;
    if (!mouse.isDoubleClick) return Click.StartDrag;
    this.$reset();
    return Click.Handled;
  }

  onBeginDrag(mouse: MouseInput): void {
    if (this.$xParam) this.controller.beginGesture(this.$xParam!);
    if (this.$yParam) this.controller.beginGesture(this.$yParam!);
    this.$dragX = positionOn(this.plot.xAxis, this.$xParam);
    this.$dragY = positionOn(this.plot.yAxis, this.$yParam);
    if (Mathf.hypot(mouse.x - this.$x, mouse.y - this.$y) < REACH || mouse.shift) return;
    this.$dragBy(mouse.x / this.width - this.$dragX, 1 - mouse.y / this.height - this.$dragY);
  }

  onMouseDrag(mouse: MouseInput): void {
    const speed: f32 = mouse.shift ? FINE : 1;
    this.$dragBy((mouse.dx * speed) / this.width, (-mouse.dy * speed) / this.height);
  }

  onStopDrag(): void {
    if (this.$xParam) this.controller.endGesture(this.$xParam!);
    if (this.$yParam) this.controller.endGesture(this.$yParam!);
  }

  onMouseWheel(mouse: MouseInput): bool {
    if (this.$wheelParam) this.$wheel.turn(this.$wheelParam!, mouse);
    return this.$wheelParam != null;
  }

  onKeyDown(input: KeyInput): bool {
    const key = input.key;
    if (key == Key.Delete || key == Key.Backspace) {
      this.$reset();
      return true;
    }
    const isPage = key == Key.PageUp || key == Key.PageDown;
    const param = isPage ? this.$wheelParam : key == Key.Left || key == Key.Right ? this.$xParam : this.$yParam;
    const notches = !isPage ? arrowDirection(input) : key == Key.PageUp ? 2 : -2;
    if (param && notches) nudge(param, <f32>notches, input.shift);
    return notches != 0;
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    if (!canvas.touches(this.$x - REACH, this.$y - REACH, 2 * REACH, 2 * REACH)) return;
    canvas.translate(this.$x, this.$y);
    const accent = this.accent;
    fillWith(canvas.circle(0, 0, RADIUS + 4.5), accent, this.isMouseOver ? 80 : 36);
    fillWith(canvas.circle(0, 0, RADIUS + 1), theme.well);
    const face = canvas.paint().linearGradient(0, -RADIUS, 0, RADIUS, shade(accent, 0.4), accent);
    canvas
      .circle(0, 0, RADIUS)
      .fill(face)
      .font(this.$label.length > 1 ? 8.5 : 10.5, headingFont());
    drawLine(canvas, this.$label, -RADIUS, 0, 2 * RADIUS, TextAlign.Center, theme.well);
    if (this.isFocusVisible) canvas.circle(0, 0, RADIUS + 3.5).stroke(canvas.paint().color(theme.screenText), 2);
  }

  private $dragBy(dx: f32, dy: f32): void {
    this.$dragX = clampUnit(this.$dragX + dx);
    this.$dragY = clampUnit(this.$dragY + dy);
    if (this.$xParam && dx != 0) this.controller.setValue(this.$xParam!, this.plot.xAxis.valueAt(this.$dragX));
    if (this.$yParam && dy != 0) this.controller.setValue(this.$yParam!, this.plot.yAxis.valueAt(this.$dragY));
  }

  private $reset(): void {
    if (this.$xParam) this.controller.setValue(this.$xParam!, this.$xParam!.initial);
    if (this.$yParam) this.controller.setValue(this.$yParam!, this.$yParam!.initial);
  }

  private $dirtyHandle(): void {
    this.setDirtyArea(this.$x - REACH, this.$y - REACH, 2 * REACH, 2 * REACH, Layer.Raw);
  }
}

function positionOn(axis: PlotAxis, param: Param | null): f32 {
  return clampUnit(axis.positionOf(param ? param.target : 0));
}

/** At the ends of an axis the handle stops short, so that it stays whole. */
function keepInside(position: f32, length: f32): f32 {
  return max(min(position * length, length - RADIUS - 1), RADIUS + 1);
}

/** A pad's handle can be taken from anywhere, and the pad names both values. */
class PadHandle extends PlotHandle {
  private xText: string = "";
  private yText: string = "";

  constructor(
    private readonly across: Param,
    private readonly up: Param,
  ) {
    super(across, up);
    this.cursorWhenMouseOver = Cursor.Crosshair;
  }

  contains(x: f32, y: f32): bool {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  reflow(): void {
    super.reflow();
    this.xText = this.across.name + "  " + this.across.toText(this.across.target);
    this.yText = this.up.name + "  " + this.up.toText(this.up.target);
    this.setDirtyArea(0, 0, this.width, 24, Layer.Raw);
    this.setDirtyArea(0, this.height - 24, this.width, 24, Layer.Raw);
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas.font(min<f32>(theme.fontSize * 0.917, 14), theme.font);
    const color = shade(theme.screenText, -0.3);
    drawLine(canvas, this.yText, 7, 11, this.width - 14, TextAlign.Left, color);
    drawLine(canvas, this.xText, 7, this.height - 12, this.width - 14, TextAlign.Right, color);
    super.onDrawRaw(surface);
  }
}

/** Two parameters on a square: one from left to right, the other from bottom to top. */
export class XYPad extends Plot {
  constructor(xParam: Param, yParam: Param) {
    super(PlotAxis.of(xParam), PlotAxis.of(yParam), [new PadHandle(xParam, yParam)]);
  }

  protected naturalWidth(): i32 {
    return 180;
  }
}
