import type { Command } from "commander";
import { PlugwrightError } from "../../runtime/errors.js";
import { warn } from "../report.js";

interface Flags {
  state?: string;
  skip?: string;
  timeLimit?: string;
}

const MARKS = { ok: "ok  ", failed: "FAIL", skipped: "skip" };

const EXAMPLES = `
Examples:
  plugwright validate
  plugwright validate my-sampler --state piano.json --skip rates,tail`;

export function register(program: Command): void {
  program
    .command("validate")
    .description("test a plugin for the faults that hosts bring out")
    .argument("[dir]", "the project folder", ".")
    .option("--state <file>", "start every check from this state or preset")
    .option("--skip <list>", "checks to leave out, with commas")
    .option("--time-limit <seconds>", "the most for one check (default: 120)")
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(folder: string, flags: Flags): Promise<void> {
  const { validate } = await import("../../build/validate/index.js");
  const timeLimit = flags.timeLimit === undefined ? undefined : Number(flags.timeLimit);
  if (timeLimit !== undefined && !(Number.isInteger(timeLimit) && timeLimit >= 1 && timeLimit <= 86400)) {
    throw new PlugwrightError(`--time-limit takes whole seconds from 1 to 86400, not "${flags.timeLimit}".`);
  }
  const skip = flags.skip?.split(",").map((name) => name.trim().toLowerCase());
  const counts = { ok: 0, failed: 0, skipped: 0 };
  for await (const { check, outcome, finding, remedy } of validate(folder, {
    state: flags.state,
    skip,
    timeLimit,
    warn,
  })) {
    counts[outcome]++;
    console.log(`${MARKS[outcome]}  ${check.padEnd(8)}  ${finding}${remedy ? `. ${remedy}.` : ""}`);
  }
  console.log(`${counts.ok} passed, ${counts.failed} failed, ${counts.skipped} skipped`);
  if (counts.failed > 0) process.exitCode = 1;
}
