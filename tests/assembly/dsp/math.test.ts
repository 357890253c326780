import { expect, test } from "vitest";
import { loadKernel } from "../../../scripts/kernel.js";
import { db, firstDifference, signal } from "./measure.js";

const COUNT = 50003;
const NAMES = "exp2 exp log2 log pow tanh sin dbToGain gainToDb noteToHz hzToNote sinTurns".split(" ");
const v8 = await loadKernel("tests/assembly/dsp/math.as.ts");
const native = await loadKernel("tests/assembly/dsp/math.as.ts", "native");

function apply(name: string, values: ArrayLike<number>, { exports, buffer } = v8) {
  const samples = new Float32Array(buffer(), exports.address(), COUNT);
  samples.set(values);
  exports.apply(NAMES.indexOf(name), 2.5);
  return samples.slice(0, values.length);
}

const even = (low: number, high: number) => signal(COUNT, (i) => low + ((high - low) * i) / (COUNT - 1));
const geometric = (low: number, high: number) => signal(COUNT, (i) => low * (high / low) ** (i / (COUNT - 1)));
const relative = (bound: number) => (exact: number) => bound * Math.abs(exact);
const absolute = (bound: number) => () => bound;

test.each([
  ["exp2", (x) => 2 ** x, [even(-125, 127), even(-1, 1)], relative(3e-7)],
  ["exp", Math.exp, [even(-86, 88), even(-1, 1)], relative(3e-7)],
  ["log2", Math.log2, [geometric(2e-38, 3e38), even(0.5, 2)], relative(4e-7)],
  ["log", Math.log, [geometric(2e-38, 3e38), even(0.5, 2)], relative(5e-7)],
  ["pow", (x) => x ** 2.5, [geometric(1e-14, 1e14), even(0.5, 2)], (y) => 3e-7 * y * (1 + Math.abs(Math.log2(y)))],
  ["tanh", Math.tanh, [even(-10, 10), geometric(1e-15, 1e38)], relative(4e-6)],
  ["sin", Math.sin, [even(-1000, 1000), even(-7, 7)], absolute(7e-7)],
  ["sinTurns", (x) => Math.sin(2 * Math.PI * x), [even(-1000, 1000), even(-1, 1)], absolute(3e-7)],
  ["dbToGain", (x) => 10 ** (x / 20), [even(-150, 150)], relative(2e-6)],
  ["gainToDb", db, [geometric(3e-8, 3e7), even(-2, -0.1)], absolute(3e-5)],
  ["noteToHz", (x) => 440 * 2 ** ((x - 69) / 12), [even(-24, 140)], relative(2 ** (0.002 / 1200) - 1)],
  ["hzToNote", (x) => 69 + 12 * Math.log2(x / 440), [geometric(2, 26000)], absolute(0.003 / 100)],
] as [string, (x: number) => number, Float32Array[], (exact: number) => number][])(
  "%s keeps its stated error, with the same bits natively",
  (name, exact, ranges, bound) => {
    for (const values of ranges) {
      const results = apply(name, values);
      expect(values.find((x, i) => !(Math.abs(results[i] - exact(x)) <= bound(exact(x))))).toBeUndefined();
      expect(firstDifference(apply(name, values, native), results)).toBe(-1);
    }
  },
);

test.each(NAMES)("%s is finite for every finite argument", (name) => {
  const values = [0, -0, 1e-45, -1e-45, 1, -1, 200, -200, 3.4e38, -3.4e38];
  expect(apply(name, values).every(Number.isFinite)).toBe(true);
  expect(firstDifference(apply(name, values, native), apply(name, values))).toBe(-1);
});

test("the landmarks are exact", () => {
  const { dbToGain, gainToDb, noteToHz, hzToNote } = v8.exports;
  expect([dbToGain(0), dbToGain(-Infinity), gainToDb(1), noteToHz(69), noteToHz(57), hzToNote(880)]).toEqual([
    1, 0, 0, 440, 220, 81,
  ]);
  expect(gainToDb(0)).toBeCloseTo(-758.6, 1);
  expect([...apply("tanh", [0, 9, -Infinity])]).toEqual([0, 1, -1]);
  expect(apply("tanh", even(0, 10)).every((y) => y <= 1)).toBe(true);
});
