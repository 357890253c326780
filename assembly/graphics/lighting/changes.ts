import { Image } from "../image";
import { halveRect, Mipmap, MipmapQuality } from "../mipmap";
import { Rect } from "../rect";

/** How many rows of a level are remade and compared at a time. */
@inline
const BAND: i32 = 8;

/** Finds what really changed in a redrawn rectangle, which is often far less, and shrinks on the way up a pyramid. */
@final
export class ChangeTracker {
  /** While everything is to be lit anyway, nothing is compared. */
  assumesChange: bool = false;
  private before: Image<u32> = new Image<u32>();
  private band: Rect = new Rect();
  private row: Rect = new Rect();
  private found: Rect = new Rect();

  resize(width: i32): void {
    this.before.setSize(width, BAND);
  }

  /** Copies `rect`, which is inside both images, and turns it into the bounding box of the pixels that differed. */
  copy<Pixel>(target: Image<Pixel>, source: Image<Pixel>, rect: Rect): Rect {
    if (!this.assumesChange) {
      this.found.set(0, 0, 0, 0);
      for (let y = rect.top; y < rect.bottom; y++) {
        this.compareRow(target.addressOf(rect.left, y), source.addressOf(rect.left, y), alignof<Pixel>(), rect, y);
      }
      rect.copyFrom(this.found);
    }
    target.copyRect(source, rect);
    return rect;
  }

  /** Remakes a level after `rect` of the one below has changed, and turns `rect` into what changed on this one. */
  follow<Pixel>(pyramid: Mipmap<Pixel>, level: i32, quality: MipmapQuality, rect: Rect): Rect {
    const image = pyramid.level(level);
    if (rect.isEmpty || halveRect(rect, quality).clipToSize(image.width, image.height).isEmpty) return rect;
    if (this.assumesChange) {
      pyramid.generateLevel(level, quality, rect);
      return rect;
    }
    const before = this.before;
    this.found.set(0, 0, 0, 0);
    for (let top = rect.top; top < rect.bottom; top += BAND) {
      const bottom = min(top + BAND, rect.bottom);
      for (let y = top; y < bottom; y++) {
        memory.copy(before.addressOf(0, y - top), image.addressOf(rect.left, y), rect.width * sizeof<Pixel>());
      }
      pyramid.generateLevel(level, quality, this.band.setEdges(rect.left, top, rect.right, bottom));
      for (let y = top; y < bottom; y++) {
        this.compareRow(before.addressOf(0, y - top), image.addressOf(rect.left, y), alignof<Pixel>(), rect, y);
      }
    }
    return rect.copyFrom(this.found);
  }

  /** Adds the differences between two rows of `rect`, with pixels of 2^`shift` bytes, to `found`. */
  private compareRow(a: usize, b: usize, shift: i32, rect: Rect, y: i32): void {
    const bytes = rect.width << shift;
    let first = bytes;
    let last = -1;
    for (let at = 0; at < bytes; at += 16) {
      const inside = (1 << min(bytes - at, 16)) - 1;
      const differing = ~i8x16.bitmask(i8x16.eq(v128.load(a + at), v128.load(b + at))) & inside;
      if (differing == 0) continue;
      first = min(first, at + ctz(differing));
      last = at + 31 - clz(differing);
    }
    if (last >= 0)
      this.found.unite(this.row.setEdges(rect.left + (first >> shift), y, rect.left + (last >> shift) + 1, y + 1));
  }
}
