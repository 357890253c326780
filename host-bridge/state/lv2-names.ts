// The URIs that a plugin has in LV2. Saved projects hold them, so none may ever change.
import { type Layout, type PluginInfo, resolveLayout } from "../runtime/info.js";

/** The version of the dictionary that `save()` stores. */
export const LV2_STATE_FORMAT = 1;

/** What a preset that we wrote says of JSON that had no place in it. Hosts ignore it. */
export const EXTRA_KEY = "urn:plugwright:extra";

/** The atom type of the event records that a plugin and its editor exchange. */
export const EVENTS_URI = "urn:plugwright:Events";

/** The channel counts that stand for "any". */
const ANY_CHANNEL_COUNTS = [2, 1, 4, 6, 8];

/** What precedes a property's id, or `plugin-version`, in its key. All of a plugin's layouts share their keys. */
export function stateKeyPrefix(pluginUri: string): string {
  return `${pluginUri}#state-`;
}

/** The key of an atom:String that lists the saved ids, one a line, since LV2 cannot enumerate a saved dictionary. */
export function stateIndexKey(pluginUri: string): string {
  return `${pluginUri}#keys`;
}

/** The key of an atom:Int that holds `LV2_STATE_FORMAT`. */
export function stateFormatKey(pluginUri: string): string {
  return `${pluginUri}#format`;
}

/** The key of an atom:Bool in a factory preset: the plugin keeps the files that it has, of which the preset knows nothing. */
export function keepsFilesKey(pluginUri: string): string {
  return `${pluginUri}#keeps-files`;
}

/** A layout as a plugin of its own, which is how LV2 has them. */
export interface Variant extends Layout {
  uri: string;
  /** Such as "mono" or "stereo-sidechain2". */
  label: string;
}

function countLabel(channels: number): string {
  return ["none", "mono", "stereo"][channels] ?? `${channels}ch`;
}

/** The first has the plugin's own URI, and the others add their label as a fragment. */
export function variantsOf({ uri, layouts }: Pick<PluginInfo, "uri" | "layouts">): Variant[] {
  const byLabel = new Map<string, Layout>();
  for (const layout of layouts.flatMap((declared) =>
    ANY_CHANNEL_COUNTS.map((count) => resolveLayout(declared, count)),
  )) {
    const { inputs, outputs, sideChain } = layout;
    const main =
      inputs === outputs || inputs === 0 ? countLabel(outputs) : `${countLabel(inputs)}-${countLabel(outputs)}`;
    const label = `${inputs === 0 && outputs > 0 ? "out-" : ""}${main}${sideChain > 0 ? `-sidechain${sideChain}` : ""}`;
    byLabel.set(label, layout);
  }
  return [...byLabel].map(([label, layout], i) => ({ ...layout, label, uri: i === 0 ? uri : `${uri}#${label}` }));
}
