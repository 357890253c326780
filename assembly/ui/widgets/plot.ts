import { RGBA8 } from "../../graphics";
import { Canvas, TextAlign } from "../../graphics/canvas";
import { Layer } from "../stage";
import { PBRSurface } from "../surface";
import { PlotAxis } from "./axis";
import { crispBox, dimScreenText, drawLine, drawWell, fieldRadius, fillWith } from "./drawing";
import { theme } from "./theme";
import { Widget } from "./widget";

/** From the plot's edge to the ends of its axes. */
@inline
const BORDER: i32 = 2;

/** What a `Plot` shows: a trace or a handle. The plot stretches it over its axes. Clicks that it leaves go on. */
export abstract class PlotItem extends Widget {
  constructor() {
    super(Layer.Raw);
  }

  /** The plot that it was added to. */
  get plot(): Plot {
    return <Plot>this.parent!;
  }

  /** Where a value on the x axis lies, in the item's own units. */
  xOf(value: f32): f32 {
    return this.plot.xAxis.positionOf(value) * this.width;
  }

  /** Where a value on the y axis lies, in the item's own units. */
  yOf(value: f32): f32 {
    return (1 - this.plot.yAxis.positionOf(value)) * this.height;
  }

  /** The value on the x axis under the mouse's `x`. */
  valueAtX(x: f32): f32 {
    return this.plot.xAxis.valueAt(x / this.width);
  }

  /** The value on the y axis under the mouse's `y`. */
  valueAtY(y: f32): f32 {
    return this.plot.yAxis.valueAt(1 - y / this.height);
  }

  tinted(accent: RGBA8): PlotItem {
    return <PlotItem>super.tinted(accent);
  }
}

/** A screen with a grid. Its items are drawn in order, in the raw layer, so they move without any lighting. */
export class Plot extends Widget {
  constructor(
    readonly xAxis: PlotAxis,
    readonly yAxis: PlotAxis,
    items: PlotItem[] = [],
  ) {
    super(Layer.PBR);
    this.fillsWidth = this.fillsHeight = true;
    this.growth = 1;
    for (let i = 0; i < items.length; i++) this.addChild(items[i]);
  }

  reflow(): void {
    for (let i = 0; i < this.childCount; i++) this.child(i).position = this.position.grow(-BORDER);
  }

  onDrawPBR(surface: PBRSurface): void {
    const canvas = surface.canvas;
    const width = this.width - 2 * <f32>BORDER;
    const height = this.height - 2 * <f32>BORDER;
    drawWell(canvas, 0, 0, this.width, this.height - 1, fieldRadius());
    canvas.translate(<f32>BORDER, <f32>BORDER).font(theme.fontSize * 0.833, theme.font);
    let free: f32 = 24;
    for (let i = 0; i < this.xAxis.marks.length; i++) {
      const x = width * this.xAxis.positionOf(this.xAxis.marks[i]);
      const label = this.xAxis.labels[i];
      gridLine(crispBox(canvas, x - 0.5, 0, 1, height - 1, 0), label, false);
      const end = x + 4 + canvas.measureText(label);
      if (label == "" || x < free || end > width - 2) continue;
      drawLine(canvas, label, x + 4, height - 10, 60, TextAlign.Left, dimScreenText());
      free = end + 2;
    }
    free = this.xAxis.labels.some((label: string): bool => label != "") ? height - 16 : height + 16;
    for (let i = 0; i < this.yAxis.marks.length; i++) {
      const y = height * (1 - this.yAxis.positionOf(this.yAxis.marks[i]));
      gridLine(crispBox(canvas, 0, y - 0.5, width, 1, 0), this.yAxis.labels[i], this.yAxis.marks[i] == 0);
      if (abs(y - free) < 12 || y < 14 || y > height - 12) continue;
      drawLine(canvas, this.yAxis.labels[i], 6, y - 7, 60, TextAlign.Left, dimScreenText());
      free = y;
    }
  }

  protected naturalWidth(): i32 {
    return 320;
  }

  protected naturalHeight(): i32 {
    return 180;
  }
}

function gridLine(canvas: Canvas, label: string, isZero: bool): void {
  fillWith(canvas, theme.screenText, isZero ? 52 : label == "" ? 14 : 26);
}
