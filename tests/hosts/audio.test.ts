import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { render } from "../../host-bridge/index.js";
import { scratchFolder } from "../../scripts/kernel.js";
import { constant, impulse, pitchOf } from "../assembly/dsp/measure.js";
import { Fault, openFixture, Show } from "../assembly/plugin/fixtures.js";
import { bundleOf } from "../support/bundles.js";
import { Lv2Session } from "../support/lv2.js";
import { cut, expectSameBits, noiseChannels } from "../support/samples.js";

const FRAMES = 20_000;
const probe = await openFixture("probe");
const input = noiseChannels(2, FRAMES);
const [before, after] = [
  { cutoff: 3000, level: -3, latency: 37 },
  { cutoff: 500, level: 6 },
];
const CHANGE = 9001;
const automation = Object.fromEntries(
  Object.entries(after).map(([id, value]) => [id, [{ frame: CHANGE, value, shape: "smooth" }]]),
);
const { output: expected } = await render(probe, { input, parameters: before, automation, compensateLatency: false });

describe.each([undefined, "address"] as const)("in the lilv host (sanitizer: %s)", async (sanitizer) => {
  const bundle = await bundleOf("tests/fixtures/probe", { sanitizer });
  const open = (options = {}, fragment = "#stereo") =>
    new Lv2Session([bundle]).open(bundle.uri + fragment, { input, ...options });
  const play = async (pattern, flags = []) =>
    (
      await open({ flags })
        .set(before)
        .run(...cut(CHANGE, pattern))
        .set(after)
        .run(...cut(FRAMES - CHANGE, pattern))
        .finish()
    ).output;

  test.each([[[1]], [[0, 7]], [[8192]], [[512, 513]], [fc.sample(fc.nat(1500), { numRuns: 50, seed: 1 })]])(
    "blocks give Node's bits, pattern %#",
    async (pattern) => expectSameBits(await play(pattern), expected),
  );

  test.each(["in-place", "crossed", "no-features"])("a host that is %s gets the same bits", async (flag) => {
    expectSameBits(await play([700], [flag]), expected);
  });

  test("unconnected inputs are silence, and unconnected controls have their initial values", async () => {
    expectSameBits(
      (
        await open({ flags: ["no-inputs"] })
          .run(600)
          .finish()
      ).output,
      [constant(600), constant(600)],
    );
    expectSameBits(
      (
        await open({ flags: ["no-controls"] })
          .run(FRAMES)
          .finish()
      ).output,
      input,
    );
  });

  test("each layout is a plugin of its own", async () => {
    const three = noiseChannels(3, 50);
    expectSameBits((await open({ input: three }, "").set({ show: Show.SideChain }).run(50).finish()).output, [
      three[2],
      three[2],
    ]);
    expectSameBits(
      (
        await open({ input: [three[0]] }, "#mono-stereo")
          .run(50)
          .finish()
      ).output,
      [three[0], three[0]],
    );
    const six = noiseChannels(6, 50);
    expectSameBits((await open({ input: six }, "#6ch").run(50).finish()).output, six);
  });

  test("after NaN, infinity and 1e38, from the host or from the plugin, the output is finite and recovers", async () => {
    const bad = constant(400, 0.5);
    bad.set([NaN, Infinity, -Infinity, 1e38], 10);
    const session = open({ input: [bad] }, "#mono")
      .set({ level: NaN, cutoff: Infinity })
      .run(100);
    const { output, log } = await session.set({ fault: Fault.NaN }).run(100).set({ fault: 0 }).run(200).finish();
    expectSameBits(output, [constant(400, 0.5).fill(0, 10, 14).fill(0, 100, 200)]);
    expect(log).toEqual([expect.stringContaining("1 blocks held NaN")]);
  });

  test("a result below the normal range is flushed in both hosts", async () => {
    const tiny = [Float32Array.of(1e-37, -1e-37, 1e-40, 1)];
    const gain = await bundleOf("examples/gain");
    const { output } = await new Lv2Session([gain])
      .open(`${gain.uri}#mono`, { input: tiny })
      .set({ gain: -60 })
      .run(4)
      .finish();
    expectSameBits(output, [Float32Array.of(0, -0, 0, 0.001)]);
    expectSameBits(
      (await render(await openFixture("../../examples/gain"), { input: tiny, parameters: { gain: -60 } })).output,
      output,
    );
  });

  test.each([1, 0])("an impulse arrives at the reported latency with enabled at %d", async (lv2_enabled) => {
    const session = open({ input: [impulse(400)] }, "#mono")
      .set({ latency: 250, invert: 1, lv2_enabled })
      .run(0)
      .get("lv2_latency");
    const { output, values } = await session.run(130, 270).set({ latency: 9 }).run(0).get("lv2_latency").finish();
    expect(values).toEqual([250, 9]);
    expect([...output[0]].flatMap((x, i) => (x === 0 ? [] : [[i, x]]))).toEqual([[250, lv2_enabled ? -1 : 1]]);
  });

  test("switching bypass, also halfway through a fade, does not click", async () => {
    const session = open({ input: [constant(5000, 1)] }, "#mono")
      .set({ invert: 1, latency: 100 })
      .run(1000);
    for (const [lv2_enabled, frames] of [
      [0, 1000],
      [1, 200],
      [0, 100],
      [1, 1000],
    ])
      session.set({ lv2_enabled }).run(frames);
    const [output] = (await session.finish()).output;
    expect([output[999], output[1999], output.at(-1)]).toEqual([-1, 1, -1]);
    expect(Math.max(...output.slice(101).map((x, i) => Math.abs(x - output[100 + i])))).toBeLessThan(2.01 / 480);
  });

  test("deactivating and activating gives a fresh start", async () => {
    const twice = input.map((channel) => Float32Array.of(...channel.subarray(0, 500), ...channel.subarray(0, 500)));
    const { output } = await open({ input: twice }).set(after).run(500).reactivate().set(before).run(500).finish();
    expectSameBits(
      output.map((channel) => channel.subarray(500)),
      expected.map((channel) => channel.subarray(0, 500)),
    );
  });

  test("the plugin learns its format, its host and freewheeling, and the host reads its output parameter", async () => {
    const { output, values } = await open()
      .set({ show: Show.Host })
      .run(1)
      .set({ lv2_freewheel: 1 })
      .run(1)
      .get("peak")
      .finish();
    expect([...output[0], ...values]).toEqual([1000 + "lilv-host".length, 1100 + "lilv-host".length, 4]);
  });
});

test.each([48000, 96000, 192000])("saved at 44.1 kHz and restored at %d Hz, A4 is 440 Hz", async (rate) => {
  const tone = await bundleOf("tests/fixtures/tone");
  const folder = scratchFolder();
  await new Lv2Session([tone]).open(tone.uri, { rate: 44100 }).set({ tuning: 440 }).run(64).save(folder).finish();
  const session = new Lv2Session([tone])
    .open(tone.uri, { rate })
    .restore(`${folder}/state.ttl`)
    .midi(0, [0x90, 69, 100]);
  expect(pitchOf((await session.run(rate / 4).finish()).output[0], rate)).toBeCloseTo(440, 1);
});
