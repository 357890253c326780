import {
  closeSync,
  cpSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { install } from "../../../host-bridge/build/install.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { plugwright } from "../../support/cli.js";

const folder = join(scratchFolder(), "old");
cpSync(join(sdkRoot, "tests/fixtures/keeper-1"), folder, { recursive: true });

test("the command puts the bundle in ~/.lv2, and writes the lock", () => {
  const home = scratchFolder();
  const cache = process.env.XDG_CACHE_HOME ?? join(process.env.HOME, ".cache");
  const env = { ...process.env, HOME: home, XDG_CACHE_HOME: cache, LV2_PATH: "/usr/lib/lv2" };
  const { status, stderr } = plugwright(["install", folder], { env });
  expect([status, stderr]).toEqual([
    0,
    `plugwright: LV2_PATH does not name ${home}/.lv2, so hosts will not look there.\n`,
  ]);
  expect(readdirSync(join(home, ".lv2/old.lv2"))).toEqual(expect.arrayContaining(["manifest.ttl", "plugin.so"]));
  expect(["plugin.lock", "dist"].filter((name) => existsSync(join(folder, name)))).toEqual(["plugin.lock"]);
});

test("an old bundle is replaced in one step, and a binary in use is not written to", async () => {
  const to = scratchFolder();
  await install(folder, { to });
  const binary = join(to, "old.lv2/plugin.so");
  const inUse = openSync(binary, "r");
  writeFileSync(join(to, "old.lv2/stale.ttl"), "");

  let isDone = false;
  const installing = install(folder, { to }).finally(() => (isDone = true));
  const seen = new Set();
  while (!isDone) {
    seen.add(existsSync(binary));
    await new Promise(setImmediate);
  }
  await installing;
  expect([...seen]).toEqual([true]);
  expect(fstatSync(inUse).nlink).toBe(0);
  expect(readFileSync(inUse).equals(readFileSync(binary))).toBe(true);
  closeSync(inUse);
  expect([readdirSync(to), existsSync(join(to, "old.lv2/stale.ttl"))]).toEqual([["old.lv2"], false]);
});

test("another plugin's bundle is only replaced by force, and a twin is reported", async () => {
  const to = scratchFolder();
  mkdirSync(join(to, "old.lv2"));
  writeFileSync(join(to, "old.lv2/manifest.ttl"), "<urn:other> a <urn:plugin> .");
  await expect(install(folder, { to })).rejects.toThrow("is not urn:plugwright:test:keeper, and projects may need it");
  expect(readdirSync(join(to, "old.lv2"))).toEqual(["manifest.ttl"]);

  await install(folder, { to, force: true });
  cpSync(join(to, "old.lv2"), join(to, "twin.lv2"), { recursive: true });
  const warnings = [];
  await install(folder, { to, warn: (line) => warnings.push(line) });
  expect(warnings).toContain(`${to}/twin.lv2 has the same URI, and a host may load that one. Remove it.`);
});
