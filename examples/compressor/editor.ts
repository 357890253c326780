import { Column, CurveTrace, Knob, Label, Layer, LevelMeter, Panel, ParamButton, Plot } from "plugwright/assembly";
import { PlotAxis, PlotItem, PresetMenu, RawSurface, rgb, Row, Spacer, theme } from "plugwright/assembly";
import { WidgetEditor, withAlpha } from "plugwright/assembly";
import { NeedleMeter } from "./needle-meter";
import Compressor from "./plugin";

/** The level that comes out for each level that goes in, before the makeup gain. */
class Transfer extends CurveTrace {
  constructor(private readonly plugin: Compressor) {
    super();
    this.baseline = -60;
    this.watch(plugin.threshold);
    this.watch(plugin.ratio);
    this.watch(plugin.knee);
  }

  valueAt(decibels: f32): f32 {
    return decibels - this.plugin.curve.reductionDb(decibels);
  }
}

const SPOT: f32 = 11;

/** Where the sound is now. It is off the curve while the attack or the release catches up. */
class Spot extends PlotItem {
  private x: f32 = 0;
  private y: f32 = 0;

  constructor(private readonly plugin: Compressor) {
    super();
    this.watch(plugin.level);
    this.watch(plugin.reduction);
  }

  onChange(_source: Object): void {
    this.reflow();
  }

  reflow(): void {
    const level = this.plugin.level.value;
    this.setDirtyArea(this.x - SPOT, this.y - SPOT, 2 * SPOT, 2 * SPOT, Layer.Raw);
    this.x = this.width * this.plot.xAxis.positionOf(level);
    this.y = this.height * (1 - this.plot.yAxis.positionOf(level - this.plugin.reduction.value));
    this.setDirtyArea(this.x - SPOT, this.y - SPOT, 2 * SPOT, 2 * SPOT, Layer.Raw);
  }

  onDrawRaw(surface: RawSurface): void {
    if (this.x <= 0) return;
    const canvas = surface.canvas;
    const light = canvas.paint().radialGradient(this.x, this.y, SPOT, rgb(0xffffff), withAlpha(this.accent, 0));
    canvas.circle(this.x, this.y, SPOT).fill(light.stop(0.3, rgb(0xffffff)).stop(0.42, withAlpha(this.accent, 150)));
  }
}

export default class CompressorEditor extends WidgetEditor {
  constructor(plugin: Compressor) {
    super();
    theme.accent = rgb(0xf0a43c);
    theme.warning = rgb(0xffd98a);
    theme.text = rgb(0x1d2423);
    theme.dimText = rgb(0x454b47);
    theme.screenText = rgb(0xf3ead6);
    theme.faceplate = rgb(0x2f4f4c);
    theme.panel = rgb(0xddd6c3);
    theme.well = rgb(0x111615);
    theme.menu = rgb(0x1c2624);
    theme.control = rgb(0x2d3130);
    theme.metal = rgb(0x343736);
    theme.cornerRadius = 7;
    theme.meterBreadth = 12;

    const title = Label.title("COMPRESSOR");
    title.color = theme.screenText;
    title.spacing = 4;
    const header = new Row([new Spacer(3), title.grow(), new ParamButton(plugin.sideChain), new PresetMenu()]);
    const axis = PlotAxis.linear(-60, 6, 12);
    const plot = new Plot(axis, axis, [new Transfer(plugin), new Spot(plugin)]);
    const level = new Panel("", new LevelMeter(plugin.level).captioned("Detector"));
    const displays = new Row([plot.sized(276, 0).grow(0), new NeedleMeter(plugin.reduction).grow(), level]);
    const controls = new Row([
      new Panel("Curve", new Row([new Knob(plugin.threshold), new Knob(plugin.ratio), new Knob(plugin.knee)])),
      new Panel("Timing", new Row([new Knob(plugin.attack), new Knob(plugin.release), new Knob(plugin.lookAhead)])),
      new Panel("Output", new Row([new Knob(plugin.makeup), new Knob(plugin.mix)])),
    ]);
    this.setContent(new Column([header, displays.sized(0, 220), controls]));
  }
}
