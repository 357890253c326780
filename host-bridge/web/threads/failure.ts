import { messageOf, PlugwrightError, type SourceLocation, TrapError } from "../../runtime/errors.js";

/** An error as it crosses between threads, which would lose its class and fields. */
export interface Failure {
  name: string;
  message: string;
  /** A trap's, without the place. */
  reason?: string;
  location?: SourceLocation;
}

export function toFailure(error: unknown): Failure {
  const failure = { name: error instanceof Error ? error.name : "Error", message: messageOf(error) };
  if (!(error instanceof TrapError)) return { ...failure, location: (error as Partial<Failure> | null)?.location };
  const { reason, file, line } = error;
  return { ...failure, reason, location: file === undefined ? undefined : { file, line: line ?? 1 } };
}

export function fromFailure({ name, message, reason, location }: Failure): PlugwrightError {
  return reason === undefined ? Object.assign(new PlugwrightError(message), { name }) : new TrapError(reason, location);
}
