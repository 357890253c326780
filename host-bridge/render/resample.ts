import bytes from "#wasm/resampler";
import { PlugwrightError } from "../runtime/errors.js";
import { instantiate } from "../runtime/instantiate.js";
import { type Channels, checkChannels, frameCount, section, silence } from "./audio.js";

/** See assembly/abi/tools/resampler.ts. */
interface ResamplerExports {
  accepts(fromRate: number, toRate: number): number;
  prepare(channels: number, fromRate: number, toRate: number, frames: number): number;
  inputAddress(channel: number): number;
  outputAddress(channel: number): number;
  process(frames: number): number;
}

/** The most frames that go in or come out at a time. */
const STEP_FRAMES = 32768;

let module: WebAssembly.Module | undefined;

export function resampledFrames(frames: number, fromRate: number, toRate: number): number {
  return Math.ceil((frames * toRate) / fromRate);
}

/** The same audio at another rate, without delay. Each chunk is overwritten by the next. */
export async function* resample(
  source: AsyncIterator<Channels>,
  name: string,
  fromRate: number,
  toRate: number,
): AsyncGenerator<Channels> {
  const { exports, memory } = instantiate<ResamplerExports>((module ??= new WebAssembly.Module(bytes)));
  const step = Math.ceil(STEP_FRAMES * Math.min(1, fromRate / toRate));
  let count: number | undefined;
  let latency = 0;
  let taken = 0;
  let made = 0;
  function* convert(chunk: Channels): Generator<Channels> {
    for (let start = 0; start < frameCount(chunk); start += step) {
      const piece = section(chunk, start, start + step);
      piece.forEach((samples, c) => new Float32Array(memory.buffer, exports.inputAddress(c)).set(samples));
      const frames = Math.min(exports.process(frameCount(piece)), resampledFrames(taken, fromRate, toRate) - made);
      made += frames;
      yield piece.map((_, c) => new Float32Array(memory.buffer, exports.outputAddress(c), frames));
    }
  }

  try {
    if (!exports.accepts(fromRate, toRate)) {
      throw new PlugwrightError(
        `Cannot resample ${name} from ${fromRate} to ${toRate} Hz: they are more than 256 times apart.`,
      );
    }
    for (let next; !(next = await source.next()).done;) {
      checkChannels(next.value, name, count);
      if (count === undefined) latency = exports.prepare((count = next.value.length), fromRate, toRate, step);
      taken += frameCount(next.value);
      yield* convert(next.value);
    }
    yield* convert(silence(count ?? 0, latency + 1));
  } finally {
    await source.return?.();
  }
}
