import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { compileC } from "../../../host-bridge/build/c/compile-c.js";
import { setDraftMode } from "../../../host-bridge/build/compile.js";
import { buildModule } from "../../../host-bridge/build/module.js";
import { readProject } from "../../../host-bridge/build/project.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { loadPlugin, PlugwrightError, render } from "../../../host-bridge/index.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { largestError, noise } from "../../assembly/dsp/measure.js";
import { bundleOf } from "../../support/bundles.js";
import { plugwright } from "../../support/cli.js";
import { Lv2Session } from "../../support/lv2.js";
import { IDENTITY, makeProject } from "../../support/projects.js";
import { expectSameBits } from "../../support/samples.js";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  setDraftMode(false);
});

describe("a plugin with C", async () => {
  const FIXTURE = "tests/fixtures/c-library";
  const plugin = await loadPlugin(join(sdkRoot, FIXTURE));
  const input = [noise(2000)];
  const inNode = async (parameters) => (await render(plugin, { input, parameters })).output;
  async function inLv2(parameters) {
    const bundle = await bundleOf(FIXTURE);
    return new Lv2Session([bundle])
      .open(bundle.uri, { input })
      .set(parameters)
      .run(2000)
      .command("deactivate")
      .finish();
  }

  test.each([Math.sin, Math.tanh, Math.expm1, Math.cbrt].map((exact, which) => [which, exact] as const))(
    "shares its memory and its function pointers, and has libm with the same bits in LV2: %d",
    async (which, exact) => {
      const output = await inNode({ which });
      const expected = input[0].map((x) => 2 * exact(x));
      expect(largestError(output[0], expected)).toBeLessThan(5e-7);
      expectSameBits((await inLv2({ which })).output, output);
    },
  );

  test.each([
    [1, /shapes\.c:21: assertion failed: how != 1/, /shapes\.c:21: assertion failed: how != 1/],
    [2, /memory access out of bounds/, /memory access out of bounds/],
    [3, /plugin\.ts:37: memory access out of bounds/, /memory access out of bounds/],
    [5, /plugin\.ts:37: the C code called exit\(\)/, /activated\. the C code called exit\(\)/],
  ])("traps on an assertion, a full stack, a wild pointer and exit(): %d", async (fault, thrown, logged) => {
    await expect(inNode({ fault }).then(() => "no trap")).rejects.toThrow(thrown);
    const { output, log } = await inLv2({ fault });
    expectSameBits(output, input);
    expect(log.join()).toMatch(logged);
  });

  test("prints through trace(), which LV2 leaves out", async () => {
    const printed = vi.spyOn(console, "warn").mockImplementation(() => undefined);
    const output = await inNode({ fault: 4 });
    expect(printed.mock.calls).toEqual([["trace: größe 14 🎹 3.14"], ["trace: end"]]);
    expectSameBits((await inLv2({ fault: 4 })).output, output);
  });
});

function project(c, { declared = "f(): f32", body = "block.output(0).fill(f());", fields = {}, files = {} } = {}) {
  return makeProject({
    "plugin.json": JSON.stringify({ ...IDENTITY, cSources: ["a.c"], ...fields }),
    "plugin.ts": `import { AudioBlock, Plugin } from "plugwright/assembly";
      declare function ${declared};
      export default class P extends Plugin { processAudio(block: AudioBlock): void { ${body} } }`,
    "a.c": c,
    ...files,
  });
}

/** Drafts are checked like any build, in a fifth of the time. */
async function draft(folder) {
  setDraftMode(true);
  return buildModule(await readProject(folder));
}

const firstSample = async ({ bytes }) =>
  (await render(await loadPlugin(bytes), { input: [new Float32Array(1)] })).output[0][0];

async function refusal(folder) {
  const error = await draft(folder).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(PlugwrightError);
  return error.message.replaceAll(`${folder}/`, "");
}

