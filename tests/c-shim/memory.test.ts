import { describe, expect, test } from "vitest";
import { loadKernel } from "../../scripts/kernel.js";

const ENTRY = "tests/c-shim/memory.as.ts";

describe.each(["v8", "native"] as const)("in %s", (engine) => {
  test("the last bytes can be used, and what lies beyond traps", async () => {
    const { exports } = await loadKernel(ENTRY, engine);
    const size = exports.pages() * 65536;
    expect([exports.read(size - 4), exports.readFar(size - 60004)]).toEqual([0, 0]);
    exports.fill(size, 0);
    for (const access of [
      () => exports.read(size),
      () => exports.read(-1),
      () => exports.readFar(size - 60000),
      () => exports.readFar(-59999),
      () => exports.writeVector(-16),
      () => exports.copy(size - 1, 0, 2),
      () => exports.copy(0, size - 1, 2),
      () => exports.fill(16, -8),
    ]) {
      expect(access).toThrow("out of bounds");
    }
  });

  test("a function goes on with the new memory after growing it, directly or through a callee", async () => {
    expect((await loadKernel(ENTRY, engine)).exports.growAndUse()).toBe(210);
  });

  test("calling a null function traps", async () => {
    expect((await loadKernel(ENTRY, engine)).exports.callNull).toThrow(/null/);
  });
});

test("what a native store leaves in the margin does not show in new pages", async () => {
  const { exports } = await loadKernel(ENTRY, "native");
  exports.writeVector(exports.pages() * 65536 - 4);
  expect(exports.growAndUse()).toBe(210);
});
