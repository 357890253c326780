import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { encodeAudio, loadPlugin, render } from "../../../host-bridge/index.js";
import { constant, firstDifference, impulse, noise, peak, RATE, roughness } from "../../assembly/dsp/measure.js";
import { launchChromium } from "../../support/chromium.js";
import { openPage, pageWith, serve, wasmOf } from "../../support/web.js";

const errors = [];
let browser, site, files, page;

beforeAll(async () => {
  files = await pageWith("plugwright/web");
  [browser, site] = await Promise.all([launchChromium(["--autoplay-policy=no-user-gesture-required"]), serve(files)]);
  files["keeper.wasm"] = await wasmOf("tests/fixtures/keeper");
  files["tone.wasm"] = await wasmOf("tests/fixtures/tone");
  files["gain.wasm"] = await wasmOf("examples/gain");
  files["recorder.js"] = `registerProcessor("recorder", class extends AudioWorkletProcessor {
    process([[samples = new Float32Array(128)]]) { this.port.postMessage(samples.slice()); return true; }
  })`;
  page = await openPage(browser, site.url, errors);
  await page.evaluate(() => {
    window.until = async (holds) => {
      while (!(await holds())) await new Promise((resolve) => setTimeout(resolve, 5));
    };
    /** A plugin that is playing a constant, and all that it gives from then on. */
    window.playing = async (url, level, options) => {
      const context = new AudioContext({ sampleRate: 48000 });
      await context.audioWorklet.addModule("recorder.js");
      const node = await lib.createPluginNode(context, url, options);
      const source = new ConstantSourceNode(context, { offset: level });
      const recorder = new AudioWorkletNode(context, "recorder");
      source.connect(node).connect(recorder).connect(context.destination);
      source.start();
      const samples = [];
      recorder.port.onmessage = ({ data }) => samples.push(...data);
      const goOn = (end = samples.length + 4800) => until(() => samples.length > end);
      await goOn();
      samples.length = 0;
      await goOn();
      return { context, node, samples, goOn };
    };
  });
});
afterEach(() => expect(errors.splice(0)).toEqual([]));
afterAll(() => Promise.all([browser?.close(), site?.close()]));

/** Renders a take in an OfflineAudioContext and in Node, and requires the same bits and the same MIDI. */
async function renderBoth(folder, { input, frames = input[0].length, midi = [], points = [], file = undefined }) {
  const plugin = await loadPlugin((files["plugin.wasm"] = await wasmOf(folder)));
  const { layouts, properties: declared, parameters } = plugin.info;
  const takesAudio = layouts[0].inputs !== 0;
  const fileId = declared.find(({ type }) => type === "path")?.id;
  const properties = file && fileId ? { [fileId]: file } : {};
  const { id, min, max } = parameters.find(({ kind }) => kind === "float" || kind === "gain");
  const automation = points.map(([frame, share]) => ({ frame, value: min + share * (max - min), shape: "smooth" }));
  if (!plugin.info.midiInput) midi = [];

  const options = { frames, midi, properties, automation: { [id]: automation }, tail: 0, compensateLatency: false };
  const expected = await render(plugin, { ...options, input: takesAudio ? input : undefined, sampleRate: RATE });
  const found = await page.evaluate(
    async ({ input, frames, midi, properties, id, automation, channels }) => {
      const context = new OfflineAudioContext(channels, frames, 48000);
      const node = await lib.createPluginNode(context, "plugin.wasm", { properties, channels });
      const buffer = context.createBuffer(input.length, input[0].length, 48000);
      input.forEach((samples, c) => buffer.copyToChannel(samples, c));
      const source = new AudioBufferSourceNode(context, { buffer });
      source.connect(node).connect(context.destination);
      source.start();
      const sent = [];
      node.on("midi", ({ detail }) => sent.push([Math.round(detail.time * 48000), ...detail.data]));
      node.setTransport({ playing: true, tempo: 120, frame: 0, bar: 0, beatInBar: 0 });
      for (const { frame, value } of automation) node.setParameter(id, value, { time: frame / 48000 });
      for (const { frame, data } of midi) node.sendMidi(data, frame / 48000);
      await node.settled();
      const result = await context.startRendering();
      await node.settled();
      node.destroy();
      return { output: Array.from({ length: channels }, (_, c) => result.getChannelData(c).slice(-48000)), sent };
    },
    { input, frames, midi, properties, id, automation, channels: expected.output.length || 1 },
  );
  expected.output.forEach((samples, c) => expect(firstDifference(found.output[c], samples.slice(-48000))).toBe(-1));
  expect(found.sent).toEqual(expected.midi.map(({ frame, data }) => [frame, ...data]));
  return found;
}

