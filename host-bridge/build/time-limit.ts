import { runInNewContext } from "node:vm";
import { PlugwrightError } from "../runtime/errors.js";

/** Runs a plugin's code, and stops it if it has not returned in time. `what` starts the message. */
export function withTimeLimit<Result>(seconds: number, what: string, run: () => Result): Result {
  try {
    return runInNewContext("run()", { run }, { timeout: seconds * 1000 }) as Result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new PlugwrightError(`${what} did not finish within ${seconds} s. Look for a loop that never ends.`);
  }
}
