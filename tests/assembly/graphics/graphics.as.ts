// Images are handed to the tests by address. `size` is a pixel's bytes, and picks the pixel type.
import {
  blendWithOpacity,
  Compositor,
  DirtyRects,
  Image,
  L16,
  L8,
  materialPixel,
  Mipmap,
  MipmapQuality,
  mixColors,
  Rect,
  resizeImage,
  rgb,
  rgba,
  RGBA8,
} from "../../../assembly/graphics";

export * from "../../../assembly/abi/tools/graphics";

const area = new Rect();
const sampled = new StaticArray<v128>(1);
let colors = new Mipmap<RGBA8>();
let heights = new Mipmap<L16>();
let dirty = new DirtyRects();

function bytes(image: usize): Image<L8> {
  return changetype<Image<L8>>(image);
}

function words(image: usize): Image<L16> {
  return changetype<Image<L16>>(image);
}

function quads(image: usize): Image<RGBA8> {
  return changetype<Image<RGBA8>>(image);
}

export function newImage(size: i32, width: i32, height: i32): usize {
  if (size == 1) return changetype<usize>(new Image<L8>(width, height));
  return size == 2
    ? changetype<usize>(new Image<L16>(width, height))
    : changetype<usize>(new Image<RGBA8>(width, height));
}

export function imageWidth(image: usize): i32 {
  return bytes(image).width;
}

export function imageHeight(image: usize): i32 {
  return bytes(image).height;
}

export function setArea(x: i32, y: i32, width: i32, height: i32): Rect {
  return area.set(x, y, width, height);
}

export function crop(size: i32, image: usize): usize {
  if (size == 1) return changetype<usize>(bytes(image).crop(area));
  return size == 2 ? changetype<usize>(words(image).crop(area)) : changetype<usize>(quads(image).crop(area));
}

export function fillArea(image: usize, pixel: L16): void {
  words(image).fillRect(area, pixel);
}

export function copy(target: usize, source: usize, x: i32, y: i32): void {
  words(target).copyFrom(words(source), x, y);
}

export function getPixel(image: usize, x: i32, y: i32): L16 {
  return words(image).get(x, y);
}

export function blend(size: i32, target: usize, source: usize, opacity: usize): void {
  if (size == 2) blendWithOpacity<L16>(words(target), words(source), bytes(opacity));
  else blendWithOpacity<RGBA8>(quads(target), quads(source), bytes(opacity));
}

export function scale(size: i32, target: usize, source: usize): void {
  if (size == 1) resizeImage<L8>(bytes(target), bytes(source));
  else if (size == 2) resizeImage<L16>(words(target), words(source));
  else resizeImage<RGBA8>(quads(target), quads(source));
}

export function namedColor(index: i32): RGBA8 {
  return [rgb(0x112233), rgba(-5, 300, 7, 9), materialPixel(), mixColors(rgb(0x0000ff, 0), rgb(0xff0a00), 0.25)][index];
}

export function newDirty(capacity: i32): void {
  dirty = new DirtyRects(capacity);
}

export function addDirty(): i32 {
  dirty.add(area);
  return dirty.length;
}

export function dirtyRect(index: i32): Rect {
  return dirty[index];
}

export function mipmapFrom(size: i32, maxLevel: i32, image: usize): i32 {
  if (size == 2) return (heights = Mipmap.fromImage<L16>(maxLevel, words(image))).numLevels;
  return (colors = Mipmap.fromImage<RGBA8>(maxLevel, quads(image))).numLevels;
}

export function mipmapLevel(size: i32, level: i32): usize {
  return size == 2 ? changetype<usize>(heights.level(level)) : changetype<usize>(colors.level(level));
}

export function generateAll(size: i32, quality: MipmapQuality): void {
  if (size == 2) heights.generateMipmaps(quality);
  else colors.generateMipmaps(quality);
}

/** Updates a level above `area`, which becomes what was updated. */
export function generateNext(size: i32, quality: MipmapQuality, level: i32): Rect {
  return area.copyFrom(
    size == 2 ? heights.generateNextLevel(level, quality, area) : colors.generateNextLevel(level, quality, area),
  );
}

function sampleOf<Pixel>(mipmap: Mipmap<Pixel>, kind: i32, level: f32, x: f32, y: f32): v128 {
  if (kind == 1) return mipmap.linearMipmapSample(level, x, y);
  return kind == 0 ? mipmap.linearSample(<i32>level, x, y) : mipmap.cubicSample(<i32>level, x, y);
}

/** Kind 0 is linear, 1 is between levels and 2 is cubic. */
export function sample(size: i32, kind: i32, level: f32, x: f32, y: f32): StaticArray<v128> {
  sampled[0] = size == 2 ? sampleOf<L16>(heights, kind, level, x, y) : sampleOf<RGBA8>(colors, kind, level, x, y);
  return sampled;
}

/** The bytes of the heap that are in use. Nothing is freed, since the tests never collect. */
export function heapInUse(): usize {
  let used: usize = 0;
  // The allocator's blocks follow one another to an empty one. Each begins with its size and a flag that it is free.
  for (let block = changetype<usize>(area) - 20, size: usize = 1; size != 0; block += 4 + size) {
    size = load<u32>(block) & ~3;
    if (!(load<u32>(block) & 1)) used += size;
  }
  return used;
}

export function memoryPages(): i32 {
  return memory.size();
}

class Unlit extends Compositor {
  update(redrawn: DirtyRects, changed: DirtyRects): void {
    for (let i = 0; i < redrawn.length; i++) this.lit.copyRect(this.diffuse, redrawn[i]);
    changed.addAll(redrawn);
  }
}

export function lightWithReplacement(color: RGBA8): RGBA8 {
  const compositor: Compositor = new Unlit();
  compositor.resize(4, 4);
  compositor.diffuse.fill(color);
  const redrawn = new DirtyRects();
  redrawn.add(new Rect(0, 0, 4, 4));
  compositor.update(redrawn, new DirtyRects());
  return compositor.lit.get(2, 2);
}
