import { Canvas, DEFAULT_DEPTH, Font, materialPixel, rgb, TextAlign, TextBaseline, theme } from "plugwright/assembly";

/** The height of the aluminium rail along the top. */
export const RAIL: i32 = 62;

const RAIL_TOP: i32 = DEFAULT_DEPTH + 7000;

/** Brushed gunmetal, under a rail of brushed aluminium with the name cut into it. */
export function drawChassis(canvas: Canvas, width: f32, height: f32): void {
  const steel = canvas.paint().linearGradient(0, 0, width, 0, rgb(0x222326), rgb(0x222326));
  steel.stop(0.25, rgb(0x343538)).stop(0.5, rgb(0x4a4b4e)).stop(0.75, rgb(0x343538));
  canvas.rect(0, 0, width + 2, height + 2).fill(steel.grain(6, 120).material(materialPixel(150, 90, 70)));
  drawScrew(canvas, 18, height - 18, DEFAULT_DEPTH, 0.5);
  drawScrew(canvas, width - 18, height - 18, DEFAULT_DEPTH, 1.2);

  const rail = <f32>RAIL;
  const shadow = canvas.paint().linearGradient(0, rail, 0, rail + 14, rgb(0, 150), rgb(0, 0));
  canvas.rect(0, rail, width + 2, 14).fill(shadow);
  canvas.rect(0, rail, width + 2, 2).fill(canvas.paint().color(theme.accent).glow(200));
  const aluminium = canvas.paint().linearGradient(0, 0, width, 0, rgb(0x8b8c90), rgb(0x85868a));
  aluminium.stop(0.2, rgb(0xb4b5b9)).stop(0.5, rgb(0xd2d3d7)).stop(0.8, rgb(0xa4a5a9));
  aluminium.grain(11, 120).material(materialPixel(130, 150, 90));
  canvas.rect(-8, -8, width + 16, rail + 8).fill(aluminium.bevel(DEFAULT_DEPTH, RAIL_TOP, 2.5));
  drawScrew(canvas, 18, rail / 2, RAIL_TOP, 0.2);
  drawScrew(canvas, width - 18, rail / 2, RAIL_TOP, 0.9);

  canvas.save().translate(42, rail / 2);
  canvas.transform(1, 0, -0.18, 1, 0, 0).font(28, Font.bold, 2.5).textAlign(TextAlign.Left, TextBaseline.Middle);
  canvas.text("DISTORTION", 0, 1).fill(canvas.paint().color(rgb(0xffffff, 170)));
  canvas.text("DISTORTION", 0, 0).fill(canvas.paint().color(rgb(0x17171a)).material(theme.wellMaterial));
  canvas.restore().font(10, Font.bold, 2).textAlign(TextAlign.Left, TextBaseline.Middle);
  canvas.text("OVERSAMPLED SOFT CLIPPER", 262, rail / 2 + 6.5).fill(canvas.paint().color(rgb(0x38393d)));
}

function drawScrew(canvas: Canvas, x: f32, y: f32, ground: i32, angle: f32): void {
  canvas.save().translate(x, y);
  canvas.circle(0, 0, 7).fill(canvas.paint().color(rgb(0x0c0c0e)));
  const head = canvas.paint().linearGradient(0, -6, 0, 6, rgb(0xb8b9be), rgb(0x55565b));
  canvas.circle(0, 0, 6).fill(head.material(theme.metalMaterial).dome(ground, ground + 6000));
  canvas.rotate(angle).rect(-4, -0.8, 8, 1.6).rect(-0.8, -4, 1.6, 8);
  canvas.fill(canvas.paint().color(rgb(0x0c0c0e)).material(theme.wellMaterial)).restore();
}
