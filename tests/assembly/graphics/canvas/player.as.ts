// Plays a list of drawing commands, each a code and eight numbers. player.ts writes them.
import "../../../../plugwright-assets";
import { Canvas, Font, Image, L16, L8, loadImage, Paint, Rect, RGBA8 } from "plugwright/assembly";

const SIDE = 128;
const color = new Image<RGBA8>(SIDE, SIDE);
const depth = new Image<L16>(SIDE, SIDE);
const material = new Image<RGBA8>(SIDE, SIDE);
const opacity = new Image<L8>(SIDE, SIDE * 3);
const opacities = [0, 1, 2].map<Image<L8>>((i: i32) => opacity.crop(new Rect(0, i * SIDE, SIDE, SIDE)));
const commands = new StaticArray<f64>(9 * 1024);
const letters = new StaticArray<u16>(1024);
const texts = ["", "", "", "", "", "", "", ""];
const canvas = new Canvas();
const paint = new Paint();
const clip = new Rect();
let at = 0;
let font: Font | null = null;

export function address(index: i32): usize {
  return [color.data, depth.data, material.data, opacity.data, changetype<usize>(commands), changetype<usize>(letters)][
    index
  ];
}

export function setText(index: i32, length: i32): void {
  texts[index] = String.UTF16.decodeUnsafe(changetype<usize>(letters), length * 2);
}

/** Where the next object would go. It moves with every allocation, since nothing is ever collected here. */
export function nextAddress(bytes: i32): usize {
  const address = heap.alloc(bytes);
  heap.free(address);
  return address;
}

export function chooseFont(text: i32): void {
  font = text < 0 ? null : new Font(texts[text]);
}

export function measure(text: i32, size: f32): f32 {
  return canvas.font(size, font).measureText(texts[text]);
}

export function imageData(text: i32): usize {
  return loadImage(texts[text]).data;
}

function f(index: i32): f32 {
  return <f32>commands[at + 1 + index];
}

function n(index: i32): i32 {
  return <i32>(<i64>commands[at + 1 + index]);
}

/** Mode 0 is raw, 1 is lit, and 2 is lit with opacities. */
export function play(count: i32, mode: i32, x: i32, y: i32, width: i32, height: i32): void {
  clip.set(x, y, width, height);
  if (mode == 0) canvas.begin(color, clip);
  else canvas.beginPBR(color, depth, material, clip);
  if (mode == 2) canvas.$trackOpacity(opacities[0], opacities[1], opacities[2]);
  paint.$reset();
  for (at = 0; at < count * 9; at += 9) {
    const code = n(-1);
    if (code == 0) canvas.moveTo(f(0), f(1));
    if (code == 1) canvas.lineTo(f(0), f(1));
    if (code == 2) canvas.quadraticCurveTo(f(0), f(1), f(2), f(3));
    if (code == 3) canvas.bezierCurveTo(f(0), f(1), f(2), f(3), f(4), f(5));
    if (code == 4) canvas.arc(f(0), f(1), f(2), f(3), f(4));
    if (code == 5) canvas.closePath();
    if (code == 6) canvas.rect(f(0), f(1), f(2), f(3));
    if (code == 7) canvas.roundRect(f(0), f(1), f(2), f(3), f(4));
    if (code == 8) canvas.ellipse(f(0), f(1), f(2), f(3));
    if (code == 9) canvas.save();
    if (code == 10) canvas.restore();
    if (code == 11) canvas.translate(f(0), f(1));
    if (code == 12) canvas.scale(f(0), f(1));
    if (code == 13) canvas.rotate(f(0));
    if (code == 14) canvas.fill(paint, n(0));
    if (code == 15) canvas.stroke(paint, f(0), n(1), n(2));
    if (code == 16) canvas.clip(n(0));
    if (code == 17) paint.color(n(0));
    if (code == 18) paint.linearGradient(f(0), f(1), f(2), f(3), n(4), n(5));
    if (code == 19) paint.radialGradient(f(0), f(1), f(2), n(3), n(4));
    if (code == 20) paint.conicGradient(f(0), f(1), f(2), n(3), n(4));
    if (code == 21) paint.stop(f(0), n(1));
    if (code == 22) canvas.drawImage(loadImage(texts[n(0)]), f(1), f(2), f(3), f(4));
    if (code == 23)
      canvas
        .font(f(3), font)
        .textAlign(n(4), n(5))
        .text(texts[n(0)], f(1), f(2), f(6) || Infinity);
    if (code == 24) paint.height(n(0));
    if (code == 25) paint.dome(n(0), n(1));
    if (code == 26) paint.bevel(n(0), n(1), f(2));
    if (code == 27) paint.material(n(0));
    if (code == 28) paint.glow(n(0));
    if (code == 29) paint.grain(f(0), f(1));
    if (code == 30) paint.opacity(f(0));
  }
}
