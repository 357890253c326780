import { Rect } from "../rect";
import { Outline } from "./outline";
import { FillRule, Rasteriser } from "./rasteriser";
import { scaleWeights } from "./runs";
import { Scratch } from "./scratch";

/** Where drawing may land: a rectangle of pixels and, once a shape has narrowed it, a mask of coverage. */
@final
export class Clip {
  readonly area: Rect = new Rect();
  /** The pixels that the mask holds. It is empty while there is no mask. */
  private masked: Rect = new Rect();
  /** The masks of all saved clips lie one after another, and this one's starts at `offset`. */
  private offset: i32 = 0;

  constructor(private masks: Scratch) {}

  reset(area: Rect): void {
    this.area.copyFrom(area);
    this.masked.set(0, 0, 0, 0);
    this.offset = 0;
  }

  copyFrom(other: Clip): void {
    this.area.copyFrom(other.area);
    this.masked.copyFrom(other.masked);
    this.offset = other.offset;
  }

  /** Keeps only what is also inside `outline`. */
  narrow(outline: Outline, rule: FillRule, runs: Rasteriser): void {
    const area = runs.area;
    if (runs.start(outline, rule, this.area) && !isWholePixelBox(outline)) {
      const offset = this.offset + this.masked.width * this.masked.height;
      const bytes = area.width * area.height;
      const mask = this.masks.reserve(offset + bytes) + offset;
      memory.fill(mask, 0, bytes);
      while (runs.nextRun()) {
        this.apply(runs);
        memory.copy(mask + (runs.y - area.top) * area.width + runs.x - area.left, runs.coverage, runs.length);
      }
      this.masked.copyFrom(area);
      this.offset = offset;
    }
    this.area.copyFrom(area);
  }

  /** Multiplies the current run's coverage by the mask. */
  apply(runs: Rasteriser): void {
    const masked = this.masked;
    if (masked.isEmpty) return;
    const place = this.offset + (runs.y - masked.top) * masked.width + runs.x - masked.left;
    scaleWeights(runs.coverage, this.masks.data + place, 8, runs.length);
  }
}

/** Whether the outline is what `rect` makes, on pixel boundaries, and so needs no mask. */
function isWholePixelBox(outline: Outline): bool {
  if (outline.length != 5) return false;
  for (let i = 0; i < 4; i++) {
    const corner = outline.at(i);
    const x = i == 1 || i == 2 ? outline.right : outline.left;
    const y = i < 2 ? outline.top : outline.bottom;
    if (corner.last || corner.x != x || corner.y != y || x != floor(x) || y != floor(y)) return false;
  }
  return outline.at(4).closes;
}
