import type { LineTable } from "../runtime/traps.js";
import { functionOffsets } from "./sections.js";

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** The signed numbers of one source-map segment. */
function decodeSegment(segment: string): number[] {
  const numbers: number[] = [];
  let value = 0;
  let shift = 0;
  for (const letter of segment) {
    const digit = BASE64.indexOf(letter);
    value |= (digit & 31) << shift;
    shift += 5;
    if (digit & 32) continue;
    numbers.push(value & 1 ? -(value >>> 1) : value >>> 1);
    value = shift = 0;
  }
  return numbers;
}

/**
 * Keeps only the author's lines of a source map. Code that was inlined from the SDK then falls under the author's line
 * before it, which is the line that a trap should name.
 */
export function makeLineTable(wasm: Uint8Array, sourceMap: string): LineTable {
  const { sources, mappings } = JSON.parse(sourceMap) as { sources: string[]; mappings: string };
  const files = sources.filter((name) => !name.startsWith("~lib/") && !name.startsWith("plugwright-"));
  const all: LineTable["entries"] = functionOffsets(wasm).map((start) => [start, -1, 0]);
  let [offset, source, line] = [0, 0, 1];
  for (const fields of mappings.split(",").map(decodeSegment)) {
    offset += fields[0] ?? 0;
    if (fields.length < 4) continue;
    source += fields[1];
    line += fields[2];
    const file = files.indexOf(sources[source]);
    if (file >= 0) all.push([offset, file, line]);
  }
  all.sort((a, b) => a[0] - b[0]);
  return { files, entries: all.filter(([, file, at], i) => file !== all[i - 1]?.[1] || at !== all[i - 1][2]) };
}
