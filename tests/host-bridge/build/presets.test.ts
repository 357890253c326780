import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPresets } from "../../../host-bridge/build/presets.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { decodeAudio, encodeAudio, loadPlugin, render } from "../../../host-bridge/index.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { bundleOf } from "../../support/bundles.js";
import { Lv2Session } from "../../support/lv2.js";
import { keeper } from "../state/keeper.js";

function withPresets(presets, folder = scratchFolder()) {
  mkdirSync(join(folder, "presets"));
  for (const [name, preset] of Object.entries(presets))
    writeFileSync(join(folder, "presets", name), JSON.stringify(preset));
  return { folder, label: "p" };
}

const presetsOf = async (files) => (await readPresets(withPresets(files), keeper)).presets;

test("the default comes first, and each preset has every parameter", async () => {
  const initial = { volume: 1, churn: 0, midiDelay: 0 };
  const files = {
    "10.json": { name: "Ten", parameters: { churn: "on" } },
    "9 nine.JSON": { parameters: {} },
    "._9.json": 0,
    "notes.txt": 0,
  };
  expect(await presetsOf(files)).toEqual([
    { name: "Default", parameters: initial, properties: {} },
    { name: "9 nine", parameters: initial, properties: {} },
    { name: "Ten", parameters: { ...initial, churn: 1 }, properties: {} },
  ]);
});

test("an author's Default takes the place of the generated one", async () => {
  const presets = await presetsOf({
    "a.json": { parameters: {} },
    "z.json": { name: "default", parameters: { volume: 2 } },
  });
  expect(presets).toMatchObject([{ name: "default", parameters: { volume: 2 } }, { name: "a" }]);
});

test("an older version's preset is migrated", async () => {
  const [, { properties }] = await presetsOf({
    "old.json": { pluginVersion: "1.0.0", properties: { name: "x", percent: 25 } },
  });
  expect(properties).toMatchObject({ title: { value: "x" }, ratio: { value: 0.25 }, count: { value: 3 } });
});

test.each([
  [{ parameters: { volum: 1 } }, 'p/presets/b.json:1: Keeper has no parameter "volum"'],
  [{ properties: { sample: "a.wav" } }, "p/presets/b.json: a factory preset cannot name a file"],
  [{ name: "A", parameters: {} }, 'p/presets/a.json has the name "A" too'],
  [{ name: "two\nlines", parameters: {} }, "must be one line"],
  [{ pluginVersion: "1.0.0", properties: { count: -5 } }, 'The saved value of "count" is out of range'],
])("a wrong preset is refused (%#)", async (preset, message) => {
  await expect(presetsOf({ "a.json": { parameters: {} }, "b.json": preset })).rejects.toThrow(message);
});

test("a preset is valid Turtle, and loads in each layout through lv2file and lilv", async () => {
  const name = 'Léise "<½>" #1';
  const folder = join(scratchFolder(), "gain");
  cpSync(join(sdkRoot, "examples/gain"), folder, {
    recursive: true,
    filter: (path) => !/\/(presets|dist)$/.test(path),
  });
  withPresets({ "a.json": { name, parameters: { gain: "-6 dB" } } }, folder);
  const { uri, lv2Path, bundle } = await bundleOf(folder);
  const turtle = readdirSync(bundle).filter((file) => file.endsWith(".ttl"));
  for (const file of turtle) execFileSync("sordi", [join(bundle, file)]);
  execFileSync("lv2_validate", turtle, { cwd: bundle });

  const plugin = await loadPlugin(folder);
  const signal = Float32Array.from({ length: 512 }, (_, i) => Math.sin(i) / 2);
  for (const [variant, input] of [
    [uri, [signal, signal]],
    [`${uri}#mono`, [signal]],
  ]) {
    const { output } = await render(plugin, { input, preset: name });
    expect(output[0][1] / signal[1]).toBeCloseTo(0.5012, 4);

    writeFileSync(join(folder, "in.wav"), encodeAudio(input, { sampleRate: 48000 }));
    const env = { ...process.env, LV2_PATH: lv2Path };
    execFileSync("lv2file", ["-i", "in.wav", "-o", "out.wav", "-P", name, variant], {
      cwd: folder,
      env,
      stdio: "pipe",
    });
    expect((await decodeAudio(readFileSync(join(folder, "out.wav")))).channels).toEqual(output);

    const session = new Lv2Session([{ lv2Path }]).open(variant, { input });
    expect(
      (
        await session
          .restore(`${uri}#preset-${encodeURIComponent(name)}`)
          .run(512)
          .finish()
      ).output,
    ).toEqual(output);
  }
});
