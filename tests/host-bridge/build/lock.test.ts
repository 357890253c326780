import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { build } from "../../../host-bridge/build/build.js";
import { readLock, writeLock } from "../../../host-bridge/build/lock-file.js";
import { nextLock } from "../../../host-bridge/build/lock.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { render } from "../../../host-bridge/index.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { atom } from "../../support/atoms.js";
import { plugwright } from "../../support/cli.js";
import { Lv2Session } from "../../support/lv2.js";
import { keeper } from "../state/keeper.js";

const FROZEN = readFileSync(new URL("frozen/plugin.lock", import.meta.url), "utf8");
const { uri } = keeper.info;

function projectWith(lock?) {
  const folder = scratchFolder();
  if (lock) writeFileSync(join(folder, "plugin.lock"), lock);
  return { folder, label: "p" };
}

test("a project saved with version 1 opens in version 2, whose ports stay where they were", async () => {
  const folder = join(scratchFolder(), "keeper");
  const release = async (fixture) => {
    cpSync(join(sdkRoot, "tests/fixtures", fixture), folder, { recursive: true });
    const lv2Path = scratchFolder();
    await build(folder, { out: lv2Path, targets: ["lv2"], writesLock: true });
    const described = execFileSync("lv2info", [uri], { env: { ...process.env, LV2_PATH: lv2Path }, encoding: "utf8" });
    return { lv2Path, ports: [...described.matchAll(/Symbol: +(\w+)/g)].map(([, symbol]) => symbol) };
  };
  const one = await release("keeper-1");
  expect(readFileSync(join(folder, "plugin.lock"), "utf8")).toBe(FROZEN);
  const saved = join(scratchFolder(), "saved");
  const session = new Lv2Session([one]).open(uri).set({ volume: 0.25, midiDelay: 3 });
  await session
    .patch(0, `${uri}#state-name`, atom.string("mine"))
    .patch(0, `${uri}#state-percent`, atom.int(75))
    .run(1)
    .save(saved)
    .finish();

  const two = await release("keeper");
  expect(two.ports).toEqual([...one.ports, "churn"]);
  const input = [Float32Array.of(1, -1, 0.5, 0, 0)];
  const opened = new Lv2Session([two]).open(uri, { input }).restore(join(saved, "state.ttl"));
  const { output, midi, log } = await opened.midi(0, [0x90, 60, 1]).run(5).finish();
  const expected = await render(keeper, {
    input,
    parameters: { volume: 0.25 },
    properties: { title: "mine", ratio: 0.75 },
  });
  expect({ output, midi, log }).toEqual({
    output: expected.output,
    midi: [{ frame: 3, data: [0x90, 60, 1] }],
    log: [],
  });

  // Going back is refused by the command, which then writes nothing.
  cpSync(join(sdkRoot, "tests/fixtures/keeper-1"), folder, { recursive: true });
  const lock = readFileSync(join(folder, "plugin.lock"), "utf8");
  const { status, stderr } = plugwright(["build", folder]);
  expect(stderr).toMatch(/would break projects that were saved with version 2.0.0:\n[^]*"churn" is gone[^]*new "uri"/);
  expect([status, existsSync(join(folder, "dist"))]).toEqual([1, false]);
  expect(readFileSync(join(folder, "plugin.lock"), "utf8")).toBe(lock);
});

test("a port added within a version raises LV2's minor version; only the command writes the lock", async () => {
  const folder = join(scratchFolder(), "keeper");
  cpSync(join(sdkRoot, "tests/fixtures/keeper"), folder, { recursive: true });
  const minorVersion = () =>
    /minorVersion (\d+)/.exec(readFileSync(join(folder, "dist/keeper.lv2/manifest.ttl"), "utf8"))[1];
  await build(folder);
  expect([plugwright(["info", folder]).status, existsSync(join(folder, "plugin.lock")), minorVersion()]).toEqual([
    0,
    false,
    "4000",
  ]);

  const whole = await nextLock(projectWith(), keeper);
  await writeLock({ folder, label: folder }, { ...whole, parameters: whole.parameters.slice(0, 2) });
  expect(plugwright(["build", folder]).stdout).toContain("plugin.lock");
  expect(minorVersion()).toBe("4002");
  expect(plugwright(["build", folder]).stdout).not.toContain("plugin.lock");
  expect(minorVersion()).toBe("4002");
});

