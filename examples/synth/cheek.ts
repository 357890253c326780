import { Canvas, DEFAULT_DEPTH, materialPixel, rgb } from "plugwright/assembly";

export const CHEEK_WIDTH: i32 = 22;

/** A walnut end of the case. */
export function drawCheek(canvas: Canvas, left: f32, height: f32): void {
  const width = <f32>CHEEK_WIDTH;
  canvas.rect(left - 2, 0, width + 4, height + 2).fill(canvas.paint().color(rgb(0x060505)));
  const wood = canvas.paint().linearGradient(0, 0, 0, height, rgb(0x7d4c2a), rgb(0x5b341c));
  wood.stop(0.35, rgb(0x8a5730)).material(materialPixel(140, 10, 90));
  canvas.roundRect(left, 0, width, height, 4).fill(wood.bevel(DEFAULT_DEPTH, DEFAULT_DEPTH + 12000, 5));
  for (let line = 0; line < 16; line++) {
    const seed = <f32>line * 2.4 + left;
    for (let y: f32 = 0; y < height + 20; y += 20) {
      const drift: f32 = 1.6 * Mathf.sin(y / 130 + left + <f32>line * 0.3) + 0.6 * Mathf.sin(y / 47 + seed);
      canvas.lineTo(left + 2.5 + ((width - 5) * <f32>line) / 15 + drift, y);
    }
    canvas.stroke(canvas.paint().color(rgb(0x26130a, 70 + <i32>(Mathf.sin(seed) * 55))), 0.7);
  }
}
