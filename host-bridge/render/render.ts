import { PlugwrightError } from "../runtime/errors.js";
import { type Channels, checkRange, copyOf, frameCount, section, silence } from "./audio.js";
import { TimeLimitError } from "./errors.js";
import { Inlet } from "./inlet.js";
import type { Chain, Platform, RenderOptions, RenderResult, RenderSummary } from "./options.js";
import { makePlan, MAX_SECONDS } from "./plan.js";
import { Renderer, type RenderPlan, SLICE_MS } from "./renderer.js";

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

/** What the package's own callers get. Each chunk is overwritten by the next. */
export interface LendingStream extends RenderStream {
  /**
   * Renders all of it, instead of the iteration, for a taker that never waits. Each chunk is gathered where `buffer()`
   * says, which spares a copy. That must hold `chunkFrames`.
   */
  drain(buffer: () => Channels, take: (chunk: Channels) => void): Promise<void>;
}

const DEFAULT_TIME_LIMIT = 10;
/** The most samples that `render` holds: 4 GiB. */
const MAX_SAMPLES = 2 ** 30;
/** How long the event loop may have to wait, besides one run. */
const PAUSE_EVERY_MS = 100;

/** Checks the options and starts the plugins. */
export async function startRender(
  chain: Chain,
  options: RenderOptions,
  platform: Platform,
  midiName?: string,
): Promise<LendingStream> {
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

  /** Does `work` under the time limit, with the inlets refilled, again and again until the render has ended. */
  async function* turns<Result>(work: () => Result): AsyncGenerator<Result> {
    try {
      for (let paused = Date.now(); !renderer.isFinished;) {
        if (Date.now() - paused > PAUSE_EVERY_MS) {
          await new Promise((resume) => (globalThis.setImmediate ?? setTimeout)(resume));
          paused = Date.now();
        }
        for (const inlet of inlets) await untilAborted(inlet.refill(), signal);
        yield guard(work);
        onProgress?.({ frames: renderer.frames, totalFrames });
      }
    } finally {
      await close();
    }
  }

  return {
    sampleRate: plan.setup.sampleRate,
    channelCount: renderer.channelCount,
    latency: renderer.latency,
    frames: plan.tail === "auto" ? undefined : totalFrames,
    summary: () => renderer.summary(),
    async *[Symbol.asyncIterator]() {
      for await (const chunks of turns(() => renderer.run())) yield* chunks;
    },
    // The time limit starts a thread for each turn, so a turn goes on for as long as nothing has to be waited for.
    async drain(buffer, take) {
      const work = (): void => {
        const deadline = Date.now() + SLICE_MS;
        do renderer.run(buffer()).forEach(take);
        while (!renderer.isFinished && Date.now() < deadline && inlets[0].refillNow() && inlets[1].refillNow());
      };
      for await (const turn of turns(work)) void turn;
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
    takeReady: undefined,
    drain: undefined,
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
