import { Image } from "../image";
import { Rect } from "../rect";

/** An image inside a margin that repeats its edges, so that kernels read neighbours without clamping. */
@final
export class Padded<Pixel> {
  readonly image: Image<Pixel> = new Image<Pixel>();
  private whole: Image<Pixel> = new Image<Pixel>();
  private margin: i32 = 0;

  setSize(width: i32, height: i32, margin: i32): void {
    this.margin = margin;
    this.image.$pointAtArea(this.whole.setSize(width + 2 * margin, height + 2 * margin), margin, margin, width, height);
  }

  /** Brings the margin up to date after `rect` of the image has changed. */
  extend(rect: Rect): void {
    const view = this.image;
    const margin = this.margin;
    const width = view.width;
    const height = view.height;
    const left = rect.left > 0 ? rect.left : -margin;
    const right = rect.right < width ? rect.right : width + margin;
    for (let y = max(rect.top, 0), bottom = min(rect.bottom, height); y < bottom; y++) {
      if (left < 0) repeat<Pixel>(view.addressOf(left, y), margin, load<Pixel>(view.addressOf(0, y)));
      if (right > width) repeat<Pixel>(view.addressOf(width, y), margin, load<Pixel>(view.addressOf(width - 1, y)));
    }
    const bytes = (right - left) * sizeof<Pixel>();
    for (let i = 0; i < margin; i++) {
      if (rect.top <= 0) memory.copy(view.addressOf(left, -1 - i), view.addressOf(left, 0), bytes);
      if (rect.bottom >= height) memory.copy(view.addressOf(left, height + i), view.addressOf(left, height - 1), bytes);
    }
  }
}


@inline
function repeat<Pixel>(to: usize, count: i32, pixel: Pixel): void {
  for (const end = to + count * sizeof<Pixel>(); to < end; to += sizeof<Pixel>()) store<Pixel>(to, pixel);
}
