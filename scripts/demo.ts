// npm run demo: builds the examples, and plays a file through each effect twice: from npm, and in a real LV2 host.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { build } from "../host-bridge/build/build.js";
import { sdkRoot } from "../host-bridge/build/sdk.js";
import { decodeAudio, encodeAudio, loadPlugin, render } from "../host-bridge/index.js";

const RATE = 48000;
const FIRST = ["gain", "delay"];
const SETTINGS: Record<string, Record<string, number>> = { gain: { gain: -6 }, delay: { time: 187.5, feedback: 50 } };

const out = join(sdkRoot, "out");
const bundles = join(out, "lv2");
const wav = (channels: Float32Array[]): Uint8Array => encodeAudio(channels, { sampleRate: RATE, format: "f32" });

/** Two seconds of plucked notes. */
function pluck(detune: number): Float32Array {
  return Float32Array.from({ length: 2 * RATE }, (_, frame) => {
    const age = (frame % (RATE / 4)) / RATE;
    const hz = (220 + detune) * 2 ** ([0, 7, 12, 3][Math.floor((4 * frame) / RATE) % 4] / 12);
    return (
      0.5 *
      Math.exp(-25 * age) *
      Math.sin(2 * Math.PI * hz * age + 2 * Math.exp(-30 * age) * Math.sin(4 * Math.PI * hz * age))
    );
  });
}

/** Returns how many samples differ between the two hosts. */
async function compare(name: string, wasm: string, input: Float32Array[]): Promise<number> {
  const plugin = await loadPlugin(wasm);
  const parameters = SETTINGS[name] ?? {};
  const sideChain = Array.from({ length: plugin.info.layouts[0].sideChain }, () => input[0]);
  // lv2apply leaves the latency in, and takes a side chain as further channels.
  const { output } = await render(plugin, {
    input,
    parameters,
    compensateLatency: false,
    ...(sideChain.length > 0 && { sideChain }),
  });
  writeFileSync(join(out, `${name}-npm.wav`), wav(output));

  const [from, to] = [
    join(out, sideChain.length > 0 ? "input-with-side-chain.wav" : "input.wav"),
    join(out, `${name}-lv2.wav`),
  ];
  writeFileSync(from, wav([...input, ...sideChain]));
  const controls = Object.entries(parameters).flatMap(([id, value]) => ["-c", id, String(value)]);
  execFileSync("lv2apply", ["-i", from, "-o", to, ...controls, plugin.info.uri], {
    env: { ...process.env, LV2_PATH: bundles },
  });
  const { channels } = await decodeAudio(readFileSync(to));
  return output.reduce(
    (count, samples, c) => count + samples.filter((x, i) => !Object.is(x, channels[c][i])).length,
    0,
  );
}

const input = [pluck(0), pluck(1)];
const examples = readdirSync(join(sdkRoot, "examples")).filter((name) =>
  existsSync(join(sdkRoot, "examples", name, "plugin.json")),
);
console.log("The first build compiles each editor to machine code, which takes a while.\n");
for (const name of new Set([...FIRST, ...examples])) {
  process.stdout.write(name.padEnd(13));
  const { info, paths } = await build(join(sdkRoot, "examples", name), { out: bundles });
  // LV2 hosts complain of anything on their path that is no bundle.
  const wasm = join(out, `${name}.wasm`);
  renameSync(paths.wasm!, wasm);
  if (info.layouts[0].inputs === 0) {
    console.log("built; it takes MIDI, which lv2apply cannot send");
    continue;
  }
  const differing = await compare(name, wasm, input);
  console.log(
    differing === 0 ? `npm and lv2apply: all ${2 * input[0].length} samples are equal` : `${differing} samples DIFFER`,
  );
  if (differing > 0) process.exitCode = 1;
}
console.log(
  `\nThe sounds are in ${relative(process.cwd(), out)}/. To try the plugins in a DAW, start it with LV2_PATH=${bundles}`,
);
