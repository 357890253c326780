import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { KIND, openBoxes, samePixels } from "./boxes.js";

const pixelAt = (editor, x, y) => [...editor.pixels({ left: x, top: y, right: x + 1, bottom: y + 1 })];

describe("the frame pipeline", () => {
  const id = fc.constantFrom("e0", "e1", "e2", "e3", "e4", "e5", "e6", "e7");
  const between = (min, max) => fc.integer({ min, max });
  const command = (...parts) =>
    fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(" "));
  const area = [between(-30, 190), between(-30, 110), between(0, 90), between(0, 90)];
  const step = fc.oneof(
    { weight: 3, arbitrary: command("move", id, ...area) },
    { weight: 5, arbitrary: fc.constant("frame") },
    command("show", id, between(0, 1)),
    command("z", id, between(-2, 2)),
    command("shade", id, between(0, 255)),
    command("dirty", id, ...area, between(1, 3)),
    command("remove", id),
    command("add", fc.constantFrom("e2", "e3", "e4", "e5", "e6", "e7"), fc.constantFrom("root", "e0", "e1")),
    command("add", id, "root"),
    command("volume", between(0, 100)),
    command("size", between(90, 260), between(90, 160)),
  );

  function play(scale, steps) {
    const { editor, run } = openBoxes(scale);
    // What a window would show: only the reported rectangles reach it.
    let screen;
    const frame = () => {
      const rects = editor.frame(0);
      const { width, height } = editor.image();
      if (screen?.length !== width * height * 4) screen = new Uint8Array(width * height * 4);
      for (const rect of rects) {
        const part = editor.pixels(rect);
        const row = (rect.right - rect.left) * 4;
        for (let y = rect.top; y < rect.bottom; y++) {
          screen.set(part.subarray((y - rect.top) * row, (y - rect.top + 1) * row), (y * width + rect.left) * 4);
        }
      }
    };
    for (let i = 0; i < 8; i++)
      run(`make e${i} ${1 + (i % 5)}`, `move e${i} ${i * 19} ${i * 7} 60 50`, `shade e${i} ${i * 33}`);
    for (const text of [...steps, "frame"]) {
      const [verb, a, b] = text.split(" ");
      if (verb === "frame") frame();
      else if (verb === "volume") editor.setParam(0, Number(a));
      else if (verb === "size") editor.resize(a * scale, b * scale);
      else run(text);
    }
    return screen;
  }

  test("after any moves, hides, z changes, edits and resizes, the incremental frame equals a fresh one", () => {
    const steps = fc.array(step, { minLength: 20, maxLength: 50 });
    fc.assert(
      fc.property(fc.constantFrom(1, 1.25, 1.5, 2), steps, (scale, all) => {
        const changes = all.filter((text) => text !== "frame");
        return samePixels(play(scale, ["frame", ...all]), play(scale, changes));
      }),
      { numRuns: 40 },
    );
  });

  test("nothing is painted while nothing changes, and a meter repaints only its rectangle, without lighting", () => {
    const { editor } = openBoxes();
    expect(editor.frame(0)).toEqual([{ left: 0, top: 0, right: 200, bottom: 120 }]);
    editor.setParam(0, 50);
    expect(editor.frame(1)).toEqual([]);
    editor.setParam(1, 0.5);
    expect(editor.frame(2)).toEqual([{ left: 190, top: 0, right: 200, bottom: 100 }]);
    expect(editor.relit).toEqual([]);
    expect(pixelAt(editor, 195, 49)).toEqual([0, 255, 0, 255]);
    editor.setParam(0, 20);
    editor.frame(3);
    expect(editor.relit).not.toEqual([]);
  });

  test("a hidden window neither animates nor paints, and catches up when it is shown", () => {
    const { editor, add, journal } = openBoxes();
    add("a", KIND.none, "0 0 1 1", "animate");
    editor.frame(10);
    editor.frame(10.02);
    editor.setParam(1, 1);
    expect(editor.frame(11, false)).toEqual([]);
    expect(editor.frame(12)).toHaveLength(1);
    expect(journal()).toEqual(["a animate 0 0", "a animate 20 20", "a animate 250 2000"]);
  });

  test("an element draws only inside its position, in its own coordinates even beyond the window's corner", () => {
    const { editor, add, run } = openBoxes();
    editor.frame(0);
    const empty = pixelAt(editor, 90, 60);
    add("a", KIND.raw, "50 20 40 40");
    expect(editor.frame(0)).toEqual([{ left: 50, top: 20, right: 90, bottom: 60 }]);
    expect(pixelAt(editor, 90, 60)).toEqual(empty);
    run("move a 50 -20 40 40");
    editor.frame(0);
    // The rounded corner is above the window.
    expect(pixelAt(editor, 50, 0)[1]).toBeGreaterThan(200);
  });

  test("an inspector gets the maps and their mip levels", () => {
    const { editor } = openBoxes();
    editor.frame(0);
    const { bytes, pitch } = editor.image("diffuse");
    expect([...bytes.subarray(75 * pitch + 40, 75 * pitch + 44)]).toEqual([255, 136, 0, 0]);
    const depth = editor.image("depth", 1);
    expect([depth.width, depth.height]).toEqual([100, 60]);
    expect(Buffer.from(depth.bytes).readUInt16LE(37 * depth.pitch + 5 * 2)).toBe(25000);
    expect(editor.image("depth", 20)).toBeUndefined();
    expect(editor.image("material", 1)).toBeUndefined();
  });

  test("memory stays flat over many frames of edits", () => {
    const { editor, add, run } = openBoxes();
    add("a", KIND.bufferedRaw, "50 20 20 20");
    const work = (frames) => {
      for (let i = 0; i < frames; i++) {
        run(`show a ${i % 2}`, "journal -");
        editor.setParam(1, (i % 10) / 10);
        editor.frame(i / 30);
      }
    };
    work(1000);
    const settled = editor.memoryBytes;
    work(5000);
    expect(editor.memoryBytes).toBe(settled);
  });
});

