import { describe, expect, test } from "vitest";
import { CLICK, KIND, openBoxes } from "./boxes.js";

/** Two boxes that overlap from x = 70 to 90, `b` on top. */
function twoBoxes(clickA, clickB) {
  const boxes = openBoxes();
  boxes.add("a", KIND.none, "50 20 40 40", `click ${clickA}`);
  boxes.add("b", KIND.none, "70 20 40 40", `click ${clickB}`);
  return boxes;
}

describe("the mouse", () => {
  test("hovers over the top element only", () => {
    const { editor, journal } = twoBoxes(CLICK.handled, CLICK.handled);
    editor.mouseMove(60, 30);
    editor.mouseMove(80, 30);
    expect(editor.status.cursor).toBe("pointer");
    editor.mouseLeave();
    expect(journal()).toEqual(["a enter", "a move", "a exit", "b enter", "b move", "b exit"]);
    expect(editor.status.cursor).toBe("default");
  });

  test("a click goes down the stack until it is handled, and a click on nothing clears the focus", () => {
    const { editor, journal, run } = twoBoxes(CLICK.handled, CLICK.unhandled);
    editor.mouseDown(80, 30, 0, 0);
    expect(journal()).toEqual(["b enter", "b click 10 10", "a click 30 10", "a focus"]);
    run("z b 1", `click b ${CLICK.withoutFocus}`);
    editor.mouseDown(80, 30, 0, 1);
    expect(journal()).toEqual(["b click 10 10"]);
    run("z a 2");
    editor.mouseDown(80, 30, 0, 2);
    editor.mouseDown(150, 110, 0, 3);
    expect(journal()).toEqual(["b exit", "a enter", "a click 30 10", "a exit", "a blur"]);
  });

  test("a double click is two clicks of one button, near in time and place", () => {
    const { editor, journal } = twoBoxes(CLICK.withoutFocus, CLICK.withoutFocus);
    const presses = [[52, 0, 0], [53, 0, 0.4], [53, 0, 0.5], [53, 0, 1.1], [62, 0, 1.2], [62, 2, 1.3]]; // prettier-ignore
    for (const [x, button, time] of presses) editor.mouseDown(x, 30, button, time);
    const kinds = journal().map((line) => line.split(" ")[1]);
    expect(kinds).toEqual(["enter", "click", "double", "click", "click", "click", "click"]);
  });

  test("a drag goes on outside the window, and nothing else hovers meanwhile", () => {
    const { editor, journal } = twoBoxes(CLICK.drag, CLICK.handled);
    editor.mouseDown(60, 30, 0, 0);
    editor.mouseLeave();
    editor.mouseMove(-40, 30, { shiftKey: true });
    expect(editor.status.cursor).toBe("move");
    editor.mouseMove(100, 35);
    editor.wheel(100, 35, 0, 1);
    editor.mouseUp(100, 35);
    expect(journal().join()).toBe(
      "a enter,a click 10 10,a beginDrag,a focus,a drag -100 0 shift,a drag 140 5,a wheel 1,a stopDrag,a exit,b enter",
    );
  });

  test.each(["show a 0", "remove a"])("%s ends its drag, focus and hover", (command) => {
    const { editor, journal, run } = twoBoxes(CLICK.drag, CLICK.handled);
    editor.mouseDown(60, 30, 0, 0);
    journal();
    run(command);
    editor.mouseDown(60, 30, 0, 1);
    editor.keyDown("x");
    expect(journal()).toEqual(["a stopDrag", "a blur", "a exit"]);
  });

  test("the wheel goes down the stack, and is the host's if nobody uses it", () => {
    const { editor, journal } = twoBoxes(CLICK.handled, CLICK.unhandled);
    expect(editor.wheel(80, 30, 0, -2)).toBe(true);
    expect(editor.wheel(100, 30, 0, 1)).toBe(false);
    expect(journal()).toEqual(["b wheel -2", "a wheel -2", "b wheel 1"]);
  });

  test("an element's own contains() decides what hits it", () => {
    const { editor, journal, run } = twoBoxes(CLICK.handled, CLICK.handled);
    run("round b");
    editor.mouseMove(72, 22);
    expect(journal()).toEqual(["a enter", "a move"]);
  });

  test.each([1, 1.25, 1.5, 2])("at scale %s, exactly the pixels that an element paints hit it", (scale) => {
    const { editor, add } = openBoxes(scale);
    expect(editor.status).toMatchObject({ width: 200 * scale, height: 120 * scale });
    editor.frame(0);
    add("a", KIND.raw, "51 23 37 41");
    const [{ left, top, right, bottom }] = editor.frame(0);
    expect(Math.abs(left - 51 * scale)).toBeLessThanOrEqual(0.5);
    const hits = (x, y) => {
      editor.mouseMove(x + 0.5, y + 0.5);
      return editor.status.cursor === "pointer";
    };
    expect([hits(left, top), hits(right - 1, bottom - 1)]).toEqual([true, true]);
    expect([hits(left - 1, top), hits(left, top - 1), hits(right, top), hits(left, bottom)]).not.toContain(true);
  });
});

describe("the keyboard", () => {
  test("keys bubble from the focused element, then reach those that hear all, then the host", () => {
    const { editor, journal, run, add } = twoBoxes(CLICK.handled, CLICK.handled);
    add("c", KIND.none, "0 0 0 0", "hears");
    add("d", KIND.none, "0 0 0 0");
    run("add b a");
    editor.mouseDown(80, 30, 0, 0);
    journal();
    expect(editor.keyDown("é")).toBe(false);
    expect(journal()).toEqual(["b key é", "a key é", "c key é"]);
    run("keys a");
    expect(editor.keyDown("😀")).toBe(true);
    editor.keyDown("s", { ctrlKey: true });
    expect(journal()).toEqual(["b key 😀", "a key 😀"]);
  });

  test("Tab goes round the visible, focusable elements, and Escape lets go", () => {
    const { editor, journal, run, add } = openBoxes();
    for (const id of "abc") add(id, KIND.none, "0 0 0 0", "focusable");
    run("show b 0", "remove fader");
    for (const shiftKey of [false, false, false, true]) editor.keyDown("Tab", { shiftKey });
    expect(editor.status.hasFocus).toBe(true);
    expect([editor.keyDown("Escape"), editor.keyDown("Escape")]).toEqual([true, false]);
    expect(journal().join()).toBe("a focus,a blur,c focus,c blur,a focus,a blur,c focus,c blur");
  });
});
