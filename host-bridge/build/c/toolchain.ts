import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { PlugwrightError } from "../../runtime/errors.js";

/** A clang that compiles for WASI. */
export interface WasiToolchain {
  clang: string;
  /** They choose the target and its C library. */
  flags: string[];
  version: string;
}

/** The WASI SDK's newer name for the target comes first. */
const TARGETS = ["wasm32-wasip1", "wasm32-wasi"];

/** What clang prints where a part of the toolchain is absent. */
const MISSING_PARTS: [RegExp, string][] = [
  [/wasm-ld.*(doesn't exist|No such file|not found)|posix_spawn failed/, "the linker wasm-ld"],
  [/libclang_rt\.builtins/, "clang's builtins for wasm32"],
  [/'(errno|stdlib|math|wasi\/api|bits\/[\w-]+)\.h' file not found|unable to find library -l[cm]\b/, "wasi-libc"],
  [/unknown target triple|No available targets/, "a clang that can compile to WebAssembly"],
];

function missing(what: string): PlugwrightError {
  return new PlugwrightError(
    `C inside a plugin needs ${what}. Set WASI_SDK_PATH to the folder of the WASI SDK, or on Debian or Ubuntu: ` +
      "sudo apt install clang lld wasi-libc libclang-rt-dev-wasm32",
  );
}

function locate(): Omit<WasiToolchain, "version"> {
  if (!process.env.WASI_SDK_PATH) return { clang: "clang", flags: ["--target=wasm32-wasi"] };
  const sdk = resolve(process.env.WASI_SDK_PATH);
  const sysroot = join(sdk, "share/wasi-sysroot");
  const target = TARGETS.find((name) => existsSync(join(sysroot, "lib", name)));
  if (!target) throw new PlugwrightError(`WASI_SDK_PATH is not the folder of a WASI SDK: ${sysroot} has no C library.`);
  return { clang: join(sdk, "bin/clang"), flags: [`--target=${target}`, `--sysroot=${sysroot}`] };
}

/** The WASI SDK at `WASI_SDK_PATH`, or else the system's clang. */
export async function findWasiToolchain(): Promise<WasiToolchain> {
  const found = locate();
  try {
    return { ...found, version: (await promisify(execFile)(found.clang, ["--version"])).stdout };
  } catch {
    throw missing(`clang, and "${found.clang}" does not run`);
  }
}

/** The error to throw if clang's `output` says that the toolchain is at fault, and not the source. */
export function explainMissingPart(output: string): PlugwrightError | undefined {
  const part = MISSING_PARTS.find(([pattern]) => pattern.test(output));
  return part && missing(part[1]);
}