describe.each([
  ["PBR", KIND.bufferedMaps],
  ["raw", KIND.bufferedRaw],
])("a buffered %s element", (_, kind) => {
  test("draws only when it was dirtied or resized, or had been hidden", () => {
    const { editor, add, run, journal } = openBoxes();
    add("a", kind, "50 20 40 40");
    const draws = (...commands) => {
      for (const command of commands) {
        run(command);
        editor.frame(0);
      }
      return journal().length;
    };
    expect(draws("z a 0")).toBe(1);
    expect(draws("move a 60 30 40 40", "z a 3", "make b 3", "move b 55 25 20 20", "remove b")).toBe(0);
    expect(draws("dirty a 0 0 1 1 3")).toBe(1);
    expect(draws("move a 60 30 41 40")).toBe(1);
    expect(draws("show a 0", "show a 1")).toBe(1);
    editor.setScale(2);
    expect(draws("z a 3")).toBe(1);
  });

  test("leaves pixels of opacity 0 untouched", () => {
    const { editor, add } = openBoxes();
    const image = kind === KIND.bufferedMaps ? "diffuse" : "frame";
    const at = (x, y) => {
      editor.frame(0);
      const { bytes, pitch } = editor.image(image);
      return [...bytes.subarray(y * pitch + x * 4, y * pitch + x * 4 + 4)];
    };
    const [corner, middle] = [at(50, 20), at(70, 40)];
    add("a", kind, "50 20 40 40");
    expect(at(50, 20)).toEqual(corner);
    expect(at(70, 40)).not.toEqual(middle);
  });
});

describe("the tree", () => {
  test("siblings keep their order, and an added element leaves its old parent", () => {
    const { run, journal } = openBoxes();
    run(..."pabcd".split("").map((id) => `make ${id} 0`), "add a p", "add b p", "add c p", "add d p");
    run("remove a", "tree p", "add d b", "tree p", "find d");
    expect(journal()).toEqual(["p(b)(c)(d)", "p(b(d))(c)", "true"]);
    expect(() => run("add p d")).toThrow(/editor\.ts:\d+: addChild: an element cannot be inside itself/);
  });

  test("reflow follows a change of position only", () => {
    const { add, run, journal } = openBoxes();
    add("a", KIND.none, "1 2 3 4");
    run("move a 1 2 3 4", "move a 2 2 3 4");
    expect(journal()).toEqual(["a reflow"]);
  });

  test("drawing goes by z and then by the tree, and z and visibility are inherited", () => {
    const { editor, add, run, journal } = openBoxes();
    for (const id of "abcd") add(id, KIND.raw, "50 20 40 40");
    run("add d a", "z a 1");
    editor.frame(0);
    expect(journal()).toEqual(["b draw", "c draw", "a draw", "d draw"]);
    run("show a 0");
    editor.frame(0);
    expect(journal()).toEqual(["a stopDraw", "d stopDraw", "b draw", "c draw"]);
  });
});
