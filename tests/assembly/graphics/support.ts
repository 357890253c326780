import { transferPixels } from "../../../host-bridge/runtime/image-transfer.js";
import { noiseBytes } from "../../../scripts/graphics-scenes.js";
import { loadKernel } from "../../../scripts/kernel.js";

/** A view of native memory is slow to make, so one is kept until the memory grows. */
export async function loadGraphics(engine = "v8") {
  const kernel = await loadKernel("tests/assembly/graphics/graphics.as.ts", engine as "v8");
  let [pages, view] = [0, kernel.buffer()];
  const buffer = () => {
    if (pages !== kernel.exports.memoryPages()) [pages, view] = [kernel.exports.memoryPages(), kernel.buffer()];
    return view;
  };
  return { exports: kernel.exports, buffer };
}

/** Pixels of `size` bytes as the array of their channels. */
export const channelsOf = (size, bytes) => (size === 2 ? new Uint16Array(bytes.buffer) : bytes);

export const noiseImage = (size, width, height, seed) => ({
  width,
  height,
  data: channelsOf(size, noiseBytes(size * width * height, seed)),
});

/** Makes an image in the module, and returns its address. */
export function put(kernel, size, picture) {
  const image = kernel.exports.newImage(size, picture.width, picture.height);
  transferPixels("in", kernel, image, picture);
  return image;
}

export function get(kernel, size, image) {
  const [width, height] = [kernel.exports.imageWidth(image), kernel.exports.imageHeight(image)];
  const picture = { width, height, data: channelsOf(size, new Uint8Array(size * width * height)) };
  if (width * height) transferPixels("out", kernel, image, picture);
  return picture;
}

/** The left, top, right and bottom of the `Rect` at an address. */
export const edgesAt = (kernel, address) => [...new Int32Array(kernel.buffer(), address, 4)];

/** Where two arrays first differ, or -1. Far quicker than `toEqual`. */
export const firstDifference = (a, b) => (a.length === b.length ? a.findIndex((value, i) => value !== b[i]) : 0);

/** The peak signal-to-noise ratio and the largest difference, over the colours of RGBA pixels. */
export function compare(a, b) {
  let [squares, worst] = [0, 0];
  a.forEach((value, i) => {
    squares += (value - b[i]) ** 2;
    worst = Math.max(worst, Math.abs(value - b[i]));
  });
  return { psnr: 10 * Math.log10((255 ** 2 * 0.75 * a.length) / squares), worst };
}
