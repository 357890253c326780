// The package as users get it. Its dependencies come from npm's cache, or else from the registry.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { sdkPackage, sdkRoot } from "../host-bridge/build/sdk.js";
import { decodeAudio, encodeAudio } from "../host-bridge/index.js";
import { scratchFolder } from "../scripts/kernel.js";

// npm hands its own settings to the scripts that it runs.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
);

function run(cwd, program, args, more = {}) {
  return execFileSync(program, args, { cwd, encoding: "utf8", env: { ...env, ...more }, stdio: "pipe" });
}

/** A repository of the working tree. Packing rebuilds `dist`, which other tests are using. */
const source = join(scratchFolder(), "plugwright");
let packed;

beforeAll(() => {
  const files = run(sdkRoot, "git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]).split("\0");
  for (const file of files.filter(Boolean)) {
    mkdirSync(dirname(join(source, file)), { recursive: true });
    cpSync(join(sdkRoot, file), join(source, file));
  }
  run(source, "git", ["init", "--quiet"]);
  run(source, "git", ["add", "."]);
  run(source, "git", [
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.com",
    "-c",
    "commit.gpgSign=false",
    "commit",
    "--quiet",
    "-m",
    "All",
  ]);
  symlinkSync(join(sdkRoot, "node_modules"), join(source, "node_modules"));
  const report = run(source, "npm", ["pack", "--json", "--silent"]);
  [packed] = JSON.parse(report.slice(report.indexOf("[")));
});

test("the package holds what users need, and no more", () => {
  const tops = new Set(packed.files.map(({ path }) => path.split("/")[0]));
  tops.delete("README.md");
  expect([...tops].sort()).toEqual([
    "LICENSE",
    "NOTICES.md",
    "asconfig.json",
    "assembly",
    "c-shim",
    "dist",
    "docs",
    "examples",
    "package.json",
  ]);
  expect(packed.files.filter(({ path }) => /\.(test\.ts|map|png|wav)$/.test(path))).toEqual([]);
});

const CONSUMER = `import { loadPlugin, render, stateToJson } from "plugwright";
const plugin = await loadPlugin("mon écho/dist/mon écho.wasm");
const { output, state } = await render(plugin, { input: [new Float32Array(8)], preset: "Next Door" });
const samples: Float32Array = output[0];
console.log(samples.length, JSON.parse(stateToJson(state, plugin)).parameters.cutoff);
// @ts-expect-error A rate is a number.
export const wrong = () => render(plugin, { sampleRate: "48000" });
`;

test.each([
  ["an archive", () => join(source, packed.filename)],
  ["a git URL", () => `git+${pathToFileURL(source)}`],
])("installed from %s, it makes a plugin that a host plays", async (_, specifier) => {
  const folder = join(scratchFolder(), "mes créations");
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  run(folder, "npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", specifier()]);
  const plugwright = (...args) => run(folder, join(folder, "node_modules/.bin/plugwright"), args);
  expect(plugwright("--version").trim()).toBe(sdkPackage.version);

  plugwright("new", "mon écho", "--uri", "urn:test:echo");
  const project = join(folder, "mon écho");
  const wanted = JSON.parse(readFileSync(join(project, "package.json"), "utf8")).devDependencies.plugwright;
  expect(wanted.startsWith("file:") ? resolve(project, wanted.slice(5)) : wanted.split("#")[0]).toBe(specifier());
  // An editor takes longer to compile than all the rest, so only one of the two makes one, and none for LV2.
  if (wanted.startsWith("file:")) plugwright("build", "mon écho", "--target", "web");
  const identity = JSON.parse(readFileSync(join(project, "plugin.json"), "utf8"));
  writeFileSync(join(project, "plugin.json"), JSON.stringify({ ...identity, editor: false }));
  plugwright("build", "mon écho");

  const tone = Float32Array.from({ length: 4800 }, (_, i) => Math.sin(i / 10) / 2);
  writeFileSync(join(folder, "in.wav"), encodeAudio([tone, tone], { sampleRate: 48000 }));
  plugwright("render", "mon écho/dist/mon écho.wasm", "in.wav", "-o", "node.wav", "--set", "cutoff=500");
  run(folder, "lv2apply", ["-i", "in.wav", "-o", "lv2.wav", "-c", "cutoff", "500", "urn:test:echo"], {
    LV2_PATH: join(project, "dist"),
  });
  const [node, lv2] = await Promise.all(
    ["node.wav", "lv2.wav"].map((name) => decodeAudio(readFileSync(join(folder, name)))),
  );
  expect(lv2.channels).toEqual(node.channels);
  // A second-order low-pass at 500 Hz leaves 39 % of 764 Hz.
  expect(Math.max(...node.channels[0].subarray(2400))).toBeCloseTo(0.197, 2);

  writeFileSync(join(folder, "consumer.ts"), CONSUMER);
  run(folder, join(sdkRoot, "node_modules/.bin/tsc"), [
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "consumer.ts",
  ]);
  expect(run(folder, process.execPath, ["consumer.js"]).trim()).toBe("8 300");
});
