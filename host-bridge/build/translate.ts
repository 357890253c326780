import { execFile } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { promisify } from "node:util";
import { PlugwrightError } from "../runtime/errors.js";

/** Raise this when the edits below change, so that cached machine code is made again. */
export const TRANSLATION = 2;

/**
 * Turns a module into `module.c` and `module.h` in `folder`, for the runtime in `c-shim/runtime`. An export `name`
 * becomes `w2c_pw_name`. The edits rely on the exact output of the pinned wasm2c, and fail if it has another shape.
 */
export async function translateToC(wasm: Uint8Array, folder: string, unusedExports: string[]): Promise<void> {
  await writeFile(join(folder, "module.wasm"), wasm);
  const wasm2c = createRequire(import.meta.url).resolve("wabt/bin/wasm2c");
  await promisify(execFile)(process.execPath, [wasm2c, "module.wasm", "-n", "pw", "-o", "module.c"], { cwd: folder });
  const header = await readFile(join(folder, "module.h"), "utf8");
  const source = await readFile(join(folder, "module.c"), "utf8");

  const memory = /wasm_rt_memory_t (\w+);/.exec(header)?.[1];
  const bodyStart = source.search(/^(static \w+ w2c_pw_|FUNC_TYPE_T\(w2c_pw_)/m);
  if (!memory || bodyStart < 0) throw new PlugwrightError("wasm2c's output has an unknown shape.");

  // The helpers that load and store get the memory's base in place of its record, and nothing forces a read: that is
  // only needed where guard pages check the bounds.
  const prelude = source
    .slice(0, bodyStart)
    .replace(/^(#define (?:SIMD_)?FORCE_READ\w*\(var\)).*$/gm, "$1")
    .replace(/^(#define MEM_ADDR\(mem, addr, n\)).*$/gm, "$1 ((u8*)(mem) + (addr))");
  const functions = source
    .slice(bodyStart)
    .replaceAll(`instance->${memory}`, "instance->memory")
    .replace(EXPORT, (wrapper, name: string) => (unusedExports.includes(name) ? "" : wrapper));
  const body = adaptFunctions(functions);
  const environment = header.includes("struct w2c_env") ? ", NULL" : "";
  const start = `#define PW_MODULE_INSTANTIATE(instance) wasm2c_pw_instantiate(instance${environment})\n`;
  await writeFile(join(folder, "module.h"), header.replace(` ${memory};`, " memory;") + start);
  await writeFile(join(folder, "module.c"), `${prelude}#include "overrides.h"\n${body}`);
}

const EXPORT = /^\/\* export: '(\w+)' \*\/\n.*?^}\n/gms;

/** `load(&memory, (u64)(base) + offset` with the three parts captured. */
const ACCESS = /\b(\w+?)(?:_default32)?\(&instance->memory, \(u64\)\((\w+)\)(?: \+ (\d+)u?)?/g;

/** A statement after which the memory may have moved. */
const CALL = /^ +(?:\w+ = )?(?:w2c_pw_\w+|CALL_INDIRECT|wasm_rt_grow_memory)\(.*;$/gm;

const FUNCTION_BODY = /^ {2}FUNC_PROLOGUE;$.*?^}$/gms;

/** What must not be left: an access that `ACCESS` missed, or a table helper, which would trap without an instance. */
const UNGUARDED = /\w+_(?:load|store)\w*\(&instance|ref_table_(?:get|set|copy|fill)\(|wasm_rt_grow_\w+ref/;

function adaptFunctions(source: string): string {
  const adapted = source
    .replaceAll("(w2c_pw* instance", "(w2c_pw* restrict instance")
    .replace(FUNCTION_BODY, (body) =>
      body
        .replace(CALL, "$& PW_RELOAD_MEMORY;")
        .replace(
          ACCESS,
          (_, access: string, base: string, offset = "0") => `${access}_unchecked(PW_ACCESS(${base}, ${offset}u)`,
        ),
    );
  const unguarded = UNGUARDED.exec(adapted);
  if (unguarded) throw new PlugwrightError(`The native runtime lacks the operation ${unguarded[0]}…).`);
  return adapted;
}