describe("a change", () => {
  const mono = { inputs: 1, outputs: 1, sideChain: 0 };
  const stereo = { inputs: 2, outputs: 2, sideChain: 0 };
  const time = { id: "a", kind: "float", unit: "ms", min: 0, max: 2 };
  const choice = { id: "a", kind: "enum", unit: "", min: 0, max: 1, labels: ["Sine", "Saw"] };
  const one = (parameter, changes = {}) => ({ parameters: [{ ...parameter, ...changes }] });

  async function change(before, after) {
    const project = projectWith();
    const moduleOf = (changes) => ({ info: { ...keeper.info, ...changes } });
    await writeLock(project, await nextLock(project, moduleOf(before)));
    return nextLock(project, moduleOf(after));
  }

  test.each([
    [one(time), one(time, { id: "b" }), 'the parameter "a" is gone'],
    [one(time), one(time, { max: 1 }), "A range may only widen"],
    [one(time), one(time, { unit: "s" }), "was in ms, and is now in s"],
    [one(time), one(time, { kind: "int" }), "was of the kind float, and is now int"],
    [one(time), one(time, { kind: "output" }), "is now output"],
    [one(choice), one(choice, { labels: ["Saw", "Sine"] }), 'had "Sine" as choice 0'],
    [one(choice), one(choice, { labels: ["Sine", "Square", "Saw"], max: 2 }), 'had "Saw" as choice 1'],
    [{ layouts: [stereo, mono] }, { layouts: [mono, stereo] }, "the first layout was stereo, and is now mono"],
    [{ layouts: [stereo, mono] }, { layouts: [stereo] }, "the layout mono is gone"],
    [{ layouts: [stereo] }, { layouts: [{ ...stereo, sideChain: 1 }] }, "is now stereo-sidechain1"],
    [{}, { midiInput: false }, "the MIDI input is gone"],
    [{ version: "2.10.0" }, { version: "2.9.0" }, "the version went down"],
  ])("is refused unless the URI changes (%#)", async (before, after, problem) => {
    await expect(change(before, after)).rejects.toThrow(problem);
    expect(await change(before, { ...after, uri: "urn:new" })).toMatchObject({ uri: "urn:new", portAdditions: 0 });
  });

  test.each([
    [one(time), one(time, { min: -1, max: 3 })],
    [one(time, { kind: "int" }), one(time)],
    [one(choice), one(choice, { labels: ["SINE", "Saw", "Square"], max: 2 })],
    [one(time, { kind: "output" }), one(time, { kind: "output", max: 1 })],
  ])("that loses nothing is recorded (%#)", async (before, after) => {
    expect(await change(before, after)).toMatchObject(after);
  });

  test.each([
    [
      "1.0.0",
      { id: "lost", type: "int", min: 0, max: 1 },
      '"lost" is gone. Give a version above 1.0.0, and rename or remove',
    ],
    ["2.0.0", { id: "percent", type: "int", min: 0, max: 1 }, '"percent" is gone. Give a version above 2.0.0'],
    ["1.0.0", { id: "percent", type: "int", min: 0, max: 5000 }, '"percent" is gone'],
    ["1.0.0", { id: "count", type: "float", min: 0, max: 1 }, '"count" had the type float, and now has int'],
    ["1.0.0", { id: "count", type: "int", min: -1, max: 1 }, '"count" went from -1 to 1'],
    ["1.0.0", { id: "title", type: "string", maxBytes: 65 }, '"title" held 65 bytes'],
  ])("of a property that migrate() does not carry over is refused (%#)", async (pluginVersion, property, problem) => {
    const lock = { ...JSON.parse(FROZEN), pluginVersion, properties: [{ maxBytes: 4, ...property }] };
    await expect(nextLock(projectWith(JSON.stringify(lock)), keeper)).rejects.toThrow(problem);
  });
});

describe("the frozen lock", () => {
  test("is read, also as Windows saves it, and its migrated properties are remembered", async () => {
    const lock = await nextLock(projectWith(`\uFEFF${FROZEN.replaceAll("\n", "\r\n")}`), keeper);
    expect(lock.parameters.map(({ id }) => id)).toEqual(["midiDelay", "volume", "churn"]);
    expect(lock.properties.filter(({ until }) => until === "1.0.0").map(({ id }) => id)).toEqual(["name", "percent"]);
  });

  test.each([
    ['"version": 1', '"version": 2', "has format 2, and this Plugwright knows format 1"],
    ['"layouts"', '<<<<<<< HEAD\n"layouts"', "p/plugin.lock:7: this is not JSON"],
    ['"id":"volume"', '"id":1', '"parameters" is missing or damaged. Restore it from version control.'],
  ])("is refused with %s made %j", async (part, replacement, message) => {
    await expect(readLock(projectWith(FROZEN.replace(part, replacement)))).rejects.toThrow(message);
  });
});
