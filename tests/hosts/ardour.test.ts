import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readState, render, writeState } from "../../host-bridge/index.js";
import { scratchFolder } from "../../scripts/kernel.js";
import { constant } from "../assembly/dsp/measure.js";
import { openFixture } from "../assembly/plugin/fixtures.js";
import { wav } from "../examples/wav.js";
import { bundleOf } from "../support/bundles.js";
import { expectSameBits, noiseChannels } from "../support/samples.js";
import { exportFromArdour } from "./ardour.js";

const input = noiseChannels(2, 20_000);

test("a preset from Node is loaded, changed, saved and reopened, and the export equals the render of the saved state", async () => {
  const [bundle, plugin] = [await bundleOf("tests/fixtures/keeper"), await openFixture("keeper")];
  const presets = scratchFolder();
  // A constant, because Ardour runs the plugin for an unknown time before it exports.
  const sample = join(scratchFolder(), "levél.wav");
  writeFileSync(sample, wav([constant(16, 0.125)]));
  const properties = {
    count: { type: "int", value: 900 },
    ratio: { type: "float", value: 0.75 },
    flag: { type: "bool", value: true },
    title: { type: "string", value: 'Süß "x"' },
    mirror: { type: "bytes", value: Uint8Array.of(0, 200) },
  } as const;
  await writeState(
    join(presets, "made.lv2"),
    { name: "Made in Node", properties: { ...properties, sample: { type: "path", value: sample } } },
    plugin,
  );

  const lv2Path = `${bundle.lv2Path}:${presets}`;
  const { output, session } = await exportFromArdour({ ...bundle, lv2Path }, input, {
    preset: "Made in Node",
    parameters: { volume: 0.3 },
  });
  const saved = readdirSync(join(session, "plugins"), { recursive: true })
    .filter((name) => name.endsWith("state.ttl"))
    .sort()
    .at(-1);
  const state = await readState(join(session, "plugins", saved), plugin);
  expect(state.properties).toMatchObject(properties);
  expect(state.parameters.volume).toBeCloseTo(0.3, 6);
  const { output: expected, warnings } = await render(plugin, { input, state });
  expect(warnings).toEqual([]);
  expectSameBits(output, expected);
});
