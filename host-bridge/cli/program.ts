import { Command } from "commander";
import { sdkPackage } from "../build/sdk.js";
import { isPlugwrightError } from "../runtime/errors.js";

/** Each file in `commands/` adds one command. It imports what is slow to load inside its action. */
export interface CommandFile {
  register(program: Command): void;
}

/** Runs what the command line asks for, and reports a user's mistake without a stack trace. */
export async function runProgram(commands: CommandFile[]): Promise<void> {
  const program = new Command("plugwright")
    .description("Build, render and preview audio plugins written in AssemblyScript.")
    .version(sdkPackage.version)
    .showSuggestionAfterError();
  for (const { register } of commands) register(program);
  try {
    await program.parseAsync();
  } catch (error) {
    // The system's errors (a full disk, a missing permission) name their cause and path. Anything else is our bug.
    if (!(isPlugwrightError(error) || (error instanceof Error && "syscall" in error))) throw error;
    console.error(`plugwright: ${error.message}`);
    process.exitCode = 1;
  }
}
