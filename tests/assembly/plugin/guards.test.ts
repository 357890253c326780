import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { render, TrapError } from "../../../host-bridge/index.js";
import { constant } from "../dsp/measure.js";
import { Fault, openFixture, Show, start } from "./fixtures.js";

const probe = await openFixture("probe");

test.each([1, 15, 16, 40, 99])("bad input at frame %d is zeroed, and its neighbours are left alone", (at) => {
  for (const bad of [NaN, Infinity, -Infinity, 1e38, 2 ** 24 + 2, 1e-40]) {
    const { instance, run } = start(probe, { parameters: { show: Show.SideChain } });
    instance.sideChain[0].fill(2 ** 24).fill(2 ** -126, 50)[at] = bad;
    expect([...run(100)]).toEqual([
      ...constant(100, 2 ** 24)
        .fill(2 ** -126, 50)
        .fill(0, at, at + 1),
    ]);
  }
});

test("a block with NaN is silenced, and the plugin is reset and plays on", () => {
  const { instance, run, set } = start(probe);
  instance.inputs.forEach((input) => input.fill(0.5));
  set("fault", Fault.NaN, 10);
  set("fault", 0, 20);
  const expected = [...constant(30, 0.5).fill(0, 10, 20)];
  expect([...run(30)]).toEqual(expected);
  expect([...instance.outputs[1].subarray(0, 30)]).toEqual(expected);
  expect(instance.silencedBlocks).toBe(1);
});

test("the plugin knows where it runs", () => {
  const state = { parameters: { show: Show.Host } };
  expect(start(probe, state).run(1)[0]).toBe(100);
  expect(start(probe, state, { format: "web", offline: false, hostName: "hôst" }).run(1)[0]).toBe(2004);
});

test("latency and tail follow their parameters, also in a run of no frames", () => {
  const { instance, run, set } = start(probe);
  run(10);
  set("latency", 123);
  set("attack", 500);
  run(0);
  expect([instance.latency, instance.maxLatency, instance.tailSeconds]).toEqual([123, 300, 0.5]);
});

const source = readFileSync(new URL("../../fixtures/probe/plugin.ts", import.meta.url), "utf8").split("\n");

test.each([
  [{ parameters: { fault: Fault.Assertion } }, "tröuble 🎛 100%s", "Fault.Assertion,"],
  [{ parameters: { fault: Fault.OutOfBounds } }, "memory access out of bounds", "Fault.OutOfBounds)"],
  [{ parameters: { fault: Fault.Division } }, "divide by zero", "Fault.Division)"],
  [{ parameters: { fault: Fault.Index } }, "frame is outside the channel", "Fault.Index)"],
  [{ parameters: { fault: Fault.Recursion } }, "call stack exhausted", "recurse(depth + 1)"],
  [{ sampleRate: 12345 }, "memory limit reached", "1 << 27"],
])("with %j, the trap is a typed error that names the author's line", async (options, reason, code) => {
  const error = await render(probe, { input: [constant(10)], ...options }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TrapError);
  expect(error).toMatchObject({ reason, file: "plugin.ts", line: source.findIndex((line) => line.includes(code)) + 1 });
});
