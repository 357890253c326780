import { RGBA8 } from "../../graphics";
import { Font, TextAlign } from "../../graphics/canvas";
import { Layer } from "../stage";
import { RawSurface } from "../surface";
import { drawLine, headingFont } from "./drawing";
import { theme } from "./theme";
import { Widget } from "./widget";

/** A line of text. If it does not fit, it ends in an ellipsis. */
export class Label extends Widget {
  color: RGBA8 = theme.text;
  font: Font = theme.font ? theme.font! : Font.regular;
  fontSize: f32 = theme.fontSize;
  /** Extra room between characters. */
  spacing: f32 = 0;

  constructor(
    private $shownText: string,
    public align: TextAlign = TextAlign.Left,
  ) {
    super(Layer.Raw);
    this.fillsWidth = true;
  }

  /** A plugin's name: large and bold. */
  static title(text: string): Label {
    const label = new Label(text);
    label.font = headingFont();
    label.fontSize = theme.fontSize * 1.5;
    return label;
  }

  /** The name of a group: small, bold capitals. */
  static heading(text: string): Label {
    const label = Label.note(text.toUpperCase());
    label.font = headingFont();
    label.fontSize = theme.fontSize * 0.875;
    label.spacing = 1;
    return label;
  }

  /** Dim text. */
  static note(text: string, align: TextAlign = TextAlign.Left): Label {
    const label = new Label(text, align);
    label.color = theme.dimText;
    return label;
  }

  get text(): string {
    return this.$shownText;
  }

  set text(text: string) {
    if (text != this.$shownText) this.setDirtyWhole();
    this.$shownText = text;
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas.font(this.fontSize, this.font, this.spacing);
    drawLine(canvas, this.$shownText, 0, this.height / 2, this.width, this.align, this.color);
  }

  protected naturalWidth(): i32 {
    return <i32>this.font.measure(this.$shownText, this.fontSize, this.spacing) + 1;
  }

  protected naturalHeight(): i32 {
    return <i32>ceil<f32>(this.fontSize * 1.33);
  }
}
