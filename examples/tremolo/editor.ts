import { ChoiceMenu, Column, Knob, Label, Panel, PresetMenu, rgb, Row } from "plugwright/assembly";
import { Spacer, Switch, theme, WidgetEditor } from "plugwright/assembly";
import Tremolo from "./plugin";
import { RIGHT_COLOR, waveDisplay } from "./wave-display";

/** A knob that shows an angle of up to 180° true to scale. */
class PhaseDial extends Knob {
  protected angleOf(position: f32): f32 {
    return Mathf.PI * (position - 0.5);
  }
}

export default class TremoloEditor extends WidgetEditor {
  constructor(plugin: Tremolo) {
    super();
    theme.accent = rgb(0xffb040);
    theme.faceplate = rgb(0x2b2226);

    const header = new Row([Label.title("Tremolo"), new Spacer(), new PresetMenu()]);
    const speed = new Row([
      new Switch(plugin.sync),
      new ChoiceMenu(plugin.length).dimmedWhen(plugin.sync, 0),
      new Knob(plugin.rate).dimmedWhen(plugin.sync, 1),
    ]);
    const stereo = new PhaseDial(plugin.stereo).tinted(RIGHT_COLOR);
    const wave = new Row([new Knob(plugin.depth), new Knob(plugin.shape), stereo]);
    const panels = new Row([new Panel("Speed", speed), new Panel("Wave", wave)]);
    this.setContent(new Column([header, waveDisplay(plugin), panels]));
  }
}
