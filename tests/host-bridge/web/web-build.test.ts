// `plugwright build --target web`, on a static host, under a sub-path.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { build } from "../../../host-bridge/build/build.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { decodeAudio, encodeAudio, encodeMidi, loadPlugin, parseState, render } from "../../../host-bridge/index.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { constant, firstDifference, peak, RATE } from "../../assembly/dsp/measure.js";
import { launchChromium } from "../../support/chromium.js";
import { openPage, pageWith, serve } from "../../support/web.js";

const PROJECTS = ["examples/synth", "examples/gain", "tests/fixtures/keeper", "tests/fixtures/tone"];
const PATIENT = { timeout: 60_000 };
const errors = [];
let browser, site, files;

beforeAll(async () => {
  files = await pageWith("@webaudiomodules/sdk");
  for (const project of PROJECTS) {
    const options = { out: scratchFolder(), targets: ["web"], editor: project === "examples/gain" };
    const { info, paths } = await build(join(sdkRoot, project), options);
    for (const name of readdirSync(paths.web).filter((name) => name !== "licenses"))
      files[`a/b/${info.fileName}/${name}`] = readFileSync(join(paths.web, name));
  }
  const flags = ["--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream"];
  [browser, site] = await Promise.all([launchChromium(flags), serve(files)]);
});
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  expect(errors.splice(0)).toEqual([]);
});
afterAll(() => Promise.all([browser?.close(), site?.close()]));

/** A page in which `host(frames)` starts a host with the Web Audio Modules SDK. */
async function openHost() {
  const page = await openPage(browser, site.url, errors);
  await page.evaluate(`window.host = async (frames) => {
    const context = new OfflineAudioContext(2, frames, 48000);
    const [groupId] = await lib.initializeWamHost(context);
    const load = async (name, state) => {
      const { default: Wam } = await import("/a/b/" + name + "/index.js");
      if (!Wam.isWebAudioModuleConstructor) throw new Error("This is no WAM.");
      return Wam.createInstance(groupId, context, state);
    };
    return { context, load, play: async () => (await context.startRendering()).getChannelData(0) };
  }`);
  return page;
}

test("a host's MIDI and automation land on their frames, as in Node", async () => {
  const page = await openHost();
  const found = await page.evaluate(async () => {
    const { context, load, play } = await host(9600);
    const { audioNode, descriptor } = await load("synth");
    audioNode.connect(context.destination);
    const heard = [];
    for (const type of ["wam-midi", "wam-automation"]) audioNode.addEventListener(type, () => heard.push(type));
    const { cutoff, voices } = await audioNode.getParameterInfo();
    audioNode.scheduleEvents(
      { type: "wam-automation", time: 0.1, data: { id: "cutoff", value: 0.25, normalized: true } },
      { type: "wam-midi", time: 0.01, data: { bytes: [0x90, 57, 100] } },
      { type: "wam-automation", time: 0.15, data: { id: "volume", value: -12, normalized: false } },
    );
    await audioNode.getCompensationDelay();
    const output = await play();
    const values = await audioNode.getParameterValues(false, "cutoff");
    return { output, descriptor, heard, voices, values, cutoff: cutoff.denormalize(0.25) };
  });
  expect(found.descriptor).toEqual(JSON.parse(files["a/b/synth/descriptor.json"]));
  expect(found.descriptor).toMatchObject({
    identifier: "urn:plugwright:synth",
    isInstrument: true,
    hasMidiInput: true,
  });
  expect(found.heard).toEqual(["wam-midi", "wam-automation", "wam-automation"]);
  expect(found.values).toEqual({ cutoff: { id: "cutoff", value: found.cutoff, normalized: false } });
  expect(found.voices).toBeUndefined();

  const { output } = await render(await loadPlugin(files["a/b/synth/plugin.wasm"]), {
    frames: 9600,
    midi: [{ time: 0.01, data: [0x90, 57, 100] }],
    automation: {
      cutoff: [{ time: 0.1, value: found.cutoff, shape: "smooth" }],
      volume: [{ time: 0.15, value: -12, shape: "smooth" }],
    },
  });
  expect(peak(found.output)).toBeGreaterThan(0.01);
  expect(firstDifference(found.output, output[0])).toBe(-1);
});

test("its state goes through JSON with its file, and sounds the same in a new instance", async () => {
  const page = await openHost();
  const wav = encodeAudio([constant(64, 0.125)], { sampleRate: RATE });
  const [first, second] = await page.evaluate(async (wav) => {
    const run = async (state, change) => {
      const { context, load, play } = await host(256);
      const { audioNode } = await load("keeper", state);
      audioNode.connect(context.destination);
      await change?.(audioNode);
      return { state: JSON.parse(JSON.stringify(await audioNode.getState())), output: await play() };
    };
    const first = await run(undefined, async (node) => {
      await node.setParameterValues({ volume: { id: "volume", value: 0.75, normalized: true } });
      node.setProperty("title", "Grüße");
      await node.loadFile("sample", wav, "a.wav");
    });
    return [first, await run(first.state)];
  }, wav);
  expect(first.state).toMatchObject({ parameters: { volume: 1.5 }, properties: { title: { value: "Grüße" } } });
  expect(first.output[0]).toBeGreaterThan(0.125);
  expect(second).toEqual(first);
});

