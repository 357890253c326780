// What the generated entry of an editor module calls, in this order, to open the editor.
import { registry } from "../plugin/registry";
import { controller } from "../ui/controller";
import { Editor } from "../ui/editor";
import { FactoryPreset } from "../ui/preset";
import { EditorSession } from "../ui/session";

export class OpenEditor {
  static session: EditorSession | null = null;
}

/** Follows the construction of the plugin's mirror. */
export function closeMirror(name: string, vendor: string): void {
  registry.close();
  controller.$pluginName = name;
  controller.$vendor = vendor;
}

/** Adds a preset whose properties have their initial values. An output parameter's value is NaN. */
export function addPreset(name: string, values: f32[]): void {
  controller.$presets.push(new FactoryPreset(name, values));
}

/** Gives a property another value in the last preset. Each character of `bytes` is a byte. */
export function addPresetProperty(index: i32, bytes: string): void {
  const value = new StaticArray<u8>(bytes.length);
  for (let i = 0; i < bytes.length; i++) value[i] = <u8>bytes.charCodeAt(i);
  controller.$presets[controller.$presets.length - 1].properties[index] = value;
}

export function startEditor(editor: Editor): void {
  OpenEditor.session = new EditorSession(editor);
}
