// A converted image is its width and height as little-endian 16-bit words, then codes that each change the previous
// RGBA pixel, which starts as zero. Channels wrap around.
//   0…63     no change, for code + 1 pixels
//   64…127   red, green and blue by −2…1, in two bits each
//   128…191  green by code − 160; a second byte has red's and blue's difference from that, −8…7 each
//   254      three bytes to add to red, green and blue
//   255      four bytes to add to all four channels
// assembly/graphics/canvas/assets.ts reads it. It lives only inside the module that it was built into.
import type { DecodedPng } from "fast-png";
import { messageOf, PlugwrightError } from "../../runtime/errors.js";

const MAX_SIDE = 4096;
const HEADER_BYTES = 29;

/** Converts a PNG of any colour type and depth. */
export async function convertImage(bytes: Uint8Array, name: string): Promise<Uint8Array> {
  const { decode, hasPngSignature } = await import("fast-png");
  if (bytes.length < HEADER_BYTES || !hasPngSignature(bytes)) {
    throw new PlugwrightError(`${name}: this is not a PNG file. Export it as PNG; renaming it is not enough.`);
  }
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  const [width, height] = [header.getUint32(16), header.getUint32(20)];
  if (Math.min(width, height) < 1 || Math.max(width, height) > MAX_SIDE) {
    throw new PlugwrightError(`${name}: the image is ${width}×${height}, and a side must be 1 to ${MAX_SIDE} pixels.`);
  }
  // fast-png misreads this combination.
  if (bytes[28] !== 0 && bytes[24] < 8) {
    throw new PlugwrightError(`${name}: the image is interlaced at under 8 bits a pixel. Save it without interlacing.`);
  }
  try {
    return pack(toRgba(decode(bytes, { checkCrc: true })), width, height);
  } catch (error) {
    throw new PlugwrightError(`${name}: the PNG is damaged or cut short (${messageOf(error)}). Export it again.`);
  }
}

function toRgba({ width, height, data, depth, channels, palette, transparency }: DecodedPng): Uint8Array {
  const rgba = new Uint8Array(width * height * 4);
  const largest = 2 ** depth - 1;
  const rowBytes = Math.ceil((width * depth) / 8);
  const sample = (x: number, y: number, channel: number): number =>
    depth < 8
      ? (data[y * rowBytes + ((x * depth) >> 3)] >> (8 - depth - ((x * depth) & 7))) & largest
      : data[(y * width + x) * channels + channel];
  const byte = (value: number): number => Math.round((value * 255) / largest);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      if (palette && channels === 1) {
        const entry = palette[sample(x, y, 0)];
        if (!entry) throw new Error("a pixel is not in the palette");
        for (let c = 0; c < 4; c++) rgba[at + c] = entry[c] ?? 255;
        continue;
      }
      for (let c = 0; c < 3; c++) rgba[at + c] = byte(sample(x, y, channels < 3 ? 0 : c));
      if (channels % 2 === 0) rgba[at + 3] = byte(sample(x, y, channels - 1));
      else rgba[at + 3] = transparency?.every((key, c) => key === sample(x, y, c)) ? 0 : 255;
    }
  }
  return rgba;
}

function pack(rgba: Uint8Array, width: number, height: number): Uint8Array {
  const packed = new Uint8Array(4 + width * height * 5);
  packed.set([width, width >> 8, height, height >> 8]);
  const change = new Int8Array(4);
  const within = (value: number, half: number): boolean => value >= -half && value < half;
  let length = 4;
  let inRun = false;
  for (let at = 0; at < rgba.length; at += 4) {
    for (let c = 0; c < 4; c++) change[c] = rgba[at + c] - (at === 0 ? 0 : rgba[at + c - 4]);
    const [red, green, blue, alpha] = [change[0], change[1], change[2], change[3]];
    const same = (red | green | blue | alpha) === 0;
    if (same && inRun && packed[length - 1] < 63) packed[length - 1]++;
    else if (same) packed[length++] = 0;
    else if (alpha === 0 && within(red, 2) && within(green, 2) && within(blue, 2)) {
      packed[length++] = 64 + (red + 2) * 16 + (green + 2) * 4 + blue + 2;
    } else if (alpha === 0 && within(green, 32) && within(red - green, 8) && within(blue - green, 8)) {
      packed[length++] = 160 + green;
      packed[length++] = (red - green + 8) * 16 + blue - green + 8;
    } else {
      packed[length++] = alpha === 0 ? 254 : 255;
      for (let c = 0; c < (alpha === 0 ? 3 : 4); c++) packed[length++] = change[c];
    }
    inRun = same;
  }
  return packed.slice(0, length);
}
