// The LV2 shim flushes subnormals and V8 cannot, so they agree in bits and in speed only if none ever arises.
import { expect, test } from "vitest";
import { firstDifference, underflows } from "../measure.js";
import { type Blocks, fadingNoise, loadBlocks, tone } from "./blocks.js";

const [v8, native] = [await loadBlocks("v8"), await loadBlocks("native")];
const fading = fadingNoise(80000, 40000);
const inputs = [fading, fading.map((_, i) => 10 ** (-i / 800)), tone(80000, 0.125).map((x, i) => x * 10 ** (-i / 800))];

const streams: Record<string, (blocks: Blocks) => number> = {
  Convolver: ({ exports, put }) => exports.newConvolver(put(fadingNoise(30000, 0))),
  OverlapAdd: ({ exports, put }) => exports.newOverlapAdd(1024, 4, 1, put(new Float32Array(513).fill(0.5))),
  Oversampler: ({ exports }) => exports.newOversampler(16, 0),
  Saturator: ({ exports }) => exports.newSaturator(0, 0),
  Resampler: ({ exports }) => exports.newResampler(48000, 44100),
  SincInterpolator: ({ exports, put }) => exports.newPlayer(put(fading), 0, 1.37),
};

test.each(Object.keys(streams))("%s fades to exact silence, with the same bits in V8 and natively", (name) => {
  for (const input of inputs) {
    const [ours, theirs] = [v8, native].map((blocks) => blocks.run(streams[name](blocks), input));
    expect(firstDifference(ours, theirs)).toBe(-1);
    expect(ours.some((x) => Math.abs(x) > 0.1)).toBe(true);
    expect(ours.filter((x) => x !== 0 && Math.abs(x) < 1e-20)).toHaveLength(0);
    expect(ours.slice(-10000).filter((x) => x !== 0)).toHaveLength(0);
  }
});

test.each(Object.keys(streams))("%s computes no subnormal on the way", (name) => {
  for (const input of inputs) {
    const stream = streams[name](v8);
    expect(underflows(() => v8.run(stream, input))).toBe(false);
  }
});

test("the processor reports an underflow in wasm", () => {
  const samples = v8.put(fading.slice(33500, 33564));
  const [real, imaginary] = [0, 1].map(() => v8.exports.newChannel(33));
  expect(underflows(() => v8.exports.realFFT(samples, real, imaginary, 0))).toBe(true);
});
