import { UIElement } from "../element";
import { Layer } from "../stage";
import { theme } from "./theme";
import { Widget } from "./widget";

/** An element that is no widget has no size of its own: it grows, and fills its cell. */
function preferredSize(element: UIElement, across: bool): i32 {
  if (!(element instanceof Widget)) return 0;
  return across ? (<Widget>element).preferredWidth : (<Widget>element).preferredHeight;
}

function growthOf(element: UIElement): f32 {
  return element instanceof Widget ? max<f32>((<Widget>element).growth, 0) : 1;
}

/** Puts an element in a cell: all of it, or centred at its preferred size. */
function placeInCell(element: UIElement, x: i32, y: i32, cellWidth: i32, cellHeight: i32): void {
  let width = cellWidth;
  let height = cellHeight;
  if (element instanceof Widget) {
    const widget = <Widget>element;
    if (!widget.fillsWidth) width = min(widget.preferredWidth, width);
    if (!widget.fillsHeight) height = min(widget.preferredHeight, height);
  }
  element.setPosition(x + (cellWidth - width) / 2, y + (cellHeight - height) / 2, width, height);
}

/** Children in cells, filled row by row. Each column is as wide as its widest child, and each row as its tallest. */
export class Grid extends Widget {
  /** Between neighbours. */
  gap: i32 = theme.gap;
  /** Around all children. */
  padding: i32 = 0;

  /** With 0 `columns`, there is one row. */
  constructor(
    private readonly $columns: i32,
    children: UIElement[] = [],
  ) {
    super(Layer.None);
    this.fillsWidth = this.fillsHeight = true;
    for (let i = 0; i < children.length; i++) this.addChild(children[i]);
  }

  /** Sets `gap` and `padding`. */
  spaced(gap: i32, padding: i32 = 0): Grid {
    this.gap = gap;
    this.padding = padding;
    return this;
  }

  /** Places the visible children. Call it after adding, removing, showing or hiding one in an open editor. */
  reflow(): void {
    const children = this.$shownChildren();
    const lefts = this.$edges(children, true, this.position.left, this.position.width);
    const tops = this.$edges(children, false, this.position.top, this.position.height);
    const columns = lefts.length - 1;
    for (let i = 0; i < children.length; i++) {
      const x = lefts[i % columns];
      const y = tops[i / columns];
      placeInCell(children[i], x, y, lefts[(i % columns) + 1] - x - this.gap, tops[i / columns + 1] - y - this.gap);
    }
  }

  protected naturalWidth(): i32 {
    return this.$extent(this.$tracks(this.$shownChildren(), true));
  }

  protected naturalHeight(): i32 {
    return this.$extent(this.$tracks(this.$shownChildren(), false));
  }

  private $shownChildren(): UIElement[] {
    const children: UIElement[] = [];
    for (let i = 0; i < this.childCount; i++) if (this.child(i).visible) children.push(this.child(i));
    return children;
  }

  /** The columns if `across`, and otherwise the rows. */
  private $tracks(children: UIElement[], across: bool): Track[] {
    const columns = this.$columns > 0 ? this.$columns : children.length;
    const tracks: Track[] = [];
    for (let i = 0; i < children.length; i++) {
      const index = across ? i % columns : i / columns;
      if (index == tracks.length) tracks.push(new Track());
      const track = tracks[index];
      track.size = max(track.size, preferredSize(children[i], across));
      track.growth = max(track.growth, growthOf(children[i]));
    }
    return tracks;
  }

  private $extent(tracks: Track[]): i32 {
    let total = 2 * this.padding + this.gap * max(tracks.length - 1, 0);
    for (let i = 0; i < tracks.length; i++) total += tracks[i].size;
    return total;
  }

  /** Where each track starts, and where one more would. Without enough room, all shrink in proportion. */
  private $edges(children: UIElement[], across: bool, start: i32, room: i32): i32[] {
    const tracks = this.$tracks(children, across);
    const spare = <f32>(room - this.$extent(tracks));
    let weights: f32 = 0;
    for (let i = 0; i < tracks.length; i++) {
      if (spare < 0) tracks[i].growth = <f32>tracks[i].size;
      weights += tracks[i].growth;
    }
    let at = <f32>(start + this.padding);
    const edges = [<i32>at];
    for (let i = 0; i < tracks.length; i++) {
      const share: f32 = weights > 0 ? tracks[i].growth / weights : 1 / <f32>tracks.length;
      at += max<f32>(<f32>tracks[i].size + spare * share, 0) + <f32>this.gap;
      edges.push(<i32>floor<f32>(at + 0.5));
    }
    return edges;
  }
}

class Track {
  size: i32 = 0;
  growth: f32 = 0;
}

/** Children side by side. */
export class Row extends Grid {
  constructor(children: UIElement[] = []) {
    super(0, children);
  }
}

/** Children one above another. */
export class Column extends Grid {
  constructor(children: UIElement[] = []) {
    super(1, children);
  }
}

/** Empty room: `size` units of it, or with none given, whatever is spare. */
export class Spacer extends Widget {
  constructor(size: i32 = 0) {
    super(Layer.None);
    this.sized(size, size).grow(size > 0 ? 0 : 1);
  }
}
