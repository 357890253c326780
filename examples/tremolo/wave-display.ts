import { Channel, Click, Cursor, CurveTrace, MouseInput, Plot, PlotAxis, PlotItem } from "plugwright/assembly";
import { RawSurface, rgb } from "plugwright/assembly";
import Tremolo from "./plugin";
import { fillDips } from "./wave";

export const RIGHT_COLOR = rgb(0x58b8e8);

const sample = new Channel(1);

/** In percent. */
function levelAt(plugin: Tremolo, phase: f32): f32 {
  sample[0] = phase;
  fillDips(sample, sample, 0, plugin.shape.value / 100);
  return 100 - plugin.depth.value * sample[0];
}

/** One cycle of one channel's level. */
class Level extends CurveTrace {
  constructor(
    private readonly plugin: Tremolo,
    private readonly isRight: bool,
  ) {
    super();
    if (isRight) this.baseline = NaN;
    this.watch(plugin.depth);
    this.watch(plugin.shape);
    this.watch(plugin.stereo);
  }

  valueAt(phase: f32): f32 {
    return levelAt(this.plugin, this.isRight ? phase + this.plugin.stereo.value / 360 : phase);
  }
}

/** A line that runs through the cycle. Dragging anywhere on the plot pulls the trough up or down. */
class Playhead extends PlotItem {
  constructor(private readonly plugin: Tremolo) {
    super();
    this.cursorWhenMouseOver = this.cursorWhenDragged = Cursor.Vertical;
    this.watch(plugin.playhead);
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    const phase = this.plugin.playhead.value;
    const x = this.xOf(phase);
    canvas.rect(x - 0.5, 0, 1, this.height).fill(canvas.paint().color(rgb(0xffffff, 110)));
    canvas.circle(x, this.yOf(levelAt(this.plugin, phase)), 4).fill(canvas.paint().color(rgb(0xffffff)));
  }

  onMouseClick(_mouse: MouseInput): Click {
    return Click.StartDrag;
  }

  onBeginDrag(_mouse: MouseInput): void {
    this.controller.beginGesture(this.plugin.depth);
  }

  onMouseDrag(mouse: MouseInput): void {
    this.controller.setValue(this.plugin.depth, 100 - this.valueAtY(mouse.y));
  }

  onStopDrag(): void {
    this.controller.endGesture(this.plugin.depth);
  }
}

export function waveDisplay(plugin: Tremolo): Plot {
  const cycle = new PlotAxis(0, 1).mark(0.25).mark(0.5).mark(0.75);
  const items = [new Level(plugin, true).tinted(RIGHT_COLOR), new Level(plugin, false), new Playhead(plugin)];
  return new Plot(cycle, PlotAxis.linear(-12, 112, 50), items);
}
