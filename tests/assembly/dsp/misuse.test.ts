import { expect, test } from "vitest";
import { loadKernel } from "../../../scripts/kernel.js";

const { exports } = await loadKernel("tests/assembly/dsp/misuse.as.ts");

test("a view keeps its source alive", () => expect(exports.viewAfterCollection()).toBe(0.25));

test("a delay is right where the scratch channels are longer than the block", () => {
  expect([exports.impulseAt(1), exports.impulseAt(0)]).toEqual([10, 10]);
});

test("a random LFO has one value for each cycle, whether it runs there or leaps", () => {
  const [leapt, run] = [1, 0].map((leaps) => [0.5, 1.5, 2.5, 40.25].map((cycles) => exports.randomAt(cycles, leaps)));
  expect(leapt).toEqual(run);
  expect(new Set(leapt).size).toBe(4);
});

test("an LFO's shapes can be looked up, before the start too", () => {
  expect([0, 1, 2, 3].map((shape) => +exports.lookUp(shape, -0.875).toFixed(4))).toEqual([0.7071, 0.5, 0.25, 1]);
});

test("magnitudes may replace either part", () => {
  expect([exports.magnitudeInPlace(1), exports.magnitudeInPlace(0)]).toEqual([10, 10]);
});

test("a voice's own fields may have any name", () => expect(exports.noteSticks()).toBe(0));
