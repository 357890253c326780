// The exports of an editor module, besides the generated `editorOpen`. docs/editor-abi.md describes them.
// All run on the host's GUI thread. An address that one returns is valid until the next call.
import { Image, Mipmap } from "../graphics";
import { EventQueue } from "../plugin/events";
import { registry } from "../plugin/registry";
import { FileProperty } from "../plugin/state/file";
import { controller } from "../ui/controller";
import { FileBrowser } from "../ui/file-browser";
import { requests } from "../ui/requests";
import { EditorSession } from "../ui/session";
import { sizer } from "../ui/size";
import { stage } from "../ui/stage";
import { OpenEditor } from "./editor-start";

enum InputKind {
  Move,
  Press,
  Release,
  Leave,
  Wheel,
  KeyDown,
  KeyUp,
  Blur,
  Cancel,
}

enum ImageKind {
  Frame,
  Lit,
  Diffuse,
  Depth,
  Material,
}

const MIN_SCALE: f32 = 0.5;
const MAX_SCALE: f32 = 4;
const CALLS_PER_COLLECTION: i32 = 128;

/** Where small results are written. */
const RESULT: usize = memory.data(48, 4);

let callsSinceCollection: i32 = 0;
let pagesAtCollection: i32 = 0;

function session(): EditorSession {
  return OpenEditor.session!;
}

/** Ends each call that runs the author's code. No object is on the stack here, so it is safe to collect. */
function finishCall(): void {
  session().settle();
  if (++callsSinceCollection < CALLS_PER_COLLECTION && memory.size() == pagesAtCollection) return;
  __collect();
  callsSinceCollection = 0;
  pagesAtCollection = memory.size();
}

function put(index: i32, value: i32): void {
  store<i32>(RESULT + (index << 2), value);
}

/** Sets the screen's pixels per logical unit, before `editorOpen` or at any time after. */
export function editorSetScale(scale: f32): void {
  sizer.screenScale = scale > 0 ? min(max(scale, MIN_SCALE), MAX_SCALE) : 1;
  if (!OpenEditor.session) return;
  sizer.apply();
  sizer.isUnannounced = true;
  finishCall();
}

/** The window now has this many pixels. */
export function editorResize(width: i32, height: i32): void {
  sizer.fitWindow(width, height);
  finishCall();
}

/** The size, its limits, the cursor and whether an element has the focus. */
export function editorStatus(): usize {
  const limits = sizer.limits;
  put(0, stage.bounds.width);
  put(1, stage.bounds.height);
  put(2, min(sizer.toPixels(limits.minWidth), stage.bounds.width));
  put(3, min(sizer.toPixels(limits.minHeight), stage.bounds.height));
  put(4, max(sizer.toPixels(limits.maxWidth), stage.bounds.width));
  put(5, max(sizer.toPixels(limits.maxHeight), stage.bounds.height));
  put(6, i32(limits.zoom));
  put(7, session().router.cursor);
  put(8, i32(stage.focused != null));
  return RESULT;
}

/** Takes a mouse or key event, in pixels. Says whether a key or the wheel was used. */
export function editorInput(
  kind: InputKind,
  code: i32,
  modifiers: i32,
  pixelX: f32,
  pixelY: f32,
  wheelX: f32,
  wheelY: f32,
  seconds: f64,
): bool {
  if (!isFinite(pixelX + pixelY + wheelX + wheelY)) return false;
  const router = session().router;
  const x = pixelX / stage.scale;
  const y = pixelY / stage.scale;
  router.mouse.$setModifiers(modifiers);
  router.key.$setModifiers(modifiers);
  let used = false;
  if (kind == InputKind.Move) router.move(x, y);
  else if (kind == InputKind.Press) router.press(x, y, code, seconds);
  else if (kind == InputKind.Release) router.release(x, y);
  else if (kind == InputKind.Leave) router.leave();
  else if (kind == InputKind.Wheel) used = router.wheel(x, y, wheelX, wheelY);
  else if (kind == InputKind.Blur) stage.setFocus(null);
  else if (kind == InputKind.Cancel) router.cancel();
  else if (code > 0) used = router.sendKey(code, kind == InputKind.KeyDown);
  finishCall();
  return used;
}

/** The host's value of a parameter, an output too. */
export function editorSetParam(index: i32, value: f32): void {
  if (<u32>index < <u32>registry.params.length) controller.$receiveValue(registry.params[index], value);
  finishCall();
}

/** Takes event records from the DSP. */
export function editorReceive(records: ArrayBuffer): void {
  const queue = new EventQueue(records.byteLength);
  memory.copy(queue.data, changetype<usize>(records), records.byteLength);
  queue.size = records.byteLength;
  session().receive(queue);
  finishCall();
}

/** Opens the editor's own file browser, for a host that has no dialog. */
export function editorBrowse(index: i32): void {
  FileBrowser.open(session().editor, <FileProperty>registry.properties[index], stage.focused);
  finishCall();
}

/** Answers a `ListFolder` request. */
export function editorShowFolder(listing: ArrayBuffer): void {
  FileBrowser.showFolder(String.UTF8.decode(listing));
  finishCall();
}

/** Animates and paints, and returns how many rectangles of the frame changed. */
export function editorFrame(seconds: f64, isShown: bool): i32 {
  session().frame(seconds, isShown);
  finishCall();
  return session().pipeline.painted.length;
}

/** A rectangle that the last frame painted, or with `relit` one that it lit again; 0 after the last. */
export function editorRect(index: i32, relit: bool): usize {
  const rects = relit ? session().pipeline.relit : session().pipeline.painted;
  return <u32>index < <u32>rects.length ? changetype<usize>(rects[index]) : 0;
}

function imageAt<Pixel>(image: Image<Pixel>): usize {
  put(0, <i32>image.data);
  put(1, image.width);
  put(2, image.height);
  put(3, image.pitch);
  return RESULT;
}

function levelAt<Pixel>(mipmap: Mipmap<Pixel>, level: i32): usize {
  return <u32>level < <u32>mipmap.numLevels ? imageAt(mipmap.level(level)) : 0;
}

/** The frame, or a level of what it was made from; 0 if there is no such level. */
export function editorImage(kind: ImageKind, level: i32): usize {
  const pipeline = session().pipeline;
  const compositor = pipeline.compositor;
  if (kind == ImageKind.Diffuse) return levelAt(compositor.$diffuseMap, level);
  if (kind == ImageKind.Depth) return levelAt(compositor.$depthMap, level);
  if (level != 0) return 0;
  return imageAt(
    kind == ImageKind.Frame ? pipeline.frame : kind == ImageKind.Lit ? compositor.lit : compositor.material,
  );
}

/** Takes the oldest request to the host; 0 if there is none. */
export function editorNextRequest(): usize {
  return requests.length > 0 ? changetype<usize>(requests.shift()) : 0;
}

/** Ends drags, gestures and notes. The host then takes the last requests. */
export function editorClose(): void {
  session().close();
}
