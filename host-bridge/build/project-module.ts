// The steps that a project's two modules, the DSP and the editor, have in common.
import { join } from "node:path";
import { PlugwrightError, TrapError } from "../runtime/errors.js";
import { compileC } from "./c/compile-c.js";
import { CompileError } from "./compile-error.js";
import { compile, type Compiled, type CompileRequest } from "./compile.js";
import type { Project } from "./project.js";
import { START_SECONDS, withTimeLimit } from "./time-limit.js";

export interface ModuleRequest<Findings> extends Pick<CompileRequest<Findings>, "generated" | "inspect"> {
  /** The generated entry's name and text. */
  entry: string;
  source: string;
  /** The author's file that the entry imports, and what its default export has to be. */
  file: string;
  wanted: string;
}

const LIBRARY_IMPORTS = ["abort", "seed", "trace"];
const C_LIBRARY = 'export * from "plugwright/assembly/abi/c-library";\n';

/** Compiles a module, with the project's C, and refuses one that needs more from a host than all of them offer. */
export async function compileModule<Findings = undefined>(
  { folder, label, c: settings }: Project,
  { entry, source, generated, inspect, file, wanted }: ModuleRequest<Findings>,
): Promise<Compiled<Findings>> {
  try {
    const c = settings && (await compileC(folder, settings));
    const all = { ...generated, [entry]: c ? C_LIBRARY + source : source };
    const compiled = await compile({ root: folder, entry, generated: all, inspect, c: c?.wasm, checkSource });
    checkImports(compiled.wasm, join(label, file));
    return { ...compiled, sources: [...compiled.sources, ...(c?.sources ?? [])] };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    if (error.message.startsWith(entry))
      throw new CompileError(`${join(label, file)}: its default export must be ${wanted}.`, { file, line: 1 });
    const located = error.message.replace(/^(?=[^\s~/].*?(:\d+:\d+|\.ts|\.c): )/gm, () => join(label, "/"));
    throw new CompileError(located, error.location);
  }
}

/** The SDK's other files may change with any release. */
function checkSource(text: string, file: string): void {
  const found = /^[ \t]*(?:import|export|\})[^"'\n]*["'](plugwright(?!\/assembly["'])(?:\/[^"']*)?)["']/m.exec(text);
  if (!found) return;
  const line = text.slice(0, found.index).split("\n").length;
  throw new CompileError(`${file}:${line}:1: a plugin imports from "plugwright/assembly", not from "${found[1]}".`, {
    file,
    line,
  });
}

function checkImports(wasm: Uint8Array<ArrayBuffer>, file: string): void {
  const foreign = WebAssembly.Module.imports(new WebAssembly.Module(wasm)).find(
    ({ module, name }) => module !== "env" || !LIBRARY_IMPORTS.includes(name),
  );
  if (!foreign) return;
  const { module, name } = foreign;
  const problem =
    module === "env"
      ? `it uses ${name}, which a DAW cannot offer. To print while developing, use trace()`
      : module.startsWith("wasi_")
        ? `its C needs the system call ${name}. A plugin has no files, clock or environment`
        : `${name} is declared, but no C file defines it. The file must be in plugin.json's "cSources", and the function not static`;
  throw new PlugwrightError(`${file}: ${problem}.`);
}

/** Runs a module for the first time, so that a mistake shows here and not in a DAW. `doing` is "opening the editor". */
export function tryOut(file: string, doing: string, run: () => void): void {
  try {
    withTimeLimit(START_SECONDS, `${file}: ${doing}`, run);
  } catch (error) {
    if (!(error instanceof TrapError)) throw error;
    const location = error.file === undefined ? undefined : { file: error.file, line: error.line! };
    throw new CompileError(`${file}: ${doing} failed. ${error.message}`, location);
  }
}
