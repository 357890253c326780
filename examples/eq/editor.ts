import { Column, Grid, Knob, Label, LevelMeter, mixColors, MouseInput, Panel, ParamButton } from "plugwright/assembly";
import { Plot, PlotAxis, PlotHandle, PlotItem, PresetMenu, rgb, RGBA8, Row, Spacer } from "plugwright/assembly";
import { SpectrumTrace, TextAlign, theme, ValueEntry, Widget, WidgetEditor } from "plugwright/assembly";
import { Band } from "./band";
import Eq from "./plugin";
import { Response } from "./response";

const COLORS: u32[] = [0xff6b7a, 0xff9f55, 0xf5d757, 0x7fe078, 0x45dcc8, 0x55b4ff, 0x9d92ff, 0xea86f0];
const MARKS: string[] = ["HP", "LS", "1", "2", "3", "4", "HS", "LP"];
const COLUMN_WIDTH = 92;

/** A band's point on the curve. It is dim while the band is off, and dragging it turns the band on. */
class BandHandle extends PlotHandle {
  constructor(
    private readonly band: Band,
    private readonly color: RGBA8,
    mark: string,
  ) {
    super(band.frequency, band.gain, band.q, mark);
    this.watch(band.enabled);
    this.showState();
  }

  onChange(source: Object): void {
    super.onChange(source);
    if (source == this.band.enabled) this.showState();
  }

  onBeginDrag(mouse: MouseInput): void {
    if (!this.band.enabled.value) this.controller.setValue(this.band.enabled, 1);
    super.onBeginDrag(mouse);
  }

  private showState(): void {
    this.accent = this.band.enabled.value ? this.color : mixColors(this.color, rgb(0x59627a), 0.85);
  }
}

function display(plugin: Eq): Widget {
  const bands = plugin.bands;
  const spectrum = new SpectrumTrace(plugin.spectrum, 8192);
  spectrum.accent = rgb(0x5d84cc);
  spectrum.floorDb = -78;
  spectrum.ceilingDb = 6;
  const items: PlotItem[] = [spectrum];
  for (let b = 0; b < bands.length; b++) {
    const shade = new Response([bands[b]], plugin.spectrum);
    shade.accent = rgb(COLORS[b]);
    shade.lineWidth = 0;
    shade.shading = bands[b].gain ? 0.3 : 0.14;
    items.push(shade);
  }
  const sum = new Response(bands, plugin.spectrum);
  sum.accent = theme.screenText;
  sum.baseline = NaN;
  items.push(sum);
  for (let b = 0; b < bands.length; b++) items.push(new BandHandle(bands[b], rgb(COLORS[b]), MARKS[b]));
  return new Plot(PlotAxis.frequency(), PlotAxis.linear(-20, 20, 6), items).sized(0, 290);
}

/** A column for each band, and a row for each of their settings. */
function table(bands: Band[]): Widget {
  const grid = new Grid(bands.length + 1).spaced(2);
  const headings = ["Band", "Gain", "Freq", "Q"];
  for (let row = 0; row < headings.length; row++) {
    grid.addChild(Label.heading(headings[row]).sized(42, 0));
    for (let b = 0; b < bands.length; b++)
      grid.addChild(cell(bands[b], row).tinted(rgb(COLORS[b])).sized(COLUMN_WIDTH, 0));
  }
  return new Panel("", grid);
}

function cell(band: Band, row: i32): Widget {
  if (row == 0) return new ParamButton(band.enabled);
  if (row > 1) return new ValueEntry(row == 2 ? band.frequency : band.q).captioned("");
  if (band.gain) return new Knob(band.gain!, 54).captioned("");
  return Label.note("12 dB/oct", TextAlign.Center);
}

export default class EqEditor extends WidgetEditor {
  constructor(plugin: Eq) {
    super();
    theme.accent = rgb(0x55b4ff);
    theme.faceplate = rgb(0x121827);
    theme.panel = theme.menu = rgb(0x1e273c);
    theme.control = rgb(0x2b3650);
    theme.well = rgb(0x080c16);
    theme.metal = rgb(0x4a5878);
    theme.dimText = rgb(0x9aa8c4);
    theme.faceplateGrain = theme.panelGrain = 0.5;
    theme.cornerRadius = 10;
    theme.padding = 12;

    const hint = Label.note("Drag a point for frequency and gain, and scroll over it for Q");
    const header = new Row([
      new Spacer(2),
      Label.title(this.controller.pluginName),
      new Spacer(4),
      hint.grow(),
      new PresetMenu(),
    ]);
    const meter = new LevelMeter(plugin.level).captioned("Level");
    const output = new Panel("", new Column([meter.grow(), new Knob(plugin.output)]));
    this.setContent(new Column([header, new Row([new Column([display(plugin), table(plugin.bands)]), output])]));
  }
}
