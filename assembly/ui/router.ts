import { drawList } from "./draw-list";
import { isWithin, UIElement } from "./element";
import { Click, Cursor, Key, KeyInput, MouseButton, MouseInput } from "./input";
import { stage } from "./stage";

const DOUBLE_CLICK_SECONDS: f64 = 0.5;
/** In logical units. */
const DOUBLE_CLICK_REACH: f32 = 4;

/** Takes the window's input to elements. Coordinates are logical, from the editor's corner. */
export class InputRouter {
  readonly mouse: MouseInput = new MouseInput();
  readonly key: KeyInput = new KeyInput();
  private x: f32 = 0;
  private y: f32 = 0;
  private isInside: bool = false;
  private clickX: f32 = 0;
  private clickY: f32 = 0;
  private clickTime: f64 = -Infinity;

  get cursor(): Cursor {
    const dragged = stage.dragged;
    const hovered = stage.hovered;
    return dragged ? dragged.cursorWhenDragged : hovered ? hovered.cursorWhenMouseOver : Cursor.Arrow;
  }

  move(x: f32, y: f32): void {
    this.pointAt(x, y);
    const dragged = stage.dragged;
    if (dragged) {
      dragged.onMouseDrag(this.mouseFor(dragged));
      return;
    }
    this.findHover();
    const hovered = stage.hovered;
    if (hovered) hovered.onMouseMove(this.mouseFor(hovered));
  }

  press(x: f32, y: f32, button: MouseButton, seconds: f64): void {
    this.pointAt(x, y);
    this.findHover();
    this.countClick(button, seconds);
    this.setUsesKeyboard(false);
    const stacked = drawList.stacked;
    for (let i = stacked.length - 1; i >= 0; i--) {
      const element = stacked[i];
      if (!this.hits(element)) continue;
      const focused = stage.focused;
      const click = element.onMouseClick(this.mouseFor(element));
      if (click == Click.Unhandled) continue;
      if (click == Click.StartDrag) this.startDrag(element);
      // A handler that opened a menu or a text field has put the focus where it wants it.
      if (click != Click.HandledWithoutFocus && stage.focused == focused) element.focus();
      return;
    }
    stage.setFocus(null);
  }

  release(x: f32, y: f32): void {
    if (stage.dragged && (x != this.x || y != this.y)) this.move(x, y);
    this.pointAt(x, y);
    this.stopDrag(true);
    this.findHover();
  }

  /** The pointer left the window. A drag goes on. */
  leave(): void {
    this.isInside = false;
    this.findHover();
  }

  /** The window lost the pointer, and no release will come. */
  cancel(): void {
    this.stopDrag(false);
    this.leave();
  }

  wheel(x: f32, y: f32, right: f32, up: f32): bool {
    this.pointAt(x, y);
    this.mouse.wheelX = right;
    this.mouse.wheelY = up;
    const dragged = stage.dragged;
    let used = dragged != null && dragged.onMouseWheel(this.mouseFor(dragged));
    const stacked = drawList.stacked;
    for (let i = stacked.length - 1; i >= 0 && !used; i--) {
      const element = stacked[i];
      used = element != dragged && this.hits(element) && element.onMouseWheel(this.mouseFor(element));
    }
    this.mouse.wheelX = this.mouse.wheelY = 0;
    return used;
  }

  /** Offers a key to the focused element, its ancestors, and those that hear all keys. Says whether one used it. */
  sendKey(code: i32, isDown: bool): bool {
    this.key.key = code;
    if (isDown) this.setUsesKeyboard(true);
    const first = stage.focused ? stage.focused : stage.root;
    for (let element = first; element; element = element!.parent) if (this.offerKey(element!, isDown)) return true;
    const visible = drawList.visible;
    for (let i = 0; i < visible.length; i++) {
      const element = visible[i];
      if (element.hearsAllKeys && !isWithin(first, element) && this.offerKey(element, isDown)) return true;
    }
    if (!isDown || this.key.control || this.key.alt) return false;
    if (code == Key.Tab) return moveFocus(this.key.shift ? -1 : 1);
    if (code != Key.Escape || !stage.focused) return false;
    stage.setFocus(null);
    return true;
  }

