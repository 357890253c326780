import { DirtyRects, Rect } from "../graphics";
import { UIElement } from "./element";

/** Where an element draws. The values are bits. */
export enum Layer {
  None = 0,
  /** On top of the lit picture. Redrawing it costs no lighting. */
  Raw = 1,
  /** The diffuse, depth and material maps, which are lit. */
  PBR = 2,
  Both = 3,
}

/** What the elements, the input router and the frame pipeline share. One wasm instance holds one editor. */
export class Stage {
  root: UIElement | null = null;
  /** Pixels per logical unit. */
  scale: f32 = 1;
  /** The picture, in pixels. */
  readonly bounds: Rect = new Rect();
  readonly dirtyPBR: DirtyRects = new DirtyRects();
  readonly dirtyRaw: DirtyRects = new DirtyRects();
  /** Counts changes to the tree, the order and visibility. */
  treeVersion: i32 = 0;
  /** Whether another element may now be under the pointer. */
  rearranged: bool = false;

  hovered: UIElement | null = null;
  dragged: UIElement | null = null;
  focused: UIElement | null = null;
  /** Whether the keyboard was used since the last click. */
  usesKeyboard: bool = false;

  /** The first pixel whose centre is at or past a logical coordinate, so that pixels and hit tests agree. */
  toPixel(logical: i32): i32 {
    return <i32>ceil<f64>(<f64>logical * this.scale - 0.5);
  }

  toPixels(logical: Rect, result: Rect): Rect {
    return result.setEdges(
      this.toPixel(logical.left),
      this.toPixel(logical.top),
      this.toPixel(logical.right),
      this.toPixel(logical.bottom),
    );
  }

  /** Has pixels drawn again. Clips the rectangle. */
  damage(pixels: Rect, layer: Layer): void {
    pixels.intersect(this.bounds);
    if (layer & Layer.PBR) this.dirtyPBR.add(pixels);
    if (layer & Layer.Raw) this.dirtyRaw.add(pixels);
  }

  treeChanged(): void {
    this.treeVersion++;
    this.rearranged = true;
  }

  setFocus(element: UIElement | null): void {
    const old = this.focused;
    if (old == element) return;
    this.focused = null;
    if (old) old.onFocusExit();
    // The handler may have moved the focus itself.
    if (this.focused || !element) return;
    this.focused = element;
    element.onFocusEnter();
  }
}


@lazy export const stage = new Stage();
