import { resolveLayout } from "../runtime/info.js";
import { PluginInstance } from "../runtime/plugin-instance.js";
import type { PluginModule } from "../runtime/plugin-module.js";
import type { PluginState } from "../runtime/state.js";
import { withTimeLimit } from "./time-limit.js";

const START_SECONDS = 20;

/**
 * The properties that a plugin has once it has migrated and restored a state, and a line for each value that it would
 * not take. No file is read. `what` starts the message if it never finishes.
 */
export function tryRestoring(
  module: PluginModule,
  state: Partial<PluginState>,
  what: string,
): { properties: PluginState["properties"]; faults: string[] } {
  const faults: string[] = [];
  const log = (line: string): unknown => line.startsWith("Cannot load ") || faults.push(line);
  const layout = resolveLayout(module.info.layouts[0]);
  const options = { sampleRate: 48000, layout, hostFrames: 1, format: "npm", offline: true, state, log } as const;
  const { properties } = withTimeLimit(START_SECONDS, what, () => new PluginInstance(module, options).saveState());
  return { properties, faults };
}
