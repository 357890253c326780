// `import "plugwright/web"`
export { loadPlugin } from "../browser.js";
export { PlugwrightError, TrapError } from "../runtime/errors.js";
export type { PluginInfo } from "../runtime/info.js";
export type { TransportPosition } from "../runtime/plugin-instance.js";
export type { PluginModule } from "../runtime/plugin-module.js";
export type { PluginState } from "../runtime/state.js";
export { type EditorOptions, type MountedEditor, mountEditor } from "./editor/mount.js";
export { createPluginNode } from "./node/create.js";
export type { PluginNode, PluginNodeEvents, PluginNodeOptions } from "./node/plugin-node.js";
