import { Rect } from "../graphics";
import { controller, EditorController } from "./controller";
import { Click, Cursor, KeyInput, MouseInput } from "./input";
import { Layer, stage } from "./stage";
import { PBRSurface, RawSurface } from "./surface";


@lazy const pixels = new Rect();


@lazy const part = new Rect();

/** A rectangle of an editor that can draw, take input and hold other elements. Override its `on…` methods. */
export class UIElement {
  /** A name for `getElementById`. */
  id: string = "";
  /** Anything that the author wants to keep with the element. */
  userData: Object | null = null;
  /** Whether `onAnimate` is called. */
  animated: bool = false;
  /** Whether Tab stops here. */
  focusable: bool = false;
  /** Whether the element is offered the keys that the focused element and its ancestors left. */
  hearsAllKeys: bool = false;
  cursorWhenMouseOver: Cursor = Cursor.Arrow;
  cursorWhenDragged: Cursor = Cursor.Arrow;
  /** @internal Its own `zOrder` plus its ancestors', as of the last draw list. */
  $stackLevel: i32 = 0;

  private $ownParent: UIElement | null = null;
  private readonly $children: UIElement[] = [];
  private readonly $watchedSources: Object[] = [];
  private readonly $ownPosition: Rect = new Rect();
  private readonly $positionCopy: Rect = new Rect();
  private $ownVisible: bool = true;
  private $ownZOrder: i32 = 0;

  // The compiler looks up an inherited default in the subclass's file, so here and in buffered.ts it is a literal.
  /** `layers` says which of `onDrawPBR` and `onDrawRaw` are called. By default, neither. */
  constructor(readonly layers: Layer = 0) {}

  /** Edits parameters, sends MIDI, loads presets and asks for files. */
  get controller(): EditorController {
    return controller;
  }

  get parent(): UIElement | null {
    return this.$ownParent;
  }

  /** The root of the tree, which may be this element. */
  get topLevelParent(): UIElement {
    const owner = this.$ownParent;
    return owner ? owner.topLevelParent : this;
  }

  get childCount(): i32 {
    return this.$children.length;
  }

  child(index: i32): UIElement {
    return this.$children[index];
  }

  /** Adds an element after the other children, taking it from its old parent, and returns it. */
  addChild<T extends UIElement>(child: T): T {
    this.$adoptChild(child);
    return child;
  }

  /** Takes a child out. The others keep their order. */
  removeChild(child: UIElement): void {
    assert(child.$ownParent == this, "removeChild: the element is not a child of this one");
    child.$damageTree();
    this.$children.splice(this.$children.indexOf(child), 1);
    child.$ownParent = null;
  }

  /** The first element with this id, depth first from this one. */
  getElementById(id: string): UIElement | null {
    let found: UIElement | null = this.id == id ? this : null;
    for (let i = 0; !found && i < this.$children.length; i++) found = this.$children[i].getElementById(id);
    return found;
  }

  /** A copy of the element's place, in logical units from the editor's corner. Assign to move the element. */
  get position(): Rect {
    return this.$positionCopy.copyFrom(this.$ownPosition);
  }

  set position(rect: Rect) {
    this.setPosition(rect.left, rect.top, rect.width, rect.height);
  }

  /** Moves the element, and calls `reflow` if that changed anything. Children move only if `reflow` moves them. */
  setPosition(x: i32, y: i32, width: i32, height: i32): void {
    if (this.$ownPosition.equals(part.set(x, y, max(width, 0), max(height, 0)))) return;
    this.$damageSelf(this.layers);
    this.$ownPosition.set(x, y, max(width, 0), max(height, 0));
    this.$damageSelf(this.layers);
    stage.rearranged = true;
    this.reflow();
  }

  /** In logical units, as the canvas and the mouse have them. Layout is in whole units: see `position`. */
  get width(): f32 {
    return <f32>this.$ownPosition.width;
  }

  /** In logical units, like `width`. */
  get height(): f32 {
    return <f32>this.$ownPosition.height;
  }

  /** Pixels per logical unit. It is not known yet in constructors. */
  get scale(): f32 {
    return stage.scale;
  }

  /** The element's own flag. A hidden element and its descendants are not drawn and get no input. */
  get visible(): bool {
    return this.$ownVisible;
  }

  set visible(shown: bool) {
    if (shown == this.$ownVisible) return;
    this.$ownVisible = true;
    this.$damageTree();
    this.$ownVisible = shown;
  }

  /** Whether the element is in the editor, and it and all its ancestors are visible. */
  get isVisible(): bool {
    const owner = this.$ownParent;
    return this.$ownVisible && (owner ? owner.isVisible : stage.root == this);
  }

  /** Higher is drawn later and hit sooner. It adds to the ancestors'; among equals, the tree's order holds. */
  get zOrder(): i32 {
    return this.$ownZOrder;
  }

  set zOrder(z: i32) {
    if (z == this.$ownZOrder) return;
    this.$ownZOrder = z;
    this.$damageTree();
  }

