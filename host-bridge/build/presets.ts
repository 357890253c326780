import { readdir, readFile } from "node:fs/promises";
import { basename, extname, join } from "node:path";
import { PlugwrightError, TrapError } from "../runtime/errors.js";
import type { PluginModule } from "../runtime/plugin-module.js";
import type { PluginState, Preset } from "../runtime/state.js";
import { parseState } from "../state/parse.js";
import { iri } from "../state/turtle-syntax.js";
import { initialParameters, presetDocument, presetManifestEntry } from "../state/turtle-writer.js";
import type { BundleContext, BundlePart } from "./lv2/bundle-part.js";
import { loadsFiles } from "./lv2/plugin-turtle.js";
import type { Project } from "./project.js";
import { tryRestoring } from "./try-restoring.js";

const FOLDER = "presets";
const DEFAULT_NAME = "Default";

/** The factory presets, the default first and the rest in the order of their files, and those files. */
export async function readPresets(
  project: Project,
  module: PluginModule,
): Promise<{ presets: Preset[]; sources: string[] }> {
  const names = await readdir(join(project.folder, FOLDER)).catch((error: NodeJS.ErrnoException) =>
    error.code === "ENOENT" ? [] : Promise.reject(error),
  );
  const files = names
    .filter((name) => /^[^.].*\.json$/i.test(name))
    .sort(new Intl.Collator("en", { numeric: true }).compare);
  const initial = { name: DEFAULT_NAME, parameters: initialParameters(module.info), properties: {} };
  const found = new Map<string, { preset: Preset; file?: string }>([[nameKey(DEFAULT_NAME), { preset: initial }]]);
  for (const name of files) {
    const file = join(project.label, FOLDER, name);
    const preset = readPreset(await readFile(join(project.folder, FOLDER, name)), file, module);
    const rival = found.get(nameKey(preset.name))?.file;
    if (rival) throw new PlugwrightError(`${file}: ${rival} has the name "${preset.name}" too. Give each its own.`);
    found.set(nameKey(preset.name), { preset, file });
  }
  return {
    presets: [...found.values()].map(({ preset }) => preset),
    sources: files.map((name) => join(project.folder, FOLDER, name)),
  };
}

/** People pick presets by name, in any case. */
function nameKey(name: string): string {
  return name.normalize().toLowerCase();
}

function readPreset(bytes: Uint8Array, fileName: string, module: PluginModule): Preset {
  const state = parseState(bytes, module, { fileName, strict: true });
  const { name = basename(fileName, extname(fileName)) } = state;
  if (!/^[^\p{Cc}\p{Cs}]{1,200}$/u.test(name)) {
    throw new PlugwrightError(`${fileName}: a preset's name must be one line of up to 200 characters.`);
  }
  for (const [id, { type, value }] of Object.entries(state.properties)) {
    if (type !== "path" || value === "") continue;
    throw new PlugwrightError(
      `${fileName}: a factory preset cannot name a file, since a .wasm and a web page have no folder for it. ` +
        `Remove "${id}", or ship this preset beside its file for users to load.`,
    );
  }
  const hasProperties = Object.keys(state.properties).length > 0;
  return {
    name,
    parameters: { ...initialParameters(module.info), ...state.parameters },
    properties: hasProperties ? restoredProperties(state, fileName, module) : {},
  };
}

/** The declared properties once the plugin has migrated and taken them, so that an editor can apply them as they are. */
function restoredProperties(state: PluginState, fileName: string, module: PluginModule): Preset["properties"] {
  try {
    const { properties, faults } = tryRestoring(module, state, `${fileName}: loading this preset`);
    if (faults.length > 0) throw new PlugwrightError(`${fileName}: ${faults[0]}`);
    const isDeclared = ([id]: [string, unknown]): boolean =>
      module.info.properties.some((known) => known.id === id && known.type !== "path");
    return Object.fromEntries(Object.entries(properties).filter(isDeclared));
  } catch (error) {
    if (!(error instanceof TrapError)) throw error;
    throw new PlugwrightError(`${fileName}: the plugin stopped while loading this preset. ${error.message}`);
  }
}

/** The presets as part of a bundle. A preset's URI comes from its name, so that it outlives a change of order. */
export async function presetsBundlePart({ built: { info } }: BundleContext): Promise<BundlePart> {
  const part: BundlePart = { files: {}, manifest: [] };
  info.presets.forEach((preset, index) => {
    const subject = iri(`${info.uri}#preset-${encodeURIComponent(preset.name)}`);
    const file = `preset-${index}.ttl`;
    part.files[file] = presetDocument(subject, preset, info, { keepsFiles: loadsFiles(info) });
    part.manifest.push(presetManifestEntry(subject, iri(file), preset.name, info));
  });
  return part;
}
