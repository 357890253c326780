// Runs any AssemblyScript file in V8 or through the C runtime, behind one interface. Tests and benchmarks use it.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import koffi from "koffi";
import initWabt from "wabt";
import { compile } from "../host-bridge/build/compile.js";
import { linkNative, type Toolchain } from "../host-bridge/build/native.js";
import { sdkRoot } from "../host-bridge/build/sdk.js";
import { TrapError } from "../host-bridge/runtime/errors.js";
import { instantiate } from "../host-bridge/runtime/instantiate.js";

export interface Kernel {
  /** The module's functions. Arguments and results are numbers; a trap throws. */
  exports: Record<string, (...args: number[]) => number>;
  /** The linear memory. Ask again after a call that may have allocated. */
  buffer(): ArrayBuffer;
}

export type Engine = "v8" | "native";
export type Library = ReturnType<typeof koffi.load>;

/** Compiles a file, named from the repository's root, and instantiates it. */
export async function loadKernel(entry: string, engine: Engine = "v8", toolchain: Toolchain = {}): Promise<Kernel> {
  return instantiateKernel((await compile({ root: sdkRoot, entry })).wasm, engine, toolchain);
}

export async function instantiateKernel(
  wasm: Uint8Array<ArrayBuffer>,
  engine: Engine,
  toolchain: Toolchain = {},
): Promise<Kernel> {
  if (engine === "native") return instantiateNative(wasm, toolchain);
  const { exports, memory } = instantiate<Kernel["exports"]>(new WebAssembly.Module(wasm));
  return { exports, buffer: () => memory.buffer };
}

let scratch: string | undefined;

/** A new folder that lasts as long as this process. */
export function scratchFolder(): string {
  if (!scratch) {
    const made = (scratch = mkdtempSync(join(tmpdir(), "plugwright-scratch-")));
    process.on("exit", () => rmSync(made, { recursive: true, force: true }));
  }
  return mkdtempSync(join(scratch, "f"));
}

/** Compiles a C file, named from the repository's root, at -O3 for the plugins' baseline processor, and loads it. */
export function loadC(source: string, flags: string[] = []): Library {
  const path = join(scratchFolder(), "library.so");
  const baseline = process.arch === "x64" ? ["-march=x86-64-v2"] : [];
  execFileSync("cc", ["-O3", ...baseline, "-shared", "-fPIC", join(sdkRoot, source), "-o", path, ...flags, "-lm"]);
  return koffi.load(path);
}

interface Signature {
  name: string;
  types: string[];
  returns: boolean;
}

async function readSignatures(wasm: Uint8Array): Promise<Signature[]> {
  const text = (await initWabt()).readWasm(wasm, { readDebugNames: false }).toText({ inlineExport: true });
  const headers = text.matchAll(/^ {2}\(func \S+ ((?:\(export "[^"]+"\) )+).*$/gm);
  return [...headers].flatMap(([header, names]) =>
    [...names.matchAll(/"([a-zA-Z]\w*)"/g)].map(([, name]) => ({
      name,
      types: /\(param ([^)]*)\)/.exec(header)?.[1].split(" ") ?? [],
      returns: header.includes("(result"),
    })),
  );
}

function wrapperSource({ name, types, returns }: Signature): string {
  const parameters = types.map((_, i) => `, double a${i}`).join("");
  const values = types.map((type, i) => (type.startsWith("i") ? `, (int64_t)a${i}` : `, a${i}`)).join("");
  const call = `w2c_pw_${name}(&kernel->sandbox${values})`;
  return `double kernel_call_${name}(Kernel* kernel${parameters}) {
    KERNEL_CALL(kernel, ${returns ? `AS_NUMBER(${call})` : `(${call}, 0)`});
  }`;
}

async function instantiateNative(wasm: Uint8Array, toolchain: Toolchain): Promise<Kernel> {
  const signatures = await readSignatures(wasm);
  const driver = readFileSync(join(sdkRoot, "scripts/kernel-driver.c"), "utf8");
  const generated = { "driver.c": [driver, ...signatures.map(wrapperSource)].join("\n") };
  const path = join(scratchFolder(), "kernel.so");
  writeFileSync(path, await linkNative({ wasm, generated, exported: ["kernel_*"], keepSymbols: true, ...toolchain }));
  const library = koffi.load(path);
  const handle: unknown = library.func("void* kernel_new()")();
  const takeTrap = library.func("const char* kernel_take_trap(void*)");
  const data = library.func("void* kernel_data(void*)");
  const size = library.func("double kernel_size(void*)");
  const checked = (result: number): number => {
    const trap = Number.isNaN(result) && (takeTrap(handle) as string);
    if (trap) throw new TrapError(trap);
    return result;
  };
  checked(NaN);
  const exports: Kernel["exports"] = {};
  for (const { name, types } of signatures) {
    const call = library.func(`kernel_call_${name}`, "double", ["void*", ...types.map(() => "double")]);
    exports[name] = (...args) => checked(call(handle, ...args.map(Number)) as number);
  }
  return { exports, buffer: () => koffi.view(data(handle), size(handle) as number) as ArrayBuffer };
}
