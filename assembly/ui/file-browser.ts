import { rgb } from "../graphics";
import { Canvas, Font, TextAlign, TextBaseline } from "../graphics/canvas";
import { FileProperty } from "../plugin/state/file";
import { UIElement } from "./element";
import { Click, Key, KeyInput, MouseInput } from "./input";
import { askHost, RequestKind } from "./requests";
import { Layer } from "./stage";
import { RawSurface } from "./surface";

const ROW: i32 = 22;
const HEADER: i32 = 32;
const MARGIN: f32 = 12;
const CANCEL_WIDTH: i32 = 72;
const PARENT_FOLDER = "../";

/** Covers the editor with a list of files, for hosts that have no file dialog. The host lists each folder. */
export class FileBrowser extends UIElement {
  private static current: FileBrowser | null = null;
  private folder: string = "";
  /** The names of folders end in "/". */
  private names: string[] = [];
  private selected: i32 = 0;
  private firstRow: i32 = 0;

  /** `opener` gets the focus back. */
  constructor(
    private readonly property: FileProperty,
    private readonly opener: UIElement | null,
  ) {
    super(Layer.Raw);
    this.zOrder = 1 << 20;
    this.animated = this.hearsAllKeys = true;
  }

  static open(root: UIElement, property: FileProperty, opener: UIElement | null): void {
    if (FileBrowser.current) return;
    const browser = root.addChild(new FileBrowser(property, opener));
    FileBrowser.current = browser;
    browser.position = root.position;
    browser.focus();
    const path = property.path;
    listFolder(path.substring(0, path.lastIndexOf("/") + 1));
  }

  /** Takes a folder's path and its entries, parted by zeros. */
  static showFolder(listing: string): void {
    const browser = FileBrowser.current;
    if (browser) browser.show(listing.split("\0"));
  }

  onAnimate(_dt: f64, _time: f64): void {
    this.position = this.topLevelParent.position;
  }

  onDrawRaw(surface: RawSurface): void {
    const canvas = surface.canvas;
    const width = this.width;
    surface.image.fill(rgb(0x16181d));
    canvas.rect(0, 0, width, <f32>HEADER).fill(canvas.paint().color(rgb(0x2a2e36)));
    canvas.font(12, Font.bold).textAlign(TextAlign.Left, TextBaseline.Middle);
    canvas.text(this.folder, MARGIN, <f32>HEADER / 2, width - MARGIN - <f32>CANCEL_WIDTH);
    canvas.textAlign(TextAlign.Right, TextBaseline.Middle).text("Cancel", width - MARGIN, <f32>HEADER / 2);
    canvas.fill(canvas.paint().color(rgb(0xf0f2f5)));
    canvas.font(13).textAlign(TextAlign.Left, TextBaseline.Middle);
    const end = min(this.firstRow + this.rows + 1, this.names.length);
    for (let i = this.firstRow; i < end; i++) this.drawRow(canvas, i);
  }

  onMouseMove(mouse: MouseInput): void {
    const row = this.rowAt(mouse);
    if (row >= 0 && row < this.firstRow + this.rows) this.select(row);
  }

  onMouseClick(mouse: MouseInput): Click {
    const row = this.rowAt(mouse);
    // The second half of a double click would land in the next folder.
    if (row >= 0 && !mouse.isDoubleClick) this.choose(row);
    else if (mouse.y < <f32>HEADER && mouse.x >= this.width - <f32>CANCEL_WIDTH) this.close();
    return Click.HandledWithoutFocus;
  }

  onMouseWheel(mouse: MouseInput): bool {
    const rows = <i32>Mathf.sign(mouse.wheelY) * <i32>ceil(abs(mouse.wheelY) * 3);
    this.firstRow = max(min(this.firstRow - rows, this.names.length - this.rows), 0);
    this.setDirtyWhole();
    return true;
  }

  onKeyDown(input: KeyInput): bool {
    const key = input.key;
    if (key == Key.Escape) this.close();
    else if (key == Key.Enter || key == Key.Right) this.choose(this.selected);
    else if (key == Key.Backspace || key == Key.Left) listFolder(this.folder + PARENT_FOLDER);
    else if (key == Key.Up || key == Key.Down) this.select(this.selected + (key == Key.Up ? -1 : 1));
    else if (key == Key.PageUp || key == Key.PageDown)
      this.select(this.selected + (key == Key.PageUp ? -1 : 1) * this.rows);
    else if (key == Key.Home || key == Key.End) this.select(key == Key.Home ? 0 : this.names.length);
    else if (input.text.length > 0) this.selectNextStartingWith(input.text);
    return true;
  }

