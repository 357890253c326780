import { Column, CurveTrace, dbToGain, Label, Lamp, LevelMeter, Panel, PBRSurface, Plot } from "plugwright/assembly";
import { PlotAxis, PresetMenu, rgb, Row, Spacer, theme, Widget, WidgetEditor } from "plugwright/assembly";
import { drawChassis, RAIL } from "./chassis";
import { LampKnob } from "./lamp-knob";
import Distortion from "./plugin";

function clip(x: f32): f32 {
  return x / Mathf.sqrt(1 + x * x);
}

/** What the clipper makes of a sine wave at −12 dB, scaled to fill the screen. */
class ClippedWave extends CurveTrace {
  private gain: f32 = 1;
  private bias: f32 = 0;
  private rest: f32 = 0;
  private peak: f32 = 1;

  constructor(private readonly plugin: Distortion) {
    super();
    this.watch(plugin.drive);
    this.watch(plugin.bias);
  }

  prepare(): void {
    this.gain = dbToGain(this.plugin.drive.value - 12);
    this.bias = this.plugin.bias.value / 100;
    this.rest = clip(this.bias);
    this.peak = this.rest - clip(this.bias - this.gain);
  }

  valueAt(turns: f32): f32 {
    return (clip(this.gain * Mathf.sin(2 * Mathf.PI * turns) + this.bias) - this.rest) / this.peak;
  }
}

function shapePanel(plugin: Distortion): Widget {
  const across = new PlotAxis(0, 1);
  for (let i = 1; i < 8; i++) across.mark(<f32>i / 8);
  const up = new PlotAxis(-1.3, 1.3).mark(-1).mark(-0.5).mark(0).mark(0.5).mark(1);
  return new Panel("Shape", new Plot(across, up, [new ClippedWave(plugin)]));
}

function levelPanel(plugin: Distortion): Widget {
  const signal = new Row([new Lamp(plugin.inputLevel, -50).tinted(rgb(0x5cf06e)), Label.heading("Signal")]);
  const over = new Row([new Lamp(plugin.outputLevel, 0).tinted(theme.danger), Label.heading("Over")]);
  const input = new Column([signal.spaced(6).sized(68, 0), new LevelMeter(plugin.inputLevel).grow()]);
  const output = new Column([over.spaced(6).sized(58, 0), new LevelMeter(plugin.outputLevel).grow()]);
  return new Panel("", new Row([input.spaced(6), output.spaced(6)]));
}

export default class DistortionEditor extends WidgetEditor {
  constructor(plugin: Distortion) {
    super();
    theme.accent = rgb(0xff7a1f);
    theme.warning = rgb(0xffd04a);
    theme.danger = rgb(0xff3b30);
    theme.text = theme.screenText = rgb(0xf4efe8);
    theme.dimText = rgb(0xb3aea7);
    theme.panel = theme.menu = rgb(0x1d1d20);
    theme.well = rgb(0x0b0a0a);
    theme.meterBreadth = 18;

    const header = new Row([new Spacer(), new PresetMenu()]).sized(0, RAIL - 2 * theme.padding);
    const middle = new Row([
      shapePanel(plugin).sized(216, 0),
      new LampKnob(plugin.drive, 104, 37).grow(),
      levelPanel(plugin).sized(216, 0),
    ]);
    const knobs = new Row([
      new LampKnob(plugin.tight, 44, 19),
      new LampKnob(plugin.bias, 44, 19),
      new LampKnob(plugin.tone, 44, 19),
      new LampKnob(plugin.mix, 44, 19),
      new LampKnob(plugin.level, 44, 19),
    ]);
    const face = new Column([header, new Spacer(4), middle.grow(), knobs]).spaced(16);
    this.setContent(new Row([new Spacer(20), face.grow(), new Spacer(20)]).spaced(0).sized(772, 472));
  }

  onDrawPBR(surface: PBRSurface): void {
    drawChassis(surface.canvas, this.width, this.height);
  }
}
