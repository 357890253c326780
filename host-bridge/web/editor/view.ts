import { type EditorHost, EditorInstance, type PixelRect } from "../../runtime/editor.js";
import type { PluginInfo } from "../../runtime/info.js";
import type { PluginModule } from "../../runtime/plugin-module.js";
import { h, pickFile } from "../dom.js";
import type { PluginNode } from "../node/plugin-node.js";
import { Controls } from "./controls.js";
import { makeGrip } from "./grip.js";
import { forwardInput, type WithEditor } from "./input.js";
import { renumber } from "./records.js";
import { EDITOR_STYLE } from "./style.js";

/** What a page hears of an editor. */
export interface EditorOptions {
  /** Hears of each value that the user sets. */
  onParameter?: (id: string, value: number) => void;
  /** Gets a trap in the editor, or why a chosen file was refused. By default they go to the console. */
  onError?: (error: Error) => void;
}

/** The pixels per logical unit that an editor can paint. */
const [MIN_SCALE, MAX_SCALE] = [0.5, 4];

const KEY_HINT = "Enter steps in and Escape steps out. The same controls follow as a form.";

interface OpenEditor {
  editor: EditorInstance;
  /** That of the build which the editor came from. */
  info: PluginInfo;
  /** The last value that it was told of each parameter. */
  told: Float32Array;
}

/** A node's editor on a canvas, with form controls behind it. Without an editor, the controls are shown. */
export class EditorView {
  readonly element = h("div");
  readonly canvas = h("canvas", { tabindex: 0, role: "application", "aria-description": KEY_HINT, hidden: true });
  /** Gets the rectangles of each frame, which may be none. */
  onFrame: ((editor: EditorInstance, painted: PixelRect[]) => void) | undefined;

  private readonly closing = new AbortController();
  private readonly context = this.canvas.getContext("2d", { alpha: false })!;
  private readonly grip = makeGrip(this.canvas, (width, height) => this.resize(width, height));
  private open: OpenEditor | undefined;
  /** The newest build that was asked for. */
  private wanted: PluginModule | undefined;
  private scale = 1;
  private pixelRatio = 0;
  private availableWidth = 0;
  private isOnScreen = true;
  private needsWholeFrame = false;
  private request = 0;

  constructor(
    private readonly node: PluginNode,
    private readonly options: EditorOptions = {},
  ) {
    const { signal } = this.closing;
    const controls = new Controls(node, { setParameter: this.setParameter, attempt: this.attempt }, signal);
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(EDITOR_STYLE);
    const root = this.element.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = [sheet];
    this.grip.hidden = true;
    root.append(this.canvas, this.grip, controls.element);

    forwardInput(this.canvas, this.withEditor, signal);
    this.canvas.addEventListener("contextrestored", () => (this.needsWholeFrame = true));
    node.on("records", ({ detail }) => this.receive(detail), signal);
    node.on("swap", () => node.info.hasEditor && this.attempt(() => this.show(node.plugin)), signal);
    // A hidden page gets no animation frames, in which the editor would learn that it is hidden.
    document.addEventListener("visibilitychange", () => this.paint(performance.now()), { signal });

    const sizes = new ResizeObserver(([{ contentRect }]) => (this.availableWidth = contentRect.width));
    const sight = new IntersectionObserver((entries) => (this.isOnScreen = entries.at(-1)!.isIntersecting));
    for (const observer of [sizes, sight]) {
      observer.observe(this.element);
      signal.addEventListener("abort", () => observer.disconnect());
    }
  }

  /** Shows a build's editor in place of the present one, which stays if the new one fails to open. */
  async show(plugin: PluginModule): Promise<void> {
    if (plugin === this.wanted) return;
    this.wanted = plugin;
    const { editorBytes, info } = plugin;
    const module = editorBytes && (await WebAssembly.compile(editorBytes));
    if (plugin !== this.wanted || this.closing.signal.aborted) return;

    const previous = this.open;
    if (!previous) this.scale = clampScale(devicePixelRatio);
    const editor = module && new EditorInstance(module, this.hostFor(info), this.scale);
    this.withEditor((old) => old.close());
    this.adopt(editor && { editor, info, told: new Float32Array(info.parameters.length).fill(NaN) });
    this.paint(performance.now());
  }

  /** Closes the editor and removes its element. The node plays on. */
  close(): void {
    this.withEditor((editor) => editor.close());
    this.adopt(undefined);
    this.closing.abort();
    this.element.remove();
  }

  private adopt(open: OpenEditor | undefined): void {
    this.open = open;
    this.canvas.hidden = !open;
    this.canvas.setAttribute("aria-label", `${this.node.info.name} editor`);
    this.needsWholeFrame = true;
    cancelAnimationFrame(this.request);
    if (open) {
      this.request = requestAnimationFrame(this.onAnimationFrame);
    } else {
      this.grip.hidden = true;
      this.element.style.width = "";
    }
  }

