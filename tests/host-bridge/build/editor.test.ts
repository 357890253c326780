import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openPlugin } from "../../../host-bridge/build/load.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { scratchFolder } from "../../../scripts/kernel.js";

const folder = scratchFolder();
for (const name of ["plugin.json", "plugin.ts"]) cpSync(join(sdkRoot, "examples/gain", name), join(folder, name));

const editorWith = (body) => `import { Editor, Plugin } from "plugwright/assembly";
export default class Mine extends Editor {
  constructor(plugin: Plugin) {
    ${body}
  }
}`;

test.each([
  ["no default export", "export class Mine {}", /editor\.ts: its default export must be a class that extends Editor/],
  ["a type error", editorWith("super({ width: 9, height: 9 }); this.missing();"), /\/editor\.ts:4:\d+: .*missing/],
  [
    "a size outside its limits",
    editorWith("super({ width: 100, height: 100, minWidth: 200 });"),
    /opening the editor failed\. .*size must lie within its limits/,
  ],
])("the build refuses an editor with %s", async (_, source, message) => {
  writeFileSync(join(folder, "editor.ts"), source);
  await expect(openPlugin(folder, { editor: true })).rejects.toThrow(message);
});
