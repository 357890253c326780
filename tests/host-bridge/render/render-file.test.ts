import fs, { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import {
  decodeAudio,
  encodeAudio,
  loadPlugin,
  openAudio,
  render,
  renderFile,
  renderStream,
} from "../../../host-bridge/index.js";
import { joinChunks } from "../../../host-bridge/render/audio.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { expectSameBits, noiseChannels } from "../../support/samples.js";

const echo = await loadPlugin("tests/fixtures/echo");
const channels = noiseChannels(2, 300_001).map((samples) => samples.map((x) => x / 4));
const { output: expected } = await render(echo, { input: channels, tail: "auto" });

function files() {
  const folder = scratchFolder();
  writeFileSync(join(folder, "in.wav"), encodeAudio(channels, { sampleRate: 48000 }));
  return { folder, input: join(folder, "in.wav"), output: join(folder, "out.wav") };
}

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

test("a file of many chunks, rendered to a file or as a stream, equals the render in memory", async () => {
  const { input, output } = files();
  await renderFile(echo, { input, output, tail: "auto" });
  expectSameBits(decodeAudio(readFileSync(output)).channels, expected);

  const chunks = [];
  for await (const chunk of await renderStream(echo, { input: await openAudio(input), tail: "auto" }))
    chunks.push(chunk);
  expectSameBits(joinChunks(chunks, 2), expected);
});

test.each(["readSync", "writeSync"])("a disk that stalls in %s is not blamed on the plugin", async (name) => {
  const { folder, input, output } = files();
  const real = fs[name];
  let calls = 0;
  vi.spyOn(fs, name).mockImplementation((...args) => {
    if (++calls === 3) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000);
    return real(...args);
  });
  syncBuiltinESMExports();
  await renderFile(echo, { input, output, tail: "auto", timeLimit: 1 });
  expect(calls).toBeGreaterThanOrEqual(3);
  expectSameBits(decodeAudio(readFileSync(output)).channels, expected);
  expect(readdirSync(folder)).toEqual(["in.wav", "out.wav"]);
});
