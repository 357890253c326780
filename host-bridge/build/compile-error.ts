import { PlugwrightError, type SourceLocation } from "../runtime/errors.js";

/** The build refused the source. The message has a `file:line:column: cause` line for each problem. */
export class CompileError extends PlugwrightError {
  override name = "CompileError";

  constructor(
    message: string,
    /** Where the first problem is. */
    readonly location?: SourceLocation,
  ) {
    super(message);
  }
}
