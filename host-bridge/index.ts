// `import "plugwright"` in Node.
import { fileURLToPath } from "node:url";
import { openPlugin } from "./build/load.js";
import type { AudioStream } from "./render/files/decoder.js";
import { openInput } from "./render/node/input.js";
import { nodePlatform } from "./render/node/platform.js";
import type { Chain, RenderOptions, RenderResult } from "./render/options.js";
import { type RenderStream, renderWhole, startRender, withOwnChunks } from "./render/render.js";
import { PluginModule } from "./runtime/plugin-module.js";

export * from "./render/public.js";
export { type BatchOptions, type FileJob, type JobOutcome, renderFiles } from "./render/node/batch.js";
export { type FileOptions, type FileSummary, renderFile } from "./render/node/render-file.js";
export { readState, writeState } from "./state/files.js";

/** Loads a built `.wasm` from its path or its bytes, or compiles a project folder. */
export async function loadPlugin(source: string | URL | Uint8Array | ArrayBuffer): Promise<PluginModule> {
  if (source instanceof URL) return openPlugin(fileURLToPath(source));
  return typeof source === "string" ? openPlugin(source) : PluginModule.fromBytes(new Uint8Array(source));
}

/** Renders into memory. */
export function render(chain: Chain, options: RenderOptions = {}): Promise<RenderResult> {
  return renderWhole(chain, options, nodePlatform);
}

/** Renders chunk by chunk, in constant memory. */
export async function renderStream(chain: Chain, options: RenderOptions = {}): Promise<RenderStream> {
  return withOwnChunks(await startRender(chain, options, nodePlatform));
}

/** Opens an audio file, or standard input for "-", to be decoded as it is iterated. */
export async function openAudio(path: string): Promise<AudioStream> {
  return withOwnChunks(await openInput(path));
}
