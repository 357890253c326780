import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadKernel } from "../../../scripts/kernel.js";
import { firstDifference } from "./measure.js";

const f = Math.fround;
const formulas = [
  ({ k }) => k,
  ({ a }) => a,
  ({ a, b }) => a * b,
  ({ a, b }) => a + b,
  ({ a, b }) => a - b,
  ({ a, k }) => a * k,
  ({ a, b, c }) => f(a * f(1 - c)) + f(b * c),
  ({ t, a }) => t + a,
  ({ t, a, k }) => t + f(a * k),
  ({ t, a, b }) => t + f(a * b),
  ({ t, a }) => t * a,
  ({ t, k }) => t * k,
  () => 0,
  ({ a, k }) => a + k,
  ({ a, b }) => Math.max(Math.abs(a), Math.abs(b)),
];

describe.each(["v8", "native"] as const)("Channel in %s", (engine) => {
  test("every operation equals its formula, and leaves later frames alone", async () => {
    const { exports, buffer } = await loadKernel("tests/assembly/dsp/channel.as.ts", engine);
    const [t, a, b, c] = [0, 1, 2, 3].map((i) => new Float32Array(buffer(), exports.address(i), 128));
    fc.assert(
      fc.property(fc.nat(formulas.length - 1), fc.nat(128), fc.nat(999), (operation, frames, seed) => {
        [t, a, b, c].forEach((samples, n) => samples.forEach((_, i) => (samples[i] = Math.sin(seed + i * (n + 1.3)))));
        const k = f(seed / 77);
        const expected = t.map((old, i) =>
          i < frames ? formulas[operation]({ t: old, a: a[i], b: b[i], c: c[i], k }) : old,
        );
        const peak = exports.operate(operation, frames, k);
        expect(firstDifference(t, expected)).toBe(-1);
        expect(peak).toBe(Math.max(0, ...expected.slice(0, frames).map(Math.abs)));
      }),
      { numRuns: 400 },
    );
  });

  test("a frame outside the channel traps", async () => {
    const { exports } = await loadKernel("tests/assembly/dsp/channel.as.ts", engine);
    expect(exports.read(7)).toBe(0);
    expect(() => exports.read(8)).toThrow("frame is outside the channel");
    expect(() => exports.read(-1)).toThrow("frame is outside the channel");
  });
});
