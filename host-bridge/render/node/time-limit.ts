import { Script } from "node:vm";

// Only a script can have a timeout, and it can only see globals. A context of its own would take milliseconds to make.
const WORK = Symbol.for("plugwright.work");
const script = new Script(`globalThis[Symbol.for("${WORK.description}")]()`);

/** Runs `work` on this thread. V8 ends it after `seconds`, even in the middle of a WebAssembly loop. */
export function runWithin<Result>(seconds: number, work: () => Result, timedOut: () => Error): Result {
  if (seconds === Infinity) return work();
  Reflect.set(globalThis, WORK, work);
  try {
    return script.runInThisContext({ timeout: Math.ceil(seconds * 1000), displayErrors: false }) as Result;
  } catch (error) {
    throw (error as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? timedOut() : error;
  } finally {
    Reflect.deleteProperty(globalThis, WORK);
  }
}
