import { runWithin } from "../render/node/time-limit.js";
import { PlugwrightError } from "../runtime/errors.js";

/** How long a module may take to start. */
export const START_SECONDS = 20;

/** Runs a plugin's code, and stops it if it has not returned in time. `what` starts the message. */
export function withTimeLimit<Result>(seconds: number, what: string, run: () => Result): Result {
  const message = `${what} did not finish within ${seconds} s. Look for a loop that never ends.`;
  return runWithin(seconds, run, () => new PlugwrightError(message));
}
