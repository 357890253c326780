import { PlugwrightError } from "../runtime/errors.js";
import { PluginModule } from "../runtime/plugin-module.js";
import { type Channels, checkRange, copyOf, frameCount, MAX_SAMPLE_RATE, section, silence } from "./audio.js";
import { TimeLimitError } from "./errors.js";
import { Inlet } from "./inlet.js";
import { choicesFor } from "./nearest.js";
import type {
  Chain,
  ChainLink,
  Platform,
  PluginSettings,
  RenderOptions,
  RenderResult,
  RenderSummary,
} from "./options.js";
import { Renderer, type RenderPlan } from "./renderer.js";
import { readScore } from "./schedule.js";

/** A render that advances as it is iterated, once. */
export interface RenderStream extends AsyncIterable<Channels> {
  sampleRate: number;
  channelCount: number;
  latency: number;
  /** The length to expect. Absent where the input's is unknown, and with an "auto" tail. */
  frames?: number;
  /** For after the iteration has ended. */
  summary(): RenderSummary;
}

const DEFAULT_SAMPLE_RATE = 48000;
const DEFAULT_BLOCK_SIZE = 16384;
/** A plugin's MIDI output must fit its queue in every block. */
const MIDI_BLOCK_SIZE = 1024;
const MAX_BLOCK_SIZE = 65536;
const DEFAULT_TIME_LIMIT = 10;
const MAX_SECONDS = 1e6;
/** The most samples that `render` holds: 4 GiB. */
const MAX_SAMPLES = 2 ** 30;
/** How long the event loop may have to wait, besides one run. */
const PAUSE_EVERY_MS = 100;

const SETTINGS: (keyof PluginSettings)[] = ["preset", "state", "parameters", "properties", "automation", "bypass"];
const OPTIONS: (keyof RenderOptions)[] = [
  ...(["input", "sideChain", "sampleRate", "frames", "duration", "tail", "midi", "tempo", "timeSignature"] as const),
  ...(["transport", "files", "compensateLatency", "blockSize", "timeLimit", "signal", "onProgress"] as const),
  ...SETTINGS,
];

/** A misspelt option would otherwise be ignored without a word. */
function checkKeys(given: object, known: string[], owner: string): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown)
    throw new PlugwrightError(`${owner} has no option "${unknown}". ${choicesFor(unknown, known, "options")}`);
}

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

async function makePlan(
  chain: Chain,
  options: RenderOptions,
  [input, sideChain]: Inlet[],
  platform: Platform,
  midiName?: string,
): Promise<RenderPlan> {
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
    checkRange(score.midiFrames / sampleRate, "The length of the MIDI, in seconds,", 0, MAX_SECONDS);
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

/** Checks the options and starts the plugins. Each chunk of the result is overwritten by the next. */
export async function startRender(
  chain: Chain,
  options: RenderOptions,
  platform: Platform,
  midiName?: string,
): Promise<RenderStream> {
  checkKeys(options, OPTIONS, "Rendering");
  const { signal, onProgress, timeLimit = DEFAULT_TIME_LIMIT } = options;
  if (timeLimit !== Infinity) checkRange(timeLimit, "The time limit", 0.1, MAX_SECONDS);
  signal?.throwIfAborted();
  const inlets = [Inlet.from(options.input, "the input"), Inlet.from(options.sideChain, "the side chain")];
  // A source that is stuck in a read would not answer.
  const close = async (): Promise<unknown> => untilAborted(Promise.all(inlets.map((inlet) => inlet.close())), signal);

  let renderer: Renderer;
  let plan: RenderPlan;
  const guard = <Result>(work: () => Result): Result =>
    platform.runWithin(timeLimit, work, () => {
      const cause = `${renderer.activePlugin} was stopped at the time limit of ${timeLimit} s`;
      return new TimeLimitError(`${cause}. Look for a loop that never ends, or raise the limit.`);
    });
  try {
    plan = await untilAborted(makePlan(chain, options, inlets, platform, midiName), signal);
    renderer = new Renderer(plan);
    guard(() => renderer.start());
  } catch (error) {
    await close();
    throw error;
  }

  const body = plan.frames ?? plan.input.frames;
  const totalFrames = body === undefined ? undefined : body + (plan.tail === "auto" ? 0 : plan.tail);
  return {
    sampleRate: plan.setup.sampleRate,
    channelCount: renderer.channelCount,
    latency: renderer.latency,
    frames: plan.tail === "auto" ? undefined : totalFrames,
    summary: () => renderer.summary(),
    async *[Symbol.asyncIterator]() {
      try {
        for (let paused = Date.now(); !renderer.isFinished;) {
          if (Date.now() - paused > PAUSE_EVERY_MS) {
            await new Promise((resume) => setTimeout(resume));
            paused = Date.now();
          }
          for (const inlet of inlets) await untilAborted(inlet.refill(), signal);
          yield* guard(() => renderer.run());
          onProgress?.({ frames: renderer.frames, totalFrames });
        }
      } finally {
        await close();
      }
    },
  };
}

/** Rejects with the signal's reason as soon as it aborts. */
export function untilAborted<Value>(work: Promise<Value>, signal: AbortSignal | undefined): Promise<Value> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** The same stream, with chunks that are the caller's to keep. */
export function withOwnChunks<Stream extends AsyncIterable<Channels>>(stream: Stream): Stream {
  return {
    ...stream,
    async *[Symbol.asyncIterator]() {
      for await (const chunk of stream) yield copyOf(chunk);
    },
  };
}

export async function renderWhole(chain: Chain, options: RenderOptions, platform: Platform): Promise<RenderResult> {
  const stream = await startRender(chain, options, platform);
  const allocate = (frames: number): Channels => {
    if (frames * stream.channelCount <= MAX_SAMPLES) return silence(stream.channelCount, frames);
    throw new PlugwrightError(`The output has more than ${MAX_SAMPLES} samples. Use renderStream.`);
  };
  // A stream's own word on its length sizes nothing.
  const isStreamed = options.input && Symbol.asyncIterator in options.input;
  let output = allocate(isStreamed ? 0 : (stream.frames ?? 0));
  let frames = 0;
  for await (const chunk of stream) {
    const end = frames + frameCount(chunk);
    if (end > frameCount(output)) {
      const larger = allocate(Math.max(end, Math.min(2 * end, Math.floor(MAX_SAMPLES / output.length))));
      larger.forEach((samples, c) => samples.set(output[c]));
      output = larger;
    }
    output.forEach((samples, c) => samples.set(chunk[c], frames));
    frames = end;
  }
  return { output: frames === frameCount(output) ? output : copyOf(section(output, 0, frames)), ...stream.summary() };
}
