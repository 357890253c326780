// Neither an instance nor its memory can be posted to another thread, so a worker posts a copy of what it prepared.
import type { DspExports } from "../../runtime/abi.js";
import { type Instance, instantiate } from "../../runtime/instantiate.js";
import { type InstanceOptions, PluginInstance, type PreparedInstance } from "../../runtime/plugin-instance.js";
import { PluginModule } from "../../runtime/plugin-module.js";
import type { Recipe, Snapshot } from "./protocol.js";

const PAGE_BYTES = 65536;
/** What the rendering thread copies at a time. It takes about a tenth of a render quantum, page faults included. */
const SLICE_BYTES = 4 * PAGE_BYTES;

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
  return { memory, globals, address, log };
}

/** Turns a snapshot back into an instance, in steps that each fit between two render quanta. */
export class Revival {
  readonly instance: Instance<DspExports & GlobalAccess>;
  private copied = 0;

  constructor(
    private readonly recipe: Recipe,
    readonly snapshot: Snapshot,
  ) {
    this.instance = instantiate(recipe.wasm, { start: false });
    const { memory, exports } = this.instance;
    memory.grow((snapshot.memory.length - memory.buffer.byteLength) / PAGE_BYTES);
    new Uint8Array(memory.buffer).set(snapshot.globals);
    exports.loadGlobals();
  }

  /** Says whether the copy is complete. */
  copySlice(): boolean {
    const slice = this.snapshot.memory.subarray(this.copied, this.copied + SLICE_BYTES);
    new Uint8Array(this.instance.memory.buffer).set(slice, this.copied);
    this.copied += slice.length;
    return this.copied === this.snapshot.memory.length;
  }

  /** `parameters` override those of the recipe. */
  finish(parameters: Record<string, number>): PluginInstance {
    const { recipe, instance, snapshot } = this;
    const state = { parameters: { ...recipe.state.parameters, ...parameters } };
    return new PluginInstance(moduleOf(recipe), optionsOf({ ...recipe, state }), { ...snapshot, instance });
  }
}
