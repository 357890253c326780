import { join } from "node:path";
import { build as bundle } from "esbuild";
import { expect, test } from "vitest";
import { buildModule } from "../../../host-bridge/build/module.js";
import { readProject } from "../../../host-bridge/build/project.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import * as node from "../../../host-bridge/index.js";
import { music } from "../../support/audio-files.js";
import { launchChromium } from "../../support/chromium.js";

async function job(api, wasm, file) {
  const input = api.decodeAudio(Uint8Array.from(file));
  const automation = api.decodeAutomation("time;cutoff;shape\n0,05;300;ramp");
  const { output, sampleRate } = await api.render(await api.loadPlugin(Uint8Array.from(wasm)), {
    input,
    automation,
    sampleRate: 44100,
  });
  return [...api.encodeAudio(output, { sampleRate })];
}

test("a browser bundle renders the same bytes as Node", async () => {
  const stdin = { contents: 'export * from "plugwright";', resolveDir: sdkRoot };
  const { outputFiles } = await bundle({
    stdin,
    bundle: true,
    platform: "browser",
    globalName: "plugwright",
    write: false,
  });
  const { bytes } = await buildModule(await readProject(join(sdkRoot, "tests/fixtures/probe")), { editor: false });
  const files = [[...bytes], [...node.encodeAudio(music(2, 5000), { sampleRate: 48000, container: "flac" })]];
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    const inBrowser = await page.evaluate(`(${job})(plugwright, ...${JSON.stringify(files)})`);
    expect(inBrowser.length).toBeGreaterThan(36000);
    expect(inBrowser).toEqual(await job(node, ...files));
  } finally {
    await browser.close();
  }
});
