import { UIElement } from "./element";
import { stage } from "./stage";

/**
 * The tree as flat lists. A change to the tree makes new arrays, so a handler may change it while one is being walked.
 */
export class DrawList {
  private version: i32 = -1;
  private everything: UIElement[] = [];
  private showing: UIElement[] = [];
  private sorted: UIElement[] = [];

  /** Every element, hidden ones too, parents first. */
  get all(): UIElement[] {
    this.update();
    return this.everything;
  }

  /** The visible elements, parents first. */
  get visible(): UIElement[] {
    this.update();
    return this.showing;
  }

  /** The visible elements from bottom to top: the order of drawing, and in reverse of hit testing. */
  get stacked(): UIElement[] {
    this.update();
    return this.sorted;
  }

  private update(): void {
    const root = stage.root;
    if (!root || this.version == stage.treeVersion) return;
    this.version = stage.treeVersion;
    this.everything = [];
    this.showing = [];
    this.sorted = [];
    this.collect(root, 0, true);
  }

  private collect(element: UIElement, parentLevel: i32, isParentVisible: bool): void {
    const isVisible = isParentVisible && element.visible;
    element.$stackLevel = parentLevel + element.zOrder;
    this.everything.push(element);
    if (isVisible) {
      this.showing.push(element);
      this.insertByLevel(element);
    }
    for (let i = 0; i < element.childCount; i++) this.collect(element.child(i), element.$stackLevel, isVisible);
  }

  private insertByLevel(element: UIElement): void {
    const sorted = this.sorted;
    let at = sorted.push(element) - 1;
    for (; at > 0 && sorted[at - 1].$stackLevel > element.$stackLevel; at--) sorted[at] = sorted[at - 1];
    sorted[at] = element;
  }
}


@lazy export const drawList = new DrawList();
