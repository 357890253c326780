// The entry of a web build's Web Audio Modules 2 plugin. It finds `plugin.wasm` beside itself.
import type { WamNode as HostsNode, WebAudioModule } from "@webaudiomodules/api/src/types.js";
import { WebAudioModule as SdkModule } from "@webaudiomodules/sdk";
import { loadPlugin } from "../../browser.js";
import type { PluginModule } from "../../runtime/plugin-module.js";
import { EditorView } from "../editor/view.js";
import { installWorklet } from "../node/threads.js";
import { describeWam } from "./descriptor.js";
import { WamNode } from "./wam-node.js";

// A page that loads this file can also use the plugin as a plain node.
export { createPluginNode, mountEditor } from "../index.js";

// The SDK's own declarations do not resolve as ES modules.
const Base = SdkModule as new (groupId: string, context: BaseAudioContext) => WebAudioModule<WamNode & HostsNode>;

let loaded: PluginModule | undefined;

export default class PlugwrightWam extends Base {
  private readonly views = new WeakMap<Element, EditorView>();
  private readonly serial = crypto.randomUUID();

  /** The SDK's own is a timestamp, which two instances can share. */
  override get instanceId(): string {
    return `${this.moduleId}/${this.serial}`;
  }

  override async initialize(state?: object): Promise<this> {
    this.audioNode = await this.createAudioNode(state);
    this.initialized = true;
    return this;
  }

  override async createAudioNode(state?: object): Promise<WamNode & HostsNode> {
    loaded ??= await loadPlugin(new URL("plugin.wasm", import.meta.url));
    Object.assign(this.descriptor, describeWam(loaded.info));
    await installWorklet(this.audioContext);
    const node = await new WamNode(this, loaded).start({});
    // Some hosts give an empty object for no state.
    if (state && Object.keys(state).length > 0) {
      await node.setState(state).catch((error: unknown) => {
        node.destroy();
        throw error;
      });
    }
    return node as WamNode & HostsNode;
  }

  override async createGui(): Promise<Element> {
    const node = this.audioNode;
    const view = new EditorView(node, {
      onParameter: (id, value) =>
        node.announce({
          type: "wam-automation",
          time: node.context.currentTime,
          data: { id, value, normalized: false },
        }),
    });
    await view.show(node.plugin);
    this.views.set(view.element, view);
    return view.element;
  }

  override destroyGui(gui: Element): void {
    this.views.get(gui)?.close();
  }
}
