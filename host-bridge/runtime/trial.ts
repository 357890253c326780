import { resolveLayout } from "./info.js";
import { type InstanceOptions, PluginInstance } from "./plugin-instance.js";
import type { PluginModule } from "./plugin-module.js";
import type { PluginState } from "./state.js";

/** Whether a line of a plugin's log says that a file, or the one at `path`, failed to load. See docs/abi.md. */
export function isLoadFailure(line: string, path?: string): boolean {
  return line.startsWith(path === undefined ? "Cannot load " : `Cannot load ${path}:`);
}

/** An instance that is only there to be asked, with the first layout. */
export function startTrial(module: PluginModule, options: Partial<InstanceOptions> = {}): PluginInstance {
  const layout = resolveLayout(module.info.layouts[0]);
  return new PluginInstance(module, {
    sampleRate: 48000,
    layout,
    hostFrames: 1,
    format: "npm",
    offline: true,
    ...options,
  });
}

/** A state as the plugin has it once it has migrated and restored it. `warn` hears of what it would not take. No file is read. */
export function restoredState(
  module: PluginModule,
  state: Partial<PluginState>,
  warn: (line: string) => void,
): PluginState {
  return startTrial(module, { state, log: (line) => isLoadFailure(line) || warn(line) }).saveState();
}
