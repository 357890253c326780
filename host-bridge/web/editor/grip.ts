import { h } from "../dom.js";

const KEY_STEP = 16;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** A corner that asks for a new size of `target`, in CSS pixels, when it is dragged or gets arrow keys. */
export function makeGrip(target: HTMLElement, resize: (width: number, height: number) => void): HTMLElement {
  let start: { x: number; y: number; box: DOMRect } | undefined;
  const grip = h("button", {
    class: "grip",
    "aria-label": "Resize the editor with the arrow keys",
    title: "Resize",
    onpointerdown: ({ pointerId, clientX, clientY }: PointerEvent) => {
      grip.setPointerCapture(pointerId);
      start = { x: clientX, y: clientY, box: target.getBoundingClientRect() };
    },
    onpointermove: ({ clientX, clientY }: PointerEvent) => {
      if (!start) return;
      // A centred editor grows to both sides, so its corner is measured from where the editor now begins.
      const { left, top } = target.getBoundingClientRect();
      resize(start.box.right + clientX - start.x - left, start.box.bottom + clientY - start.y - top);
    },
    onlostpointercapture: () => (start = undefined),
    onkeydown: (event: KeyboardEvent) => {
      if (!Object.hasOwn(ARROWS, event.key)) return;
      event.preventDefault();
      const [right, down] = ARROWS[event.key];
      const { width, height } = target.getBoundingClientRect();
      // An editor that keeps its proportions takes the size that fits both ways.
      const both = grip.dataset.keepsAspect === "true" ? right + down : 0;
      resize(width + (both || right) * KEY_STEP, height + (both ? (both * height) / width : down) * KEY_STEP);
    },
  });
  return grip;
}
