// States on disk. With ardour-session.ts and replace-file.ts, the only part of this folder that needs Node.
import { existsSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { PlugwrightError } from "../runtime/errors.js";
import type { PluginModule } from "../runtime/plugin-module.js";
import type { PluginState, PropertyValue } from "../runtime/state.js";
import { decodeText } from "../runtime/text.js";
import { portsInArdourSession } from "./ardour-session.js";
import { stateToJson } from "./json.js";
import { parseState, refuseIfTooLarge } from "./parse.js";
import { replaceFile } from "./replace-file.js";
import { Findings, type ParseStateOptions, type SavedState } from "./saved-state.js";
import { presetFilesOf, readPorts } from "./turtle-reader.js";
import { turtleDocument } from "./turtle-syntax.js";
import { initialParameters, presetManifestEntry, stateToTurtle } from "./turtle-writer.js";

const MANIFEST = "manifest.ttl";
const STATE_FILE = "state.ttl";

/**
 * Reads a JSON or Turtle file, or the folder in which a host saved a preset or state. Paths in the result are absolute:
 * relative ones are taken from the file's folder.
 */
export async function readState(
  path: string,
  plugin: PluginModule,
  options: Omit<ParseStateOptions, "fileName"> = {},
): Promise<SavedState> {
  const fileName = await findStateFile(path);
  const findings = new Findings({ ...options, fileName });
  refuseIfTooLarge((await stat(fileName)).size, findings);
  const state = parseState(await readFile(fileName), plugin, { ...options, fileName });

  const hasParameters = Object.keys(initialParameters(plugin.info)).length > 0;
  if (basename(fileName) === STATE_FILE && hasParameters && Object.keys(state.parameters).length === 0) {
    const ports = await portsInArdourSession(resolve(fileName));
    if (ports) state.parameters = readPorts(ports, plugin, state.pluginVersion, findings);
    else findings.warn("it holds no parameters, and no Ardour session around it uses it", "Their defaults are used");
  }
  return { ...state, properties: mapPaths(state, (file) => resolve(dirname(fileName), file)) };
}

/**
 * Writes a state as `NAME.json`, as `NAME.ttl`, or as the preset bundle `NAME.lv2`, which hosts find in `~/.lv2`. Files
 * near it are named by relative paths.
 */
export async function writeState(
  path: string,
  state: Partial<SavedState>,
  plugin: Pick<PluginModule, "info">,
): Promise<void> {
  const extension = extname(path).toLowerCase();
  if (![".json", ".ttl", ".lv2"].includes(extension)) {
    throw new PlugwrightError(`${path}: a state's name must end in .json, .ttl or .lv2.`);
  }
  const folder = resolve(extension === ".lv2" ? path : dirname(path));
  const portable = { ...state, properties: mapPaths(state, (file) => portablePath(resolve(file), folder)) };
  if (extension === ".json") return replaceFile(path, stateToJson(portable, plugin));
  if (extension === ".ttl") return replaceFile(path, stateToTurtle(portable, plugin));

  const manifest = join(path, MANIFEST);
  if (existsSync(manifest) && !existsSync(join(path, STATE_FILE))) {
    throw new PlugwrightError(`${path} is another bundle, which a preset would spoil. Choose another name.`);
  }
  const name = state.name ?? basename(path, extname(path));
  await replaceFile(join(path, STATE_FILE), stateToTurtle({ ...portable, name }, plugin));
  await replaceFile(
    manifest,
    turtleDocument([presetManifestEntry(`<${STATE_FILE}>`, `<${STATE_FILE}>`, name, plugin.info)]),
  );
}

async function findStateFile(path: string): Promise<string> {
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new PlugwrightError(`${path} does not exist.`);
  if (!found.isDirectory() && basename(path) !== MANIFEST) return path;

  const folder = found.isDirectory() ? path : dirname(path);
  const fileName = join(folder, MANIFEST);
  const manifest = existsSync(fileName) ? decodeText(await readFile(fileName), fileName) : "";
  const files = presetFilesOf(manifest, new Findings({ fileName }));
  if (files.length === 1) return isAbsolute(files[0]) ? files[0] : join(folder, files[0]);
  if (files.length > 1) throw new PlugwrightError(`${folder} holds several presets. Give one of ${files.join(", ")}.`);
  if (existsSync(join(folder, STATE_FILE))) return join(folder, STATE_FILE);
  throw new PlugwrightError(`${folder} is a folder without a preset or a ${STATE_FILE}.`);
}

function mapPaths({ properties = {} }: Partial<PluginState>, map: (path: string) => string): PluginState["properties"] {
  const mapped = (property: PropertyValue): PropertyValue =>
    property.type === "path" && property.value !== "" ? { type: "path", value: map(property.value) } : property;
  return Object.fromEntries(Object.entries(properties).map(([id, property]) => [id, mapped(property)]));
}

/** Relative for a file under the folder or its parent, since those are likely to move with it. */
function portablePath(file: string, folder: string): string {
  const parent = dirname(folder);
  const isNear = file.startsWith(folder + sep) || file.startsWith(parent + sep);
  return isNear ? relative(folder, file).replaceAll(sep, "/") : file;
}
