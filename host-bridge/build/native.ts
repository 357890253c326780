import { execFile } from "node:child_process";
import { mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { messageOf, PlugwrightError } from "../runtime/errors.js";
import { cached, digest } from "./cache.js";
import { sdkPackage, sdkRoot } from "./sdk.js";
import { translateToC, TRANSLATION } from "./translate.js";

/** The C compiler, and flags that follow the SDK's own. They default to `CC` and `CFLAGS`. */
export interface Toolchain {
  compiler?: string;
  flags?: string[];
}

export interface LinkRequest extends Toolchain {
  wasm: Uint8Array;
  /** Exports that the shim never calls. Code that only they reach is not compiled. */
  unusedExports?: string[];
  /** Folders of `c-shim/` to compile besides `runtime`. Their headers are on the include path. */
  shimFolders?: string[];
  /** More headers and `.c` files, by name. */
  generated?: Record<string, string>;
  /** The only symbols that the library exports. Shell patterns are allowed. */
  exported: string[];
  /** Libraries besides libc and libm, such as "X11". */
  libraries?: string[];
  /** Keeps function names, for profilers and sanitizers. */
  keepSymbols?: boolean;
}

const run = promisify(execFile);
const shimRoot = join(sdkRoot, "c-shim");

const FLAGS = [
  ...["-std=gnu11", "-O2", "-fPIC", "-DNDEBUG", "-D_GNU_SOURCE", "-ffunction-sections", "-fdata-sections"],
  // wasm has no fused multiply-add and no errno, and runaway recursion must trap instead of becoming a loop.
  ...["-ffp-contract=off", "-fno-math-errno", "-fno-optimize-sibling-calls", "-fno-strict-aliasing"],
  ...["-fno-semantic-interposition", "-falign-loops=32"],
  ...(process.arch === "x64" ? ["-march=x86-64-v2"] : []),
];

/** What to install for each header that a build can miss. */
const DEBIAN_PACKAGES: [RegExp, string][] = [
  [/simde\//, "libsimde-dev"],
  [/lv2\//, "lv2-dev"],
  [/X11\/extensions\//, "libxext-dev"],
  [/X11\//, "libx11-dev"],
  [/^std|^math|^assert|^string/, "libc6-dev"],
];

/** The flags in `CFLAGS`. */
export function usersFlags(): string[] {
  return process.env.CFLAGS?.split(/\s+/).filter(Boolean) ?? [];
}

/** Compiles a module and parts of the C shim into a shared library, and returns its bytes. */
export async function linkNative(request: LinkRequest): Promise<Uint8Array> {
  const compiler = request.compiler ?? (process.env.CC || "cc");
  const flags = [...FLAGS, ...(request.flags ?? usersFlags())];
  const version = await compilerVersion(compiler);
  const runtime = await readFolders(["runtime"]);
  const files = { ...runtime, ...(await readFolders(request.shimFolders ?? [])), ...request.generated };
  const moduleKey = digest(
    request.wasm,
    JSON.stringify([version, flags, runtime, sdkPackage.dependencies.wabt, TRANSLATION, request.unusedExports]),
  );
  const linkFlags = [
    ...["-shared", "-Wl,--version-script=exports.map,--gc-sections,--as-needed,-z,now"],
    ...(request.keepSymbols ? [] : ["-s"]),
    ...[...(request.libraries ?? []), "m"].map((name) => `-l${name}`),
  ];
  return cached(digest(moduleKey, JSON.stringify([files, request.exported, linkFlags])), async () => {
    const folder = await mkdtemp(join(tmpdir(), "plugwright-"));
    const cc = (...args: string[]): Promise<unknown> =>
      run(compiler, [...flags, "-I.", ...args], { cwd: folder, maxBuffer: 1 << 26 }).catch(explainFailure);
    try {
      await translateToC(request.wasm, folder, request.unusedExports ?? []);
      for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
      await writeFile(join(folder, "exports.map"), `{ global: ${request.exported.join("; ")}; local: *; };`);
      const object = await cached(moduleKey, async () => {
        await cc("-w", "-c", "module.c");
        return readFile(join(folder, "module.o"));
      });
      await writeFile(join(folder, "module.o"), object);
      await cc("module.o", ...Object.keys(files).filter((name) => name.endsWith(".c")), ...linkFlags, "-o", "out.so");
      return await readFile(join(folder, "out.so"));
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  });
}

async function readFolders(folders: string[]): Promise<Record<string, string>> {
  const files: Record<string, string> = {};
  for (const folder of folders) {
    for (const name of (await readdir(join(shimRoot, folder))).filter((name) => /\.[ch]$/.test(name))) {
      files[name] = await readFile(join(shimRoot, folder, name), "utf8");
    }
  }
  return files;
}

function missing(what: string, debianPackage: string): PlugwrightError {
  return new PlugwrightError(
    `The LV2 target needs ${what}. On Debian or Ubuntu: sudo apt install ${debianPackage}. ` +
      "To build without it, use --target wasm.",
  );
}

async function compilerVersion(compiler: string): Promise<string> {
  try {
    return (await run(compiler, ["--version"])).stdout;
  } catch {
    throw missing(`a C compiler, and "${compiler}" does not run (CC names another)`, "build-essential");
  }
}

function explainFailure(error: unknown): never {
  const output = messageOf(error);
  const header = /fatal error: '?([\w/.-]+\.h)/.exec(output)?.[1];
  const known = header && DEBIAN_PACKAGES.find(([pattern]) => pattern.test(header));
  throw known ? missing(`the header ${header}`, known[1]) : new PlugwrightError(`The C compiler failed. ${output}`);
}
