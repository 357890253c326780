import { type Command, Option } from "commander";
import type { LinkFlags, RenderFlags } from "../render/flags.js";

const EXAMPLES = `
--set, --preset, --state, --save-state and --automation apply to the plugin named last before them.

Examples:
  plugwright render gain.wasm in.wav -o out.wav --set gain=-6
  plugwright render my-delay in.flac -o out.flac --set time="250 ms" --tail auto
  plugwright render eq.wasm in.wav -o out.wav --preset Warm --then limiter.wasm --set ceiling=-1
  plugwright render my-synth --midi song.mid -o song.wav --rate 44100
  plugwright render gain.wasm takes/*.wav -o quieter/ --automation fade.csv`;

export function register(program: Command): void {
  const links: LinkFlags[] = [{ set: [] }];
  const setOnce = (flag: "preset" | "state" | "saveState" | "automation") => (value: string) => {
    if (links.at(-1)![flag] !== undefined)
      program.error(`plugwright: a plugin takes one ${flag}, and "${value}" is a second.`);
    links.at(-1)![flag] = value;
  };
  program
    .command("render")
    .description("run audio or MIDI files through a plugin, faster than real time")
    .argument("<plugin>", "a project folder or a built .wasm")
    .argument("[inputs...]", 'audio files, or "-" for standard input')
    .option("-o, --output <path>", 'a file, a folder for several inputs, or "-" for standard output')
    .option(
      "--set <id=value>",
      "set a parameter or a property; repeatable",
      (pair) => void links.at(-1)!.set.push(pair),
    )
    .option("--preset <name>", "start from a factory preset", setOnce("preset"))
    .option("--state <file>", "start from a saved state or preset, as JSON or Turtle", setOnce("state"))
    .option("--save-state <file>", "write the state at the end, as .json, .ttl or .lv2", setOnce("saveState"))
    .option("--automation <file>", "timed changes, as JSON or CSV", setOnce("automation"))
    .option("--then <plugin>", "add a plugin to the chain; repeatable", (path) => void links.push({ path, set: [] }))
    .option("--side-chain <file>", "audio for the side-chain input")
    .option("--midi <file>", "a Standard MIDI File to play")
    .option("--midi-out <file>", "write the plugin's MIDI output")
    .option("--tempo <bpm>", "quarter notes a minute (default: the MIDI file's, or 120)")
    .option("--time-signature <n/d>", "such as 6/8 (default: the MIDI file's, or 4/4)")
    .option("--rate <hz>", "the sample rate, to which inputs are resampled (default: the input's, or 48000)")
    .option("--duration <seconds>", "the length before the tail (default: the input's, or the MIDI file's)")
    .option("--tail <seconds|auto>", "go on after the end; auto is until silence (default: 0, or auto for MIDI alone)")
    .addOption(
      new Option("--format <format>", "the samples (default: the input's depth, or s24)").choices([
        "s16",
        "s24",
        "f32",
      ]),
    )
    .addOption(
      new Option("--container <type>", "the file type (default: by the output's name)").choices(["wav", "flac"]),
    )
    .option("--no-dither", "round to 16 bits without dither")
    .option("--no-latency-compensation", "leave the output as late as the plugin makes it")
    .option("--time-limit <seconds>", "stop a plugin that takes this long over one block (default: 10)")
    .option("--threads <count>", "how many files to render at once (default: one for each processor)")
    .addHelpText("after", EXAMPLES)
    .action(async (path: string, inputs: string[], flags: RenderFlags) => {
      const { runRender } = await import("../render/run.js");
      links[0].path = path;
      await runRender(links, inputs, flags);
    });
}
