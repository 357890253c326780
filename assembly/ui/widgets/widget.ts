import { mixColors, Rect, RGBA8 } from "../../graphics";
import { Canvas } from "../../graphics/canvas";
import { UIElement } from "../element";
import { Layer } from "../stage";
import { crispBox, RING_ROOM, strokeWith } from "./drawing";
import { theme } from "./theme";


@lazy
const part: Rect = new Rect();

/** An element that rows, columns and grids know how to place. */
export class Widget extends UIElement {
  /** Its share of the spare room along its row or column. Where no widget asks for any, all get the same. */
  growth: f32 = 0;
  /** Whether it takes its cell's whole width. Otherwise it is centred there at its preferred width. */
  fillsWidth: bool = false;
  /** Whether it takes its cell's whole height. */
  fillsHeight: bool = false;
  private $chosenWidth: i32 = 0;
  private $chosenHeight: i32 = 0;
  private $ownAccent: RGBA8 = 0;
  private $ownDimmed: bool = false;

  constructor(layers: Layer = Layer.Both) {
    super(layers);
  }

  get preferredWidth(): i32 {
    return this.$chosenWidth ? this.$chosenWidth : this.naturalWidth();
  }

  get preferredHeight(): i32 {
    return this.$chosenHeight ? this.$chosenHeight : this.naturalHeight();
  }

  /** The colour of its value: its own, or else its parent's, or else the theme's. Grey while it is `dimmed`. */
  get accent(): RGBA8 {
    if (this.dimmed) return mixColors(theme.dimText, theme.well, 0.45);
    if (this.$ownAccent) return this.$ownAccent;
    const parent = this.parent;
    return parent instanceof Widget ? (<Widget>parent!).accent : theme.accent;
  }

  set accent(color: RGBA8) {
    this.$ownAccent = color;
    redrawTree(this);
  }

  /** Whether it, or a widget that it is inside, is drawn as having no effect for now. It can still be operated. */
  get dimmed(): bool {
    const parent = this.parent;
    return this.$ownDimmed || (parent instanceof Widget && (<Widget>parent!).dimmed);
  }

  set dimmed(isDimmed: bool) {
    if (isDimmed == this.$ownDimmed) return;
    this.$ownDimmed = isDimmed;
    redrawTree(this);
  }

  /** Fixes its size. A side of 0 stays as it was. */
  sized(width: i32, height: i32): Widget {
    if (width > 0) {
      this.$chosenWidth = width;
      this.fillsWidth = false;
    }
    if (height > 0) {
      this.$chosenHeight = height;
      this.fillsHeight = false;
    }
    return this;
  }

  /** Makes it fill its cell. After `sized`, that size is the least that it asks for. */
  stretched(): Widget {
    this.fillsWidth = this.fillsHeight = true;
    return this;
  }

  /** Sets `growth`. */
  grow(growth: f32 = 1): Widget {
    this.growth = growth;
    return this;
  }

  /** Sets `accent`. */
  tinted(accent: RGBA8): Widget {
    this.accent = accent;
    return this;
  }

  onMouseEnter(): void {
    this.$refreshHighlight();
  }

  onMouseExit(): void {
    this.$refreshHighlight();
  }

  onFocusEnter(): void {
    this.$refreshHighlight();
  }

  onFocusExit(): void {
    this.$refreshHighlight();
  }

  /** The width that it needs, unless `sized` says otherwise. */
  protected naturalWidth(): i32 {
    return 0;
  }

  /** The height that it needs, unless `sized` says otherwise. */
  protected naturalHeight(): i32 {
    return 0;
  }

  /** @internal Its width, less the room for the focus ring. */
  protected get $fieldWidth(): f32 {
    return this.width - 2 * RING_ROOM;
  }

  /** `setDirty`, for the whole units that an area touches. */
  protected setDirtyArea(x: f32, y: f32, width: f32, height: f32, layer: Layer): void {
    this.setDirty(part.setEdges(<i32>floor(x), <i32>floor(y), <i32>ceil(x + width), <i32>ceil(y + height)), layer);
  }

  /** Draws a ring just outside a rounded rectangle, if the keyboard is at this widget. */
  protected drawFocusRing(canvas: Canvas, x: f32, y: f32, width: f32, height: f32, radius: f32): void {
    if (!this.isFocusVisible) return;
    strokeWith(crispBox(canvas, x - 1, y - 1, width + 2, height + 2, radius + 1), this.accent, 2);
  }

  private $refreshHighlight(): void {
    if (this.focusable) this.setDirtyWhole(Layer.Raw);
  }
}

function redrawTree(element: UIElement): void {
  element.setDirtyWhole();
  for (let i = 0; i < element.childCount; i++) redrawTree(element.child(i));
}
