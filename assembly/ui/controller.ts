import { EventKind } from "../plugin/events";
import { MidiKind } from "../plugin/midi/message";
import { Param, ParamKind } from "../plugin/params/param";
import { registry } from "../plugin/registry";
import { FileProperty } from "../plugin/state/file";
import { Property } from "../plugin/state/property";
import { announce, sendEvent } from "./link";
import { FactoryPreset } from "./preset";
import { askHost, RequestKind } from "./requests";

class Gesture {
  depth: i32 = 0;
  /** What the host has said since the last edit, or NaN. */
  heard: f32 = NaN;
}

/**
 * All that an editor can do to its plugin. Read values from the mirror. To change a property, assign to it there.
 */
export class EditorController {
  /** @internal */
  $pluginName: string = "";
  /** @internal */
  $vendor: string = "";
  /** @internal */
  readonly $presets: FactoryPreset[] = [];
  private readonly $gestures: Gesture[] = [];
  /** channel · 128 + note, for each note that is on. */
  private readonly $notes: i32[] = [];

  /** The plugin's name, from `plugin.json`. */
  @inline get pluginName(): string {
    return this.$pluginName;
  }

  /** The plugin's vendor, from `plugin.json`. */
  @inline get vendor(): string {
    return this.$vendor;
  }

  /** The mirror's parameters, in the order of their declaration. */
  get params(): Param[] {
    return registry.params.slice();
  }

  /** The mirror's properties, in the order of their declaration. */
  get properties(): Property[] {
    return registry.properties.slice(0, -1);
  }

  /** Tells the host that the user holds a parameter. Gestures may nest; the host hears of the outermost. */
  beginGesture(param: Param): void {
    assert(param.$kind != ParamKind.Output, "an editor cannot set an output parameter");
    if (this.$gestureOf(param).depth++ == 0) askHost(RequestKind.BeginGesture, param.$index);
  }

  /** Sets the nearest legal value. Outside a gesture, this is a whole gesture. */
  setValue(param: Param, value: f32): void {
    value = param.constrain(value);
    if (value == param.target) return;
    this.beginGesture(param);
    this.$gestureOf(param).heard = NaN;
    askHost(RequestKind.SetParam, param.$index, value);
    show(param, value);
    this.endGesture(param);
  }

  /** `setValue`, with a position from 0 to 1. */
  setNormalized(param: Param, position: f32): void {
    this.setValue(param, param.fromNormalized(min<f32>(max<f32>(position, 0), 1)));
  }

  /** Ends a gesture. Without one, it does nothing. */
  endGesture(param: Param): void {
    const gesture = this.$gestureOf(param);
    if (gesture.depth == 0 || --gesture.depth > 0) return;
    askHost(RequestKind.EndGesture, param.$index);
    const heard = gesture.heard;
    gesture.heard = NaN;
    show(param, heard);
  }

  /** Sends the plugin a channel message. Notes that are still on when the editor closes are ended. */
  sendMidi(status: i32, first: i32, second: i32 = 0): void {
    assert(status >= 0x80 && status < 0xf0, "an editor sends channel messages: the status is 0x80 to 0xef");
    const kind = status & 0xf0;
    if (kind == MidiKind.NoteOn || kind == MidiKind.NoteOff) {
      const note = ((status & 15) << 7) | (first & 127);
      const at = this.$notes.indexOf(note);
      if (kind == MidiKind.NoteOn && (second & 127) != 0) this.$notes.push(note);
      else if (at >= 0) this.$notes.splice(at, 1);
    }
    const size = (status & 0xe0) == 0xc0 ? 2 : 3;
    sendEvent(EventKind.Midi, 0, status | ((first & 127) << 8) | ((second & 127) << 16), size);
  }

  /** Starts a note. The velocity is 1 to 127, and the channel 0 to 15. */
  noteOn(note: i32, velocity: i32 = 100, channel: i32 = 0): void {
    this.sendMidi(MidiKind.NoteOn | (channel & 15), note, min(max(velocity, 1), 127));
  }

  noteOff(note: i32, channel: i32 = 0): void {
    this.sendMidi(MidiKind.NoteOff | (channel & 15), note, 64);
  }

  /** Lets the user pick a file, in the host's dialog or else in the editor. The property changes if they do. */
  chooseFile(property: FileProperty): void {
    askHost(RequestKind.ChooseFile, property.$index);
  }

  /** The names of the factory presets. */
  get presetNames(): string[] {
    return this.$presets.map((preset: FactoryPreset): string => preset.name);
  }

  /** The first factory preset whose values all hold now, or -1. */
  get currentPreset(): i32 {
    return this.$presets.findIndex((preset: FactoryPreset): bool => preset.holds);
  }

  /** Sets every parameter and property to a factory preset's. Files stay. */
  loadPreset(index: i32): void {
    const preset = this.$presets[index];
    for (let i = 0; i < preset.values.length; i++) this.setValue(registry.params[i], preset.values[i]);
    preset.assignProperties();
  }

  /** @internal A value from the host. During a gesture it may be an echo of an older edit, so it waits for the end. */
  $receiveValue(param: Param, value: f32): void {
    const gesture = this.$gestureOf(param);
    if (gesture.depth > 0) gesture.heard = value;
    else show(param, value);
  }

  /** @internal Ends every gesture and note. */
  $releaseAll(): void {
    for (let i = 0; i < this.$gestures.length; i++)
      while (this.$gestures[i].depth > 0) this.endGesture(registry.params[i]);
    while (this.$notes.length > 0) this.noteOff(this.$notes[0] & 127, this.$notes[0] >> 7);
  }

  private $gestureOf(param: Param): Gesture {
    while (this.$gestures.length <= param.$index) this.$gestures.push(new Gesture());
    return this.$gestures[param.$index];
  }
}

function show(param: Param, value: f32): void {
  if (param.constrain(value) == param.target) return;
  param.$jumpTo(value);
  announce(param);
}


@lazy export const controller = new EditorController();
