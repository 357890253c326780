import { existsSync } from "node:fs";
import { join } from "node:path";
import { SECTIONS } from "../runtime/abi.js";
import { EditorInstance } from "../runtime/editor.js";
import type { PluginInfo } from "../runtime/info.js";
import { embedAssets } from "./assets/index.js";
import { editorEntry } from "./editor-entry.js";
import { makeLineTable } from "./line-table.js";
import { compileModule, tryOut } from "./project-module.js";
import type { Project } from "./project.js";
import { withSections } from "./sections.js";

/** The editor's module and the files that it was made from. A project without `editor.ts` gets a generated one. */
export async function buildEditorModule(
  project: Project,
  info: PluginInfo,
): Promise<{ wasm: Uint8Array<ArrayBuffer>; sources: string[] }> {
  const assets = await embedAssets(project.folder);
  const compiled = await compileModule(project, {
    entry: "plugwright-editor.ts",
    source: editorEntry(info, existsSync(join(project.folder, "editor.ts"))),
    generated: assets.generated,
    file: "editor.ts",
    wanted: "a class that extends Editor, and whose constructor takes the plugin",
  });
  const lines = JSON.stringify(makeLineTable(compiled.wasm, compiled.sourceMap));
  const wasm = withSections(compiled.wasm, { [SECTIONS.lines]: lines });
  const module = new WebAssembly.Module(wasm);
  tryOut(join(project.label, "editor.ts"), "opening the editor", () => new EditorInstance(module).frame(0));
  return { wasm, sources: [...compiled.sources, ...assets.sources] };
}
