/** A module that exports the accessors of `assembly/abi/tools/graphics.ts`. */
export interface ImageOwner {
  exports: Record<string, (...args: number[]) => number>;
  buffer(): ArrayBuffer;
}

/** Rows from top to bottom with no padding: four bytes a pixel, or one 16-bit value. */
export type PixelData = Uint8Array | Uint8ClampedArray | Uint16Array;

/** A rectangle of pixels. */
export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Copies `area` between an array of `width` pixels a row and the same place in the module's `Image` at `image`. */
export function transferPixels(
  direction: "in" | "out",
  owner: ImageOwner,
  image: number,
  pixels: { width: number; height: number; data: PixelData },
  area: Area = { x: 0, y: 0, width: pixels.width, height: pixels.height },
): void {
  const { data, width, height } = pixels;
  const size = data.byteLength / (width * height);
  const outside = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const inside = new Uint8Array(owner.buffer(), owner.exports.imageData(image) >>> 0);
  const pitch = owner.exports.imagePitch(image);
  for (let y = area.y; y < area.y + area.height; y++) {
    const here = (y * width + area.x) * size;
    const there = y * pitch + area.x * size;
    if (direction === "in") inside.set(outside.subarray(here, here + area.width * size), there);
    else outside.set(inside.subarray(there, there + area.width * size), here);
  }
}
