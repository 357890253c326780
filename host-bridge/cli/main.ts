#!/usr/bin/env node
import { readdirSync } from "node:fs";
import { Command } from "commander";
import { sdkPackage } from "../build/sdk.js";
import { PlugwrightError } from "../runtime/errors.js";

/** Each file in `commands/` adds one command. It imports what is slow to load inside its action. */
interface CommandFile {
  register(program: Command): void;
}

const program = new Command("plugwright")
  .description("Build, render and preview audio plugins written in AssemblyScript.")
  .version(sdkPackage.version)
  .showSuggestionAfterError();

const folder = new URL("commands/", import.meta.url);
const names = readdirSync(folder).filter((name) => /^[a-z-]+\.[jt]s$/.test(name));
const asked = names.filter((name) => name.startsWith(`${process.argv[2]}.`));
for (const name of asked.length > 0 ? asked : names) {
  ((await import(new URL(name, folder).href)) as CommandFile).register(program);
}

try {
  await program.parseAsync();
} catch (error) {
  // The system's errors (a full disk, a missing permission) name their cause and path. Anything else is our bug.
  if (!(error instanceof PlugwrightError || (error instanceof Error && "syscall" in error))) throw error;
  console.error(`plugwright: ${error.message}`);
  process.exitCode = 1;
}
