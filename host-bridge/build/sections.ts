// Just enough of the wasm binary format to add custom sections and to find the functions.
import { encodeUtf8 } from "../runtime/utf8.js";

const PREAMBLE_BYTES = 8;
const CUSTOM = 0;
const CODE = 10;

interface Section {
  id: number;
  start: number;
  content: number;
  end: number;
}

/** An unsigned LEB128 and the offset after it. */
export function readNumber(bytes: Uint8Array, start: number): [number, number] {
  let value = 0;
  for (let at = start, scale = 1; ; at++, scale *= 128) {
    value += (bytes[at] & 0x7f) * scale;
    if (!(bytes[at] & 0x80)) return [value, at + 1];
  }
}

export function writeNumber(value: number): number[] {
  return value < 128 ? [value] : [(value & 0x7f) | 0x80, ...writeNumber(value >>> 7)];
}

export function readSections(wasm: Uint8Array): Section[] {
  const sections: Section[] = [];
  for (let start = PREAMBLE_BYTES; start < wasm.length; start = sections.at(-1)!.end) {
    const [size, content] = readNumber(wasm, start + 1);
    sections.push({ id: wasm[start], start, content, end: content + size });
  }
  return sections;
}

/** The offset of each function's code. */
export function functionOffsets(wasm: Uint8Array): number[] {
  const code = readSections(wasm).find(({ id }) => id === CODE);
  const offsets: number[] = [];
  for (let at = code ? readNumber(wasm, code.content)[1] : 0; code && at < code.end;) {
    const [size, body] = readNumber(wasm, at);
    offsets.push(at);
    at = body + size;
  }
  return offsets;
}

/** Appends custom sections, and drops the link to a source map that is not shipped. No code moves. */
export function withSections(wasm: Uint8Array, added: Record<string, Uint8Array | string>): Uint8Array<ArrayBuffer> {
  const isLink = ({ id, content }: Section): boolean =>
    id === CUSTOM && Buffer.from(wasm.subarray(content + 1, content + 17)).toString() === "sourceMappingURL";
  const kept = readSections(wasm).filter((section) => !isLink(section));
  const parts = [wasm.subarray(0, PREAMBLE_BYTES), ...kept.map(({ start, end }) => wasm.subarray(start, end))];
  for (const [name, content] of Object.entries(added)) {
    const label = [...writeNumber(name.length), ...encodeUtf8(name)];
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    parts.push(Uint8Array.from([CUSTOM, ...writeNumber(label.length + bytes.length), ...label]), bytes);
  }
  return new Uint8Array(Buffer.concat(parts));
}
