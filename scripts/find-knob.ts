import { EditorInstance } from "../host-bridge/runtime/editor.js";

const STEP = 8;

/** A pixel well inside the knob of a parameter, in an editor of any layout. */
export function findKnob(module: WebAssembly.Module, parameter: number, scale = 1): [number, number] {
  let moved: boolean;
  const editor = new EditorInstance(module, { setParam: (index) => (moved ||= index === parameter) }, scale);
  const { width, height } = editor.status;
  const hits: [number, number][] = [];
  for (let y = 0, seconds = 0; y < height; y += STEP) {
    for (let x = 0; x < width; x += STEP) {
      moved = false;
      editor.mouseDown(x, y, 0, seconds++);
      for (const rise of [STEP, -STEP]) editor.mouseMove(x, y - rise);
      if (moved && editor.status.cursor === "ns-resize") hits.push([x, y]);
      editor.mouseCancel();
      editor.keyDown("Escape");
    }
  }
  if (hits.length === 0) throw new Error(`The editor has no knob for parameter ${parameter}.`);
  const mean = (axis: number): number => Math.round(hits.reduce((sum, hit) => sum + hit[axis], 0) / hits.length);
  return [mean(0), mean(1)];
}
