// Neither an instance nor its memory can be posted to another thread, so a worker posts a copy of what it prepared.
import type { DspExports } from "../../runtime/abi.js";
import { type Instance, instantiate } from "../../runtime/instantiate.js";
import { type InstanceOptions, PluginInstance, type PreparedInstance } from "../../runtime/plugin-instance.js";
import { PluginModule } from "../../runtime/plugin-module.js";
import { type Outline, PAGE_BYTES, type Recipe, type Snapshot } from "./protocol.js";

/** Both use the first bytes of the memory, and return how many. */
interface GlobalAccess {
  saveGlobals(): number;
  loadGlobals(): number;
}

export function moduleOf({ wasm, info }: Recipe): PluginModule {
  return new PluginModule(wasm, info.name, info);
}

export function optionsOf({ layout, sampleRate, hostFrames, offline, state }: Recipe): InstanceOptions {
  return { layout, sampleRate, hostFrames, offline, state, format: "web" };
}

export function takeSnapshot({ instance, address }: PreparedInstance, log: string[]): Snapshot {
  const live = new Uint8Array(instance.memory.buffer);
  const memory = live.slice();
  const globals = live.slice(0, (instance.exports as DspExports & GlobalAccess).saveGlobals());
  live.set(memory.subarray(0, globals.length));
  return { memory, outline: { pages: memory.length / PAGE_BYTES, globals, address }, log };
}

/** Turns a snapshot back into an instance, in steps that each fit between two render quanta. */
export class Revival {
  readonly instance: Instance<DspExports & GlobalAccess>;
  /** What `finish` gave. */
  result: PluginInstance | undefined;
  private copied = 0;

  /** A `spare` of the same build is overwritten: freeing its memory would stall the rendering thread. */
  constructor(
    private readonly recipe: Recipe,
    private readonly outline: Outline,
    spare?: Revival,
  ) {
    this.instance = spare?.recipe.build === recipe.build ? spare.instance : instantiate(recipe.wasm, { start: false });
    const { memory, exports } = this.instance;
    const missing = outline.pages - memory.buffer.byteLength / PAGE_BYTES;
    if (missing > 0) memory.grow(missing);
    new Uint8Array(memory.buffer).set(outline.globals);
    exports.loadGlobals();
  }

  addPage(page: Uint8Array): void {
    new Uint8Array(this.instance.memory.buffer).set(page, PAGE_BYTES * this.copied++);
  }

  /** `parameters` override those of the recipe. */
  finish(parameters: Record<string, number>): PluginInstance {
    const { recipe, instance, outline } = this;
    const state = { parameters: { ...recipe.state.parameters, ...parameters } };
    const prepared = { instance, address: outline.address };
    return (this.result = new PluginInstance(moduleOf(recipe), optionsOf({ ...recipe, state }), prepared));
  }
}
