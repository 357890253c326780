/**
 * A rectangle of whole pixels. It holds `left` and `top` but not `right` and `bottom`, and y grows downward.
 *
 * Methods change the rectangle in place and return it, so that drawing need not allocate.
 */
@final
export class Rect {
  left: i32;
  top: i32;
  right: i32;
  bottom: i32;

  constructor(x: i32 = 0, y: i32 = 0, width: i32 = 0, height: i32 = 0) {
    this.left = x;
    this.top = y;
    this.right = x + width;
    this.bottom = y + height;
  }

  get width(): i32 {
    return max(this.right - this.left, 0);
  }

  get height(): i32 {
    return max(this.bottom - this.top, 0);
  }

  get isEmpty(): bool {
    return this.right <= this.left || this.bottom <= this.top;
  }

  set(x: i32, y: i32, width: i32, height: i32): Rect {
    return this.setEdges(x, y, x + width, y + height);
  }

  setEdges(left: i32, top: i32, right: i32, bottom: i32): Rect {
    this.left = left;
    this.top = top;
    this.right = right;
    this.bottom = bottom;
    return this;
  }

  copyFrom(other: Rect): Rect {
    return this.setEdges(other.left, other.top, other.right, other.bottom);
  }

  translate(dx: i32, dy: i32): Rect {
    return this.setEdges(this.left + dx, this.top + dy, this.right + dx, this.bottom + dy);
  }

  /** Moves every edge outward, or inward for a negative margin. */
  grow(margin: i32): Rect {
    return this.setEdges(this.left - margin, this.top - margin, this.right + margin, this.bottom + margin);
  }

  /** Keeps the part that is inside `other`. */
  intersect(other: Rect): Rect {
    return this.setEdges(
      max(this.left, other.left),
      max(this.top, other.top),
      min(this.right, other.right),
      min(this.bottom, other.bottom),
    );
  }

  /** Keeps the part that is inside an image of this size. */
  clipToSize(width: i32, height: i32): Rect {
    return this.setEdges(max(this.left, 0), max(this.top, 0), min(this.right, width), min(this.bottom, height));
  }

  /** Becomes the bounding box of both. An empty rectangle adds nothing. */
  unite(other: Rect): Rect {
    if (other.isEmpty) return this;
    if (this.isEmpty) return this.copyFrom(other);
    return this.setEdges(
      min(this.left, other.left),
      min(this.top, other.top),
      max(this.right, other.right),
      max(this.bottom, other.bottom),
    );
  }

  contains(x: i32, y: i32): bool {
    return x >= this.left && x < this.right && y >= this.top && y < this.bottom;
  }

  containsRect(other: Rect): bool {
    return other.left >= this.left && other.right <= this.right && other.top >= this.top && other.bottom <= this.bottom;
  }

  /** Whether the two share a pixel. */
  intersects(other: Rect): bool {
    return (
      max(this.left, other.left) < min(this.right, other.right) &&
      max(this.top, other.top) < min(this.bottom, other.bottom)
    );
  }

  equals(other: Rect): bool {
    return this.left == other.left && this.top == other.top && this.right == other.right && this.bottom == other.bottom;
  }
}
