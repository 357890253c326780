import type { Command } from "commander";
import type { ScreenshotOptions } from "../../render/screenshot.js";
import { PlugwrightError } from "../../runtime/errors.js";

interface Flags {
  output: string;
  scale: string;
  size?: string;
  set?: string[];
  preset?: string;
  input?: string;
}

const INPUT_SECONDS = 5;
const TIME_LIMIT_SECONDS = 120;

const EXAMPLES = `
Examples:
  plugwright screenshot my-delay -o editor.png
  plugwright screenshot dist/my-eq.wasm -o editor.png --scale 2 --set midGain=6 --input drums.wav`;

export function register(program: Command): void {
  program
    .command("screenshot")
    .description("write a picture of a plugin's editor, without a display")
    .argument("[plugin]", "a project folder or a built .wasm", ".")
    .requiredOption("-o, --output <file>", "the PNG file to write")
    .option("--scale <factor>", "pixels per logical unit, from 0.5 to 4", "1")
    .option("--size <WxH>", "the window's logical size, within the editor's limits")
    .option("--set <id=value>", "a parameter or property; may be repeated", (pair, all: string[] = []) => [
      ...all,
      pair,
    ])
    .option("--preset <name>", "start from a factory preset")
    .option("--input <file>", `play up to ${INPUT_SECONDS} s of audio first, so that meters and displays show it`)
    .addHelpText("after", EXAMPLES)
    .action(screenshot);
}

async function screenshot(path: string, flags: Flags): Promise<void> {
  const { loadLink, numberFlag } = await import("../render/flags.js");
  const { checkRange } = await import("../../render/audio.js");
  if (!/\.png$/i.test(flags.output))
    throw new PlugwrightError(`The output must be a .png file, not "${flags.output}".`);
  const scale = checkRange(numberFlag("--scale", flags.scale, { x: 1 })!, "--scale", 0.5, 4);
  const size = flags.size === undefined ? undefined : readSize(flags.size);
  const input = flags.input === undefined ? undefined : await readStart(flags.input);

  const { openPlugin } = await import("../../build/load.js");
  const { startingState } = await import("../../render/settings.js");
  const { nodePlatform } = await import("../../render/node/platform.js");
  const log = (line: string): void => console.error(`plugwright: ${line}`);
  const state = startingState(await loadLink({ path, set: flags.set ?? [], preset: flags.preset }), new Map(), log);
  const plugin = await openPlugin(path, { editor: true });

  const { takeScreenshot } = await import("../../render/screenshot.js");
  const { withTimeLimit } = await import("../../build/time-limit.js");
  const picture = withTimeLimit(TIME_LIMIT_SECONDS, `${path}: the editor`, () =>
    takeScreenshot(plugin, { scale, size, input, state, readFile: nodePlatform.readFile, log }),
  );
  const { encode } = await import("fast-png");
  const { replaceFile } = await import("../../state/replace-file.js");
  await replaceFile(flags.output, encode(picture));
}

function readSize(text: string): ScreenshotOptions["size"] {
  const [, width, height] = /^\s*([1-9]\d{0,3})\s*[x×]\s*([1-9]\d{0,3})\s*$/i.exec(text) ?? [];
  if (!width) throw new PlugwrightError(`--size takes a width and a height such as 800x500, not "${text}".`);
  return { width: Number(width), height: Number(height) };
}

async function readStart(path: string): Promise<ScreenshotOptions["input"]> {
  const { openInput } = await import("../../render/node/input.js");
  const { copyOf, frameCount, joinChunks, section } = await import("../../render/audio.js");
  const stream = await openInput(path);
  const chunks = [];
  let wanted = INPUT_SECONDS * stream.sampleRate;
  for await (const chunk of stream) {
    chunks.push(copyOf(section(chunk, 0, wanted)));
    if ((wanted -= frameCount(chunk)) <= 0) break;
  }
  return { channels: joinChunks(chunks, stream.channelCount), sampleRate: stream.sampleRate };
}
