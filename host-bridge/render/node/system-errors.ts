import { messageOf, PlugwrightError } from "../../runtime/errors.js";

/** What went wrong, without the call and the path that Node adds to an error of the system. */
export function causeOf(error: unknown): string {
  // Importing it would add to every start.
  const { getSystemErrorMap } = process.getBuiltinModule("node:util");
  const { errno = 0, code } = error as NodeJS.ErrnoException;
  return code === "EISDIR" ? "it is a folder" : (getSystemErrorMap().get(errno)?.[1] ?? messageOf(error));
}

/** Restates an error of the system with the name that the user knows the file by. Others come back as they are. */
export function withFileName(error: unknown, name: string, action: "read" | "write"): unknown {
  if (!(error instanceof Error && "code" in error) || error.name === "AbortError") return error;
  return new PlugwrightError(`${name}: cannot ${action} it: ${causeOf(error)}.`, { cause: error });
}
