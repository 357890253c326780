import { shortestFloat } from "./info.js";
import { decodeUtf8, encodeUtf8 } from "./utf8.js";

/** A property's value with its type. */
export type PropertyValue =
  | { type: "int" | "float"; value: number }
  | { type: "bool"; value: boolean }
  | { type: "string" | "path"; value: string }
  | { type: "bytes"; value: Uint8Array };

export type ValueType = PropertyValue["type"];

/** All that describes an instance. What is missing takes its initial value. */
export interface PluginState {
  /** The version of the plugin that saved it. Without one, it counts as the present version's. */
  pluginVersion?: string;
  parameters: Record<string, number>;
  properties: Record<string, PropertyValue>;
}

/** A named state. */
export interface Preset extends PluginState {
  name: string;
}

/** By their number in the ABI. */
export const VALUE_TYPES = [undefined, "int", "float", "bool", "string", "bytes", "path"] as const;

/** The key under which a state image and an LV2 state hold `pluginVersion`. */
export const VERSION_KEY = "plugin-version";

const RECORD_HEADER_BYTES = 12;

export function encodeValue({ type, value }: PropertyValue): Uint8Array {
  if (typeof value === "string") return encodeUtf8(value);
  if (typeof value === "object") return value;
  return new Uint8Array((type === "float" ? Float32Array : Int32Array).of(Number(value)).buffer);
}

/** Gives nothing for an unknown type or a wrong size. */
function decodeValue(typeNumber: number, bytes: Uint8Array): PropertyValue | undefined {
  const type = VALUE_TYPES[typeNumber];
  if (type === "string" || type === "path") return { type, value: decodeUtf8(bytes) };
  if (type === "bytes") return { type, value: bytes.slice() };
  if (!type || bytes.length !== 4) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  if (type === "float") return { type, value: shortestFloat(view.getFloat32(0, true)) };
  return type === "int" ? { type, value: view.getInt32(0, true) } : { type, value: view.getInt32(0, true) !== 0 };
}

function recordSize(keySize: number, valueSize: number): number {
  return RECORD_HEADER_BYTES + ((keySize + valueSize + 3) & ~3);
}

/** A state's properties as the flat image that a module restores. */
export function encodeImage({ pluginVersion, properties }: Partial<PluginState>): Uint8Array {
  const entries = Object.entries(properties ?? {});
  if (pluginVersion !== undefined) entries.push([VERSION_KEY, { type: "string", value: pluginVersion }]);
  const records = entries.map(([id, value]) => ({ type: value.type, key: encodeUtf8(id), bytes: encodeValue(value) }));
  const image = new Uint8Array(records.reduce((sum, { key, bytes }) => sum + recordSize(key.length, bytes.length), 0));
  let at = 0;
  for (const { type, key, bytes } of records) {
    new Int32Array(image.buffer, at, 3).set([VALUE_TYPES.indexOf(type), key.length, bytes.length]);
    image.set(key, at + RECORD_HEADER_BYTES);
    image.set(bytes, at + RECORD_HEADER_BYTES + key.length);
    at += recordSize(key.length, bytes.length);
  }
  return image;
}

/** Reads the image that a module publishes. */
export function decodeImage(image: Uint8Array): Omit<PluginState, "parameters"> {
  const view = new DataView(image.buffer, image.byteOffset, image.length);
  const entries: [string, PropertyValue][] = [];
  for (let at = 0; at + RECORD_HEADER_BYTES <= image.length;) {
    const [type, keySize, valueSize] = [0, 4, 8].map((offset) => view.getUint32(at + offset, true));
    const key = at + RECORD_HEADER_BYTES;
    if (key + keySize + valueSize > image.length) break;
    const value = decodeValue(type, image.subarray(key + keySize, key + keySize + valueSize));
    if (value) entries.push([decodeUtf8(image.subarray(key, key + keySize)), value]);
    at += recordSize(keySize, valueSize);
  }
  const { [VERSION_KEY]: version, ...properties } = Object.fromEntries(entries);
  return { pluginVersion: version?.value as string | undefined, properties };
}
