import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { PlugwrightError } from "../../runtime/errors.js";

interface Flags {
  port: string;
  open?: boolean;
  optimize?: boolean;
}

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

const EXAMPLES = `
Examples:
  plugwright preview                 the project in this folder
  plugwright preview my-delay --open and show it in the default browser`;

function openInBrowser(url: string): void {
  const opener = OPENERS[process.platform] ?? "xdg-open";
  spawn(opener, [url], { stdio: "ignore", detached: true })
    .on("error", () => console.error(`plugwright: ${opener} is missing. Open ${url} yourself.`))
    .unref();
}

export function register(program: Command): void {
  program
    .command("preview")
    .description("hear and see a project in a browser, rebuilt at each save")
    .argument("[dir]", "the project folder", ".")
    .option("--port <number>", "the first port to try, or 0 for any", "4410")
    .option("--open", "open the page in the default browser")
    .option("--optimize", "compile as for a release: slower to reload, but the DSP load is the true one")
    .addHelpText("after", EXAMPLES)
    .action(async (folder: string, { port, open, optimize = false }: Flags) => {
      if (!/^\d+$/.test(port) || Number(port) > 65535) {
        throw new PlugwrightError(`--port must be a whole number from 0 to 65535, not "${port}".`);
      }
      // Any other mistake in the project shows on the page, and can be mended while it runs.
      if (!existsSync(join(folder, "plugin.json"))) await (await import("../../build/project.js")).readProject(folder);
      const { startPreview } = await import("../preview/preview.js");
      const { url, close } = await startPreview(folder, { port: Number(port), optimize, log: console.log });
      console.log(`The preview is at ${url} (Ctrl+C ends it)`);
      for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, close);
      if (open) openInBrowser(url);
    });
}
