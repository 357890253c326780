import type { PluginInfo } from "../runtime/info.js";
import type { BundleContext, BundlePart } from "./lv2/bundle-part.js";
import type { Project } from "./project.js";

/** The editor's module and the files that it was made from. */
export async function buildEditorModule(
  _project: Project,
  _info: PluginInfo,
): Promise<{ wasm: Uint8Array<ArrayBuffer>; sources: string[] } | undefined> {
  return undefined;
}

/** The editor as part of a bundle. */
export async function editorBundlePart(_context: BundleContext): Promise<BundlePart> {
  return { files: {}, manifest: [] };
}
