import "./text-decoder.js";
import { type ASUtil, instantiateSync } from "@assemblyscript/loader";
import { TrapError } from "./errors.js";

/** An instance of a module that AssemblyScript compiled. */
export interface Instance<Exports> {
  /** The module's own exports, unwrapped. */
  exports: Exports;
  memory: WebAssembly.Memory;
  /** The loader's helpers for strings, buffers and the collector. */
  heap: ASUtil;
}

/** Instantiates and starts a module. A failed assertion in it throws a `TrapError`. */
export function instantiate<Exports>(module: WebAssembly.Module, { start = true } = {}): Instance<Exports> {
  const env = {
    abort(message: number, file: number, line: number): never {
      const reason = message ? heap.__getString(message) : "assertion failed";
      throw new TrapError(reason, file ? { file: heap.__getString(file), line } : undefined);
    },
    // Not to standard output, which may be carrying audio.
    trace(message: number, count: number, ...values: number[]): void {
      console.warn(`trace: ${heap.__getString(message)}${count ? " " : ""}${values.slice(0, count).join(", ")}`);
    },
    // Math.random() gives one sequence on every host.
    seed: (): number => 1,
  };
  const { instance, exports: heap } = instantiateSync(module, { env });
  const exports = instance.exports as Exports & { memory: WebAssembly.Memory; _start(): void };
  if (start) exports._start();
  return { exports, memory: exports.memory, heap };
}
