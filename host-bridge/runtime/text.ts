import { PlugwrightError } from "./errors.js";

/**
 * Decodes a text file as editors and spreadsheets save it: UTF-8 or UTF-16, with or without a byte-order mark, and
 * with any line ending. Lines of the result end in "\n". A legacy code page is refused, since it cannot be told apart
 * from the others.
 */
export function decodeText(bytes: Uint8Array, name: string): string {
  const encoding = detectEncoding(bytes);
  if (encoding === "utf-32") throw new PlugwrightError(`${name}: the text is UTF-32. Save it as UTF-8.`);
  try {
    return normalise(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    const lossy = normalise(new TextDecoder(encoding).decode(bytes));
    const line = lossy.slice(0, lossy.indexOf("\uFFFD")).split("\n").length;
    throw new PlugwrightError(`${name}:${line}: this is not ${encoding.toUpperCase()} text. Save it as UTF-8.`);
  }
}

function detectEncoding([a, b, c, d]: Uint8Array): string {
  if ((a === 0 && b === 0) || (a === 0xff && b === 0xfe && c === 0 && d === 0)) return "utf-32";
  if ((a === 0xff && b === 0xfe) || b === 0) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || a === 0) return "utf-16be";
  return "utf-8";
}

function normalise(text: string): string {
  // eslint-disable-next-line no-control-regex -- DOS tools end a file with Ctrl-Z
  return text.replace(/^\uFEFF+|\x1a\s*$/g, "").replace(/\r*\n|\r/g, "\n");
}
