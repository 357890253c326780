import { TrapError } from "../../runtime/errors.js";

/** What is wrong with the plugin, and what its author can do. Both are sentences without their full stop. */
export class Fault extends Error {
  constructor(
    problem: string,
    readonly remedy: string,
  ) {
    super(problem);
  }
}

/** The check has nothing to judge. The message says why. */
export class NotApplicable extends Error {}

/** Runs `work`, and starts the message of a fault in it with the circumstances, such as "with the preset Hall". */
export function under<Result>(circumstances: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const fault = asFault(error);
    throw fault instanceof Fault ? new Fault(`${circumstances}, ${fault.message}`, fault.remedy) : fault;
  }
}

export function asFault(error: unknown): unknown {
  if (!(error instanceof TrapError)) return error;
  return new Fault(`the plugin stopped: ${error.message}`, "Clamp the index, length or divisor at that place");
}
