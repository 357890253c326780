import { Rect } from "./rect";

/**
 * A set of pixels, held as rectangles that do not overlap and are not empty. Only the constructor allocates: a set
 * that would need more than `capacity` rectangles becomes their bounding box.
 */
@final
export class DirtyRects {
  private $length: i32 = 0;
  private rects: StaticArray<Rect>;
  private added: Rect = new Rect();
  private split: Rect = new Rect();

  constructor(capacity: i32 = 64) {
    assert(capacity > 0, "a set needs room for at least one rectangle");
    const rects = new StaticArray<Rect>(capacity);
    for (let i = 0; i < capacity; i++) rects[i] = new Rect();
    this.rects = rects;
  }

  /** How many rectangles there are. */
  @inline get length(): i32 {
    return this.$length;
  }

  get isEmpty(): bool {
    return this.$length == 0;
  }

  /** A rectangle that the set owns: read it before the set changes, and do not change it. */
  @operator("[]")
  at(index: i32): Rect {
    assert(<u32>index < <u32>this.$length, "there is no such rectangle");
    return unchecked(this.rects[index]);
  }

  clear(): void {
    this.$length = 0;
  }

  /** Adds a copy of `rect`. Rectangles that it covers are dropped, and those that it partly covers are split. */
  add(rect: Rect): void {
    if (rect.isEmpty) return;
    const added = this.added.copyFrom(rect);
    for (let i = this.$length - 1; i >= 0; i--) {
      const old = this.at(i);
      if (old.containsRect(added)) return;
      if (old.intersects(added) && !this.cutOut(i)) return;
    }
    this.append(added.left, added.top, added.right, added.bottom);
  }

  addAll(other: DirtyRects): void {
    for (let i = 0; i < other.$length; i++) this.add(other.at(i));
  }

  /** Replaces a rectangle by its parts above, below, left and right of `added`. False if the set overflowed. */
  private cutOut(index: i32): bool {
    const hole = this.added;
    const old = this.split.copyFrom(this.at(index));
    this.at(index).copyFrom(this.at(this.$length - 1));
    this.$length--;
    const top = max(old.top, hole.top);
    const bottom = min(old.bottom, hole.bottom);
    const fitted =
      this.append(old.left, old.top, old.right, top) &&
      this.append(old.left, bottom, old.right, old.bottom) &&
      this.append(old.left, top, hole.left, bottom) &&
      this.append(hole.right, top, old.right, bottom);
    if (!fitted) this.at(0).unite(old);
    return fitted;
  }

  /** Appends a part of `split` or `added`. Without room, collapses the set around `added` and gives false. */
  private append(left: i32, top: i32, right: i32, bottom: i32): bool {
    if (right <= left || bottom <= top) return true;
    if (this.$length < this.rects.length) {
      this.at(this.$length++).setEdges(left, top, right, bottom);
      return true;
    }
    const all = this.at(0).unite(this.added);
    while (this.$length > 1) all.unite(unchecked(this.rects[--this.$length]));
    return false;
  }
}
