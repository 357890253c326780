import type { Preset, ValueType } from "./state.js";

/** What `plugin.json` says. */
export interface PluginIdentity {
  name: string;
  /** The name of the built files: the project folder's, unless `plugin.json` gives another. */
  fileName: string;
  uri: string;
  vendor: string;
  /** Such as "1.2.0". */
  version: string;
  /** An SPDX identifier, a URL or plain words. */
  license: string;
  category: string;
  description?: string;
  homepage?: string;
  email?: string;
}

export type ParameterKind = "float" | "gain" | "int" | "enum" | "bool" | "output";
export type ParameterScale = "linear" | "logarithmic" | "skewed";

/** A parameter. One of kind "output" is a reading that the plugin writes. */
export interface ParameterInfo {
  id: string;
  name: string;
  kind: ParameterKind;
  unit: string;
  min: number;
  max: number;
  initial: number;
  smoothingMs: number;
  scale: ParameterScale;
  /** An enum's choices. */
  labels?: string[];
  /** Marks an output that is only for the plugin's own editor. */
  hidden?: boolean;
}

/** A saved value that is no parameter. */
export interface PropertyInfo {
  id: string;
  name: string;
  type: ValueType;
  maxBytes: number;
  min?: number;
  max?: number;
  /** What a file picker should offer. */
  extensions?: string[];
}

/** Channel counts. */
export interface Layout {
  inputs: number;
  outputs: number;
  sideChain: number;
}

/** A layout as declared. "any" takes any number of channels, and gives as many. */
export type LayoutInfo = Layout | { inputs: "any"; outputs: "any"; sideChain: number };

/** All that a built plugin says of itself. */
export interface PluginInfo extends PluginIdentity {
  parameters: ParameterInfo[];
  properties: PropertyInfo[];
  /** The first is the plugin's own. */
  layouts: LayoutInfo[];
  midiInput: boolean;
  midiOutput: boolean;
  /** Factory presets. The first is the default. */
  presets: Preset[];
  hasEditor: boolean;
}

export const MAX_CHANNELS = 64;

/** A declared layout with "any" read as `channels`. */
export function resolveLayout(layout: LayoutInfo, channels = 2): Layout {
  return layout.inputs === "any" ? { inputs: channels, outputs: channels, sideChain: layout.sideChain } : layout;
}

/** The shortest decimal that is the same f32, so that 0.1 does not read 0.10000000149011612. */
export function shortestFloat(value: number): number {
  const exact = Math.fround(value);
  for (let digits = 1; digits < 9 && exact !== 0; digits++) {
    const short = Number(exact.toPrecision(digits));
    if (Math.fround(short) === exact) return short;
  }
  return exact === 0 ? exact : Number(exact.toPrecision(9));
}
