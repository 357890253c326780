import { readFile, stat } from "node:fs/promises";
import { PlugwrightError } from "../runtime/errors.js";
import { PluginModule } from "../runtime/plugin-module.js";

/** Opens a built `.wasm`, or builds a project folder in memory. A folder's editor is only built if asked for. */
export async function openPlugin(path: string, { editor = false } = {}): Promise<PluginModule> {
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new PlugwrightError(`${path} does not exist. A plugin is a project folder or a built .wasm file.`);
  if (!found.isDirectory()) return PluginModule.fromBytes(await readFile(path), path);
  const [{ buildModule }, { readProject }] = await Promise.all([import("./module.js"), import("./project.js")]);
  return PluginModule.fromBytes((await buildModule(await readProject(path), { editor })).bytes, path);
}
