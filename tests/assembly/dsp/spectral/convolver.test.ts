import { expect, test } from "vitest";
import { noise } from "../measure.js";
import { errorDb, expectIndifferentToCuts, loadBlocks } from "./blocks.js";

const blocks = await loadBlocks();
const { exports, put, run } = blocks;

function directSum(response: Float32Array, input: Float32Array, frame: number): number {
  let sum = 0;
  for (let k = Math.min(frame, response.length - 1); k >= 0; k--) sum += response[k] * input[frame - k];
  return sum;
}

// The lengths lie on both sides of each change of partition size.
test.each([1, 63, 64, 65, 129, 960, 961, 1473, 8128, 8129, 12225, 144000])(
  "a response of %i frames gives the direct sum, without latency",
  (length) => {
    const [response, input] = [noise(length, 1, 1), noise(length + 13000, 1, 2)];
    const output = run(exports.newConvolver(put(response)), input, [100, 7, 5000]);
    const frames = Array.from({ length: 500 }, (_, i) => Math.floor((i * input.length) / 500));
    const expected = frames.map((frame) => directSum(response, input, frame));
    expect(
      errorDb(
        frames.map((frame) => output[frame]),
        expected,
      ),
    ).toBeLessThan(-125);
  },
);

test("an impulse at any place in the schedule brings back every tap", () => {
  const response = noise(21000);
  for (const delay of [0, 63, 511, 4095, 4096, 6000]) {
    const input = new Float32Array(delay + response.length);
    input[delay] = 1;
    expect(errorDb(run(exports.newConvolver(put(response)), input).slice(delay), response)).toBeLessThan(-125);
  }
});

test("the bits do not depend on how blocks are cut, or on what came before a reset", () => {
  expectIndifferentToCuts(blocks, exports.newConvolver(put(noise(14000))), 23001);
});

test("an empty response gives silence, and one that is too long is refused", () => {
  expect(run(exports.newConvolver(put([])), noise(300))).toEqual(new Float32Array(300));
  expect(() => exports.newConvolver(exports.newChannel(2 ** 23 + 1))).toThrow("at most 8388608 frames");
});
