import { ChoiceButtons, ChoiceMenu, Column, EnumParam, Grid, Knob, Label, Lamp } from "plugwright/assembly";
import { Panel, Param, PBRSurface, PianoKeyboard, PresetMenu, rgb, Row } from "plugwright/assembly";
import { Slider, Spacer, theme, Widget, WidgetEditor } from "plugwright/assembly";
import { CHEEK_WIDTH, drawCheek } from "./cheek";
import { envelopeDisplay, filterDisplay, waveDisplay } from "./displays";
import { EnvelopeParams, Patch } from "./patch";
import Synth from "./plugin";

const OSCILLATOR_COLOR: u32 = 0xffc15a;
const FILTER_COLOR: u32 = 0xff7660;
const AMP_COLOR: u32 = 0x5fd6c0;
const DISPLAY_HEIGHT = 58;

function knob(param: Param, caption: string): Widget {
  return new Knob(param, 50).captioned(caption).sized(72, 0);
}

function slider(param: Param, caption: string): Widget {
  return new Slider(param).captioned(caption).sized(58, 130);
}

/** Fields keep 3 units around them for the focus ring, so a screen above one needs the same. */
function screen(plot: Widget): Widget {
  return new Row([plot.sized(100, DISPLAY_HEIGHT).stretched()]).spaced(0, 3);
}

function oscillator(name: string, wave: EnumParam, patch: Patch): Widget {
  const choice = new Row([
    new Spacer(4),
    Label.note(name).sized(40, 0),
    new ChoiceMenu(wave).captioned("").stretched().grow(),
  ]);
  return new Column([screen(waveDisplay(wave, patch.pulseWidth)), choice.spaced(0)]).spaced(2);
}

function oscillators(patch: Patch): Widget {
  const waves = new Row([oscillator("Osc 1", patch.wave1, patch), oscillator("Osc 2", patch.wave2, patch)]);
  const knobs = new Row([
    knob(patch.balance, "Mix"),
    knob(patch.pulseWidth, "Width"),
    knob(patch.interval, "Interval"),
    knob(patch.detune, "Detune"),
  ]);
  return new Panel("Oscillators", new Column([waves.spaced(2), knobs]).spaced(4)).tinted(rgb(OSCILLATOR_COLOR));
}

function filter(patch: Patch): Widget {
  const display = screen(filterDisplay(patch));
  const type = new ChoiceButtons(patch.filterType).captioned("").stretched();
  const knobs = new Row([
    knob(patch.cutoff, "Cutoff"),
    knob(patch.resonance, "Resonance"),
    knob(patch.sweep, "Envelope"),
    knob(patch.keyTracking, "Key Track"),
  ]);
  return new Panel("Filter", new Column([new Column([display, type]).spaced(2), knobs]).spaced(4)).tinted(
    rgb(FILTER_COLOR),
  );
}

function envelope(title: string, params: EnvelopeParams): Widget {
  const row = new Row([
    screen(envelopeDisplay(params)).sized(118, 0),
    slider(params.attack, "Attack"),
    slider(params.decay, "Decay"),
    slider(params.sustain, "Sustain"),
    slider(params.release, "Release"),
  ]);
  return new Panel(title, row.spaced(1));
}

function voice(plugin: Synth): Widget {
  const lamps = new Grid(8).spaced(4, 10);
  for (let count: f32 = 0; count < plugin.sounding.max; count++) lamps.addChild(new Lamp(plugin.sounding, count));
  lamps.sized(0, DISPLAY_HEIGHT + 6).tinted(rgb(AMP_COLOR));
  const mode = new ChoiceButtons(plugin.mode).captioned("").stretched();
  const knobs = new Row([
    knob(plugin.patch.glide, "Glide"),
    knob(plugin.bendRange, "Bend"),
    knob(plugin.patch.velocity, "Velocity"),
  ]);
  return new Panel("Voices", new Column([new Column([lamps, mode]).spaced(2), knobs.spaced(0)]).spaced(4));
}

export default class SynthEditor extends WidgetEditor {
  constructor(plugin: Synth) {
    super();
    theme.accent = rgb(0xeadfc6);
    theme.text = theme.screenText = rgb(0xf5efe2);
    theme.dimText = rgb(0xb5ad9f);
    theme.faceplate = rgb(0x171615);
    theme.panel = theme.menu = rgb(0x2a2826);
    theme.control = rgb(0x3b3835);
    theme.well = rgb(0x0d0c0b);
    theme.metal = rgb(0xc4bdae);
    theme.cornerRadius = 5;
    theme.padding = 10;
    theme.gap = 8;

    const patch = plugin.patch;
    const title = Label.title("SYNTH");
    title.spacing = 6;
    const header = new Row([
      new Spacer(2),
      title,
      new Spacer(6),
      Label.note("Subtractive polysynth").grow(),
      new PresetMenu(),
    ]);
    const output = new Row([new Knob(plugin.spread, 80).captioned("Spread"), new Knob(plugin.volume, 80)]);
    const panels = new Grid(3, [
      oscillators(patch),
      filter(patch),
      voice(plugin),
      envelope("Amp Envelope", patch.ampEnvelope).tinted(rgb(AMP_COLOR)),
      envelope("Filter Envelope", patch.filterEnvelope).tinted(rgb(FILTER_COLOR)),
      new Panel("Output", output),
    ]);
    const vibrato = new Panel("", new Row([knob(plugin.vibrato, "Vibrato"), knob(plugin.vibratoRate, "Rate")]));
    const keys = new Row([vibrato.tinted(rgb(OSCILLATOR_COLOR)), new PianoKeyboard(36, 96).stretched().grow()]);
    const face = new Column([header, panels, keys]);
    this.setContent(new Row([new Spacer(CHEEK_WIDTH), face, new Spacer(CHEEK_WIDTH)]).spaced(0));
  }

  onDrawPBR(surface: PBRSurface): void {
    super.onDrawPBR(surface);
    drawCheek(surface.canvas, 0, this.height);
    drawCheek(surface.canvas, this.width - <f32>CHEEK_WIDTH, this.height);
  }
}
