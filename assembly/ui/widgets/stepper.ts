import { TextAlign } from "../../graphics/canvas";
import { Click, Key, KeyInput, MouseButton, MouseInput } from "../input";
import { Layer } from "../stage";
import { RawSurface } from "../surface";
import { dimScreenText, drawChevron, drawText, RING_ROOM, textWidth } from "./drawing";
import { Field } from "./field";
import { Menu } from "./menu";
import { isActivation, WheelCounter } from "./nudge";
import { theme } from "./theme";

/** The width of the arrow at each end. */
@inline
const ARROW: f32 = 28;

/** A name between two arrows, which step through a list and go round. A click on the name opens the list. */
export abstract class Stepper extends Field {
  /** @internal */
  protected $current: i32 = -1;
  private $text: string;
  private readonly $wheel: WheelCounter = new WheelCounter();

  constructor(
    /** @internal */
    protected readonly $names: string[],
    placeholder: string,
  ) {
    super();
    this.$text = placeholder;
    this.focusable = $names.length > 0;
  }

  /** @internal */
  abstract $choose(index: i32): void;

  onMouseClick(mouse: MouseInput): Click {
    if (mouse.button != MouseButton.Left || this.$names.length == 0) return Click.Unhandled;
    if (mouse.x < RING_ROOM + ARROW) this.$step(-1);
    else if (mouse.x > this.width - RING_ROOM - ARROW) this.$step(1);
    else this.$open();
    return Click.Handled;
  }

  onMouseWheel(mouse: MouseInput): bool {
    this.$step(-this.$wheel.take(mouse));
    return true;
  }

  onKeyDown(input: KeyInput): bool {
    if (isActivation(input)) this.$open();
    else if (input.key == Key.Left || input.key == Key.Up) this.$step(-1);
    else if (input.key == Key.Right || input.key == Key.Down) this.$step(1);
    else return false;
    return true;
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    const y = this.height / 2;
    const arrows = this.isMouseOver ? theme.screenText : this.accent;
    const color = this.$current < 0 ? dimScreenText() : theme.screenText;
    drawChevron(canvas, RING_ROOM + ARROW / 2, y, -1, 0, arrows);
    drawChevron(canvas, this.width - RING_ROOM - ARROW / 2, y, 1, 0, arrows);
    drawText(canvas, this.$text, RING_ROOM + ARROW, y, this.$fieldWidth - 2 * ARROW, TextAlign.Center, color);
    this.$drawFieldRing(canvas);
  }

  /** @internal */
  protected $show(index: i32, text: string): void {
    if (index != this.$current || text != this.$text) this.setDirtyWhole(Layer.Raw);
    this.$current = index;
    this.$text = text;
  }

  protected naturalWidth(): i32 {
    let widest = 80;
    for (let i = 0; i < this.$names.length; i++) widest = max(widest, textWidth(this.$names[i]));
    return min(widest, 200) + 2 * <i32>(ARROW + RING_ROOM) + 12;
  }

  private $step(by: i32): void {
    const count = this.$names.length;
    if (count == 0 || by == 0) return;
    this.$choose(((((by < 0 ? max(this.$current, 0) : this.$current) + by) % count) + count) % count);
  }

  private $open(): void {
    new StepperList(this, this.$names, this.$current).open(this, <i32>RING_ROOM, this.position.height - <i32>RING_ROOM);
  }
}

class StepperList extends Menu {
  constructor(
    private readonly stepper: Stepper,
    names: string[],
    current: i32,
  ) {
    super(names, current);
  }

  protected onChoose(index: i32): void {
    this.stepper.$choose(index);
  }
}
