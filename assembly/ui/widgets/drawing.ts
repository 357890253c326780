// The parts that several widgets are made of.
import { blueOf, DEFAULT_DEPTH, greenOf, mixColors, redOf, rgb, rgba, RGBA8, withAlpha } from "../../graphics";
import { Canvas, Font, LineCap, LineJoin, Paint, TextAlign, TextBaseline } from "../../graphics/canvas";
import { theme } from "./theme";

/** The height of the faceplate and of every panel's top, so that any widget sits right on either. */
@inline
export const GROUND: i32 = DEFAULT_DEPTH;

/** The height of a field, a button or a menu's face. */
@inline
export const FIELD_HEIGHT: f32 = 28;

/** The room that a widget keeps around its body, for the focus ring. */
@inline
export const RING_ROOM: f32 = 3;

export function headingFont(): Font {
  return theme.headingFont ? theme.headingFont! : Font.bold;
}

export function fieldRadius(): f32 {
  return theme.cornerRadius * 0.625;
}

/** The width of a line of body text, rounded up. */
export function textWidth(text: string): i32 {
  return <i32>ceil((theme.font ? theme.font! : Font.regular).measure(text, theme.fontSize));
}

/** A colour moved towards white for an `amount` from 0 to 1, and towards black from 0 to −1. */
export function shade(color: RGBA8, amount: f32): RGBA8 {
  return mixColors(color, rgb(amount > 0 ? 0xffffff : 0), abs(amount));
}

/** Whether dark marks show better on it than light ones. */
export function isLight(color: RGBA8): bool {
  return 2 * redOf(color) + 5 * greenOf(color) + blueOf(color) > 8 * 128;
}

/** Adds to every channel alike. A long, faint gradient between two such colours has no bands of hue. */
export function lift(color: RGBA8, levels: i32): RGBA8 {
  return rgba(redOf(color) + levels, greenOf(color) + levels, blueOf(color) + levels);
}

export function fillWith(canvas: Canvas, color: RGBA8, alpha: i32 = 255): void {
  canvas.fill(canvas.paint().color(withAlpha(color, alpha)));
}

/** A stroke with round ends and corners. */
export function strokeWith(canvas: Canvas, color: RGBA8, width: f32, alpha: i32 = 255): void {
  canvas.stroke(canvas.paint().color(withAlpha(color, alpha)), width, LineCap.Round, LineJoin.Round);
}

/** A line of text in the current font, within `width` from `left`, with the middle of its capitals at `y`. */
export function drawLine(
  canvas: Canvas,
  text: string,
  left: f32,
  y: f32,
  width: f32,
  align: TextAlign,
  color: RGBA8,
): void {
  canvas.textAlign(align, TextBaseline.Middle).text(text, left + (width * <f32>align) / 2, y, width);
  canvas.fill(canvas.paint().color(color));
}

/** A line of text in the theme's font, within `width` from `left`, with the middle of its capitals at `y`. */
export function drawText(
  canvas: Canvas,
  text: string,
  left: f32,
  y: f32,
  width: f32,
  align: TextAlign,
  color: RGBA8,
): void {
  const size = theme.fontSize;
  if (!canvas.touches(left - size, y - size * 1.5, width + 2 * size, size * 3)) return;
  drawLine(canvas.font(size, theme.font), text, left, y, width, align, color);
}

/** A rounded rectangle whose sides lie between pixels. */
export function crispBox(canvas: Canvas, x: f32, y: f32, width: f32, height: f32, radius: f32): Canvas {
  const left = canvas.snapX(x);
  const top = canvas.snapY(y);
  return canvas.roundRect(left, top, canvas.snapX(x + width) - left, canvas.snapY(y + height) - top, radius);
}

/** A dark recess in the theme's look, as under a field or a plot. For the lit layer. */
export function drawWell(canvas: Canvas, x: f32, y: f32, width: f32, height: f32, radius: f32): void {
  const lip = min<f32>(height, 2 * radius + 2);
  crispBox(canvas, x, y + 1 + height - lip, width, lip, radius);
  fillWith(canvas, rgb(0xffffff), 26);
  const paint = canvas.paint().color(theme.well).material(theme.wellMaterial);
  crispBox(canvas, x, y, width, height, radius).fill(paint.bevel(GROUND, GROUND - 4000, 2));
}

/** A key that stands `rise` above the ground, in a narrow gap. */
export function drawKey(canvas: Canvas, x: f32, y: f32, width: f32, height: f32, color: RGBA8, rise: i32): void {
  crispBox(canvas, x, y, width, height, fieldRadius()).fill(canvas.paint().color(theme.well).height(GROUND));
  const paint = canvas.paint().linearGradient(0, y, 0, y + height, shade(color, 0.04), shade(color, -0.12));
  paint.material(theme.controlMaterial).bevel(GROUND, GROUND + rise, 2.5);
  crispBox(canvas, x + 1, y + 1, width - 2, height - 2, fieldRadius() - 1).fill(paint);
}

/** Metal that was turned on a lathe around (x, y): it catches the light in opposite sectors. */
export function spunMetal(canvas: Canvas, x: f32, y: f32): Paint {
  const dark = shade(theme.metal, -0.3);
  const paint = canvas.paint().conicGradient(x, y, 0.25, dark, dark).material(theme.metalMaterial);
  for (let half: f32 = 0; half < 1; half += 0.5) {
    paint.stop(half + 0.08, shade(theme.metal, -0.18)).stop(half + 0.18, shade(theme.metal, 0.35));
    paint.stop(half + 0.28, shade(theme.metal, -0.12)).stop(half + 0.38, shade(theme.metal, -0.04));
    paint.stop(half + 0.5, dark);
  }
  return paint;
}

/** An arrowhead at (x, y) that points along (dx, dy), a unit vector. */
export function drawChevron(canvas: Canvas, x: f32, y: f32, dx: f32, dy: f32, color: RGBA8): void {
  canvas.moveTo(x - dx * 1.75 - dy * 3.5, y - dy * 1.75 - dx * 3.5).lineTo(x + dx * 1.75, y + dy * 1.75);
  strokeWith(canvas.lineTo(x - dx * 1.75 + dy * 3.5, y - dy * 1.75 + dx * 3.5), color, 1.5);
}

/** `screenText`, for what matters less. */
export function dimScreenText(): RGBA8 {
  return mixColors(theme.screenText, theme.well, 0.4);
}

/** Clamped to 0…1. NaN becomes 0. */
export function clampUnit(value: f32): f32 {
  return value > 0 ? min<f32>(value, 1) : 0;
}
