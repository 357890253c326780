/** A failure with a cause that the user can mend. The command line prints its message and no stack. */
export class PlugwrightError extends Error {
  override name = "PlugwrightError";
}

const BRAND = Symbol.for("plugwright.error");
Object.defineProperty(PlugwrightError.prototype, BRAND, { value: true });

/** Like `instanceof`, but the command line's bundle and the compiler each have a copy of the class. */
export function isPlugwrightError(error: unknown): error is PlugwrightError {
  return error instanceof Error && BRAND in error;
}

/** A place in a plugin's source, relative to its project folder. */
export interface SourceLocation {
  file: string;
  line: number;
}

/** WebAssembly code stopped: a failed assertion, an access out of bounds, a division by zero, runaway recursion. */
export class TrapError extends PlugwrightError {
  override name = "TrapError";
  /** The author's message, or the kind of trap. */
  readonly reason: string;
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(reason: string, location?: SourceLocation, options?: ErrorOptions) {
    super(location ? `${location.file}:${location.line}: ${reason}` : reason, options);
    this.reason = reason;
    this.file = location?.file;
    this.line = location?.line;
  }
}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
