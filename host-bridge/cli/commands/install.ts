import type { Command } from "commander";
import { printBuild, warn } from "../report.js";

const EXAMPLES = `
Examples:
  plugwright install                                  the project in this folder, into ~/.lv2
  plugwright install my-delay --to /usr/local/lib/lv2`;

export function register(program: Command): void {
  program
    .command("install")
    .description("build a project's LV2 bundle, and put it where DAWs find it")
    .argument("[dir]", "the project folder", ".")
    .option("--to <dir>", "the folder of bundles (default: ~/.lv2)")
    .option("--force", "replace a bundle of the same name even if it is another plugin")
    .addHelpText("after", EXAMPLES)
    .action(async (folder: string, flags: { to?: string; force?: boolean }) => {
      const { install } = await import("../../build/install.js");
      printBuild(await install(folder, { ...flags, writesLock: true, warn }));
      console.log("A running DAW keeps the version that it has loaded. Restart it, or have it scan for plugins.");
    });
}
