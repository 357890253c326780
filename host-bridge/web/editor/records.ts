import { EVENT_HEADER_BYTES, EventKind } from "../../runtime/abi.js";
import type { PluginInfo } from "../../runtime/info.js";

const ALL_PROPERTIES = 0xffff;
/** No plugin has a property here, so the record is ignored. */
const NO_PROPERTY = 0xfffe;

/**
 * Renumbers the properties in event records for another build of the plugin. During a hot reload, the sound is a
 * build ahead of the editor.
 */
export function renumber(records: Uint8Array, from: PluginInfo, to: PluginInfo): Uint8Array {
  if (from === to) return records;
  const copy = records.slice();
  const view = new DataView(copy.buffer);
  for (let at = 0; at < copy.length; at += EVENT_HEADER_BYTES + ((view.getUint32(at + 8, true) + 3) & ~3)) {
    const kind = view.getUint16(at + 4, true);
    const index = view.getUint16(at + 6, true);
    if ((kind !== EventKind.Property && kind !== EventKind.PropertyRequest) || index === ALL_PROPERTIES) continue;
    // The one after the declared properties is the editor's size.
    const declared = from.properties[index];
    const found = declared ? to.properties.findIndex(({ id }) => id === declared.id) : to.properties.length;
    view.setUint16(at + 6, found < 0 ? NO_PROPERTY : found, true);
  }
  return copy;
}
