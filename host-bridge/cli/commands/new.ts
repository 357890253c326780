import { type Command, Option } from "commander";
import type { NewProjectOptions } from "../../build/new-project.js";

const EXAMPLES = `
Examples:
  plugwright new my-filter
  plugwright new "Big Synth" --template synth --vendor "Acme Audio" --uri https://example.com/big-synth`;

/** As a POSIX shell reads it. */
function shellWord(text: string): string {
  const path = text.startsWith("-") ? `./${text}` : text;
  return /^[\p{L}\p{N}_./-]+$/u.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

export function register(program: Command): void {
  program
    .command("new")
    .description("start a project, with a preset and a test")
    .argument("<dir>", "the folder to make")
    .addOption(new Option("--template <kind>", "what to start from").choices(["effect", "synth"]).default("effect"))
    .option("--name <name>", "what hosts show (default: from the folder's name)")
    .option("--vendor <name>", "who makes it (default: your user name)")
    .option("--uri <uri>", "the plugin's identity for ever (default: a new urn:uuid)")
    .addHelpText("after", EXAMPLES)
    .action(async (folder: string, options: NewProjectOptions) => {
      const { newProject } = await import("../../build/new-project.js");
      const { name } = await newProject(folder, options);
      console.log(`${name} is in ${folder}. Its sound is in plugin.ts.

  cd ${shellWord(folder)}
  npm install
  npx plugwright preview    hear it in a browser, and again at each save
  npx plugwright install    put it in ~/.lv2, for your DAW
  npm test`);
    });
}
