// A converted font is little-endian 16-bit words, in 2048 units to the em. Offsets are 32 bits, in bytes.
//   header      glyph count, kerning columns, ascent, descent, cap height, x height, offset of the kerning
//   glyphs      code point (32 bits), offset of its placements, their count, advance, kerning row, kerning column;
//               sorted by code point, after the glyph for missing characters
//   placements  offset of a contour, x, y; accented letters share contours this way
//   contours    points of (x·4 + kind, y): 0 on the curve, 1 quadratic control, 2 cubic control, 3 the end
//   kerning     rows of columns
// assembly/graphics/canvas/font.ts reads it. It lives only inside the module that it was built into.
import type { Font, Glyph } from "fontkit";
import { messageOf, PlugwrightError } from "../../runtime/errors.js";
import { readKerning } from "./kerning.js";

const EM = 2048;
const HEADER_WORDS = 8;
const GLYPH_WORDS = 8;
const MAX_COORDINATE = 8191;
const END = 3;

interface Contour {
  x: number;
  y: number;
  points: number[];
}

/** Converts the glyphs that a TrueType or OpenType file has for `codePoints`. */
export async function convertFont(bytes: Uint8Array, name: string, codePoints: number[]): Promise<Uint8Array> {
  const { create } = await import("fontkit");
  try {
    const font = create(Buffer.from(bytes));
    if ("fonts" in font) throw new Error("it is a collection of several");
    const present = codePoints.filter((codePoint) => font.hasGlyphForCodePoint(codePoint)).sort((a, b) => a - b);
    return new Uint8Array(Uint16Array.from(encode(font, present)).buffer);
  } catch (error) {
    throw new PlugwrightError(
      `${name}: this font cannot be read (${messageOf(error)}). Use one whole TrueType or OpenType font with outlines.`,
    );
  }
}

function encode(font: Font, codePoints: number[]): number[] {
  const scale = (units: number): number => Math.round((units * EM) / font.unitsPerEm);
  const glyphs = [font.getGlyph(0), ...codePoints.map((codePoint) => font.glyphForCodePoint(codePoint))];
  const outlines = glyphs.map((glyph) => readContours(glyph, scale));
  if (outlines.slice(1).flat().length === 0) throw new Error("it has no outline for any character in the project");
  const ids = glyphs.map(({ id }) => id);
  const rows = distinct(readKerning(font, ids));
  const columns = distinct(ids.map((_, column) => rows.values.map((row) => row[column])));
  const kerning = rows.values.flatMap((_, row) => columns.values.map((column) => scale(column[row])));

  const contours = outlines.flat();
  const shapes = distinct(contours.map(({ points }) => points));
  let next = HEADER_WORDS + glyphs.length * GLYPH_WORDS;
  const allot = (words: number): number[] => long(((next += words) - words) * 2);
  const records = glyphs.flatMap((glyph, i) => [
    ...long(i === 0 ? 0 : codePoints[i - 1]),
    ...allot(outlines[i].length * 4),
    ...[outlines[i].length, scale(glyph.advanceWidth), rows.indices[i], columns.indices[i]],
  ]);
  const shapeOffsets = shapes.values.map((points) => allot(points.length));
  const placements = contours.flatMap(({ x, y }, i) => [...shapeOffsets[shapes.indices[i]], x, y]);
  const topOf = (letter: string, fallback: number): number =>
    font.hasGlyphForCodePoint(letter.charCodeAt(0)) ? font.glyphsForString(letter)[0].bbox.maxY : fallback;
  const capHeight =
    font.capHeight > 0 && font.capHeight < font.ascent ? font.capHeight : topOf("H", font.ascent * 0.75);
  const measures = [font.ascent, -font.descent, capHeight, font.xHeight || topOf("x", 0)].map(scale);
  const header = [glyphs.length, columns.values.length, ...measures, ...allot(0)];
  return [header, records, placements, shapes.values.flat(), kerning].flat();
}

function long(value: number): number[] {
  return [value & 0xffff, value >>> 16];
}

/** The different lists among `lists`, and where each of `lists` is among those. */
function distinct(lists: number[][]): { values: number[][]; indices: number[] } {
  const known = new Map<string, number>();
  const values: number[][] = [];
  const indices = lists.map((list) => {
    const key = list.join();
    const index = known.get(key) ?? values.push(list) - 1;
    known.set(key, index);
    return index;
  });
  return { values, indices };
}

function readContours(glyph: Glyph, scale: (units: number) => number): Contour[] {
  const contours: Contour[] = [];
  for (const { command, args } of glyph.path.commands) {
    if (command === "moveTo") contours.push({ x: scale(args[0]), y: scale(args[1]), points: [] });
    const contour = contours[contours.length - 1];
    const controls = args.length / 2 - 1;
    for (let i = 0; i <= controls; i++) {
      const [x, y] = [scale(args[2 * i]) - contour.x, scale(args[2 * i + 1]) - contour.y];
      if (!(Math.max(Math.abs(x), Math.abs(y)) <= MAX_COORDINATE)) throw new Error("a glyph is over four ems across");
      contour.points.push(x * 4 + (i < controls ? controls : 0), y);
    }
  }
  for (const { points } of contours) points.push(END, 0);
  return contours;
}
