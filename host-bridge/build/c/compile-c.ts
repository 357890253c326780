import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { messageOf } from "../../runtime/errors.js";
import { digest, digestFiles, filesAreUnchanged, readCache, writeCache } from "../cache.js";
import { CompileError } from "../compile-error.js";
import { sdkRoot } from "../sdk.js";
import type { CSettings } from "./settings.js";
import { explainMissingPart, findWasiToolchain, type WasiToolchain } from "./toolchain.js";

/** A project's C files and the parts of the C library that they use, linked into a module of their own. */
export interface CModule {
  wasm: Uint8Array;
  /** The absolute paths of the files that were read, headers too. */
  sources: string[];
}

interface CacheEntry {
  digests: Record<string, string>;
  wasm: string;
}

const STACK_BYTES = 128 * 1024;
const LIBRARY = join(sdkRoot, "c-shim/wasm/library.c");

const COMPILE_FLAGS = [
  ...["-O3", "-ffp-contract=off", "-fno-caret-diagnostics", "-fno-color-diagnostics"],
  // The features that AssemblyScript uses, whatever a newer clang's defaults are.
  ...["-mcpu=mvp", "-msimd128", "-mbulk-memory", "-mnontrapping-fptoint", "-msign-ext"],
  // In wasm a call with the wrong signature traps, so these mistakes cannot stay warnings.
  ...["-Werror=implicit-function-declaration", "-Werror=implicit-int", "-Werror=return-type"],
];

const LINK_FLAGS = [
  // With -O, clang would run a wasm-opt from the PATH, which drops the functions' names.
  ...["-nostartfiles", "-lm", "-Wl,--no-entry,--fatal-warnings"],
  "-Wl,--export-dynamic,--export=__heap_base,--export=__wasm_call_ctors",
  // The stack lies lowest, so that overflowing it leaves the memory and traps instead of overwriting data.
  `-Wl,--stack-first,-z,stack-size=${STACK_BYTES}`,
];

/** Compiles the C of the project in `folder`. File names in messages are relative to it. */
export async function compileC(folder: string, settings: CSettings): Promise<CModule> {
  const toolchain = await findWasiToolchain();
  const key = digest(JSON.stringify([toolchain, COMPILE_FLAGS, LINK_FLAGS, LIBRARY, folder, settings]));
  const stored = await readCache(key);
  let entry = stored && (JSON.parse(stored.toString()) as CacheEntry);
  if (!entry || !filesAreUnchanged(entry.digests)) {
    entry = await runClang(toolchain, folder, settings);
    await writeCache(key, JSON.stringify(entry));
  }
  return { wasm: Buffer.from(entry.wasm, "base64"), sources: Object.keys(entry.digests) };
}

async function runClang(toolchain: WasiToolchain, folder: string, settings: CSettings): Promise<CacheEntry> {
  const scratch = await mkdtemp(join(tmpdir(), "plugwright-"));
  const clang = (...args: string[]): Promise<unknown> =>
    promisify(execFile)(toolchain.clang, [...toolchain.flags, ...args], { cwd: folder, maxBuffer: 1 << 26 });
  const authorsFlags = [
    "-fvisibility=default",
    ...settings.includes.map((path) => `-I${path}`),
    ...Object.entries(settings.defines).map(([name, value]) => `-D${name}=${value}`),
  ];
  const sources = [LIBRARY, ...settings.sources];
  const digests: CacheEntry["digests"] = {};
  const objects: string[] = [];
  try {
    for (const source of sources) {
      const [object, rule] = ["o", "d"].map((ending) => join(scratch, `${objects.length}.${ending}`));
      // Without -fno-builtin, clang would turn the body of calloc into a call of calloc.
      const flags = source === LIBRARY ? ["-fno-builtin"] : authorsFlags;
      await clang(...COMPILE_FLAGS, ...flags, "-MMD", "-MT", "object", "-MF", rule, "-c", source, "-o", object);
      const read = prerequisitesOf(await readFile(rule, "utf8")).map((path) => resolve(folder, path));
      Object.assign(digests, digestFiles(read));
      objects.push(object);
    }
    const linked = join(scratch, "c.wasm");
    await clang(...objects, ...LINK_FLAGS, "-o", linked);
    return { digests, wasm: (await readFile(linked)).toString("base64") };
  } catch (error) {
    const output = ((error as { stderr?: string }).stderr || messageOf(error))
      .replaceAll(join(scratch, "/"), "\0")
      .replace(/\0(\d+)\.o/g, (_, index: string) => sources[Number(index)])
      .replaceAll("\0", "");
    throw explainMissingPart(output) ?? describeFailure(output);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** The files of a rule in make's syntax. */
function prerequisitesOf(rule: string): string[] {
  const words = rule.replace(/\\\r?\n/g, " ").match(/(?:\\ |\S)+/g) ?? [];
  return words.slice(1).map((word) => word.replace(/\\([ #])/g, "$1").replaceAll("$$", "$"));
}

/** Keeps the errors, in the form that AssemblyScript's have. */
function describeFailure(output: string): CompileError {
  const problems = output
    .split(/\r?\n/)
    .filter((line) => /\berror: |^>>> |signature mismatch/.test(line) && !line.includes("linker command failed"))
    .map((line) => line.replace(/^wasm-ld\S*: |(fatal )?error: | \[-W.*\]$/g, "").replace(/(?<=^|\s)\.\//g, ""));
  const [, file, line] = /^(.*?):(\d+):\d+: /.exec(problems[0] ?? "") ?? [];
  return new CompileError(problems.join("\n") || output.trim(), file ? { file, line: Number(line) } : undefined);
}
