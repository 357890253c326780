// `import "plugwright/web"`
export { loadPlugin } from "../browser.js";
export type { ParameterValue } from "../render/options.js";
export { PlugwrightError, TrapError } from "../runtime/errors.js";
export type { Layout, PluginInfo } from "../runtime/info.js";
export type { TransportPosition } from "../runtime/plugin-instance.js";
export type { PluginModule } from "../runtime/plugin-module.js";
export type { PluginState } from "../runtime/state.js";
export { type EditorOptions, type MountedEditor, mountEditor } from "./editor/mount.js";
export { createPluginNode } from "./node/create.js";
export type { FileContent, ReadFile } from "./node/files.js";
export type { PluginNode, PluginNodeEvents, PluginNodeOptions } from "./node/plugin-node.js";
