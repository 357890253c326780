import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { plugwright } from "../../support/cli.js";

function run(tool, args, cwd) {
  const { status, stdout, stderr } = spawnSync(join(sdkRoot, "node_modules/.bin", tool), args, {
    cwd,
    encoding: "utf8",
  });
  return { status, output: stdout + stderr };
}

test.each(["effect", "synth"])("a new %s has types, passes its own test and validates", (template) => {
  const folder = join(scratchFolder(), "écho's first-try");
  const { stdout } = plugwright(["new", folder, "--template", template]);
  expect(stdout).toContain(`cd '${folder.replace("'", "'\\''")}'`);
  const readJson = (name) => JSON.parse(readFileSync(join(folder, name), "utf8"));
  expect(readJson("plugin.json")).toMatchObject({ name: "Écho's First Try", uri: expect.stringMatching(/^urn:uuid:/) });
  expect(readJson("package.json").name).toBe("echo-s-first-try");

  writeFileSync(
    join(folder, "wrong.ts"),
    'import { GainParam } from "plugwright/assembly";\nnew GainParam({ mni: 0 });\n',
  );
  expect(run("tsc", [], folder).output).toMatch(/^wrong.ts\(2,17\): error [^\n]*'mni'[^\n]*\n$/);

  symlinkSync(join(sdkRoot, "node_modules/vitest"), join(folder, "node_modules/vitest"));
  expect(run("vitest", ["run"], folder)).toEqual({ status: 0, output: expect.stringContaining("3 passed") });
  expect(plugwright(["validate", folder])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^ok +native/m) });
});

test("the examples have no errors as an editor reads them", () => {
  const folder = join(scratchFolder(), "types");
  plugwright(["new", folder]);
  const config = { extends: "./tsconfig.json", include: [join(sdkRoot, "examples/*/*.ts")] };
  writeFileSync(join(folder, "examples.json"), JSON.stringify(config));
  expect(run("tsc", ["--project", "examples.json"], folder)).toEqual({ status: 0, output: "" });
});

test("nothing is written over, and a wrong option writes nothing", () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "plugin.ts"), "mine");
  expect(plugwright(["new", folder])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("already has plugin.ts"),
  });
  expect([readFileSync(join(folder, "plugin.ts"), "utf8"), existsSync(join(folder, "plugin.json"))]).toEqual([
    "mine",
    false,
  ]);

  const other = join(folder, "other");
  expect(plugwright(["new", other, "--uri", "my plugin"]).stderr).toMatch(/^plugwright: "uri" must be a URI/);
  expect(plugwright(["new", other, "--template", "drum"]).stderr).toContain("effect, synth");
  expect(existsSync(other)).toBe(false);
});
