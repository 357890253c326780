// `import "plugwright"` in a browser bundle.
import type { Chain, Platform, RenderOptions, RenderResult } from "./render/options.js";
import { type RenderStream, renderWhole, startRender, withOwnChunks } from "./render/render.js";
import { PlugwrightError } from "./runtime/errors.js";
import { PluginModule } from "./runtime/plugin-module.js";

export * from "./render/public.js";

/** A browser cannot interrupt its own thread. To stop a plugin that never returns, render in a worker and end that. */
const platform: Platform = { runWithin: (_seconds, work) => work() };

/** Loads a built `.wasm` from its URL or its bytes. */
export async function loadPlugin(source: string | URL | Uint8Array | ArrayBuffer): Promise<PluginModule> {
  if (typeof source !== "string" && !(source instanceof URL)) return PluginModule.fromBytes(new Uint8Array(source));
  const response = await fetch(source);
  if (!response.ok) throw new PlugwrightError(`${source}: the server answered ${response.status}.`);
  return PluginModule.fromBytes(new Uint8Array(await response.arrayBuffer()), `${source}`);
}

/** Renders into memory. */
export function render(chain: Chain, options: RenderOptions = {}): Promise<RenderResult> {
  return renderWhole(chain, options, platform);
}

/** Renders chunk by chunk, in constant memory. */
export async function renderStream(chain: Chain, options: RenderOptions = {}): Promise<RenderStream> {
  return withOwnChunks(await startRender(chain, options, platform));
}
