import { Rect } from "./rect";

/** The longest side of an image, in pixels. */
@inline
const MAX_IMAGE_SIDE: i32 = 16384;

/** Kernels may read this many bytes past the last pixel of any row, and write them back unchanged. */
@inline
const SLACK: i32 = 64;

/**
 * A grid of `RGBA8`, `L16` or `L8` pixels: either a buffer of its own or a cropped view of another image.
 *
 * Only the constructor, `crop` and a `setSize` that needs more room allocate.
 */
@final
export class Image<Pixel> {
  private $data: usize = 0;
  private $pitch: i32 = 0;
  private $width: i32 = 0;
  private $height: i32 = 0;
  private storage: ArrayBuffer | null = null;
  private isView: bool = false;

  /** An image of zeros. With no size, an empty one to `pointAt` something. */
  constructor(width: i32 = 0, height: i32 = 0) {
    this.setSize(width, height);
  }

  /** The address of the top left pixel, for vector kernels. It has no particular alignment. */
  @inline get data(): usize {
    return this.$data;
  }

  /** The bytes from one row to the next. */
  @inline get pitch(): i32 {
    return this.$pitch;
  }

  /** In pixels. Change it with `setSize` or `pointAt`. */
  @inline get width(): i32 {
    return this.$width;
  }

  /** In pixels. Change it with `setSize` or `pointAt`. */
  @inline get height(): i32 {
    return this.$height;
  }

  get isEmpty(): bool {
    return this.$width == 0 || this.$height == 0;
  }

  /** Gives the image pixels of its own, all zero. Views of it must be aimed again. */
  setSize(width: i32, height: i32): Image<Pixel> {
    assert(<u32>width <= <u32>MAX_IMAGE_SIDE && <u32>height <= <u32>MAX_IMAGE_SIDE, "an image's sides are 0 to 16384");
    const pitch = width * <i32>sizeof<Pixel>();
    const bytes = pitch * height;
    assert(bytes < (1 << 30) - 1024, "an image must take less than 1 GiB");
    const old = this.storage;
    if (bytes == 0) this.storage = null;
    else if (old && !this.isView && old.byteLength >= bytes + SLACK) memory.fill(changetype<usize>(old), 0, bytes);
    else this.storage = new ArrayBuffer(bytes + SLACK);
    this.isView = false;
    this.$data = changetype<usize>(this.storage);
    this.$pitch = pitch;
    this.$width = width;
    this.$height = height;
    return this;
  }

  /** Makes this a view of the part of `rect` that is inside `source`. The view keeps the pixels alive. */
  pointAt(source: Image<Pixel>, rect: Rect): Image<Pixel> {
    return this.$pointAtArea(source, rect.left, rect.top, rect.width, rect.height);
  }

  /** @internal `pointAt`, without a `Rect`. */
  $pointAtArea(source: Image<Pixel>, x: i32, y: i32, width: i32, height: i32): Image<Pixel> {
    const left = min(max(x, 0), source.$width);
    const top = min(max(y, 0), source.$height);
    this.$data = source.addressOf(left, top);
    this.$width = max(min(x + width, source.$width) - left, 0);
    this.$height = max(min(y + height, source.$height) - top, 0);
    this.$pitch = source.$pitch;
    this.storage = source.storage;
    this.isView = true;
    return this;
  }

  /** A new view of the part of `rect` that is inside this image. */
  crop(rect: Rect): Image<Pixel> {
    return new Image<Pixel>().pointAt(this, rect);
  }

  /** The address of a pixel, unchecked. For kernels. */
  @inline
  addressOf(x: i32, y: i32): usize {
    return this.$data + <usize>(y * this.$pitch + x * <i32>sizeof<Pixel>());
  }


  @inline
  get(x: i32, y: i32): Pixel {
    return load<Pixel>(this.checkedAddressOf(x, y));
  }


  @inline
  set(x: i32, y: i32, pixel: Pixel): void {
    store<Pixel>(this.checkedAddressOf(x, y), pixel);
  }


  @inline
  private checkedAddressOf(x: i32, y: i32): usize {
    assert(<u32>x < <u32>this.$width && <u32>y < <u32>this.$height, "the pixel is outside the image");
    return this.addressOf(x, y);
  }

  fill(pixel: Pixel): void {
    this.fillArea(0, 0, this.$width, this.$height, pixel);
  }

  /** Fills the part of `rect` that is inside the image. */
  fillRect(rect: Rect, pixel: Pixel): void {
    this.fillArea(rect.left, rect.top, rect.width, rect.height, pixel);
  }

  private fillArea(x: i32, y: i32, width: i32, height: i32, pixel: Pixel): void {
    const left = max(x, 0);
    const bytes = (min(x + width, this.$width) - left) * <i32>sizeof<Pixel>();
    if (bytes <= 0) return;
    const pixels = v128.splat<Pixel>(pixel);
    for (let row = max(y, 0), bottom = min(y + height, this.$height); row < bottom; row++) {
      let at = this.addressOf(left, row);
      const end = at + bytes;
      for (; at + 16 <= end; at += 16) v128.store(at, pixels);
      for (; at < end; at += sizeof<Pixel>()) store<Pixel>(at, pixel);
    }
  }

  /** Copies `source` with its top left corner at (x, y), as far as it fits. The two may overlap. */
  copyFrom(source: Image<Pixel>, x: i32 = 0, y: i32 = 0): void {
    this.copyEdges(source, x, y, 0, 0, this.$width, this.$height);
  }

  /** Copies `rect` of `source` to the same place in this image, as far as it is inside both. */
  copyRect(source: Image<Pixel>, rect: Rect): void {
    this.copyEdges(source, 0, 0, rect.left, rect.top, rect.right, rect.bottom);
  }

  private copyEdges(source: Image<Pixel>, x: i32, y: i32, left: i32, top: i32, right: i32, bottom: i32): void {
    left = max(left, max(x, 0));
    top = max(top, max(y, 0));
    const columns = min(right, min(x + source.$width, this.$width)) - left;
    const rows = min(bottom, min(y + source.$height, this.$height)) - top;
    if (columns <= 0) return;
    const to = this.addressOf(left, top);
    const from = source.addressOf(left - x, top - y);
    for (let i = 0; i < rows; i++) {
      const row = to > from ? rows - 1 - i : i;
      memory.copy(to + row * this.$pitch, from + row * source.$pitch, columns * <i32>sizeof<Pixel>());
    }
  }
}
