import type { EditorInstance } from "../../runtime/editor.js";

/** What a wheel's notch measures in each `deltaMode`: pixels, lines and pages. */
const NOTCH = [100, 3, 1];

/** Runs work on the editor, if there is one that works. */
export type WithEditor = <Result>(work: (editor: EditorInstance) => Result) => Result | undefined;

/** Passes a canvas's mouse, pen, touch and key events to an editor. */
export function forwardInput(canvas: HTMLCanvasElement, withEditor: WithEditor, signal: AbortSignal): void {
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    handle: (event: HTMLElementEventMap[Name], editor: EditorInstance) => unknown,
  ): void => {
    const listener = (event: HTMLElementEventMap[Name]): void => {
      if (withEditor((editor) => handle(event, editor)) !== true) return;
      event.preventDefault();
      event.stopPropagation();
    };
    canvas.addEventListener(name, listener, { signal, passive: false });
  };
  const place = ({ clientX, clientY }: MouseEvent): [number, number] => {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    return [((clientX - left) * canvas.width) / width, ((clientY - top) * canvas.height) / height];
  };

  // The editor has one pointer, so a second finger is ignored.
  let dragging: number | undefined;
  on("pointerdown", (event, editor) => {
    if (dragging !== undefined || event.button > 2) return;
    dragging = event.pointerId;
    canvas.setPointerCapture(dragging);
    canvas.focus({ preventScroll: true });
    editor.mouseDown(...place(event), event.button, event.timeStamp / 1000, event);
  });
  on("pointermove", (event, editor) => {
    if ((dragging ?? event.pointerId) === event.pointerId) editor.mouseMove(...place(event), event);
  });
  on("pointerup", (event, editor) => {
    if (event.pointerId !== dragging) return;
    dragging = undefined;
    editor.mouseUp(...place(event), event);
  });
  canvas.addEventListener(
    "lostpointercapture",
    ({ pointerId }) => {
      if (pointerId !== dragging) return;
      dragging = undefined;
      withEditor((editor) => editor.mouseCancel());
    },
    { signal },
  );
  on("pointerleave", (_, editor) => editor.mouseLeave());
  on("wheel", (event, editor) => {
    const notch = NOTCH[event.deltaMode];
    return editor.wheel(...place(event), event.deltaX / notch, -event.deltaY / notch, event);
  });
  on("contextmenu", () => true);
  // In an editor Tab goes round and round, which on a page would be a trap. So Enter steps in, as Escape steps out.
  on("keydown", (event, editor) => {
    if (editor.status.hasFocus) return editor.keyDown(event.key, event);
    return event.key !== "Tab" && editor.keyDown(event.key === "Enter" ? "Tab" : event.key, event);
  });
  on("keyup", (event, editor) => void editor.keyUp(event.key, event));
  on("blur", (_, editor) => editor.blur());
}
