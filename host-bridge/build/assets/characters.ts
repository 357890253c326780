import { decodeText } from "../../runtime/text.js";

function span(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

function codePointsOf(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) ?? 0);
}

/** What every font keeps, since values and typed text can hold it: Latin-1, and the signs of units and music. */
export const BASIC_CHARACTERS = [...span(0x20, 0x7e), ...span(0xa0, 0xff), ...codePointsOf("–—‘’“”•…−∞♭♯μΩ€™←↑→↓")];

/** What the built-in font adds for the names of files and presets: more Latin, accents, Greek and Cyrillic. */
export const NAME_CHARACTERS = [
  ...[...span(0x100, 0x17f), ...span(0x218, 0x21b), ...span(0x300, 0x30c)],
  ...[...span(0x386, 0x3ce), ...span(0x400, 0x45f), ...span(0x490, 0x491)],
];

const ESCAPE = /\\u(?:([0-9a-f]{4})|\{(10[0-9a-f]{4}|[0-9a-f]{1,5})\})/gi;

/** The characters beyond ASCII in a source file, written out or escaped, in both cases. */
export function charactersIn(bytes: Uint8Array, name: string): number[] {
  let text: string;
  try {
    text = decodeText(bytes, name);
  } catch {
    // If the plugin uses this file, whatever reads it reports the encoding.
    return [];
  }
  const plain = text.replace(ESCAPE, (_, short?: string, long?: string) =>
    String.fromCodePoint(parseInt(short ?? long ?? "", 16)),
  );
  const unusual = plain.replace(/[\t-~]+/g, "");
  return [...new Set(codePointsOf(unusual + unusual.toUpperCase() + unusual.toLowerCase()))];
}
