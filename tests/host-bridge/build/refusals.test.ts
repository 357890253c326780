import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { build } from "../../../host-bridge/build/build.js";
import { readDeclarations } from "../../../host-bridge/build/describe.js";
import { readProject } from "../../../host-bridge/build/project.js";
import { withTimeLimit } from "../../../host-bridge/build/time-limit.js";
import { PlugwrightError } from "../../../host-bridge/runtime/errors.js";
import { IDENTITY, makeProject } from "../../support/projects.js";

const IMPORTS = 'import { AudioBlock, FloatParam, MidiMessage, Plugin } from "plugwright/assembly";';

async function refusal(source, options = {}) {
  const folder = makeProject({ "plugin.ts": `${IMPORTS}\n${source}` });
  const error = await build(folder, { targets: ["wasm"], ...options }).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(PlugwrightError);
  return error.message.replaceAll(`${folder}/`, "");
}

test.each([
  [
    `class Band { gains: f32[] = [];
      update(): void { this.gains = new Array<f32>(3); } }
    export default class P extends Plugin { band: Band = new Band();
      processAudio(block: AudioBlock): void { this.band.update(); } }`,
    "plugin.ts:3: processAudio can allocate (Band#update → new Array). Allocate in prepare().",
  ],
  [
    `export default class P extends Plugin { notes: i32[] = [0];
      processMidi(message: MidiMessage): void { this.notes[0] = message.note; } }`,
    "plugin.ts:3: processMidi can allocate (Array#[]=). Writing to an Array can grow it; use a StaticArray, a typed array or a Channel.",
  ],
  [
    `function grow(pages: f64): void { memory.grow(<i32>pages); }
    export default class P extends Plugin { later: (pages: f64) => void = grow;
      reset(): void { this.later(1); } }`,
    "plugin.ts:2: reset can allocate (grow → memory.grow). Allocate in prepare().",
  ],
])("an audio path that can allocate is refused with its chain, file and line: %#", async (source, message) => {
  expect(await refusal(source)).toBe(message);
});

test.each([
  [
    "export default class P extends Plugin { x: i32 = 1.5; }",
    /^plugin\.ts:2:50: Conversion from type 'f64' to 'i32'.*\n {4}export default/,
  ],
  ["export class P extends Plugin {}", /^plugin\.ts: its default export must be a class that extends Plugin/],
  [
    'export default class P extends Plugin { constructor() { super(); console.log("x"); } }',
    /^plugin\.ts: it uses console\.log, which a DAW cannot offer/,
  ],
  [
    'export default class P extends Plugin { a: FloatParam = new FloatParam({ id: "x" }); b: FloatParam = new FloatParam({ id: "x" }); }',
    /^plugin\.ts: the id "x" is used twice\. Each parameter and property needs its own\.$/,
  ],
  [
    "export default class P extends Plugin { process(block: AudioBlock): void {} }",
    /^plugin\.ts: the plugin has audio outputs, but no method processAudio/,
  ],
  [
    'import { drawKey } from "plugwright/assembly/ui/widgets/drawing";',
    /^plugin\.ts:2:1: a plugin imports from "plugwright\/assembly", not from "plugwright\/assembly\/ui/,
  ],
  [
    'import {\n  Knob,\n} from "plugwright";',
    /^plugin\.ts:4:1: a plugin imports from "plugwright\/assembly", not from "plugwright"\.$/,
  ],
  ["const p = new FloatParam({ default: 1 });", /^plugin\.ts:2:\d+: .*default is called initial/],
  ["class P extends Plugin {\n  private gain = 1;\n}", /^plugin\.ts:3:\d+: .*A field needs its type/],
  [
    "export default class P extends Plugin { processAudio(block: AudioBlock): void { block.output(0).length = 999; } }",
    /^plugin\.ts:2:\d+: Cannot assign to .*length.* read-only/,
  ],
  [
    'import { NoteLengthParam } from "plugwright/assembly";\nexport default class P extends Plugin { n: NoteLengthParam = new NoteLengthParam({ id: "n", labels: ["1/4", "1/8t"] }); }',
    /"1\/8t" is no note length/,
  ],
])("a mistake in the source gets one message: %#", async (source, message) => {
  expect(await refusal(source)).toMatch(message);
});

test("code that never returns is stopped", () => {
  const spin = () => {
    for (;;);
  };
  expect(() => withTimeLimit(0.05, "Spinning", spin)).toThrow("Spinning did not finish within 0.05 s");
});