  /** How many rows fit whole. */
  private get rows(): i32 {
    return max((this.position.height - HEADER) / ROW, 1);
  }

  private show(listing: string[]): void {
    const path = listing.shift();
    this.folder = path.endsWith("/") ? path : path + "/";
    const names: string[] = [];
    for (let i = 0; i < listing.length; i++) if (this.offers(listing[i])) names.push(listing[i]);
    names.sort(compareNames);
    if (this.folder != "/") names.unshift(PARENT_FOLDER);
    this.names = names;
    this.firstRow = this.selected = 0;
    const chosen = this.property.path;
    if (chosen.startsWith(this.folder)) this.select(names.indexOf(chosen.substring(this.folder.length)));
    this.setDirtyWhole();
  }

  private offers(name: string): bool {
    // A name that is not UTF-8 could not be stored as a path.
    if (name.startsWith(".") || name.includes("\ufffd")) return false;
    const extensions = this.property.extensions;
    const folded = foldCase(name);
    for (let i = 0; i < extensions.length; i++) if (folded.endsWith("." + foldCase(extensions[i]))) return true;
    return extensions.length == 0 || name.endsWith("/");
  }

  private drawRow(canvas: Canvas, index: i32): void {
    const name = this.names[index];
    const top = <f32>(HEADER + (index - this.firstRow) * ROW);
    const width = this.width;
    if (index == this.selected) canvas.rect(0, top, width, <f32>ROW).fill(canvas.paint().color(rgb(0x2f5d8f)));
    canvas.text(name, MARGIN, top + <f32>ROW / 2, width - 2 * MARGIN);
    canvas.fill(canvas.paint().color(rgb(name.endsWith("/") ? 0xb4d2f5 : 0xf0f2f5)));
  }

  private rowAt(mouse: MouseInput): i32 {
    const row = this.firstRow + (<i32>mouse.y - HEADER) / ROW;
    return mouse.y >= <f32>HEADER && row < this.names.length ? row : -1;
  }

  private select(row: i32): void {
    row = max(min(row, this.names.length - 1), 0);
    if (row == this.selected) return;
    this.selected = row;
    this.firstRow = min(max(this.firstRow, row - this.rows + 1), row);
    this.setDirtyWhole();
  }

  private selectNextStartingWith(text: string): void {
    const count = this.names.length;
    for (let step = 1; step < count; step++) {
      const row = (this.selected + step) % count;
      if (!foldCase(this.names[row]).startsWith(foldCase(text))) continue;
      this.select(row);
      return;
    }
  }

  private choose(row: i32): void {
    if (row >= this.names.length) return;
    const path = this.folder + this.names[row];
    if (path.endsWith("/")) {
      listFolder(path);
    } else if (String.UTF8.byteLength(path) <= this.property.maxBytes) {
      this.property.path = path;
      this.close();
    }
  }

  private close(): void {
    FileBrowser.current = null;
    this.parent!.removeChild(this);
    const opener = this.opener;
    if (opener) opener.focus();
  }
}

function listFolder(path: string): void {
  askHost(RequestKind.ListFolder, 0, 0, String.UTF8.encode(path));
}

/** Folders first, then by name. */
function compareNames(a: string, b: string): i32 {
  const folders = i32(b.endsWith("/")) - i32(a.endsWith("/"));
  if (folders) return folders;
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = foldUnit(a.charCodeAt(i)) - foldUnit(b.charCodeAt(i));
    if (order) return order;
  }
  return a.length - b.length;
}

/** ASCII only: `toLowerCase` would bring Unicode's tables into every editor. */
function foldUnit(unit: i32): i32 {
  return <u32>(unit - 65) < 26 ? unit + 32 : unit;
}

function foldCase(text: string): string {
  const units = new Array<i32>(text.length);
  for (let i = 0; i < text.length; i++) units[i] = foldUnit(text.charCodeAt(i));
  return String.fromCharCodes(units);
}
