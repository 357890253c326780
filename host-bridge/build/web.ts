import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { pageShell } from "../web/shell.js";
import { describeWam } from "../web/wam/descriptor.js";
import type { BuiltModule } from "./module.js";
import { noticeFiles } from "./notices.js";
import { sdkRoot } from "./sdk.js";

/** `npm run build` bundles these. */
function readAsset(name: string): Promise<Buffer> {
  return readFile(join(sdkRoot, "dist/web/assets", name));
}

/** The files of a page with the given script, by name. */
export async function readPageAssets(script: string): Promise<Record<string, Uint8Array>> {
  const names = [script, "page.css", "file-worker.js"];
  return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await readAsset(name)] as const)));
}

/** A static folder: a demo page and a Web Audio Modules 2 plugin. All its links are relative. */
export async function makeWebFolder({ info, bytes }: BuiltModule): Promise<Record<string, string | Uint8Array>> {
  return {
    "index.html": pageShell(info.name, "demo.js"),
    ...(await readPageAssets("demo.js")),
    "index.js": await readAsset("wam.js"),
    "descriptor.json": `${JSON.stringify(describeWam(info), null, 2)}\n`,
    "plugin.wasm": bytes,
    ...(await noticeFiles(info.hasEditor)),
  };
}
