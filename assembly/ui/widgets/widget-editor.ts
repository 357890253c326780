import { Editor } from "../editor";
import { PBRSurface } from "../surface";
import { lift } from "./drawing";
import { theme } from "./theme";
import { Widget } from "./widget";

/** An editor with the theme's faceplate, whose window is as large as its content needs. */
export class WidgetEditor extends Editor {
  private $content: Widget | null = null;

  constructor() {
    super({ width: 320, height: 200 });
    // With these, the light on a level surface sums to about 1.
    this.lighting.ambient = 0.24;
    this.lighting.shadow.setColor(0.42, 0.42, 0.42);
  }

  /** Shows `content`, and sizes the window for it. Resizing the window magnifies it, from 75 to 200 %. */
  setContent(content: Widget): void {
    if (this.$content) this.removeChild(this.$content!);
    this.$content = content;
    this.addChild(content);
    const width = content.preferredWidth + 2 * theme.padding;
    const height = content.preferredHeight + 2 * theme.padding;
    const largest = max(min(2 * width, (4096 * width) / max(width, height)), width);
    this.setSize({ width, height, minWidth: (width * 3 + 3) / 4, maxWidth: largest, zoom: true });
    this.reflow();
  }

  reflow(): void {
    const content = this.$content;
    const margin = theme.padding;
    if (content)
      content.setPosition(margin, margin, this.position.width - 2 * margin, this.position.height - 2 * margin);
  }

  onDrawPBR(surface: PBRSurface): void {
    const canvas = surface.canvas;
    const height = this.height;
    const color = theme.faceplate;
    const paint = canvas.paint().linearGradient(0, 0, 0, height, lift(color, 8), lift(color, -5));
    paint.grain(theme.faceplateGrain, 90).material(theme.faceplateMaterial);
    canvas.rect(0, 0, this.width + 2, height + 2).fill(paint);
  }
}
