import { join } from "node:path";
import { ABI_VERSION, SECTIONS } from "../runtime/abi.js";
import { PlugwrightError } from "../runtime/errors.js";
import type { PluginInfo } from "../runtime/info.js";
import { encodeManifest, PluginModule } from "../runtime/plugin-module.js";
import { startTrial } from "../runtime/trial.js";
import { explainAllocation, inspectCallGraph } from "./call-graph.js";
import { CompileError } from "./compile-error.js";
import { readDeclarations } from "./describe.js";
import { buildEditorModule } from "./editor.js";
import { withGlobalAccess } from "./globals.js";
import { makeLineTable } from "./line-table.js";
import { readPresets } from "./presets.js";
import { compileModule, tryOut } from "./project-module.js";
import type { Project } from "./project.js";
import { withSections } from "./sections.js";

/** A project as WebAssembly. */
export interface BuiltModule {
  info: PluginInfo;
  /** The `.wasm` file, complete in itself. */
  bytes: Uint8Array<ArrayBuffer>;
  /** The two modules as compiled, for the native build. */
  dsp: Uint8Array<ArrayBuffer>;
  editor: Uint8Array<ArrayBuffer> | undefined;
  /** The absolute paths of the files that it was made from. */
  sources: string[];
  /** Whether the DSP was unchanged, so that the compiler did not run. */
  fromCache: boolean;
}

function entrySource(version: string): string {
  return `import AuthorsPlugin from "./plugin";
import { Instance } from "plugwright/assembly/abi/instance";
export * from "plugwright/assembly/abi/dsp";

export function create(): void {
  Instance.current = new Instance(new AuthorsPlugin(), "${version}");
}
`;
}

/** Compiles and checks a project. With `editor: false` the result has none, which is quicker and enough to render. */
export async function buildModule(project: Project, options: { editor?: boolean } = {}): Promise<BuiltModule> {
  const { folder, label, identity } = project;
  const compiled = await compileModule(project, {
    entry: "plugwright-dsp.ts",
    source: entrySource(identity.version),
    inspect: inspectCallGraph,
    file: "plugin.ts",
    wanted: 'a class that extends Plugin and needs no arguments: "export default class MyPlugin extends Plugin"',
  });
  if (compiled.findings.allocation.length > 0) {
    const { place, problem } = explainAllocation(compiled.findings.allocation);
    const [, file, line] = /^(.*):(\d+)$/.exec(place)!;
    throw new CompileError(`${join(label, place)}: ${problem}`, { file, line: Number(line) });
  }

  const portable = withGlobalAccess(compiled.wasm, makeLineTable(compiled.wasm, compiled.sourceMap));
  const lines = { [SECTIONS.lines]: JSON.stringify(portable.lines) };
  const midiInput = compiled.findings.overridesProcessMidi;
  const info = { ...identity, midiInput, hasEditor: false } as PluginInfo;
  const module = new PluginModule(new WebAssembly.Module(withSections(portable.wasm, lines)), label, info);
  const file = join(label, "plugin.ts");
  tryOut(file, "starting the plugin", () => describeAndPrepare(module, file));
  if (!compiled.findings.overridesProcessAudio && info.layouts.some(({ outputs }) => outputs !== 0)) {
    throw new PlugwrightError(
      `${file}: the plugin has audio outputs, but no method processAudio(block: AudioBlock): void.`,
    );
  }

  const presets = await readPresets(project, module);
  info.presets = presets.presets;
  const editor = project.wantsEditor && options.editor !== false ? await buildEditorModule(project, info) : undefined;
  info.hasEditor = editor !== undefined;
  const bytes = withSections(portable.wasm, {
    [SECTIONS.manifest]: encodeManifest({ abi: ABI_VERSION, info }),
    ...lines,
    ...(editor && { [SECTIONS.editor]: editor.wasm }),
  });
  const sources = [join(folder, "plugin.json"), ...compiled.sources, ...presets.sources, ...(editor?.sources ?? [])];
  return {
    info,
    bytes,
    dsp: compiled.wasm,
    editor: editor?.wasm,
    sources: [...new Set(sources)],
    fromCache: compiled.fromCache,
  };
}

/** Fills in what the plugin declares, and prepares it once. */
function describeAndPrepare(module: PluginModule, file: string): void {
  Object.assign(module.info, readDeclarations(module.create(), file));
  const { properties } = startTrial(module).saveState();
  for (const { id, min = -Infinity, max = Infinity } of module.info.properties) {
    const initial = properties[id]?.value;
    if (typeof initial !== "number" || (initial >= min && initial <= max)) continue;
    throw new PlugwrightError(
      `${file}: property "${id}": initial (${initial}) must be from min (${min}) to max (${max}).`,
    );
  }
}
