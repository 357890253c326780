// Drives blocks.as.ts.
import fc from "fast-check";
import { expect } from "vitest";
import { type Engine, loadKernel } from "../../../../scripts/kernel.js";
import { db, firstDifference, noise, rms, signal } from "../measure.js";

export async function loadBlocks(engine: Engine = "v8") {
  const { exports, buffer } = await loadKernel("tests/assembly/dsp/spectral/blocks.as.ts", engine);
  const view = (channel: number) => new Float32Array(buffer(), exports.dataOf(channel), exports.lengthOf(channel));
  const get = (channel: number) => view(channel).slice();
  const put = (samples: ArrayLike<number>) => {
    const channel = exports.newChannel(samples.length);
    view(channel).set(samples);
    return channel;
  };
  /** Sends `input` through a stream in blocks whose lengths go round `cuts`. */
  const run = (stream: number, input: ArrayLike<number>, cuts = [256]) => {
    const channel = put(input);
    const blocks: Float32Array[] = [];
    for (let done = 0, i = 0; done < input.length; i++) {
      const frames = Math.min(cuts[i % cuts.length], input.length - done);
      blocks.push(get(exports.process(stream, channel, done, frames)));
      done += frames;
    }
    return new Float32Array(Uint8Array.from(Buffer.concat(blocks.map((block) => new Uint8Array(block.buffer)))).buffer);
  };
  return { exports, get, put, run };
}

export type Blocks = Awaited<ReturnType<typeof loadBlocks>>;

/** A sine of amplitude 1, with its frequency in cycles a sample and its start in samples. */
export const tone = (frames: number, cycles: number, start = 0) =>
  signal(frames, (i) => Math.sin(2 * Math.PI * cycles * (i + start)));

/** The level of the difference in dB, relative to `expected`. */
export function errorDb(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  expect(actual.length).toBe(expected.length);
  return db(rms(signal(actual.length, (i) => actual[i] - expected[i])) / rms(Float32Array.from(expected)));
}

/** One term of the DFT, as real and imaginary parts, at any frequency in cycles a sample. */
export function dft(samples: ArrayLike<number>, cycles: number): [number, number] {
  let [real, imaginary] = [0, 0];
  for (let n = 0; n < samples.length; n++) {
    real += samples[n] * Math.cos(2 * Math.PI * cycles * n);
    imaginary -= samples[n] * Math.sin(2 * Math.PI * cycles * n);
  }
  return [real, imaginary];
}

/** A stream gives the same bits after a reset as when it was new, however the input is cut. */
export function expectIndifferentToCuts({ exports, run }: Blocks, stream: number, frames: number): void {
  const input = noise(frames, 1, 5);
  const whole = run(stream, input);
  const lengths = fc.array(fc.oneof(fc.nat(9), fc.nat(256)), { maxLength: 8 });
  fc.assert(
    fc.property(lengths, (cuts) => {
      exports.reset(stream);
      expect(firstDifference(run(stream, input, [1, ...cuts]), whole)).toBe(-1);
    }),
    { numRuns: 6 },
  );
}

/** Noise that fades from full scale, through the subnormals, to nothing at `frames` − `silence`. */
export function fadingNoise(frames: number, silence: number): Float32Array {
  return noise(frames, 1, 3).map((x, i) => x * 10 ** ((-46 * i) / (frames - silence)));
}
