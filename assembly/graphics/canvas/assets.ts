import { Image } from "../image";
import { RGBA8 } from "../pixels";

/** A file that the build converted, as 16-bit words. host-bridge/build/assets writes them. */
class Asset {
  image: Image<RGBA8> | null = null;

  constructor(
    readonly name: string,
    readonly words: string,
    readonly isFont: bool,
    readonly next: Asset | null,
  ) {}
}


@lazy
let assets: Asset | null = null;

/** Called by generated code, before the editor is made. */
export function registerAsset(name: string, isFont: bool, words: string): void {
  assets = new Asset(name, words, isFont, assets);
}

function findAsset(name: string, isFont: bool): Asset {
  let asset = assets;
  while (asset && (asset.name != name || asset.isFont != isFont)) asset = asset.next;
  if (!asset) abort("the project's assets folder has no " + (isFont ? "font" : "image") + ' named "' + name + '"');
  return asset!;
}

/** The address of a converted font. */
export function fontData(name: string): usize {
  return changetype<usize>(findAsset(name, true).words);
}

/** A PNG from the project's `assets` folder, such as "logo.png". It is unpacked once, and shared. */
export function loadImage(name: string): Image<RGBA8> {
  const asset = findAsset(name, false);
  if (!asset.image) asset.image = unpackImage(changetype<usize>(asset.words));
  return asset.image!;
}

/** The format is described in host-bridge/build/assets/image.ts. */
function unpackImage(at: usize): Image<RGBA8> {
  const image = new Image<RGBA8>(load<u16>(at), load<u16>(at, 2));
  const end = image.addressOf(0, image.height);
  let pixel = i32x4.splat(0);
  at += 4;
  for (let target = image.data; target < end;) {
    const code = <i32>load<u8>(at++);
    let change = 0;
    if (code == 255) {
      change = load<i32>(at);
      at += 4;
    } else if (code == 254) {
      change = load<i32>(at) & 0xffffff;
      at += 3;
    } else if (code >= 128) {
      const green = code - 160;
      const rest = <i32>load<u8>(at++);
      change = packChange(green + (rest >> 4) - 8, green, green + (rest & 15) - 8);
    } else if (code >= 64) change = packChange(((code >> 4) & 3) - 2, ((code >> 2) & 3) - 2, (code & 3) - 2);
    pixel = i8x16.add(pixel, i32x4.splat(change));
    for (let left = code < 64 ? code : 0; left >= 0; left--, target += 4) {
      store<RGBA8>(target, i32x4.extract_lane(pixel, 0));
    }
  }
  return image;
}

function packChange(red: i32, green: i32, blue: i32): i32 {
  return (red & 255) | ((green & 255) << 8) | ((blue & 255) << 16);
}