test.each([
  [
    "#include <stdlib.h>\nvoid* kept; __attribute__((noinline)) void grow(void) { kept = malloc(9); }\nfloat f(void) { grow(); return 0; }",
    "plugin.ts:3: processAudio can allocate (f → grow → malloc). Allocate in prepare().",
  ],
  [
    "#include <stdlib.h>\nvoid* kept; void (*drop)(void*) = free;\nfloat f(void) { drop(kept); return 0; }",
    "plugin.ts:3: processAudio can allocate (f → free). Allocate in prepare().",
  ],
  ["float f(void) { return __builtin_wasm_memory_grow(0, 1); }", /^plugin\.ts:3: processAudio can allocate \(f\b/],
  [
    "double f(int n) { return n; }",
    "plugin.ts: f is declared as (): f32, but in C it is (i32): f64. Pointers count as i32.",
  ],
  ["static float f(void) { return 0; }", /^plugin\.ts: f is declared, but no C file defines it\. .*not static\.$/],
  ["#include <time.h>\nfloat f(void) { return time(0); }", /^plugin\.ts: its C needs the system call clock_time_get\./],
  ["float f(void) {\n  return x;\n}", "a.c:2:10: use of undeclared identifier 'x'"],
  ['#include "gone.h"', "a.c:1:10: 'gone.h' file not found"],
  ["float f(void) { return sinf(1); }", /^a\.c:1:24: .*'sinf'/],
  ["float g(void); float f(void) { return g(); }", "a.c: undefined symbol: g"],
])("a mistake in C gets one message: %#", async (c, message) => {
  const found = await refusal(project(c));
  if (typeof message === "string") expect(found).toBe(message);
  else expect(found).toMatch(message);
});

test.each([
  [{ cSources: "a.c" }, /"cSources" must be a list of files/],
  [{ cSources: ["b.c"] }, /"cSources" names "b\.c", but there is no such file/],
  [{ cSources: ["a.cpp"] }, /can only name \.c files/],
  [{ cIncludes: ["a.c"] }, /there is no such folder/],
  [{ cDefines: { "A -o": 1 } }, /"cDefines" must give each macro/],
])("a mistake in plugin.json is named: %j", async (fields, message) => {
  expect(await refusal(project("", { fields }))).toMatch(message);
});

test("odd file names stay file names, and a changed header is noticed", async () => {
  const header = "ïn clude/$a #1.h";
  const folder = project("", {
    fields: { cSources: ["-o é.c", "src\\@b.c", "./-o é.c"], cIncludes: ["ïn clude"], cDefines: { TEXT: '"a $(b)"' } },
    files: {
      "-o é.c": '\uFEFF#include "$a #1.h"\r\nfloat g(void);\r\nfloat f(void) { return VALUE * g(); }\r\n',
      "src/@b.c": "float g(void) { return sizeof(TEXT); }",
      [header]: "#define VALUE 0.5f",
    },
  });
  const built = await draft(folder);
  expect(await firstSample(built)).toBe(3.5);
  expect(built.sources).toContain(join(folder, header));
  writeFileSync(join(folder, header), "#define VALUE 0.25f");
  expect(await firstSample(await draft(folder))).toBe(1.75);
});

test("the editor's module has the C too", async () => {
  const folder = project("float f(void) { return 0.125f; }", {
    fields: { editor: true },
    files: {
      "editor.ts": `import { Editor } from "plugwright/assembly";
        import P from "./plugin";
        declare function f(): f32;
        export default class E extends Editor {
          constructor(plugin: P) { super({ width: 64, height: 64 }); trace("editor", 1, f()); } }`,
    },
  });
  const printed = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  await draft(folder);
  expect(printed.mock.calls).toEqual([["trace: editor 0.125"]]);
});

describe("the toolchain", () => {
  const settingsOf = async (folder) => [folder, (await readProject(folder)).c] as const;

  test("is only needed by a plugin with C, which says how to get it", () => {
    const env = { ...process.env, PATH: scratchFolder() };
    const build = (name) => plugwright(["build", name, "--target", "wasm", "--out", scratchFolder()], { env });
    expect(build("tests/fixtures/tone").status).toBe(0);
    const { status, stderr } = build("examples/ladder");
    expect(status).toBe(1);
    expect(stderr).toMatch(/needs clang.*WASI_SDK_PATH.*apt install clang lld wasi-libc libclang-rt-dev-wasm32\n$/);
  });

  test("is taken from WASI_SDK_PATH, here the system's parts in the SDK's layout", async () => {
    const sdk = join(scratchFolder(), "wasi sdk");
    const sysroot = join(sdk, "share/wasi-sysroot");
    const request = await settingsOf(project("#include <math.h>\nfloat f(float x) { return sinf(x); }"));
    vi.stubEnv("WASI_SDK_PATH", sdk);
    await expect(compileC(...request)).rejects.toThrow(/WASI_SDK_PATH is not the folder of a WASI SDK/);

    for (const folder of [join(sdk, "bin"), join(sysroot, "lib"), join(sysroot, "include")])
      mkdirSync(folder, { recursive: true });
    const clang = execFileSync("sh", ["-c", "command -v clang"], { encoding: "utf8" }).trim();
    writeFileSync(join(sdk, "bin/clang"), `#!/bin/sh\ntouch "$0.ran"\nexec ${clang} "$@"\n`, { mode: 0o755 });
    symlinkSync("/usr/lib/wasm32-wasi", join(sysroot, "lib/wasm32-wasi"));
    symlinkSync("/usr/include/wasm32-wasi", join(sysroot, "include/wasm32-wasi"));
    const { wasm } = await compileC(...request);
    expect(new WebAssembly.Instance(new WebAssembly.Module(wasm)).exports.f(1)).toBe(Math.fround(Math.sin(1)));
    expect(existsSync(join(sdk, "bin/clang.ran"))).toBe(true);
  });
});