  /** Takes the drag, the focus and the hover from elements that have been hidden, removed or moved away. */
  settle(): void {
    if (!stage.rearranged) return;
    stage.rearranged = false;
    const dragged = stage.dragged;
    if (dragged && !dragged.isVisible) this.stopDrag(false);
    const focused = stage.focused;
    if (focused && !focused.isVisible) stage.setFocus(null);
    this.findHover();
  }

  private pointAt(x: f32, y: f32): void {
    const isKnown = this.isInside || stage.dragged != null;
    this.mouse.dx = isKnown ? x - this.x : 0;
    this.mouse.dy = isKnown ? y - this.y : 0;
    this.x = x;
    this.y = y;
    const root = stage.root!;
    this.isInside = x >= 0 && y >= 0 && x < <f32>root.width && y < <f32>root.height;
  }

  private mouseFor(element: UIElement): MouseInput {
    const position = element.position;
    this.mouse.x = this.x - <f32>position.left;
    this.mouse.y = this.y - <f32>position.top;
    return this.mouse;
  }

  private hits(element: UIElement): bool {
    const mouse = this.mouseFor(element);
    return this.isInside && element.contains(mouse.x, mouse.y) && element.isVisible;
  }

  private findHover(): void {
    if (stage.dragged) return;
    const stacked = drawList.stacked;
    let top = stacked.length - 1;
    while (top >= 0 && !this.hits(stacked[top])) top--;
    setHover(top >= 0 ? stacked[top] : null);
  }

  private countClick(button: MouseButton, seconds: f64): void {
    const mouse = this.mouse;
    const isNear = max(abs(this.x - this.clickX), abs(this.y - this.clickY)) <= DOUBLE_CLICK_REACH;
    mouse.isDoubleClick = isNear && button == mouse.button && abs(seconds - this.clickTime) <= DOUBLE_CLICK_SECONDS;
    mouse.button = button;
    this.clickX = this.x;
    this.clickY = this.y;
    this.clickTime = mouse.isDoubleClick ? -Infinity : seconds;
  }

  private startDrag(element: UIElement): void {
    this.stopDrag(false);
    setHover(element);
    stage.dragged = element;
    element.onBeginDrag(this.mouseFor(element));
  }

  private stopDrag(wasLetGo: bool): void {
    const dragged = stage.dragged;
    stage.dragged = null;
    if (!dragged) return;
    if (!wasLetGo) dragged.onCancelDrag();
    dragged.onStopDrag();
  }

  private offerKey(element: UIElement, isDown: bool): bool {
    return element.isVisible && (isDown ? element.onKeyDown(this.key) : element.onKeyUp(this.key));
  }

  private setUsesKeyboard(usesKeyboard: bool): void {
    if (usesKeyboard == stage.usesKeyboard) return;
    stage.usesKeyboard = usesKeyboard;
    const focused = stage.focused;
    if (focused && focused.focusable) focused.setDirtyWhole();
  }
}

function setHover(element: UIElement | null): void {
  const old = stage.hovered;
  if (old == element) return;
  stage.hovered = element;
  if (old) old.onMouseExit();
  if (element) element.onMouseEnter();
}

/** Focuses the next or the previous focusable element in the tree's order, going round. */
function moveFocus(step: i32): bool {
  const visible = drawList.visible;
  const count = visible.length;
  const focused = stage.focused;
  let at = focused ? visible.indexOf(focused) : 0;
  for (let tried = 0; tried < count; tried++) {
    at = (at + step + count) % count;
    if (!visible[at].focusable) continue;
    visible[at].focus();
    return true;
  }
  return false;
}
