import { PlugwrightError } from "../runtime/errors.js";
import { PluginModule } from "../runtime/plugin-module.js";
import { checkRange, MAX_SAMPLE_RATE } from "./audio.js";
import { checkKeys } from "./checks.js";
import type { Inlet } from "./inlet.js";
import type { Chain, ChainLink, Platform, PluginSettings, RenderOptions } from "./options.js";
import type { RenderPlan } from "./renderer.js";
import { readScore } from "./schedule.js";

const DEFAULT_SAMPLE_RATE = 48000;
const DEFAULT_BLOCK_SIZE = 32768;
/** A plugin's MIDI output must fit its queue in every block. */
const MIDI_BLOCK_SIZE = 1024;
const MAX_BLOCK_SIZE = 65536;
export const MAX_SECONDS = 1e6;
/** One damaged byte can make a MIDI file last for weeks. */
const MAX_MIDI_HOURS = 6;

const SETTINGS: (keyof PluginSettings)[] = ["preset", "state", "parameters", "properties", "automation", "bypass"];
const OPTIONS: (keyof RenderOptions)[] = [
  ...(["input", "sideChain", "sampleRate", "frames", "duration", "tail", "midi", "tempo", "timeSignature"] as const),
  ...(["transport", "files", "compensateLatency", "blockSize", "timeLimit", "signal", "onProgress"] as const),
  ...SETTINGS,
];

/** The chain as links, with the settings among `options` on the first. */
export function linksOf(chain: Chain, options: PluginSettings): ChainLink[] {
  const items: readonly (PluginModule | ChainLink)[] = Array.isArray(chain) ? chain : [chain];
  const links = items.map((item) => (item instanceof PluginModule ? { plugin: item } : item));
  if (links.length === 0 || !links.every((link) => link?.plugin instanceof PluginModule)) {
    throw new PlugwrightError("Rendering takes a plugin from `await loadPlugin(…)`, or a list of them.");
  }
  for (const link of links) checkKeys(link, ["plugin", ...SETTINGS], "A link of a chain");
  const given = SETTINGS.filter((key) => options[key] !== undefined).map((key) => [key, options[key]]);
  return [{ ...links[0], ...Object.fromEntries(given) }, ...links.slice(1)];
}

/** Checks the options, and reads enough of the inlets to know their channels. Messages call a MIDI file `midiName`. */
export async function makePlan(
  chain: Chain,
  options: RenderOptions,
  [input, sideChain]: Inlet[],
  platform: Platform,
  midiName?: string,
): Promise<RenderPlan> {
  checkKeys(options, OPTIONS, "Rendering");
  const links = linksOf(chain, options);
  const hasMidiOutput = links.some(({ plugin }) => plugin.info.midiOutput);
  const { blockSize = hasMidiOutput ? MIDI_BLOCK_SIZE : DEFAULT_BLOCK_SIZE } = options;
  const { compensateLatency = true, files = {} } = options;
  const sampleRate = checkRange(
    options.sampleRate ?? input.sampleRate ?? DEFAULT_SAMPLE_RATE,
    "The sample rate",
    1,
    MAX_SAMPLE_RATE,
  );
  checkRange(blockSize, "The block size", 1, MAX_BLOCK_SIZE, true);
  const score = readScore(options, sampleRate, midiName);
  for (const inlet of [input, sideChain]) {
    await inlet.convertTo(sampleRate);
    await inlet.refill();
  }

  const toFrames = (seconds: number, name: string): number =>
    Math.round(checkRange(seconds, name, 0, MAX_SECONDS) * sampleRate);
  let { frames, tail = 0 } = options;
  if (frames !== undefined && options.duration !== undefined)
    throw new PlugwrightError("Give frames or a duration, not both.");
  if (frames !== undefined) checkRange(frames, "frames", 0, MAX_SECONDS * sampleRate, true);
  if (options.duration !== undefined) frames = toFrames(options.duration, "The duration");
  if (frames === undefined && !input.channelCount && !(options.input && Symbol.asyncIterator in options.input)) {
    if (score.midiFrames === undefined)
      throw new PlugwrightError("There is nothing to render: give an input, MIDI or a duration.");
    if (score.midiFrames > MAX_MIDI_HOURS * 3600 * sampleRate) {
      throw new PlugwrightError(
        `${midiName ?? "The MIDI"} lasts over ${MAX_MIDI_HOURS} hours. If that is right, give a duration.`,
      );
    }
    frames = score.midiFrames;
    tail = options.tail ?? "auto";
  }
  const warnings = new Set(score.warnings);
  const sideChannels = sideChain.channelCount ?? 0;
  const setup = { sampleRate, blockSize, sideChannels, compensateLatency, score, files, platform, warnings };
  return {
    links,
    input,
    sideChain,
    frames,
    tail: tail === "auto" ? tail : toFrames(tail, 'A tail that is not "auto"'),
    setup,
  };
}
