import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { render } from "../../host-bridge/index.js";
import { constant } from "../assembly/dsp/measure.js";
import { Fault, openFixture } from "../assembly/plugin/fixtures.js";
import { bundleOf } from "../support/bundles.js";
import { Lv2Session } from "../support/lv2.js";
import { cut, expectSameBits, noiseChannels } from "../support/samples.js";

const plain = await bundleOf("tests/fixtures/probe");
const input = noiseChannels(3, 300);

test.each([
  ["allocate", "malloc was called"],
  ["lock", "pthread_mutex_lock was called"],
  ["call", "SIGSYS"],
])("the test host notices an audio thread that is told to %s", async (how, message) => {
  await expect(new Lv2Session([plain]).command("misbehave", how).finish()).rejects.toThrow(message);
});

test("the binary exports only the entry point, links only libc and libm, and has no thread-local storage", () => {
  const read = (...args) => execFileSync("readelf", ["--wide", ...args, plain.binary], { encoding: "utf8" });
  const defined = read("--dyn-syms")
    .split("\n")
    .filter((line) => /GLOBAL|WEAK/.test(line) && !line.includes(" UND "));
  expect(defined.map((line) => line.split(" ").at(-1))).toEqual(["lv2_descriptor"]);
  expect(
    [...read("--dynamic").matchAll(/NEEDED.*\[(\w+)/g)].map(([, name]) => name).filter((name) => name !== "libm"),
  ).toEqual(["libc"]);
  expect(read("--segments")).not.toContain("TLS");
});

test("two plugins work when loaded with RTLD_GLOBAL in either order", async () => {
  const gain = await bundleOf("examples/gain");
  for (const [first, second] of [
    [plain, gain],
    [gain, plain],
  ]) {
    const session = new Lv2Session([plain, gain]).command("preload", first.binary).command("preload", second.binary);
    session.open(plain.uri, { input }).set({ invert: 1 }).run(300);
    const { outputs } = await session
      .open(gain.uri, { input: input.slice(0, 2) })
      .set({ gain: -20 })
      .run(300)
      .finish();
    expectSameBits(
      outputs[0],
      input.slice(0, 2).map((channel) => channel.map((x) => -x)),
    );
    expectSameBits(
      outputs[1],
      input.slice(0, 2).map((channel) => channel.map((x) => x * Math.fround(0.1))),
    );
  }
});

test("signal handlers are unchanged after load, trap and unload", async () => {
  const session = new Lv2Session([plain]).open(plain.uri).run(1);
  session
    .command("process")
    .set({ fault: Fault.OutOfBounds })
    .run(1)
    .command("process")
    .command("close")
    .command("process");
  const { processes } = await session.finish();
  const untouched = await new Lv2Session([plain]).command("process").finish();
  expect(processes).toEqual(Array(3).fill(untouched.processes[0]));
});

test.each([undefined, "thread"] as const)(
  "instances on several threads each equal their solo render (sanitizer: %s)",
  async (sanitizer) => {
    const bundle = await bundleOf("tests/fixtures/keeper", { sanitizer });
    const keeper = await openFixture("keeper");
    const long = noiseChannels(4, 30_000);
    const session = new Lv2Session([bundle]);
    long.forEach((channel, i) => session.open(bundle.uri, { input: [channel] }).set({ volume: i / 2 }));
    long.forEach((_, i) => session.use(i).start(cut(30_000, [17 + i])));
    long.forEach((_, i) => session.use(i).command("join"));
    const { outputs } = await session.finish();
    for (const [i, channel] of long.entries()) {
      expectSameBits(outputs[i], (await render(keeper, { input: [channel], parameters: { volume: i / 2 } })).output);
    }
  },
);

describe.each([undefined, "address"] as const)("a trap (sanitizer: %s)", (sanitizer) => {
  test.each([
    [Fault.OutOfBounds, /memory access out of bounds$/],
    [Fault.Recursion, /call stack exhausted$/],
    [Fault.Assertion, /plugin\.ts:\d+: tröuble 🎛 100%s$/],
    [Fault.Division, /divide by zero$/],
  ])(
    "of kind %d passes audio through, is logged once, spares others, and ends at the next activation",
    async (fault, cause) => {
      const bundle = await bundleOf("tests/fixtures/probe", { sanitizer });
      const session = new Lv2Session([bundle])
        .open(bundle.uri, { input, flags: ["crossed"] })
        .set({ invert: 1 })
        .run(100);
      session.set({ fault }).run(50, 50).dump().dump().open(bundle.uri, { input }).set({ invert: 1 }).run(300);
      const { outputs, log } = await session.use(0).set({ fault: 0 }).reactivate().run(100).finish();
      expectSameBits(
        outputs[0],
        input.slice(0, 2).map((channel) => channel.map((x, i) => (i >= 100 && i < 200 ? x : -x))),
      );
      expectSameBits(
        outputs[1],
        input.slice(0, 2).map((channel) => channel.map((x) => -x)),
      );
      expect(log).toEqual([expect.stringMatching(cause)]);
      expect(log[0]).toContain('Pröbe "quoted" \\ ??/ %s 🎛: The plugin stopped');
    },
  );

  test("at the memory limit, while preparing, leaves a plugin that passes audio through", async () => {
    const bundle = await bundleOf("tests/fixtures/probe", { sanitizer });
    const { output, log } = await new Lv2Session([bundle])
      .open(bundle.uri, { input, rate: 12345 })
      .set({ invert: 1 })
      .run(300)
      .finish();
    expectSameBits(output, input.slice(0, 2));
    expect(log).toEqual([expect.stringContaining("memory limit reached")]);
  });
});

test("an instrument that traps goes silent", async () => {
  const tone = await bundleOf("tests/fixtures/tone");
  const { output, log } = await new Lv2Session([tone])
    .open(tone.uri)
    .midi(0, [0x90, 69, 1])
    .midi(70, [0xc0, 1])
    .run(64, 64, 64)
    .finish();
  expect(output[0][63]).not.toBe(0);
  expectSameBits([output[0].subarray(64)], [constant(128)]);
  expect(log).toEqual([expect.stringContaining("no programs here")]);
});
