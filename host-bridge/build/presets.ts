import type { PluginModule } from "../runtime/plugin-module.js";
import type { Preset } from "../runtime/state.js";
import type { BundleContext, BundlePart } from "./lv2/bundle-part.js";
import type { Project } from "./project.js";

/** The factory presets, the default first, and the files that they came from. */
export async function readPresets(
  _project: Project,
  { info }: PluginModule,
): Promise<{ presets: Preset[]; sources: string[] }> {
  const inputs = info.parameters.filter(({ kind }) => kind !== "output");
  const parameters = Object.fromEntries(inputs.map(({ id, initial }) => [id, initial]));
  return { presets: [{ name: "Default", parameters, properties: {} }], sources: [] };
}

/** The presets as part of a bundle. */
export async function presetsBundlePart(_context: BundleContext): Promise<BundlePart> {
  return { files: {}, manifest: [] };
}
