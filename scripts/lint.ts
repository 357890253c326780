// npm run lint: the format checks and linters, on all TypeScript, AssemblyScript and C.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { editorHeader } from "../host-bridge/build/lv2/editor-bundle.js";
import type { BundleContext } from "../host-bridge/build/lv2/bundle-part.js";
import { bundleContext } from "../host-bridge/build/lv2/bundle.js";
import { configHeader } from "../host-bridge/build/lv2/config.js";
import { buildModule } from "../host-bridge/build/module.js";
import { readProject } from "../host-bridge/build/project.js";
import { sdkRoot } from "../host-bridge/build/sdk.js";
import { translateToC } from "../host-bridge/build/translate.js";
import { scratchFolder } from "./kernel.js";

/** What the plugin.json of tests/fixtures/c-library says. */
const FIXTURE_FLAGS = ["-Itests/fixtures/c-library/include", "-DTABLE_SIZE=20000"];

function check(program: string, ...args: string[]): void {
  const { status, error } = spawnSync(program, args, { cwd: sdkRoot, stdio: "inherit" });
  if (status === 0) return;
  console.error(`${program} failed. ${error?.message ?? ""}`);
  process.exitCode = 1;
}

async function contextOf(folder: string): Promise<BundleContext> {
  const project = await readProject(join(sdkRoot, folder));
  return bundleContext(project, await buildModule(project));
}

/** The shim only compiles against a plugin's generated headers, so clang-tidy gets those of a real one. */
async function tidy(files: string[], wasm: Uint8Array, headers: Record<string, string>, shim: string): Promise<void> {
  const generated = scratchFolder();
  await translateToC(wasm, generated, []);
  for (const [name, text] of Object.entries(headers)) writeFileSync(join(generated, name), text);
  const includes = [generated, "c-shim/runtime", shim, "/usr/include/lilv-0"].map((folder) => `-I${folder}`);
  tidyEach(files, ["-std=gnu11", "-D_GNU_SOURCE", ...includes]);
}

/** One file a run: given several, clang-tidy 14 takes every va_list after the first file for uninitialised. */
function tidyEach(files: string[], flags: string[]): void {
  for (const file of files)
    check("clang-tidy", "--quiet", file, "--", "-Wall", "-Wextra", "-fno-caret-diagnostics", ...flags);
}

const listed = execFileSync("git", ["ls-files", "-co", "--exclude-standard", "*.c", "*.h"], {
  cwd: sdkRoot,
  encoding: "utf8",
});
const cFiles = listed.split("\n").filter((file) => file && existsSync(join(sdkRoot, file)));
const isForWasm = (file: string): boolean => /^(c-shim\/wasm|examples|tests\/fixtures)\/.*\.c$/.test(file);
const sources = cFiles.filter((file) => file.endsWith(".c") && !isForWasm(file));

check("prettier", "--check", "--log-level", "warn", ".");
check("eslint", "--max-warnings", "0", ".");
check("clang-format", "--dry-run", "--Werror", ...cFiles);
tidyEach(cFiles.filter(isForWasm), ["--target=wasm32-wasi", "-msimd128", ...FIXTURE_FLAGS]);

const [dsp, editor] = [await contextOf("tests/fixtures/keeper"), await contextOf("examples/gain")];
const isEditors = (file: string): boolean => file.includes("editor");
await tidy(
  sources.filter((file) => !isEditors(file)),
  dsp.built.dsp,
  { "config.h": configHeader(dsp) },
  "c-shim/plugin",
);
await tidy(
  sources.filter(isEditors),
  editor.built.editor!,
  { "editor-plugin.h": editorHeader(editor) },
  "c-shim/editor",
);
if (!process.exitCode) console.log(`Formats and linters are clean, on ${cFiles.length} C files too.`);
