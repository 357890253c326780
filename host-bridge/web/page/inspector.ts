import {
  type EditorImage,
  type EditorImageKind,
  type EditorInstance,
  IMAGES,
  type PixelRect,
} from "../../runtime/editor.js";
import { h } from "../dom.js";
import type { EditorView } from "../editor/view.js";
import { choice, field, option, segments, toggle } from "./parts.js";

const FLASH_MS = 400;
const [REPAINTED, RELIT] = ["#35e0ff", "#ff4fd8"];

/** A map's fourth byte is no opacity, so it is left out. Depth becomes grey. */
function toImageData({ width, height, pitch, bytes }: EditorImage, kind: EditorImageKind): ImageData {
  const image = new ImageData(width, height);
  const { data } = image;
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++, to += 4) {
      for (let c = 0; c < 3; c++) data[to + c] = bytes[y * pitch + (kind === "depth" ? 2 * x + 1 : 4 * x + c)];
      data[to + 3] = 255;
    }
  }
  return image;
}

/** Lays an editor's maps and its dirty rectangles over it. The editor goes on taking input underneath. */
export class Inspector {
  readonly element: HTMLElement;
  readonly overlays: HTMLElement[];
  private readonly map = h("canvas", { class: "overlay map", hidden: true });
  private readonly flashes = h("canvas", { class: "overlay flashes", hidden: true });
  private readonly levels = choice([], () => (this.isStale = true));
  private kind = IMAGES[0];
  private isStale = true;
  private recent: { rect: PixelRect; color: string; time: number }[] = [];

  constructor(view: EditorView) {
    const names = IMAGES.map((kind) => kind[0].toUpperCase() + kind.slice(1));
    const showKind = (index: number): void => {
      this.kind = IMAGES[index];
      this.map.hidden = index === 0;
      this.isStale = true;
    };
    const flash = toggle("Flash repaints", (isOn) => (this.flashes.hidden = !isOn));
    flash.title = "Blue was painted again; pink was also lit again";
    const parts = [segments("Image", names, showKind), field("Mip level", this.levels), flash];
    this.element = h("section", { class: "inspector", "aria-label": "Inspector" }, h("h2", {}, "Inspect"), ...parts);
    this.overlays = [this.map, this.flashes];
    view.onFrame = (editor, painted) => {
      if (this.isStale || painted.length > 0) this.showMap(editor);
      if (!this.flashes.hidden) this.flash(editor, painted);
    };
  }

  private showMap(editor: EditorInstance): void {
    this.isStale = false;
    const sizes: string[] = [];
    for (let image; (image = editor.image(this.kind, sizes.length));) {
      sizes.push(`${sizes.length}: ${image.width} × ${image.height}`);
    }
    const { levels } = this;
    const level = Math.min(Math.max(levels.selectedIndex, 0), sizes.length - 1);
    if (levels.textContent !== sizes.join("")) {
      levels.replaceChildren(...sizes.map(option));
      levels.selectedIndex = level;
      levels.disabled = sizes.length < 2;
    }
    const image = !this.map.hidden && editor.image(this.kind, level);
    if (!image || image.width * image.height === 0) return;
    Object.assign(this.map, { width: image.width, height: image.height });
    this.map.getContext("2d")!.putImageData(toImageData(image, this.kind), 0, 0);
  }

  private flash(editor: EditorInstance, painted: PixelRect[]): void {
    const time = performance.now();
    if (painted.length === 0 && this.recent.length === 0) return;
    this.recent = [
      ...this.recent.filter((flash) => time - flash.time < FLASH_MS),
      ...painted.map((rect) => ({ rect, color: REPAINTED, time })),
      ...(painted.length > 0 ? editor.relit : []).map((rect) => ({ rect, color: RELIT, time })),
    ];
    const { width, height } = editor.status;
    const pen = Object.assign(this.flashes, { width, height }).getContext("2d")!;
    pen.lineWidth = 2 * devicePixelRatio;
    for (const { rect, color, time: then } of this.recent) {
      pen.globalAlpha = 1 - (time - then) / FLASH_MS;
      pen.strokeStyle = color;
      pen.strokeRect(rect.left, rect.top, rect.right - rect.left, rect.bottom - rect.top);
    }
  }
}
