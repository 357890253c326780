import { loadPlugin } from "../../browser.js";
import { PluginModule } from "../../runtime/plugin-module.js";
import { PluginNode, type PluginNodeOptions } from "./plugin-node.js";
import { installWorklet } from "./threads.js";

/** Makes a node from a built `.wasm`: its URL, its bytes, or what `loadPlugin` gave. */
export async function createPluginNode(
  context: BaseAudioContext,
  source: PluginModule | Parameters<typeof loadPlugin>[0],
  options: PluginNodeOptions = {},
): Promise<PluginNode> {
  const [plugin] = await Promise.all([
    source instanceof PluginModule ? source : loadPlugin(source),
    installWorklet(context),
  ]);
  return new PluginNode(context, plugin, options).start(options);
}
