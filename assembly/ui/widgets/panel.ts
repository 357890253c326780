import { withAlpha } from "../../graphics";
import { FillRule } from "../../graphics/canvas";
import { UIElement } from "../element";
import { Layer } from "../stage";
import { PBRSurface } from "../surface";
import { crispBox, GROUND, lift } from "./drawing";
import { Label } from "./label";
import { Column } from "./layout";
import { theme } from "./theme";
import { Widget } from "./widget";

/** A plate that holds a group of widgets, under a heading unless `title` is empty. */
export class Panel extends Widget {
  private readonly $body: Column = new Column();

  constructor(title: string, content: UIElement) {
    super(Layer.PBR);
    this.fillsWidth = this.fillsHeight = true;
    if (title != "") this.$body.addChild(Label.heading(title));
    this.$body.addChild(new Column([content]).grow());
    this.addChild(this.$body.spaced(theme.gap - 2, theme.padding));
  }

  reflow(): void {
    this.$body.position = this.position;
  }

  onDrawPBR(surface: PBRSurface): void {
    const canvas = surface.canvas;
    const width = this.width;
    const height = this.height;
    const radius = theme.cornerRadius;
    crispBox(crispBox(canvas, 0, 0, width, height, radius), 3, 3, width - 6, height - 6, radius - 3);
    canvas.fill(canvas.paint().color(withAlpha(theme.well, 200)), FillRule.EvenOdd);
    const paint = canvas.paint().linearGradient(0, 0, 0, height, lift(theme.panel, 4), lift(theme.panel, -5));
    paint.grain(theme.panelGrain, 60).material(theme.panelMaterial);
    crispBox(canvas, 1, 1, width - 2, height - 2, radius - 1).fill(paint.bevel(GROUND - 3500, GROUND, 2));
  }

  protected naturalWidth(): i32 {
    return this.$body.preferredWidth;
  }

  protected naturalHeight(): i32 {
    return this.$body.preferredHeight;
  }
}
