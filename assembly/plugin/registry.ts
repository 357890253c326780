import { Feed } from "./feed";
import { MidiOutput } from "./midi/output";
import { Param } from "./params/param";
import { Property } from "./state/property";
import { StringProperty } from "./state/values";

/** The key of the property that remembers the editor's size. No author's id can contain a hyphen. */
const EDITOR_SIZE_KEY = "editor-size";

/** What a plugin declared, in order of construction. One wasm instance holds one plugin, so one registry serves. */
export class Registry {
  readonly params: Param[] = [];
  readonly properties: Property[] = [];
  readonly feeds: Feed[] = [];
  midiOutput: MidiOutput | null = null;
  /** "WIDTHxHEIGHT", or empty. It is the last property, and exists once the registry is closed. */
  editorSize: StringProperty | null = null;

  /** The length of the current block. */
  blockFrames: i32 = 0;
  /** Whether a parameter or property needs attention before the next block. */
  unsettled: bool = true;
  /** Whether a property changed since the state was last written. */
  stateChanged: bool = false;
  /** For how many more frames an editor is taken to be open. */
  watchedFrames: i32 = 0;

  /** Ends the declarations. Both the DSP and the editor call it right after constructing the plugin. */
  close(): void {
    this.editorSize = new StringProperty({ id: EDITOR_SIZE_KEY, name: "Editor size", maxBytes: 24 });
  }

  assertOpen(): void {
    assert(!this.editorSize, "declare parameters, properties, feeds and the MIDI output as fields of the plugin");
  }
}


@lazy export const registry = new Registry();