  private readonly onAnimationFrame = (time: number): void => {
    this.request = requestAnimationFrame(this.onAnimationFrame);
    this.paint(time);
  };

  private readonly withEditor: WithEditor = (work) => {
    try {
      return this.open && work(this.open.editor);
    } catch (error) {
      this.adopt(undefined);
      this.report(error);
      return undefined;
    }
  };

  private readonly attempt = (work: () => unknown): void => {
    new Promise((resolve) => resolve(work())).catch((error: unknown) => this.report(error));
  };

  private readonly setParameter = (id: string, value: number): void => {
    this.node.writeParameter(id, value);
    this.options.onParameter?.(id, value);
  };

  private report(error: unknown): void {
    (this.options.onError ?? console.error)(error as Error);
  }

  private hostFor(info: PluginInfo): EditorHost {
    const { node } = this;
    return {
      setParam: (index, value) => {
        if (this.open?.info === info) this.open.told[index] = value;
        this.setParameter(info.parameters[index].id, value);
      },
      sendEvents: (records) => node.sendRecords(renumber(records, info, node.info)),
      chooseFile: (index) => {
        const { id, extensions } = info.properties[index];
        pickFile(extensions, (file) => this.attempt(() => node.loadFile(id, file)));
      },
    };
  }

  private receive(records: Uint8Array): void {
    this.withEditor((editor) => editor.receive(renumber(records, this.node.info, this.open!.info)));
  }

  private resize(width: number, height: number): void {
    const perCssPixel = this.canvas.width / this.canvas.getBoundingClientRect().width;
    this.withEditor((editor) => editor.resize(Math.round(width * perCssPixel), Math.round(height * perCssPixel)));
  }

  private paint(time: number): void {
    this.withEditor((editor) => {
      const isShown = this.isOnScreen && !document.hidden;
      this.tellValues(this.open!);
      this.fit(editor);
      const painted = editor.frame(time / 1000, isShown);
      if (!isShown) return;
      const { width, height } = editor.image();
      if (this.canvas.width !== width || this.canvas.height !== height || this.needsWholeFrame) {
        Object.assign(this.canvas, { width, height });
        this.needsWholeFrame = false;
        painted.splice(0, Infinity, { left: 0, top: 0, right: width, bottom: height });
        this.layOut(editor);
      }
      for (const rect of painted) {
        this.context.putImageData(new ImageData(editor.pixels(rect), rect.right - rect.left), rect.left, rect.top);
      }
      const { cursor } = editor.status;
      if (this.canvas.style.cursor !== cursor) this.canvas.style.cursor = cursor;
      this.onFrame?.(editor, painted);
    });
  }

  private tellValues({ editor, info, told }: OpenEditor): void {
    const playing = this.node.info.parameters;
    info.parameters.forEach(({ id }, index) => {
      const found = playing[index]?.id === id ? index : playing.findIndex((parameter) => parameter.id === id);
      const value = found < 0 ? NaN : Math.fround(this.node.valueAt(found));
      if (!Number.isNaN(value) && value !== told[index]) editor.setParam(index, (told[index] = value));
    });
  }

  /** Paints at the screen's resolution, and smaller where the page is too narrow for the editor. */
  private fit(editor: EditorInstance): void {
    const wanted = parseFloat(this.element.style.width);
    const isSqueezed = this.availableWidth > 0 && this.availableWidth < wanted - 1;
    const scale = clampScale(devicePixelRatio * (isSqueezed ? this.availableWidth / wanted : 1));
    if (scale === this.scale && devicePixelRatio === this.pixelRatio) return;
    this.pixelRatio = devicePixelRatio;
    editor.setScale((this.scale = scale));
    this.needsWholeFrame = true;
  }

  private layOut(editor: EditorInstance): void {
    const { width, minWidth, maxWidth, minHeight, maxHeight, keepsAspect } = editor.status;
    // The logical width is whole. At a lower scale, rounding must not make it drift.
    const logical = width / this.scale;
    if (!(Math.abs(logical - parseFloat(this.element.style.width)) < 1 / this.scale)) {
      this.element.style.width = `${Math.round(logical)}px`;
      this.availableWidth = this.element.clientWidth;
    }
    this.canvas.style.width = `${this.scale === MAX_SCALE ? logical : width / devicePixelRatio}px`;
    this.canvas.style.maxWidth = this.scale === MIN_SCALE ? "100%" : "";
    this.grip.hidden = minWidth === maxWidth && minHeight === maxHeight;
    this.grip.dataset.keepsAspect = `${keepsAspect}`;
  }
}

function clampScale(scale: number): number {
  return Math.min(Math.max(scale, MIN_SCALE), MAX_SCALE);
}
