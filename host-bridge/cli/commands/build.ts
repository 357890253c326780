import type { Command } from "commander";
import type { Target } from "../../build/build.js";
import { PlugwrightError } from "../../runtime/errors.js";
import { printBuild, warn } from "../report.js";

const EXAMPLES = `
Examples:
  plugwright build                          the project in this folder, into ./dist
  plugwright build my-delay --target wasm   needs no C compiler`;

export function register(program: Command): void {
  program
    .command("build")
    .description("compile a project into a .wasm file and an LV2 bundle")
    .argument("[dir]", "the project folder", ".")
    .option("--out <dir>", "where to write (default: DIR/dist)")
    .option("--target <list>", "any of wasm, lv2 and web, with commas (default: wasm,lv2)")
    .addHelpText("after", EXAMPLES)
    .action(async (folder: string, { out, target }: { out?: string; target?: string }) => {
      const { build, TARGETS } = await import("../../build/build.js");
      const targets = target?.split(",").map((name) => name.trim().toLowerCase() as Target);
      const unknown = targets?.find((name) => !TARGETS.includes(name));
      if (unknown !== undefined)
        throw new PlugwrightError(`There is no target "${unknown}". The targets are ${TARGETS.join(", ")}.`);
      printBuild(await build(folder, { out, targets, writesLock: true, warn }));
    });
}
