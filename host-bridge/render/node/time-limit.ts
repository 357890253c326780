import { type Context, createContext, Script } from "node:vm";

const script = new Script("work()");
let context: Context | undefined;

/** Runs `work` on this thread. V8 ends it after `seconds`, even in the middle of a WebAssembly loop. */
export function runWithin<Result>(seconds: number, work: () => Result, timedOut: () => Error): Result {
  if (seconds === Infinity) return work();
  context ??= createContext();
  context.work = work;
  try {
    return script.runInContext(context, { timeout: Math.ceil(seconds * 1000), displayErrors: false }) as Result;
  } catch (error) {
    throw (error as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? timedOut() : error;
  } finally {
    context.work = undefined;
  }
}
