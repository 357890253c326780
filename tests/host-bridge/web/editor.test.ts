import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from "vitest";
import { encodeAudio } from "../../../host-bridge/index.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { launchChromium } from "../../support/chromium.js";
import { plugwright } from "../../support/cli.js";
import { openPage, pageWith, serve, wasmOf } from "../../support/web.js";

const errors = [];
const folder = scratchFolder();
let browser, site;

beforeAll(async () => {
  const wasm = await wasmOf("examples/gain", true);
  writeFileSync(join(folder, "gain.wasm"), wasm);
  const plugins = { "gain.wasm": wasm, "keeper.wasm": await wasmOf("tests/fixtures/keeper") };
  [browser, site] = await Promise.all([launchChromium(), serve({ ...(await pageWith("plugwright/web")), ...plugins })]);
});
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  expect(errors.splice(0)).toEqual([]);
});
afterAll(() => Promise.all([browser?.close(), site?.close()]));

async function mount(url, options = {}, parameters = {}, chromium = browser) {
  const page = await openPage(chromium, site.url, errors, options);
  await page.evaluate(
    async ([url, parameters]) => {
      window.node = await lib.createPluginNode(new OfflineAudioContext(2, 128, 48000), url, { parameters });
      window.written = [];
      window.editor = await lib.mountEditor(node, document.body, { onParameter: (id) => written.push(id) });
      window.nextFrames = async (count = 4) => {
        while (count--) await new Promise(requestAnimationFrame);
      };
      await nextFrames();
    },
    [url, parameters],
  );
  return page;
}

const gainOf = (page) => page.evaluate(async () => (await node.saveState()).parameters.gain);

test.each([1, 1.5, 2])(
  "at a pixel ratio of %s, the screen has the pixels of `plugwright screenshot`",
  async (scale) => {
    const file = join(folder, `${scale}.png`);
    const flags = ["-o", file, "--scale", `${scale}`, "--set", "gain=-9"];
    expect(plugwright(["screenshot", join(folder, "gain.wasm"), ...flags]).stderr).toBe("");
    const expected = decode(readFileSync(file));

    // An emulated ratio would snap the canvas to whole CSS pixels, as no real screen does.
    const chromium = await launchChromium([`--force-device-scale-factor=${scale}`, "--window-size=900,700"]);
    onTestFinished(() => chromium.close());
    const page = await mount("gain.wasm", { viewport: null }, { gain: -9 }, chromium);
    const canvas = decode(Buffer.from((await page.evaluate(() => editor.canvas.toDataURL())).split(",")[1], "base64"));
    const screen = decode(await page.screenshot());
    // The screen also has the grip in the last rows.
    const firstWrongRow = ({ data, width, channels }, rows) => {
      for (let y = 0; y < rows; y++) {
        for (let x = 0; x < expected.width; x++) {
          const [at, there] = [(y * width + x) * channels, (y * expected.width + x) * 4];
          for (let c = 0; c < 3; c++) if (data[at + c] !== expected.data[there + c]) return y;
        }
      }
    };
    expect([canvas.width, canvas.height]).toEqual([expected.width, expected.height]);
    expect(firstWrongRow(canvas, expected.height)).toBeUndefined();
    expect(firstWrongRow(screen, expected.height - 17 * scale)).toBeUndefined();
    expect(await page.evaluate(() => written)).toEqual([]);
  },
);

test("the knob follows a finger, the wheel and the keyboard", async () => {
  const page = await mount("gain.wasm", { deviceScaleFactor: 2, hasTouch: true });
  const { width, height } = await page.locator("canvas").boundingBox();
  const [x, y] = [width / 2, height * 0.55];
  const session = await page.context().newCDPSession(page);
  for (const [type, touchPoints] of [
    ["touchStart", [{ x, y }]],
    ["touchMove", [{ x, y: y + 40 }]],
    ["touchEnd", []],
  ]) {
    await session.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  await expect.poll(() => gainOf(page), { timeout: 60_000 }).toBeLessThan(-3);

  const dragged = await gainOf(page);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -200);
  await expect.poll(() => gainOf(page), { timeout: 60_000 }).toBeGreaterThan(dragged);
  await page.keyboard.press("End");
  expect(await gainOf(page)).toBe(12);
  // Out of the editor, in again, and past the preset menu.
  for (const key of ["Escape", "Enter", "Tab", "Home"]) await page.keyboard.press(key);
  expect(await gainOf(page)).toBe(-60);
});

