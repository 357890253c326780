import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { encodeAudio, render } from "../../../host-bridge/index.js";
import { readState, writeState } from "../../../host-bridge/state/files.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { bundleOf } from "../../support/bundles.js";
import { Lv2Session } from "../../support/lv2.js";
import { fileNames, KEEPER, keeper, states } from "./keeper.js";

const FROZEN = fileURLToPath(new URL("frozen", import.meta.url));
const SOUND = encodeAudio([Float32Array.of(0.25, -0.25, 0.125)], { sampleRate: 48000 });
const input = [Float32Array.from({ length: 64 }, (_, i) => Math.sin(i))];
const strict = { strict: true };

function writeSound(path) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, SOUND);
  return path;
}

describe("through lilv", () => {
  // The host has room for a few instances only.
  test.each([1, 2, 3, 4, 5])("every state sounds as it does in Node, and comes back (seed %i)", async (seed) => {
    const folder = scratchFolder();
    // serd writes a tab or a line break in a path with one hex digit, which nobody can read back.
    const names = fileNames.filter((name) => !/\p{Cc}/u.test(name));
    const samples = fc.sample(states(names.map((name) => join(folder, name))), { seed, numRuns: 8 });
    const bundle = await bundleOf(KEEPER);
    const session = new Lv2Session([bundle]);
    for (const [i, state] of samples.entries()) {
      writeSound(state.properties.sample.value);
      await writeState(join(folder, `${i}.ttl`), state, keeper);
      session
        .open(bundle.uri, { input })
        .restore(join(folder, `${i}.ttl`))
        .run(64)
        .save(join(folder, `saved${i}`));
    }
    const { outputs, log } = await session.finish();
    expect(log).toEqual([]);

    for (const [i, state] of samples.entries()) {
      expect(outputs[i]).toEqual((await render(keeper, { input, state })).output);
      const { parameters, properties, pluginVersion } = await readState(join(folder, `saved${i}`), keeper, strict);
      // lilv writes eight decimals, and links files into the state's folder.
      const near = (value) => expect.closeTo(value, 7);
      expect({ parameters, properties, pluginVersion }).toEqual({
        pluginVersion: "2.0.0",
        parameters: { ...state.parameters, volume: near(state.parameters.volume) },
        properties: {
          ...state.properties,
          ratio: { type: "float", value: near(state.properties.ratio.value) },
          sample: { type: "path", value: expect.stringContaining(folder) },
        },
      });
      expect(new Uint8Array(readFileSync(properties.sample.value))).toEqual(SOUND);
    }
  });

  test("a preset bundle from Node is found and loaded, unknown properties and all", async () => {
    const lv2Path = scratchFolder();
    const properties = { title: { type: "string", value: "mine" }, later: { type: "int", value: 9 } };
    await writeState(join(lv2Path, "mine.lv2"), { parameters: { volume: 2 }, properties }, keeper);
    const bundle = await bundleOf(KEEPER);
    const saved = join(scratchFolder(), "saved");
    const session = new Lv2Session([bundle, { lv2Path }]).open(bundle.uri).set({ midiDelay: 5 });
    await session.restore(`file://${lv2Path}/mine.lv2/state.ttl`).run(1).save(saved).finish();
    expect(await readState(saved, keeper)).toMatchObject({ parameters: { volume: 2, midiDelay: 0 }, properties });
    expect((await readState(join(lv2Path, "mine.lv2"), keeper)).name).toBe("mine");
  });
});

test.each(["a.json", "a.ttl", "a.lv2", "presets/a.json"])("a moved folder's %s finds its file", async (name) => {
  const [before, after] = ["before", "moved é"].map((folder) => join(scratchFolder(), folder));
  const properties = { sample: { type: "path", value: writeSound(join(before, "sounds/a #1.wav")) } };
  await writeState(join(before, name), { properties }, keeper);
  renameSync(before, after);
  expect((await readState(join(after, name), keeper)).properties.sample.value).toBe(join(after, "sounds/a #1.wav"));
});

test("a file that lies elsewhere keeps its absolute path", async () => {
  const path = join(scratchFolder(), "a.json");
  await writeState(path, { properties: { sample: { type: "path", value: "/sounds/a.wav" } } }, keeper);
  expect(JSON.parse(readFileSync(path, "utf8")).properties.sample.value).toBe("/sounds/a.wav");
});

test("mistakes are refused, and spoil nothing", async () => {
  const folder = scratchFolder();
  const { bundle } = await bundleOf(KEEPER);
  await expect(readState(join(folder, "none.json"), keeper)).rejects.toThrow("none.json does not exist");
  await expect(readState(folder, keeper)).rejects.toThrow("is a folder without a preset");
  await expect(writeState(join(folder, "a.txt"), {}, keeper)).rejects.toThrow("must end in .json, .ttl or .lv2");
  await expect(writeState(join(folder, "a.json"), { parameters: { volume: NaN } }, keeper)).rejects.toThrow("NaN");
  await expect(writeState(bundle, {}, keeper)).rejects.toThrow("is another bundle");
  expect(readdirSync(folder)).toEqual([]);
});

describe("frozen states", () => {
  const parameters = { volume: 0.3, churn: 0, midiDelay: 480 };
  const properties = (sample) => ({
    count: { type: "int", value: 123456 },
    mirror: { type: "bytes", value: Uint8Array.of(0, 1, 2, 254, 255) },
    ratio: { type: "float", value: -2.75 },
    flag: { type: "bool", value: true },
    title: { type: "string", value: 'Größe "ß"\n日本' },
    sample: { type: "path", value: sample },
  });
  const ARDOUR = "ardour-7.3/plugins/10226/state2/state.ttl";

  test.each([
    ["state-1.json", "sounds/kick é 100%.wav"],
    ["preset-1.ttl", "sounds/kick é 100%.wav"],
    ["lilv-0.24/state.ttl", "lilv-0.24/kick é 100%.wav"],
    [ARDOUR, join(dirname(ARDOUR), "kick é 100%.wav")],
  ])("%s opens in Node and in LV2", async (name, sound) => {
    const folder = scratchFolder();
    cpSync(FROZEN, folder, { recursive: true });
    const expected = { pluginVersion: "2.0.0", parameters, properties: properties(writeSound(join(folder, sound))) };
    expect(await readState(join(folder, name), keeper, strict)).toMatchObject(expected);
    if (name.endsWith(".json")) return;

    const bundle = await bundleOf(KEEPER);
    const session = new Lv2Session([bundle]).open(bundle.uri, { input }).set(name === ARDOUR ? parameters : {});
    const { output } = await session.restore(join(folder, name)).run(64).finish();
    expect(output).toEqual((await render(keeper, { input, state: expected })).output);
  });

  test("Ardour's says that its parameters are missing without the session", async () => {
    const folder = scratchFolder();
    cpSync(FROZEN, folder, { recursive: true });
    rmSync(join(folder, "ardour-7.3/session.ardour"));
    await expect(readState(join(folder, ARDOUR), keeper, strict)).rejects.toThrow("it holds no parameters");
  });
});
