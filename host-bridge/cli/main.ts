// The package's command is this file as a bundle, `plugwright.cjs`, with all that `render` needs for a built plugin.
// Loading those modules one by one would take as long as two minutes of audio.
import * as render from "./commands/render.js";
import { runProgram } from "./program.js";

async function main(): Promise<void> {
  if (process.argv[2] !== "render") return void (await import("./any-command.js"));
  await runProgram([render]);
  // Node would spend a while on freeing its memory. Only on Linux is all that was printed sure to have gone out.
  if (process.platform === "linux") process.exit();
}

void main();
