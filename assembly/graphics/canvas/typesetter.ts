import { EM, Face, Font, GlyphCursor, glyphCursor } from "./font";
import { Outline } from "./outline";
import { Transform } from "./transform";

/** Which point of a line of text lies at its x. */
export enum TextAlign {
  Left,
  Center,
  Right,
}

/** Which height in a line of text lies at its y. `Middle` is halfway up the capitals. */
export enum TextBaseline {
  Alphabetic,
  Top,
  Middle,
  Bottom,
}

/** Below this size in pixels, the tops of letters are moved onto pixel boundaries. */
@inline
const LARGEST_FITTED: f32 = 32;

/** The kind of a contour's point, in the two low bits of its x. */
enum PointKind {
  OnCurve,
  QuadraticControl,
  CubicControl,
  End,
}


@final
export class TextStyle {
  font: Font | null = null;
  size: f32 = 12;
  spacing: f32 = 0;
  align: TextAlign = TextAlign.Left;
  baseline: TextBaseline = TextBaseline.Alphabetic;

  set(font: Font | null, size: f32, spacing: f32, align: TextAlign, baseline: TextBaseline): void {
    this.font = font;
    this.size = size;
    this.spacing = spacing;
    this.align = align;
    this.baseline = baseline;
  }

  get chosenFont(): Font {
    return this.font ? this.font! : Font.regular;
  }
}

/** Adds lines of text to an outline. Upright text stands on a pixel boundary, so that it is sharp at any scale. */
@final
export class Typesetter {
  /** From font units, with the origin at the start of the baseline, to pixels. */
  private toPixels: Transform = new Transform();
  private xHeight: f32 = 1;
  private fittedXHeight: f32 = 1;
  private upperSlope: f32 = 1;

  constructor(private outline: Outline) {}

  /** Text wider than `maxWidth` is cut short and ends in an ellipsis. */
  add(text: string, x: f32, y: f32, maxWidth: f32, style: TextStyle, transform: Transform): void {
    const font = style.chosenFont;
    let width = font.measure(text, style.size, style.spacing);
    let kept = text.length;
    if (width > maxWidth) {
      const room = maxWidth - font.measure("…", style.size) - style.spacing;
      if (room < 0) return;
      const cursor = glyphCursor.start(font, style.size, style.spacing);
      for (kept = 0, width = maxWidth - room; kept < text.length;) {
        const next = cursor.step(text, kept);
        if (cursor.end > room) break;
        width = cursor.end + maxWidth - room;
        kept = next;
      }
    }
    this.place(x - (width * <f32>style.align) / 2, y, style, transform);
    const cursor = glyphCursor.start(font, style.size, style.spacing);
    for (let i = 0; i < kept;) {
      i = cursor.step(text, i);
      this.addGlyph(cursor, style.size);
    }
    if (kept < text.length) {
      cursor.step("…", 0);
      this.addGlyph(cursor, style.size);
    }
    this.outline.breakContour();
  }

  private place(x: f32, y: f32, style: TextStyle, transform: Transform): void {
    const font = style.chosenFont;
    const unit = style.size / EM;
    const pixelsPerUnit = abs(transform.d) * unit;
    const fits = transform.isUpright && pixelsPerUnit * EM < LARGEST_FITTED && pixelsPerUnit * EM > 6;
    let capHeight = <f32>font.$face.capHeight;
    this.xHeight = this.fittedXHeight = <f32>font.$face.xHeight;
    this.upperSlope = 1;
    if (fits && this.xHeight > 0 && capHeight > this.xHeight * 1.15) {
      const xPixels = nearest<f32>(this.xHeight * pixelsPerUnit + 0.1);
      const fitted = max(nearest(capHeight * pixelsPerUnit), xPixels + 1) / pixelsPerUnit;
      this.fittedXHeight = xPixels / pixelsPerUnit;
      this.upperSlope = (fitted - this.fittedXHeight) / (capHeight - this.xHeight);
      capHeight = fitted;
    }
    if (style.baseline == TextBaseline.Top) y += font.ascent * style.size;
    else if (style.baseline == TextBaseline.Middle) y += (capHeight * unit) / 2;
    else if (style.baseline == TextBaseline.Bottom) y -= font.descent * style.size;
    this.toPixels.copyFrom(transform);
    this.toPixels.prepend(unit, 0, 0, -unit, x, y);
    if (transform.isUpright) this.toPixels.f = floor<f32>(this.toPixels.f + 0.5);
  }

  private addGlyph(cursor: GlyphCursor, size: f32): void {
    const face: Face = cursor.face;
    const pen = (cursor.x * EM) / size;
    let placement = face.address(cursor.glyph.placementsOffset);
    for (let i = 0; i < <i32>cursor.glyph.contourCount; i++, placement += 8) {
      const points = face.address(load<u32>(placement));
      this.addContour(points, pen + <f32>load<i16>(placement, 4), <f32>load<i16>(placement, 6));
    }
  }

  private addContour(at: usize, originX: f32, originY: f32): void {
    const outline = this.outline;
    let x1: f32 = 0;
    let y1: f32 = 0;
    let x2: f32 = 0;
    let y2: f32 = 0;
    outline.breakContour();
    for (let before = PointKind.OnCurve; ; at += 4) {
      const kind = (<i32>load<i16>(at)) & 3;
      if (kind == PointKind.End) break;
      const u = originX + <f32>((<i32>load<i16>(at)) >> 2);
      const v = this.fit(originY + <f32>load<i16>(at, 2));
      const x = this.toPixels.x(u, v);
      const y = this.toPixels.y(u, v);
      if (kind != PointKind.OnCurve) {
        x1 = x2;
        y1 = y2;
        x2 = x;
        y2 = y;
      } else if (before == PointKind.QuadraticControl) outline.quadraticTo(x2, y2, x, y);
      else if (before == PointKind.CubicControl) outline.curveTo(x1, y1, x2, y2, x, y);
      else outline.lineTo(x, y);
      before = kind;
    }
    outline.close();
  }

  /** Stretches a height so that small letters and capitals both end on a pixel boundary. */
  private fit(y: f32): f32 {
    if (y <= 0) return y;
    if (y < this.xHeight) return (y * this.fittedXHeight) / this.xHeight;
    return this.fittedXHeight + (y - this.xHeight) * this.upperSlope;
  }
}