test.each(readdirSync(join(sdkRoot, "examples")))("%s gives the same bits as in Node", async (name) => {
  const { output, sent } = await renderBoth(`examples/${name}`, {
    input: [noise(25_600, 0.5, 1), noise(25_600, 0.5, 2)],
    file: encodeAudio([noise(9000, 0.5, 3)], { sampleRate: 44100 }),
    points: [[7001, 0.6]],
    midi: [
      { frame: 301, data: [0x90, 60, 100] },
      { frame: 4000, data: [0x90, 67, 80] },
      { frame: 20_000, data: [0x80, 60, 0] },
    ],
  });
  expect(peak(output[0]) > 0.01 || sent.length > 0).toBe(true);
});

test("more events than the queue holds, all in one render quantum, keep their frames", async () => {
  const points = Array.from({ length: 6000 }, (_, i) => [128 + Math.floor(i / 50), (i % 7) / 7]);
  await renderBoth("examples/gain", { input: [noise(512), noise(512)], points });
});

test("a minute after an impulse, and with subnormal input, a reverb has come to rest at zero", async () => {
  const input = [impulse(4800).fill(1e-40, 1), impulse(4800)];
  const { output } = await renderBoth("examples/reverb", { input, frames: 61 * RATE });
  expect(peak(output[0])).toBe(0);
});

test("the sound goes on while a large sample loads, and fades over to it", async () => {
  files["large.wav"] = encodeAudio([constant(6_000_000, 0.25)], { sampleRate: RATE, format: "s16", dither: false });
  const { samples, path } = await page.evaluate(async () => {
    const { context, node, samples, goOn } = await playing("keeper.wasm", 0.5);
    await node.loadFile("sample", new File([await (await fetch("large.wav")).blob()], "größe.wav"));
    await goOn();
    const path = (await node.saveState()).properties.sample.value;
    await context.close();
    return { samples: Float32Array.from(samples), path };
  });
  expect(path).toBe("größe.wav");
  expect(samples[0]).toBeGreaterThan(0.25);
  expect(samples.at(-1) - samples[0]).toBeCloseTo(0.25, 5);
  expect(samples.every((sample, i) => i === 0 || Math.abs(sample - samples[i - 1]) < 0.001)).toBe(true);
});

test("files of any size can follow one another, each in the memory of the instance before last", async () => {
  const levels = [0.5, 0.25, 0.125, 0.0625, 0.375];
  const wavs = [9, 90_000, 9, 9, 200_000].map((n, i) => encodeAudio([constant(n, levels[i])], { sampleRate: RATE }));
  const heard = await page.evaluate(async (wavs) => {
    const { context, node, samples, goOn } = await playing("keeper.wasm", 0);
    const [before, heard] = [samples.at(-1), []];
    for (const [i, wav] of wavs.entries()) {
      await node.loadFile("sample", wav, `${i}.wav`);
      await goOn();
      heard.push(samples.at(-1) - before);
    }
    await context.close();
    return heard;
  }, wavs);
  expect(heard).toEqual(levels);
});

test("a bad file is refused, and nothing changes", async () => {
  const { message, samples, state } = await page.evaluate(async () => {
    const { context, node, samples, goOn } = await playing("keeper.wasm", 0.5);
    const message = await node.loadFile("sample", new File(["not audio"], "bad.wav")).catch(String);
    await goOn();
    const state = await node.saveState();
    await context.close();
    return { message, samples: Float32Array.from(samples), state };
  });
  expect(message).toMatch(/Cannot load bad\.wav: ./);
  expect(new Set(samples).size).toBe(1);
  expect(state.properties.sample).toBeUndefined();
});

test("text that is not ASCII is restored, set and saved in a worklet, while the context is suspended", async () => {
  const titles = await page.evaluate(async () => {
    const context = new AudioContext();
    await context.suspend();
    const state = { properties: { title: { type: "string", value: "Grüße 日本語 🎹" } } };
    const node = await lib.createPluginNode(context, "keeper.wasm", { state });
    const restored = await node.saveState();
    node.setProperty("title", "Ünïcode ✓");
    const set = await node.saveState();
    await context.close();
    return [restored, set].map(({ properties }) => properties.title.value);
  });
  expect(titles).toEqual(["Grüße 日本語 🎹", "Ünïcode ✓"]);
});

test("an abort arrives with its message and line, and the plugin restarts with its settings", async () => {
  const found = await page.evaluate(async () => {
    const warnings = [];
    const { context, node, samples } = await playing("tone.wasm", 0, { onWarning: (line) => warnings.push(line) });
    node.setParameter("tuning", "444 Hz");
    const trapped = new Promise((resolve) => node.on("trap", ({ detail }) => resolve(detail)));
    const restarted = new Promise((resolve) => node.on("swap", resolve));
    node.sendMidi([0xc0, 5]);
    const { reason, file, line } = await trapped;
    await restarted;
    node.sendMidi([0x90, 69, 100]);
    await until(() => samples.at(-1) > 0.1);
    const { parameters } = await node.saveState();
    await context.close();
    return { reason, file, line, parameters, warnings };
  });
  expect(found).toMatchObject({ reason: "no programs here", file: "plugin.ts", line: 22, parameters: { tuning: 444 } });
  expect(found.warnings).toEqual(["plugin.ts:22: no programs here. The plugin is restarted."]);
});

