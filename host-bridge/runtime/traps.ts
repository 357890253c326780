import { SECTIONS } from "./abi.js";
import { type SourceLocation, TrapError } from "./errors.js";
import { decodeUtf8 } from "./utf8.js";

/** Where the author's lines are in a module's code. */
export interface LineTable {
  files: string[];
  /** `[byte offset, file index, line]` in rising order. A file index of -1 marks code that is not the author's. */
  entries: [number, number, number][];
}

/** Turns what a call into a module threw into a `TrapError` that names the author's line, where it is a trap. */
export function explainTrap(error: unknown, module: WebAssembly.Module): unknown {
  if (error instanceof TrapError) {
    if (error.file !== undefined && !error.file.startsWith("~lib/")) return error;
    const location = locate(error.stack, module);
    return location ? new TrapError(error.reason, location, { cause: error }) : error;
  }
  const isOverflow = error instanceof RangeError && /call stack/.test(error.message);
  if (!isOverflow && !(error instanceof WebAssembly.RuntimeError)) return error;
  // AssemblyScript's allocator executes `unreachable` when the memory cannot grow.
  const isExhausted = /^.*unreachable.*\n.*~lib\/rt\/tlsf\//.test(error.stack ?? "");
  const reason = isOverflow ? "call stack exhausted" : isExhausted ? "memory limit reached" : error.message;
  return new TrapError(reason, locate(error.stack, module), { cause: error });
}

function locate(stack: string | undefined, module: WebAssembly.Module): SourceLocation | undefined {
  const [section] = WebAssembly.Module.customSections(module, SECTIONS.lines);
  const table = section && (JSON.parse(decodeUtf8(new Uint8Array(section))) as LineTable);
  for (const [, hex] of stack?.matchAll(/wasm-function\[\d+\]:0x([0-9a-f]+)/g) ?? []) {
    const entry = table?.entries.findLast(([offset]) => offset <= parseInt(hex, 16));
    if (table && entry && entry[1] >= 0) return { file: table.files[entry[1]], line: entry[2] };
  }
  return undefined;
}
