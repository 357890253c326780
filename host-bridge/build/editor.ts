import { existsSync } from "node:fs";
import { join } from "node:path";
import { SECTIONS } from "../runtime/abi.js";
import { EditorInstance } from "../runtime/editor.js";
import { TrapError } from "../runtime/errors.js";
import type { PluginInfo } from "../runtime/info.js";
import { embedAssets } from "./assets/index.js";
import { compile, CompileError } from "./compile.js";
import { editorEntry } from "./editor-entry.js";
import { makeLineTable } from "./line-table.js";
import type { Project } from "./project.js";
import { withSections } from "./sections.js";
import { withTimeLimit } from "./time-limit.js";

export { editorBundlePart } from "./editor-bundle.js";

const ENTRY = "plugwright-editor.ts";
const START_SECONDS = 20;

/** The editor's module and the files that it was made from. A project without `editor.ts` gets a generated one. */
export async function buildEditorModule(
  { folder, label }: Project,
  info: PluginInfo,
): Promise<{ wasm: Uint8Array<ArrayBuffer>; sources: string[] }> {
  const hasOwnEditor = existsSync(join(folder, "editor.ts"));
  const assets = await embedAssets(folder);
  const generated = { ...assets.generated, [ENTRY]: editorEntry(info, hasOwnEditor) };
  const compiled = await compile({ root: folder, entry: ENTRY, generated }).catch((error: unknown) =>
    Promise.reject(explainCompileError(error, label)),
  );
  const lines = JSON.stringify(makeLineTable(compiled.wasm, compiled.sourceMap));
  const wasm = withSections(compiled.wasm, { [SECTIONS.lines]: lines });
  tryOut(wasm, join(label, "editor.ts"));
  return { wasm, sources: [...compiled.sources, ...assets.sources] };
}

function explainCompileError(error: unknown, label: string): unknown {
  if (!(error instanceof CompileError)) return error;
  if (!error.message.startsWith(ENTRY)) {
    return new CompileError(
      error.message.replace(/^(?=[^\s~].*?:\d+:\d+: )/gm, () => join(label, "/")),
      error.location,
    );
  }
  const remedy = "its default export must be a class that extends Editor, and whose constructor takes the plugin";
  return new CompileError(`${join(label, "editor.ts")}: ${remedy}.`, { file: "editor.ts", line: 1 });
}

/** Opens the editor and draws a frame, so that a mistake shows here and not in a DAW. */
function tryOut(wasm: Uint8Array<ArrayBuffer>, file: string): void {
  const module = new WebAssembly.Module(wasm);
  try {
    withTimeLimit(START_SECONDS, `${file}: opening the editor`, () => new EditorInstance(module).frame(0));
  } catch (error) {
    if (!(error instanceof TrapError)) throw error;
    const location = error.file === undefined ? undefined : { file: error.file, line: error.line! };
    throw new CompileError(`${file}: the editor stopped while opening. ${error.message}`, location);
  }
}