test("a key that is down goes on sounding in a new build", async () => {
  const samples = await page.evaluate(async () => {
    const { context, node, samples, goOn } = await playing("tone.wasm", 0);
    node.sendMidi([0x90, 45, 100]);
    await until(() => samples.at(-1) > 0.1);
    samples.length = 0;
    await node.replace(await lib.loadPlugin("tone.wasm"));
    await goOn();
    await context.close();
    return Float32Array.from(samples);
  });
  expect(peak(samples.slice(-1000))).toBeGreaterThan(0.99);
  expect(roughness(samples)).toBeLessThan(0.02);
});

test("a value that is set while a state is being restored is not lost", async () => {
  const parameters = await page.evaluate(async () => {
    const { context, node } = await playing("keeper.wasm", 0);
    node.setParameter("midiDelay", 9);
    void node.restoreState({ parameters: { volume: 0.25, churn: 0 } });
    node.setParameter("volume", 1.5);
    const { parameters } = await node.saveState();
    await context.close();
    return parameters;
  });
  expect(parameters).toEqual({ volume: 1.5, churn: 0, midiDelay: 0 });
});

test("bypass passes the input, and mistakes name their cause", async () => {
  const { last, messages } = await page.evaluate(async () => {
    const { context, node, samples, goOn } = await playing("gain.wasm", 0.5, { parameters: { gain: -20 } });
    node.bypassed = true;
    await node.settled();
    await goOn();
    const mistakes = [
      async () => node.setParameter("gian", 0),
      async () => node.setParameter("gain", 99),
      async () => node.sendMidi([0x90, 1, 1], NaN),
      () => node.loadFile("gain", new Blob()),
      () => lib.createPluginNode(context, "lib.js"),
      () => (node.destroy(), node.saveState()),
    ];
    const [last, messages] = [samples.at(-1), []];
    for (const mistake of mistakes) messages.push(await mistake().catch(({ message }) => message));
    await context.close();
    return { last, messages };
  });
  expect(last).toBe(0.5);
  const causes = [
    /Did you mean "gain"/,
    /from -60 to 12/,
    /time must be/,
    /no file property/,
    /not a Plug/,
    /destroyed/,
  ];
  causes.forEach((cause, i) => expect(messages[i]).toMatch(cause));
});

test("the package can be imported where there is no Web Audio", async () => {
  const { createPluginNode } = await import(join(sdkRoot, "dist/web/index.js"));
  await expect(createPluginNode({}, files["gain.wasm"])).rejects.toThrow(/no AudioWorklet/);
});

test("two files of one name stay two, so that a saved state plays the one that it was saved with", async () => {
  const wavs = [0.5, 0.25].map((level) => encodeAudio([constant(9, level)], { sampleRate: RATE }));
  const found = await page.evaluate(async (wavs) => {
    const { context, node, samples, goOn } = await playing("keeper.wasm", 0);
    const before = samples.at(-1);
    const first = await node.loadFile("sample", new File([wavs[0]], "kick.wav"));
    const saved = await node.saveState();
    const second = await node.loadFile("sample", new File([wavs[1]], "kick.wav"));
    await node.restoreState(saved);
    await goOn();
    await context.close();
    return [first, second, samples.at(-1) - before];
  }, wavs);
  expect(found).toEqual(["kick.wav", "2/kick.wav", 0.5]);
});

test("what is set after a preset or a state outlasts it, and settled() waits for both", async () => {
  const states = await page.evaluate(async () => {
    const context = new OfflineAudioContext(1, 128, 48000);
    const node = await lib.createPluginNode(context, "keeper.wasm", { parameters: { volume: 2, midiDelay: 9 } });
    node.loadPreset("Default");
    node.setParameter("volume", 1.5);
    await node.settled();
    const afterPreset = [node.getParameter("volume"), node.getParameter("midiDelay")];
    node.restoreState({ parameters: { later: 4 }, properties: { count: { type: "int", value: 5 } } });
    node.setProperty("count", 77);
    const { parameters, properties } = await node.saveState();
    return [afterPreset, properties.count.value, parameters.later];
  });
  expect(states).toEqual([[1.5, 0], 77, 4]);
});

test("a state that is text, or has lost its bytes to JSON.stringify, is refused", async () => {
  const found = await page.evaluate(async () => {
    const properties = { mirror: Uint8Array.of(1, 2), count: 8 };
    const node = await lib.createPluginNode(new OfflineAudioContext(1, 128, 48000), "keeper.wasm", { properties });
    const text = JSON.stringify(await node.saveState());
    const messages = await Promise.all([text, JSON.parse(text)].map((state) => node.restoreState(state).catch(String)));
    return [...messages, (await node.saveState()).properties.count.value];
  });
  expect(found).toEqual([
    expect.stringMatching(/state must be an object.*stateToJson/),
    expect.stringMatching(/property "mirror" must be a type and a value.*stateToJson/),
    8,
  ]);
});
