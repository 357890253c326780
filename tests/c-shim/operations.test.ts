import fc from "fast-check";
import initWabt from "wabt";
import { expect, test } from "vitest";
import { instantiateKernel } from "../../scripts/kernel.js";
import { A, B, C, CASES, moduleText, operations, RESULTS, vectorOperations } from "./operations.js";

const FLOATS = [
  0,
  -0,
  1,
  -1,
  0.5,
  -0.5,
  1.5,
  2.5,
  -2.5,
  0.49999997,
  NaN,
  Infinity,
  -Infinity,
  1e-40,
  -1e-310,
  1e38,
  8388609,
];
const EDGES = [31, 32, 63, 64].flatMap((bits) => [2 ** bits, -(2 ** bits), 2 ** bits - 1, 2 ** bits * (1 - 2 ** -24)]);
const lanes = (Type, arbitrary) =>
  fc
    .array(arbitrary, { minLength: 16 / Type.BYTES_PER_ELEMENT, maxLength: 16 / Type.BYTES_PER_ELEMENT })
    .map((values) => new Uint8Array(Type.from(values).buffer));
const float = fc.oneof(
  fc.constantFrom(...FLOATS),
  fc.constantFrom(...EDGES),
  fc.integer().map((n) => n / 4096),
);
const SHAPES = [
  lanes(Float32Array, float),
  lanes(Float64Array, float),
  lanes(Float32Array, fc.constantFrom(0, -0, NaN, 1)),
  lanes(Float64Array, fc.constantFrom(0, -0, NaN, 1)),
  lanes(Uint8Array, fc.nat(255)),
  lanes(Uint8Array, fc.constantFrom(0, 1, 15, 16, 0x7f, 0x80, 0xff)),
  lanes(Int16Array, fc.constantFrom(0, 1, -1, 0x7fff, -0x8000)),
  lanes(Int32Array, fc.constantFrom(0, 0, 1, -1, 0x7fffffff, -0x80000000)),
];
const operands = fc.sample(fc.oneof(...SHAPES.map((shape) => fc.tuple(shape, shape, shape))), {
  numRuns: CASES,
  seed: 7,
  unbiased: true,
});

/** wasm leaves the bits of a computed NaN open. Moves, sign changes and pseudo-minima must keep theirs. */
function results(kernel, index) {
  const memory = new Uint8Array(kernel.buffer()).fill(0, RESULTS);
  kernel.exports[`op${index}`]();
  const bytes = memory.slice(RESULTS, RESULTS + CASES * 16 + 16);
  const width = /^f(32|64)\w*\.(sqrt|ceil|floor|trunc|nearest|add|sub|mul|div|min|max|demote|promote)/.exec(
    operations[index].name,
  )?.[1];
  const floats = width && new (width === "32" ? Float32Array : Float64Array)(bytes.buffer);
  floats?.forEach((value, i) => Number.isNaN(value) && (floats[i] = 12345.5));
  return Buffer.from(bytes);
}

test("the list holds all 236 SIMD instructions", () => {
  expect(new Set(vectorOperations.map(({ name }) => name)).size).toBe(236);
});

test.each(["gcc", "clang"])("every operation gives V8's result when compiled by %s", async (compiler) => {
  const wasm = new Uint8Array((await initWabt()).parseWat("operations.wat", moduleText).toBinary({}).buffer);
  const kernels = [await instantiateKernel(wasm, "v8"), await instantiateKernel(wasm, "native", { compiler })];
  for (const kernel of kernels) {
    const memory = new Uint8Array(kernel.buffer());
    operands.forEach((vectors, i) => [A, B, C].forEach((address, n) => memory.set(vectors[n], address + 16 * i)));
  }
  const wrong = operations.filter((_, i) => !results(kernels[0], i).equals(results(kernels[1], i)));
  expect([...new Set(wrong.map(({ name }) => name))]).toEqual([]);
});
