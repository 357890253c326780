// Every example, in every host that can play it, against Node.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sdkRoot } from "../../host-bridge/build/sdk.js";
import { decodeAudio, loadPlugin, render } from "../../host-bridge/index.js";
import { scratchFolder } from "../../scripts/kernel.js";
import { largestError, peak } from "../assembly/dsp/measure.js";
import { wav } from "../examples/wav.js";
import { atom } from "../support/atoms.js";
import { bundleOf } from "../support/bundles.js";
import { Lv2Session } from "../support/lv2.js";
import { cut, expectSameBits, noiseChannels } from "../support/samples.js";
import { expectValidTurtle } from "../support/turtle.js";
import { exportFromArdour } from "./ardour.js";

const FRAMES = 32768;
const NOTES = [
  [100, 0x90, 57, 100],
  [2000, 0x90, 64, 70],
  [9000, 0xe0, 0, 80],
  [25000, 0x80, 57, 0],
].map(([frame, ...data]) => ({ frame, data }));

describe.each(readdirSync(join(sdkRoot, "examples")).filter((name) => !name.includes(".")))("%s", async (name) => {
  const plugin = await loadPlugin(join(sdkRoot, "examples", name));
  const { info } = plugin;
  const [{ inputs, sideChain }] = info.layouts;
  const all = noiseChannels(inputs + sideChain, FRAMES);
  const input = all.slice(0, inputs);
  const bundle = () => bundleOf(`examples/${name}`);

  // Off their initial values, in few enough digits to pass through every host's text.
  const parameters = Object.fromEntries(
    info.parameters.flatMap(({ id, kind, initial, min, max }) => {
      const moved = plugin.fromNormalized(id, Math.abs(plugin.toNormalized(id, initial) - 0.1));
      return kind === "float" || kind === "gain"
        ? [[id, Math.min(Math.max(Number(moved.toPrecision(3)), min), max)]]
        : [];
    }),
  );
  const inNode = (options = {}) =>
    render(plugin, {
      ...(inputs > 0 && { input }),
      ...(sideChain > 0 && { sideChain: all.slice(inputs) }),
      parameters,
      frames: FRAMES,
      tail: 0,
      compensateLatency: false,
      ...options,
    });

  /** These tools have no transport. */
  const standing = () => inNode({ transport: [{ frame: 0, position: { playing: false } }] });

  async function inTool(program, args) {
    const { lv2Path, uri } = await bundle();
    const [from, to] = ["in.wav", "out.wav"].map((file) => join(scratchFolder(), file));
    writeFileSync(from, wav(all));
    execFileSync(program, ["-i", from, "-o", to, ...args, uri], {
      env: { ...process.env, LV2_PATH: lv2Path },
      stdio: "pipe",
    });
    return (await decodeAudio(readFileSync(to))).channels;
  }

  test("has valid Turtle", async () => expectValidTurtle((await bundle()).bundle));

  test("gives Node's bits in the lilv host, in place and with ragged blocks", async () => {
    const midi = info.midiInput ? NOTES : undefined;
    const expected = await inNode({ midi });
    const session = new Lv2Session([await bundle()])
      .open(info.uri, { input: all, flags: ["in-place"] })
      .set(parameters);
    session.position(0, { speed: atom.float(1), frame: atom.long(0) });
    for (const { frame, data } of midi ?? []) session.midi(frame, data);
    const played = await session.run(...cut(FRAMES, [0, 1, 7, 8192, 333, 64])).finish();
    expectSameBits(played.output, expected.output);
    expect(played.midi).toEqual(expected.midi.map(({ frame, data }) => ({ frame, data: [...data] })));
    expect(played.log).toEqual([]);
    expect(info.midiOutput ? played.midi.length : peak(played.output[0])).toBeGreaterThan(0.01);
  });

  // These tools need an audio input, and lv2file crashes on any plugin that declares the worker.
  if (inputs === 0) return;

  test("gives Node's bits in lv2apply", async () => {
    const controls = Object.entries(parameters).flatMap(([id, value]) => ["-c", id, String(value)]);
    expectSameBits(await inTool("lv2apply", controls), (await standing()).output);
  });

  if (!info.properties.some(({ type }) => type === "path")) {
    test("gives Node's bits in lv2file", async () => {
      const controls = Object.entries(parameters)
        .map((pair) => pair.join(":"))
        .join();
      expectSameBits(await inTool("lv2file", ["--ignore-clipping", "-p", controls]), (await standing()).output);
    });
  }

  // Ardour runs a plugin for an unknown time before it exports. That turns the reverb's modulation, which is therefore
  // off here; shifts the convolver's partitions against the input, which changes how its sums round; and leaves the
  // tremolo's low-pass somewhere else. The session is in 6/8, where a tempo's note is not the beat.
  test("gives Node's samples in an export from a reopened Ardour session", async () => {
    const settled = { ...parameters, ...(name === "reverb" && { modulation: 0 }) };
    const timeSignature = [6, 8];
    const { output, session } = await exportFromArdour(await bundle(), input, { parameters: settled, timeSignature });
    expect(readFileSync(join(session, "song.ardour"), "utf8")).toContain('note-value="8"');
    const options = { parameters: settled, timeSignature, sideChain: undefined, compensateLatency: true };
    const expected = (await inNode(options)).output;
    const from = (channels, start) => channels.map((samples) => samples.subarray(start));
    if (name === "convolver") for (const c of [0, 1]) expect(largestError(output[c], expected[c])).toBeLessThan(1e-6);
    else if (name === "tremolo") expectSameBits(from(output, 4000), from(expected, 4000));
    else expectSameBits(output, expected);
  });
});
