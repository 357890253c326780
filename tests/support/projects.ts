import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratchFolder } from "../../scripts/kernel.js";

export const IDENTITY = {
  name: "Made",
  uri: "urn:plugwright:test:made",
  vendor: "Tests",
  version: "1.0.0",
  editor: false,
};

/** A project in a new folder. `plugin.json` is `IDENTITY` unless it is among the files. */
export function makeProject(files: Record<string, string | Uint8Array>) {
  const folder = join(scratchFolder(), "made");
  for (const [name, content] of Object.entries({ "plugin.json": JSON.stringify(IDENTITY), ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