test("an idle editor paints nothing, and follows a value that the page sets", async () => {
  const page = await mount("gain.wasm");
  const counts = await page.evaluate(async () => {
    const context = editor.canvas.getContext("2d");
    const put = context.putImageData;
    let count = 0;
    context.putImageData = (...values) => (count++, put.apply(context, values));
    await nextFrames(20);
    const idle = count;
    node.setParameter("gain", -30);
    await nextFrames();
    return { idle, changed: count, written };
  });
  expect(counts).toEqual({ idle: 0, changed: expect.toSatisfy((count) => count > 0), written: [] });
});

test("it is resized by its grip, reopens at that size, and stays sharp in a page too narrow for it", async () => {
  const page = await mount("gain.wasm", { deviceScaleFactor: 2 });
  const widths = () =>
    page.evaluate(async () => (await nextFrames(), [editor.canvas.clientWidth, editor.canvas.width]));
  const [first] = await widths();
  const { x, y } = await page.getByRole("button", { name: "Resize" }).boundingBox();
  await page.mouse.move(x + 13, y + 13);
  await page.mouse.down();
  await page.mouse.move(x + 113, y + 113);
  await page.mouse.up();
  const [grown] = await widths();
  expect(grown).toBeGreaterThan(first + 50);

  await page.evaluate(async () => {
    editor.close();
    editor = await lib.mountEditor(node, document.body);
  });
  await expect.poll(widths, { timeout: 60_000 }).toEqual([grown, 2 * grown]);
  await page.setViewportSize({ width: 200, height: 600 });
  await expect.poll(widths, { timeout: 60_000 }).toEqual([200, 400]);
  await page.setViewportSize({ width: 1000, height: 600 });
  await expect.poll(widths, { timeout: 60_000 }).toEqual([grown, 2 * grown]);
});

test("behind the canvas, a labelled slider speaks the plugin's text and works by keyboard", async () => {
  const page = await mount("gain.wasm", {}, { gain: -6 });
  const slider = page.getByRole("slider", { name: "Gain" });
  expect(await slider.getAttribute("aria-valuetext")).toMatch(/6(\.0+)? dB/);
  for (let presses = 0; !(await slider.evaluate((it) => it.matches(":focus"))); presses++) {
    expect(presses).toBeLessThan(8);
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("Home");
  expect(await gainOf(page)).toBe(-60);
  await page.keyboard.press("Tab");
  await page.keyboard.type("-3,5 dB\n");
  expect(await gainOf(page)).toBe(-3.5);
});

test("without an editor, the keyboard works every kind of parameter and property, and chooses a file", async () => {
  const page = await mount("keeper.wasm");
  await page.getByRole("checkbox", { name: "Flag" }).press("Space");
  await page.getByRole("slider", { name: "MIDI delay" }).press("ArrowRight");
  await page.getByRole("textbox", { name: "Títle" }).fill("Größe");
  await page.keyboard.press("Enter");
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Choose Sample" }).press("Enter");
  const buffer = Buffer.from(encodeAudio([new Float32Array(64)], { sampleRate: 48000 }));
  await (await chooser).setFiles({ name: "<b>kick.wav", mimeType: "audio/wav", buffer });
  await page.getByText("<b>kick.wav", { exact: true }).waitFor();
  expect(await page.evaluate(() => node.saveState())).toMatchObject({
    parameters: { midiDelay: 1 },
    properties: { flag: { value: true }, title: { value: "Größe" }, sample: { value: "<b>kick.wav" } },
  });
});
