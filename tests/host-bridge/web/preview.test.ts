// One session of an author with `plugwright preview`. Each test goes on from the one before.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { launchChromium } from "../../support/chromium.js";
import { copyProject, openPage, runPreview } from "../../support/web.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const PATIENT = { timeout: 240_000 };
/** The peak of the page's sine. */
const SINE = 0.25;
const errors = [];
const { folder, edit } = copyProject("examples/gain");
let browser, preview, page, knob;

const level = () => expect.poll(() => page.evaluate("heard()"), PATIENT);
const problem = () => page.getByRole("alert");

beforeAll(async () => {
  edit("plugin.json", '"Gain"', JSON.stringify(MARKUP));
  mkdirSync(join(folder, "presets"), { recursive: true });
  writeFileSync(join(folder, "presets/odd.json"), JSON.stringify({ name: `${MARKUP}!`, parameters: {} }));
  edit("plugin.ts", "block.channels", "block.chanels");
  [browser, preview] = await Promise.all([launchChromium(), runPreview(folder)]);
  page = await openPage(browser, preview.url, errors);
});
afterEach(() => expect(errors.splice(0)).toEqual([]));
afterAll(() => Promise.all([browser?.close(), preview?.close()]));

test("a project that does not build at first starts once it is mended, and names stay text", async () => {
  await problem().getByText("plugin.ts:7", { exact: true }).waitFor();
  edit("plugin.ts", "block.chanels", "block.channels");
  await page.getByRole("combobox", { name: "Audio" }).selectOption("Sine, 1 kHz");
  await page.getByRole("button", { name: "Play" }).click();
  await level().toBeCloseTo(SINE, 2);
  expect(await problem().count()).toBe(0);
  expect(await page.getByRole("heading", { level: 1 }).textContent()).toBe(MARKUP);
  expect(await page.getByRole("combobox", { name: "Preset", exact: true }).textContent()).toContain(`${MARKUP}!`);
  expect(await page.locator("img").count()).toBe(0);
});

test("dragging the knob changes the sound", async () => {
  const canvas = page.getByRole("application");
  await canvas.waitFor();
  const { x, y, width, height } = await canvas.boundingBox();
  await page.mouse.move(x + width / 2, y + height * 0.55);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + height * 0.55 + 20, { steps: 4 });
  await page.mouse.up();
  const text = page.getByRole("textbox", { name: "Gain" });
  await page.waitForTimeout(300);
  knob = 10 ** (parseFloat((await text.inputValue()).replace("−", "-")) / 20);
  expect(knob).toBeLessThan(0.8);
  await level().toBeCloseTo(SINE * knob, 2);
});

test("the inspector shows each map and mip level, and flashes what is painted", async () => {
  const picture = (name) => page.locator(`canvas.${name}`).evaluate((it) => [it.width, it.toDataURL()]);
  const pictures = new Set();
  for (const name of ["Material", "Diffuse", "Depth"]) {
    await page.getByRole("button", { name }).click();
    await expect.poll(async () => pictures.add((await picture("map"))[1]).size, PATIENT).toBeGreaterThan(pictures.size);
  }
  const [width] = await picture("map");
  await page.getByRole("combobox", { name: "Mip level" }).selectOption({ index: 1 });
  await expect.poll(async () => (await picture("map"))[0], PATIENT).toBe(width >> 1);
  await page.getByRole("button", { name: "Frame" }).click();

  await page.getByRole("button", { name: "Flash repaints" }).click();
  await page
    .locator("canvas.flashes")
    .evaluate((it) => (it.getContext("2d").strokeRect = () => (window.flashed = true)));
  await page.getByRole("application").hover();
  await page.waitForFunction(() => window.flashed);
});

test("an edit changes the sound and keeps the knob, also when a parameter is added before it", async () => {
  const added = 'trim: GainParam = new GainParam({ id: "trim", name: "Trim", min: -60, max: 12, initial: 6.0206 });';
  edit("plugin.ts", "  gain: GainParam", `  ${added}\n  gain: GainParam`);
  edit("plugin.ts", "factors);", "factors);\n      block.output(c).setProduct(block.output(c), this.trim.factors);");
  await level().toBeCloseTo(2 * SINE * knob, 2);
  await page.getByRole("slider", { name: "Trim" }).waitFor();
});

test("a syntax error shows with its file and line while the sound goes on, and clears when it is mended", async () => {
  edit("plugin.ts", "c++) {", `c++) { ${MARKUP}`);
  await problem().getByText("plugin.ts:8", { exact: true }).waitFor();
  expect(await problem().textContent()).toContain(MARKUP);
  await level().toBeCloseTo(2 * SINE * knob, 2);
  edit("plugin.ts", ` ${MARKUP}`, "");
  await problem().waitFor({ state: "hidden" });
});

test("a trap shows with its file and line, and the last good build plays on", async () => {
  edit("plugin.ts", "c++) {", 'c++) { assert(c < 1, "ßtereo is not ready");');
  await problem().getByText("plugin.ts:8: ßtereo is not ready").waitFor();
  await page.waitForTimeout(200);
  await level().toBeCloseTo(2 * SINE * knob, 2);
});

test("a loop that never ends is caught before it reaches the rendering thread", async () => {
  edit("plugin.ts", 'assert(c < 1, "ßtereo is not ready");', "while (block.frames > 0) {}");
  await problem().getByText("Look for a loop that never ends").waitFor();
  await level().toBeCloseTo(2 * SINE * knob, 2);
});

test("removing a parameter keeps the others", async () => {
  edit("plugin.ts", " while (block.frames > 0) {}", "");
  edit("plugin.ts", "  trim: GainParam", "  // ");
  edit("plugin.ts", "block.output(c).setProduct(block.output(c), this.trim.factors);", "");
  await level().toBeCloseTo(SINE * knob, 2);
  await problem().waitFor({ state: "hidden" });
});