describe("a declaration that no host could use", () => {
  const parameter = { kind: 0, id: "a", name: "A", unit: "", min: 0, max: 1, initial: 0, smoothingMs: 0, scale: 0 };
  const property = { type: 5, id: "b", name: "B", maxBytes: 8 };
  const read = ({ parameters = [{}], properties = [], layouts = [{}] }) => {
    const description = JSON.stringify({
      parameters: parameters.map((changes) => ({ ...parameter, ...changes })),
      properties: [...properties, {}].map((changes) => ({ ...property, ...changes })),
      layouts: layouts.map((changes) => ({ inputs: 2, outputs: 2, sideChain: 0, ...changes })),
    });
    return readDeclarations({ exports: { describe: () => 0 }, heap: { __getString: () => description } }, "plugin.ts");
  };

  test.each([
    [{ parameters: [{ min: 1 }] }, 'parameter "a": min (1) must be below max (1)'],
    [{ parameters: [{ max: null }] }, "min and max must be finite"],
    [{ parameters: [{ initial: 2 }] }, "initial (2) must be from min (0) to max (1)"],
    [{ parameters: [{ scale: 1 }] }, "a logarithmic scale needs a min above 0, not 0"],
    [{ parameters: [{ scale: 2, center: null }] }, "a skewed scale needs a center between 0 and 1"],
    [{ parameters: [{ smoothingMs: -1 }] }, "smoothingMs must be from 0"],
    [{ parameters: [{ kind: 3, labels: ["x"] }] }, "at least two labels"],
    [{ parameters: [{ kind: 3, labels: ["x", "x"] }] }, "two of its labels are the same"],
    [{ parameters: [{ kind: 2, max: 2 ** 25 }] }, "within ±16777216"],
    [{ parameters: [{ id: "low cut" }] }, 'the id "low cut" of "A" must be a letter'],
    [{ parameters: [{ id: "lv2_enabled" }] }, "kept for the SDK's own ports"],
    [{ properties: [{ id: "a" }] }, 'the id "a" is used twice'],
    [{ properties: [{ maxBytes: 2 ** 20 + 1 }] }, "more than 1 MiB"],
    [{ layouts: [] }, "busLayouts() is empty"],
    [{ layouts: [{ outputs: 65 }] }, "65 channels. The limit is 64"],
  ])("%j is refused", (declared, message) => expect(() => read(declared)).toThrow(message));
});

describe("plugin.json", () => {
  const read = (content) => readProject(makeProject({ "plugin.ts": "", "plugin.json": content }));

  test.each([
    [{ uri: undefined }, '"uri" is missing'],
    [{ uri: "my plugin" }, '"uri" must be a URI'],
    [{ uri: "urn:a#b" }, 'not "urn:a#b"'],
    [{ version: 1 }, '"version" must be three numbers, such as "1.0.0", not 1'],
    [{ name: " " }, '"name" must be one line'],
    [{ category: "fuzz" }, "one of effect, amplifier"],
    [{ fileName: "../x" }, "a file name without a folder"],
    [{ licence: "MIT" }, 'there is no field "licence"'],
    [{ editor: "no" }, '"editor" must be true or false'],
  ])("with %j is refused", (changes, message) =>
    expect(read(JSON.stringify({ ...IDENTITY, ...changes }))).rejects.toThrow(message),
  );

  test.each([
    ["", "plugin.json:1: this is not JSON"],
    ["[]", "it must hold one object"],
    ['{\n"name": "a"\n"uri": "b"}', "plugin.json:3: this is not JSON: comma expected"],
    ['{"name": "a",\n"name": "b"}', 'plugin.json:2: "name" stands twice'],
    [Buffer.from('{\n"name": "é"}', "latin1"), "plugin.json:2: this is not UTF-8"],
  ])("that reads %j is refused", (content, message) => expect(read(content)).rejects.toThrow(message));

  test("reads alike with a byte-order mark, in UTF-16, with CRLF, comments and a last comma", async () => {
    const text = `\uFEFF// Mine\r\n${JSON.stringify({ ...IDENTITY, name: "Écho" }, null, 2)
      .replace(/\n}/, ",\n}")
      .replaceAll("\n", "\r\n")}`;
    for (const bytes of [Buffer.from(text), Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()]) {
      expect((await read(bytes)).identity).toMatchObject({ name: "Écho", fileName: "made", uri: IDENTITY.uri });
    }
  });
});

test("an unchanged plugin is not compiled again, a changed one is, and a failure leaves the last build", async () => {
  const folder = makeProject({});
  cpSync(new URL("../../../examples/gain/plugin.ts", import.meta.url), join(folder, "plugin.ts"));
  const again = () => build(folder, { targets: ["wasm"] });
  expect([(await again()).fromCache, (await again()).fromCache]).toEqual([false, true]);
  const built = readFileSync(join(folder, "dist/made.wasm"));

  await expect(build(folder, { targets: ["lv2"], native: { compiler: "no-such-cc" } })).rejects.toThrow(
    "sudo apt install build-essential",
  );
  await expect(build(folder, { targets: ["lv2"], native: { flags: ["-nostdinc"] } })).rejects.toThrow(
    /needs the header \w+\.h.*libc6-dev/,
  );
  writeFileSync(join(folder, "plugin.ts"), "broken(");
  await expect(again()).rejects.toThrow("plugin.ts:1");
  expect(readFileSync(join(folder, "dist/made.wasm"))).toEqual(built);
});

test.each([
  ["web", "web"],
  ["lv2", "made.lv2"],
])("building for %s never replaces a folder that is somebody else's", async (target, name) => {
  const folder = makeProject({ "plugin.ts": "", [`dist/${name}/mine.html`]: "mine" });
  await expect(build(folder, { targets: [target] })).rejects.toThrow(`${name} was not made by Plugwright`);
  expect(readFileSync(join(folder, "dist", name, "mine.html"), "utf8")).toBe("mine");
});
