import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";

/** Checks a bundle's syntax with sordi, and its use of every vocabulary with sord_validate. */
export function expectValidTurtle(bundle: string) {
  const files = readdirSync(bundle, { recursive: true })
    .filter((name) => name.endsWith(".ttl"))
    .map((name) => join(bundle, name));
  for (const file of files)
    expect(spawnSync("sordi", [file], { encoding: "utf8", maxBuffer: 1 << 26 })).toMatchObject({
      status: 0,
      stderr: "",
    });
  const vocabularies = execFileSync("dpkg", ["-L", "lv2-dev"], { encoding: "utf8" })
    .split("\n")
    .filter((path) => path.endsWith(".ttl"));
  const { status, stdout, stderr } = spawnSync("sord_validate", [...vocabularies, ...files], { encoding: "utf8" });
  expect({ status, stderr: stderr.slice(0, 2000) }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(/^Found 0 errors/m);
}
