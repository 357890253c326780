import type { PluginModule } from "../runtime/plugin-module.js";
import type { PluginState } from "../runtime/state.js";
import { restoredState } from "../runtime/trial.js";
import { START_SECONDS, withTimeLimit } from "./time-limit.js";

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
  const { properties } = withTimeLimit(START_SECONDS, what, () =>
    restoredState(module, state, (line) => faults.push(line)),
  );
  return { properties, faults };
}
