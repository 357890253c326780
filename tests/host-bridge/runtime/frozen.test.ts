// frozen/keeper-abi-1.wasm is tests/fixtures/keeper with its generated editor, as the first release built it.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { encodeAudio, loadPlugin, render } from "../../../host-bridge/index.js";
import { takeScreenshot } from "../../../host-bridge/render/screenshot.js";
import { constant } from "../../assembly/dsp/measure.js";
import { User } from "../../assembly/ui/widgets/user.js";

const plugin = await loadPlugin(readFileSync(new URL("frozen/keeper-abi-1.wasm", import.meta.url)));

test("a plugin of ABI 1 takes automation, MIDI, a file and an old state, and gives its own back", async () => {
  const { output, midi, state, warnings } = await render(plugin, {
    input: [constant(200, 0.5)],
    state: {
      pluginVersion: "1.0.0",
      properties: { percent: { type: "int", value: 25 }, name: { type: "string", value: "a" } },
    },
    parameters: { midiDelay: "7" },
    properties: { sample: encodeAudio([constant(9, 0.125)], { sampleRate: 48000 }) },
    automation: { volume: [{ frame: 100, value: 2 }] },
    midi: [{ frame: 3, data: [0x90, 60, 100] }],
  });
  const offset = (3 + 97) / 65536 + 0.125;
  expect([output[0][99], output[0][100]]).toEqual([0.125 + offset, 0.25 + offset]);
  expect(midi.map(({ frame, data }) => [frame, ...data])).toEqual([[10, 0x90, 60, 100]]);
  expect(state).toMatchObject({
    parameters: { volume: 2 },
    properties: { ratio: { value: 0.25 }, title: { value: "a" } },
  });
  expect([warnings, plugin.toText("volume", 1.5), plugin.fromText("churn", "on")]).toEqual([[], "1.50", 1]);
});

test("its editor shows the host's values, and sets them", () => {
  const picture = (volume) => Buffer.from(takeScreenshot(plugin, { scale: 1, state: { parameters: { volume } } }).data);
  expect([picture(0).equals(picture(0)), picture(0).equals(picture(2))]).toEqual([true, false]);

  const user = new User({ info: plugin.info, module: new WebAssembly.Module(plugin.editorBytes) });
  user.press("Tab", "End");
  expect([user.heard, user.values]).toEqual([["begin volume", "set volume", "end volume"], { volume: 2 }]);
});
