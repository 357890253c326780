// Paths as IRIs in Turtle. A relative path stays relative in both directions.
import { decodeUtf8, encodeUtf8 } from "../runtime/utf8.js";

/** No real folder has this name, so what is left of it after resolving shows how far an IRI climbed. */
const STEP = "%00/";
const DEPTH = 64;
const ROOT = "file:///";

/** What to parse a Turtle file against, wherever it lies. */
export const STAND_IN_BASE = `${ROOT}${STEP.repeat(DEPTH)}`;

export function pathToIri(path: string): string {
  const escape = (byte: number): string => {
    const letter = String.fromCharCode(byte);
    return /[\w./~-]/.test(letter) ? letter : `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  };
  return `${path.startsWith("/") ? "file://" : ""}${Array.from(encodeUtf8(path), escape).join("")}`;
}

/** Gives nothing for an IRI that names no file. */
export function iriToPath(iri: string): string | undefined {
  const [, steps, rest] = /^file:(?:\/\/[^/]*)?\/((?:%00\/)*)(.*)$/is.exec(iri) ?? [];
  if (rest === undefined) return undefined;
  const start = steps ? "../".repeat(Math.max(DEPTH - steps.length / STEP.length, 0)) : "/";
  // serd writes a percent sign as two.
  const unescape = (escapes: string): string =>
    escapes === "%%" ? "%" : decodeUtf8(Uint8Array.from(escapes.slice(1).split("%"), (hex) => parseInt(hex, 16)));
  return start + rest.replace(/%%|(?:%[0-9a-f]{2})+/gi, unescape);
}
