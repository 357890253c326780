// The module behind "plugwright/graphics". An instance holds one pyramid of each type and one compositor. The host
// reads and writes pixels through the `Image` objects that these functions return.
import { Compositor, DirtyRects, Image, L16, Mipmap, MipmapQuality, Rect, RGBA8, Skybox } from "../../graphics";

const colors = new Mipmap<RGBA8>();
const heights = new Mipmap<L16>();
const compositor = new Compositor();
const picture = new Image<RGBA8>();
const redrawn = new DirtyRects();
const changed = new DirtyRects();
const area = new Rect();

// Every kind of image has these fields in the same place.

export function imageData(image: Image<RGBA8>): usize {
  return image.data;
}

export function imagePitch(image: Image<RGBA8>): i32 {
  return image.pitch;
}

/** Returns the number of levels. */
export function sizePyramid(isL16: bool, maxLevel: i32, width: i32, height: i32): i32 {
  return isL16 ? heights.setSize(maxLevel, width, height).numLevels : colors.setSize(maxLevel, width, height).numLevels;
}

export function pyramidLevel(isL16: bool, level: i32): usize {
  return isL16 ? changetype<usize>(heights.level(level)) : changetype<usize>(colors.level(level));
}

export function generateMipmaps(isL16: bool, quality: MipmapQuality): void {
  if (isL16) heights.generateMipmaps(quality);
  else colors.generateMipmaps(quality);
}

export function resize(width: i32, height: i32, scale: f32): void {
  compositor.resize(width, height, scale);
}

/** 0 is diffuse, 1 depth, 2 material and 3 the lit picture. */
export function frameImage(index: i32): usize {
  if (index == 1) return changetype<usize>(compositor.depth);
  return changetype<usize>(index == 0 ? compositor.diffuse : index == 2 ? compositor.material : compositor.lit);
}

export function setPasses(passes: i32): void {
  compositor.lighting.passes = passes;
}

/** Sets amount 0 (ambient), 1 (skybox), 2 (glow), 3 (the threshold of bleeding) or 4 (bleeding). */
export function setAmount(index: i32, value: f32): void {
  const lighting = compositor.lighting;
  if (index == 0) lighting.ambient = value;
  else if (index == 1) lighting.skyboxAmount = value;
  else if (index == 2) lighting.glowAmount = value;
  else if (index == 3) lighting.bleedThreshold = value;
  else lighting.bleedAmount = value;
}

/** Light 0 is the directional one, 1 the specular one and 2 the one that casts shadows. */
export function setColor(light: i32, red: f32, green: f32, blue: f32): void {
  const lighting = compositor.lighting;
  if (light == 2) lighting.shadow.setColor(red, green, blue);
  else (light == 0 ? lighting.directional : lighting.specular).setColor(red, green, blue);
}

export function setDirection(light: i32, x: f32, y: f32, z: f32): void {
  (light == 0 ? compositor.lighting.directional : compositor.lighting.specular).setDirection(x, y, z);
}

/** Returns the picture to fill before `adoptSkybox`. */
export function sizeSkybox(width: i32, height: i32): Image<RGBA8> {
  return picture.setSize(width, height);
}

/** An empty picture removes the skybox. */
export function adoptSkybox(): void {
  if (picture.isEmpty) compositor.lighting.skybox = null;
  else compositor.lighting.skybox = new Skybox(picture);
  picture.setSize(0, 0);
}

export function markRedrawn(x: i32, y: i32, width: i32, height: i32): void {
  redrawn.add(area.set(x, y, width, height));
}

/** Lights what was marked, and returns how many rectangles changed. */
export function update(): i32 {
  changed.clear();
  compositor.update(redrawn, changed);
  redrawn.clear();
  return changed.length;
}

/** The address of four i32: left, top, right and bottom. */
export function changedRect(index: i32): Rect {
  return changed[index];
}
