import { fontData } from "./assets";

/** Converted fonts are measured in this many units to the em. */
@inline
export const EM: f32 = 2048;

/** The layout of a converted font is described in host-bridge/build/assets/font.ts. */
@unmanaged
export class Face {
  glyphCount: u16;
  kernColumns: u16;
  ascent: i16;
  descent: i16;
  capHeight: i16;
  xHeight: i16;
  kernOffset: u32;

  /** The glyph for a character. The first stands for all that are missing. */
  find(codePoint: u32): Glyph {
    let low = 1;
    for (let high = <i32>this.glyphCount; low < high;) {
      const middle = (low + high) >> 1;
      const glyph = this.glyph(middle);
      if (glyph.codePoint == codePoint) return glyph;
      if (glyph.codePoint < codePoint) low = middle + 1;
      else high = middle;
    }
    return this.glyph(0);
  }

  kerning(left: Glyph, right: Glyph): i32 {
    return load<i16>(this.address(this.kernOffset) + (<usize>left.kernRow * this.kernColumns + right.kernColumn) * 2);
  }


  @inline
  address(offset: u32): usize {
    return changetype<usize>(this) + offset;
  }


  @inline
  private glyph(index: i32): Glyph {
    return changetype<Glyph>(this.address(offsetof<Face>() + index * offsetof<Glyph>()));
  }
}


@unmanaged
export class Glyph {
  codePoint: u32;
  placementsOffset: u32;
  contourCount: u16;
  advance: i16;
  kernRow: u16;
  kernColumn: u16;
}


@lazy
let regular: Font | null = null;


@lazy
let bold: Font | null = null;

/** A typeface. Its measures are fractions of the font size. A character that it lacks comes from `Font.regular`. */
@final
export class Font {
  /** The built-in font, Inter Medium. */
  static get regular(): Font {
    if (!regular) regular = new Font(":regular");
    return regular!;
  }

  /** Inter Bold. */
  static get bold(): Font {
    if (!bold) bold = new Font(":bold");
    return bold!;
  }

  /** @internal */
  readonly $face: Face;

  /** A font from the project's `assets` folder, such as "Brand.ttf". */
  constructor(name: string) {
    this.$face = changetype<Face>(fontData(name));
  }

  /** From the baseline up to the top of a line. */
  get ascent(): f32 {
    return <f32>this.$face.ascent / EM;
  }

  /** From the baseline down to the bottom of a line. */
  get descent(): f32 {
    return <f32>this.$face.descent / EM;
  }

  /** The height of capital letters. */
  get capHeight(): f32 {
    return <f32>this.$face.capHeight / EM;
  }

  /** The kerned width of one line of text, with `spacing` added between its characters. */
  measure(text: string, size: f32, spacing: f32 = 0): f32 {
    const cursor = glyphCursor.start(this, size, spacing);
    for (let i = 0; i < text.length;) i = cursor.step(text, i);
    return cursor.end;
  }
}

/** Sets glyphs one after another along a line. */
@final
export class GlyphCursor {
  face: Face = changetype<Face>(0);
  glyph: Glyph = changetype<Glyph>(0);
  /** Where the current glyph starts and ends. */
  x: f32 = 0;
  end: f32 = 0;
  private preferred: Face = changetype<Face>(0);
  private unit: f32 = 0;
  private spacing: f32 = 0;

  start(font: Font, size: f32, spacing: f32): GlyphCursor {
    this.preferred = font.$face;
    this.face = changetype<Face>(0);
    this.unit = size / EM;
    this.spacing = spacing;
    this.end = 0;
    return this;
  }

  /** Moves on to the character at `index`, and returns the index after it. Control characters count as spaces. */
  step(text: string, index: i32): i32 {
    const codePoint = max(text.codePointAt(index), 32);
    let face = this.preferred;
    let glyph = face.find(codePoint);
    if (glyph.codePoint == 0) {
      face = Font.regular.$face;
      glyph = face.find(codePoint);
    }
    this.x = this.end;
    if (changetype<usize>(this.face) != 0) this.x += this.spacing;
    if (face == this.face) this.x += <f32>face.kerning(this.glyph, glyph) * this.unit;
    this.end = this.x + <f32>glyph.advance * this.unit;
    this.face = face;
    this.glyph = glyph;
    return index + (codePoint > 0xffff ? 2 : 1);
  }
}


@lazy
export const glyphCursor: GlyphCursor = new GlyphCursor();