  /** Has a part drawn again, given in logical units from the element's corner. By default, in all its layers. */
  setDirty(rect: Rect, layer: Layer = this.layers): void {
    this.$onDirty(layer);
    if (rect.isEmpty || !this.isVisible) return;
    const scale = stage.scale;
    part.setEdges(
      <i32>floor(<f32>rect.left * scale),
      <i32>floor(<f32>rect.top * scale),
      <i32>ceil(<f32>rect.right * scale),
      <i32>ceil(<f32>rect.bottom * scale),
    );
    stage.toPixels(this.$ownPosition, pixels);
    // Rounding can make the element a pixel larger than its size times the scale.
    if (rect.right >= this.$ownPosition.width) part.right = pixels.width;
    if (rect.bottom >= this.$ownPosition.height) part.bottom = pixels.height;
    stage.damage(part.translate(pixels.left, pixels.top).intersect(pixels), layer);
  }

  /** Has the whole element drawn again. By default, in all its layers. */
  setDirtyWhole(layer: Layer = this.layers): void {
    this.$onDirty(layer);
    this.$damageSelf(layer);
  }

  /** Has `onChange` called when a parameter, property or feed of the plugin changes, whoever changed it. */
  watch(source: Object): void {
    if (!this.$watches(source)) this.$watchedSources.push(source);
  }

  /** @internal */
  $watches(source: Object): bool {
    return this.$watchedSources.includes(source);
  }

  get isMouseOver(): bool {
    return stage.hovered == this;
  }

  get isDragged(): bool {
    return stage.dragged == this;
  }

  get isFocused(): bool {
    return stage.focused == this;
  }

  /** Whether to draw a focus ring: the element has the focus, and the keyboard was used since the last click. */
  get isFocusVisible(): bool {
    return this.isFocused && stage.usesKeyboard;
  }

  /** Takes the focus, if the element is visible. */
  focus(): void {
    if (this.isVisible) stage.setFocus(this);
  }

  /** Gives up the focus. */
  blur(): void {
    if (this.isFocused) stage.setFocus(null);
  }

  /** Whether the mouse hits the element at a point, in logical units from its corner. */
  contains(x: f32, y: f32): bool {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  /** The position changed: place the children. */
  reflow(): void {}

  /** Draws into the maps. It is called once for each dirty rectangle, and must give the same pixels for any. */
  onDrawPBR(_surface: PBRSurface): void {}

  /** Draws on the lit picture. It is called once for each dirty rectangle, and must give the same pixels for any. */
  onDrawRaw(_surface: RawSurface): void {}

  /** The element was hidden or removed: free what it keeps for drawing. */
  onStopDraw(): void {}

  /** Runs before each frame while the element is `animated` and visible. Seconds since the last frame and the first. */
  onAnimate(_dt: f64, _time: f64): void {}

  /** Something that the element watches has changed. By default, it is drawn again. */
  onChange(_source: Object): void {
    this.setDirtyWhole();
  }

  /** A button went down. A double click comes as a click, and then one with `isDoubleClick`. */
  onMouseClick(_mouse: MouseInput): Click {
    return Click.Unhandled;
  }

  /** Returns whether the element used the event. If not, the element beneath is asked. */
  onMouseWheel(_mouse: MouseInput): bool {
    return false;
  }

  onMouseMove(_mouse: MouseInput): void {}

  onMouseEnter(): void {}

  onMouseExit(): void {}

  onBeginDrag(_mouse: MouseInput): void {}

  /** The pointer moved during a drag, anywhere on the screen. */
  onMouseDrag(_mouse: MouseInput): void {}

  /** Comes right before `onStopDrag` when the button was not let go: the pointer was lost, or the window closed. */
  onCancelDrag(): void {}

  /** Follows every `onBeginDrag`, also when the element is hidden or the window closes. */
  onStopDrag(): void {}

  onFocusEnter(): void {}

  onFocusExit(): void {}

  /** Returns whether the element used the key. If not, its parent is asked, and in the end the host. */
  onKeyDown(_key: KeyInput): bool {
    return false;
  }

  onKeyUp(_key: KeyInput): bool {
    return false;
  }

  /** @internal What the element draws in these layers has changed. */
  protected $onDirty(_layer: Layer): void {}

  private $adoptChild(child: UIElement): void {
    assert(!isWithin(this, child), "addChild: an element cannot be inside itself");
    const old = child.$ownParent;
    if (old) old.removeChild(child);
    child.$ownParent = this;
    this.$children.push(child);
    child.$damageTree();
  }

  private $damageSelf(layer: Layer): void {
    if (this.isVisible) stage.damage(stage.toPixels(this.$ownPosition, pixels), layer);
  }

  private $damageTree(): void {
    stage.treeChanged();
    this.$damageSelf(this.layers);
    for (let i = 0; i < this.$children.length; i++) this.$children[i].$damageTree();
  }
}

/** Whether an element is `ancestor` or one of its descendants. */
export function isWithin(element: UIElement | null, ancestor: UIElement): bool {
  while (element && element != ancestor) element = element.parent;
  return element != null;
}
