import { TextAlign } from "../../graphics/canvas";
import { FileProperty } from "../../plugin";
import { Click, Key, KeyInput, MouseButton, MouseInput } from "../input";
import { Layer } from "../stage";
import { RawSurface } from "../surface";
import { dimScreenText, drawText, RING_ROOM, strokeWith } from "./drawing";
import { Field } from "./field";
import { isActivation } from "./nudge";
import { theme } from "./theme";

/** The width of the folder at the left and of the cross at the right. */
@inline
const ICON: f32 = 32;

/** Names a property's file. A click asks for another; the cross, or Delete, lets go of it. */
export class FilePicker extends Field {
  private $text: string = "";
  private $hasFile: bool = false;

  constructor(readonly property: FileProperty) {
    super();
    this.fillsWidth = true;
    this.watch(property);
    this.onChange(property);
  }

  onChange(_source: Object): void {
    const path = this.property.path;
    const name = path.substring(path.lastIndexOf("/") + 1);
    this.$hasFile = path != "";
    this.$text = !this.$hasFile ? "Choose a file…" : this.property.failed ? "Cannot load " + name : name;
    this.setDirtyWhole(Layer.Raw);
  }

  onMouseClick(mouse: MouseInput): Click {
    if (mouse.button != MouseButton.Left) return Click.Unhandled;
    if (this.$hasFile && mouse.x > this.width - ICON) this.property.path = "";
    else if (!mouse.isDoubleClick) this.controller.chooseFile(this.property);
    return Click.Handled;
  }

  onKeyDown(input: KeyInput): bool {
    if (isActivation(input)) this.controller.chooseFile(this.property);
    else if (input.key == Key.Delete || input.key == Key.Backspace) this.property.path = "";
    else return false;
    return true;
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    const y = this.height / 2;
    const color = !this.$hasFile ? dimScreenText() : this.property.failed ? theme.danger : theme.screenText;
    drawText(canvas, this.$text, RING_ROOM + ICON, y, this.$fieldWidth - 2 * ICON, TextAlign.Left, color);
    this.$drawFieldRing(canvas);
    canvas.translate(RING_ROOM + 10.5, y - 5.5);
    canvas.moveTo(0, 0).lineTo(4.5, 0).lineTo(6, 2).lineTo(13, 2).lineTo(13, 10).lineTo(0, 10).closePath();
    strokeWith(canvas, this.isMouseOver ? theme.screenText : this.accent, 1.25);
    if (!this.$hasFile) return;
    canvas.translate(this.$fieldWidth - 28, 2);
    strokeWith(canvas.moveTo(0, 0).lineTo(7, 7).moveTo(7, 0).lineTo(0, 7), dimScreenText(), 1.5);
  }

  protected naturalWidth(): i32 {
    return 220;
  }
}