test("one plugin's MIDI plays another, and an editor is made and destroyed", async () => {
  const page = await openHost();
  const { output, sizes } = await page.evaluate(async () => {
    const { context, load, play } = await host(2048);
    const [keeper, tone, gain] = [await load("keeper"), await load("tone"), await load("gain")];
    keeper.audioNode.connect(tone.audioNode).connect(context.destination);
    keeper.audioNode.connectEvents(tone.instanceId);
    keeper.audioNode.scheduleEvents({ type: "wam-midi", time: 1000 / 48000, data: { bytes: [0x90, 69, 100] } });
    await keeper.audioNode.getCompensationDelay();
    const gui = document.body.appendChild(await gain.createGui());
    const sizes = [gui.shadowRoot.querySelector("canvas").clientHeight];
    gain.destroyGui(gui);
    return { output: await play(), sizes: [...sizes, gui.clientHeight] };
  });
  expect(output.findIndex((sample) => sample !== 0)).toBe(1000);
  expect(sizes).toEqual([expect.toSatisfy((height) => height > 100), 0]);
});

const heard = (page) => expect.poll(() => page.evaluate("heard()"), PATIENT);

async function drop(page, name, bytes) {
  await page.evaluate(
    ([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([bytes], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    [name, Uint8Array.from(bytes)],
  );
}

async function downloaded(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  return readFileSync(await file.path());
}

test("the demo plays a dropped file, compares, bypasses, saves, loads and renders", async () => {
  const page = await openPage(browser, `${site.url}a/b/gain/`, errors);
  const plugin = await loadPlugin(files["a/b/gain/plugin.wasm"]);
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  await press("Play");
  await heard(page).toBeGreaterThan(0.05);
  await drop(page, "half.wav", encodeAudio([constant(4800, 0.5)], { sampleRate: RATE }));
  await heard(page).toBeCloseTo(0.5, 3);

  for (const [name, content, message] of [
    ["<i>notes.txt", "plain words", "<i>notes.txt is no audio, MIDI or state file"],
    ["cut.wav", "RIFF\x10\0\0\0WAVEfmt ", "cut.wav:"],
    ["bad.json", '{"parameters": {"gain": "loud"}}', "bad.json:1:"],
    ["song.mid", "MThd", "has no MIDI input"],
  ]) {
    await drop(page, name, Buffer.from(content));
    await page.locator(".notes .error", { hasText: message }).waitFor();
  }
  await heard(page).toBeCloseTo(0.5, 3);

  await press("B");
  await drop(page, "quiet.json", Buffer.from('\uFEFF{"parameters": {"gain": "-20 dB"}}\r\n', "utf16le"));
  await heard(page).toBeCloseTo(0.05, 3);
  await press("Bypass");
  await heard(page).toBeCloseTo(0.5, 3);
  await press("Bypass");
  const preset = await downloaded(page, "Save LV2 preset");
  for (const saved of [preset, await downloaded(page, "Save JSON")]) {
    expect(parseState(saved, plugin).parameters).toEqual({ gain: -20 });
  }
  const { channels } = decodeAudio(await downloaded(page, "Render WAV"));
  expect(channels[0][4799]).toBeCloseTo(0.05, 6);
  await press("A");
  await heard(page).toBeCloseTo(0.5, 3);
  await drop(page, "gain.ttl", preset);
  await heard(page).toBeCloseTo(0.05, 3);

  await press("Stop");
  await heard(page).toBe(0);
  await page.getByRole("combobox", { name: "Audio" }).selectOption("Microphone");
  await expect.poll(() => page.evaluate("heard()"), { ...PATIENT, interval: 5 }).toBeGreaterThan(0.001);
});

test("an instrument's demo is played by the computer's keys, by Web MIDI and by a MIDI file, and has presets", async () => {
  const page = await openPage(browser, `${site.url}a/b/synth/`, errors);
  const presets = page.getByRole("combobox", { name: "Preset", exact: true });
  const cutoff = page.getByRole("slider", { name: /Cutoff/ });
  const before = await cutoff.inputValue();
  await presets.selectOption("Round Bass");
  await expect.poll(() => cutoff.inputValue(), PATIENT).not.toBe(before);

  await page.keyboard.down("a");
  await heard(page).toBeGreaterThan(0.01);
  await page.keyboard.up("a");
  await heard(page).toBeLessThan(1e-4);

  // The machine may have no MIDI devices, so one stands in.
  await page.evaluate(
    () => (navigator.requestMIDIAccess = async () => ({ inputs: [(window.device = { name: "Keys" })] })),
  );
  await page.getByRole("button", { name: "Connect MIDI" }).click();
  await page.evaluate(() => device.onmidimessage({ data: [0x90, 40, 100] }));
  await heard(page).toBeGreaterThan(0.01);
  await page.evaluate(() => device.onmidimessage({ data: [0x80, 40, 0] }));
  await heard(page).toBeLessThan(1e-4);

  const events = [0x90, 0x80].map((status, i) => ({ time: 600 * i, data: Uint8Array.of(status, 48, 100) }));
  await drop(page, "long.mid", encodeMidi(events));
  await heard(page).toBeGreaterThan(0.01);
  await page.getByRole("button", { name: "Stop" }).click();
  await heard(page).toBeLessThan(1e-4);
});
