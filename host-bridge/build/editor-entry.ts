import type { PluginInfo } from "../runtime/info.js";
import { encodeValue, type Preset } from "../runtime/state.js";

/** The source of an editor module's entry. */
export function editorEntry(info: PluginInfo, hasOwnEditor: boolean): string {
  const editor = hasOwnEditor
    ? 'TheEditor from "./editor"'
    : '{ GenericEditor as TheEditor } from "plugwright/assembly"';
  return `import "./plugwright-assets";
import ThePlugin from "./plugin";
import ${editor};
import { addPreset, addPresetProperty, closeMirror, startEditor } from "plugwright/assembly/abi/editor-start";
export * from "plugwright/assembly/abi/editor";

export function editorOpen(): void {
  const plugin = new ThePlugin();
  closeMirror(${quote(info.name)}, ${quote(info.vendor)});
  ${info.presets.flatMap((preset) => presetStatements(preset, info)).join("\n  ")}
  startEditor(new TheEditor(plugin));
}
`;
}

function escapeUnits(units: ArrayLike<number>): string {
  return `"${Array.from(units, (unit) => `\\u${unit.toString(16).padStart(4, "0")}`).join("")}"`;
}

function quote(text: string): string {
  return escapeUnits(text.split("").map((unit) => unit.charCodeAt(0)));
}

function presetStatements({ name, parameters, properties }: Preset, info: PluginInfo): string[] {
  const values = info.parameters.map(({ id, kind, initial }) =>
    kind === "output" ? "NaN" : (Object.hasOwn(parameters, id) ? parameters[id] : initial).toExponential(),
  );
  const given = info.properties.flatMap(({ id }, index) => {
    if (!Object.hasOwn(properties, id)) return [];
    const bytes = escapeUnits(encodeValue(properties[id]));
    return [`addPresetProperty(${index}, ${bytes});`];
  });
  return [`addPreset(${quote(name)}, [${values.join(", ")}]);`, ...given];
}
