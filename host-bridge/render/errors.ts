import { PlugwrightError } from "../runtime/errors.js";

/** A plugin did not return within `timeLimit`. */
export class TimeLimitError extends PlugwrightError {
  override name = "TimeLimitError";
}
