import { EventQueue } from "../plugin/events";
import { registry } from "../plugin/registry";
import { controller } from "./controller";
import { Editor } from "./editor";
import { DspLink } from "./link";
import { FramePipeline } from "./pipeline";
import { askHost, RequestKind } from "./requests";
import { InputRouter } from "./router";
import { sizer } from "./size";
import { stage } from "./stage";

/** After a longer pause, animations go on as if it had been this long. */
const MAX_FRAME_SECONDS: f64 = 0.25;

/** An open editor: joins the element tree to input, frames, the DSP and the window's size. */
export class EditorSession {
  readonly router: InputRouter = new InputRouter();
  readonly pipeline: FramePipeline;
  private readonly link: DspLink = new DspLink();
  private firstTime: f64 = NaN;
  private lastTime: f64 = NaN;

  constructor(readonly editor: Editor) {
    this.pipeline = new FramePipeline(editor.compositor);
    stage.root = editor;
    stage.treeChanged();
    sizer.apply();
    // The host reads the first size without being asked.
    sizer.isUnannounced = false;
  }

  /** Animates and paints. While the window cannot be seen it does neither, and the DSP stops sending. */
  frame(time: f64, isShown: bool): void {
    this.link.tick(time, isShown);
    this.pipeline.painted.clear();
    if (!isShown) {
      this.letGo();
      return;
    }
    if (isNaN(this.firstTime)) this.firstTime = this.lastTime = time;
    this.pipeline.animate(min(max(time - this.lastTime, 0), MAX_FRAME_SECONDS), time - this.firstTime);
    this.lastTime = time;
    this.settle();
    this.pipeline.paint();
  }

  receive(events: EventQueue): void {
    for (let offset = 0, event = events.at(0); event; event = events.at(offset)) {
      if (this.link.receive(event) && event.index == registry.editorSize!.$index) restoreSize();
      offset += event.totalSize;
    }
  }

  close(): void {
    this.letGo();
    this.settle();
    this.link.stopWatching();
  }

  /** Follows up on whatever the elements' handlers have done. */
  settle(): void {
    this.router.settle();
    if (sizer.isUnannounced) askHost(RequestKind.Resize);
    // A size that the host forces on a new window must not replace the remembered one.
    if (sizer.isUnsaved && this.link.knowsSize) registry.editorSize!.value = `${sizer.width}x${sizer.height}`;
    sizer.isUnannounced = sizer.isUnsaved = false;
    this.link.sendEdits();
  }

  private letGo(): void {
    this.router.cancel();
    stage.setFocus(null);
    controller.$releaseAll();
  }
}

function restoreSize(): void {
  const text = registry.editorSize!.value;
  const cross = text.indexOf("x");
  const width = I32.parseInt(text, 10);
  const height = I32.parseInt(text.substring(cross + 1), 10);
  if (cross > 0 && width > 0 && height > 0) sizer.request(width, height);
}
