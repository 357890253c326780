import { Plugin } from "../plugin/plugin";
import { registry } from "../plugin/registry";
import { Engine } from "./engine/engine";
import { StateKeeper } from "./engine/state";

/** The one plugin of this wasm instance, and what serves it. */
export class Instance {
  static current: Instance | null = null;
  readonly state: StateKeeper;
  engine: Engine | null = null;

  constructor(
    readonly plugin: Plugin,
    version: string,
  ) {
    registry.close();
    this.state = new StateKeeper(plugin, version);
  }
}
