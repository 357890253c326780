import { describe, expect, test } from "vitest";
import { EventKind } from "../../../host-bridge/runtime/abi.js";
import { LinkedEditor } from "../../../host-bridge/runtime/editor-link.js";
import { TrapError } from "../../../host-bridge/runtime/errors.js";
import { PluginInstance } from "../../../host-bridge/runtime/plugin-instance.js";
import { editorModule, openBoxes, plugin, PROPERTY, report, reportText, samePixels } from "./boxes.js";

const reportCount = (count) => report(PROPERTY.count, 1, Int32Array.of(count).buffer);

function pictureAt(volume) {
  const { editor } = openBoxes();
  editor.setParam(0, volume);
  editor.frame(0);
  return editor.pixels();
}

function midDrag() {
  const boxes = openBoxes();
  boxes.editor.mouseDown(10, 50, 0, 0);
  boxes.editor.mouseMove(10, 40);
  return boxes;
}

describe("gestures", () => {
  test.each([
    ["a release", ({ editor }) => editor.mouseUp(10, 40)],
    ["losing the pointer", ({ editor }) => editor.mouseCancel()],
    ["hiding the element", ({ run }) => run("show fader 0")],
    ["hiding the window", ({ editor }) => editor.frame(0, false)],
    ["closing the window", ({ editor }) => editor.close()],
    ["a trap", ({ editor }) => expect(() => editor.mouseMove(10, 0, { ctrlKey: true })).toThrow(TrapError)],
  ])("%s ends a drag with one balanced gesture", (_, end) => {
    const boxes = midDrag();
    end(boxes);
    expect(boxes.calls).toEqual(["begin 0", "set 0 60", "end 0"]);
    boxes.editor.close();
    expect(boxes.calls).toHaveLength(3);
  });

  test("a single edit is a whole gesture, joins an open one, and stays in range", () => {
    const { editor, calls } = midDrag();
    editor.keyDown("ArrowUp");
    editor.mouseUp(10, 40);
    editor.setParam(0, 99.5);
    editor.keyDown("ArrowUp");
    editor.keyDown("ArrowUp");
    expect(calls.join()).toBe("begin 0,set 0 60,set 0 61,end 0,begin 0,set 0 100,end 0");
  });

  test("a late echo does not pull a held control back, and the host's last word counts afterwards", () => {
    const { editor, calls } = midDrag();
    editor.setParam(0, 50);
    editor.mouseMove(10, 30);
    expect(calls.at(-1)).toBe("set 0 70");
    editor.setParam(0, 25);
    editor.mouseUp(10, 30);
    editor.frame(0);
    expect(samePixels(editor.pixels(), pictureAt(25))).toBe(true);
  });

  test("a trap names the author's line, and so does every later call", () => {
    const { editor } = midDrag();
    expect(() => editor.mouseMove(10, 0, { ctrlKey: true })).toThrow(/^editor\.ts:\d+: the fader broke$/);
    expect(() => editor.frame(0)).toThrow("the fader broke");
  });

  test("values and records that make no sense are ignored", () => {
    const { editor, calls } = openBoxes();
    editor.setParam(0, NaN);
    editor.setParam(99, 1);
    editor.mouseMove(NaN, 1);
    for (const record of [reportText(77, "x"), reportText(PROPERTY.count, "x"), reportCount(1).subarray(0, 17)]) {
      editor.receive(record);
    }
    for (const size of ["x", "-5x9", "99999999999x", "300"]) editor.receive(reportText(PROPERTY.size, size));
    editor.frame(0);
    expect(calls).toEqual([]);
    expect(samePixels(editor.pixels(), pictureAt(50))).toBe(true);
  });
});

describe("with the DSP", () => {
  const layout = { inputs: 1, outputs: 1, sideChain: 0 };
  const start = (state) =>
    new PluginInstance(plugin, { sampleRate: 48000, layout, hostFrames: 4800, format: "npm", offline: false, state });

  function open(sound, host) {
    const linked = new LinkedEditor(editorModule, sound, 1, host);
    linked.editor.frame(0);
    linked.process(0);
    return linked;
  }

  function feedBytes(sound) {
    let bytes = 0;
    sound.process(4800);
    sound.readEvents((kind, _, payload) => (bytes += kind === EventKind.Feed ? payload.length : 0));
    return bytes;
  }

  test("a reopened editor shows the current values, and changes nothing", () => {
    const sound = start({ parameters: { volume: 80 }, properties: { count: { type: "int", value: 7 } } });
    const before = [sound.saveState(), sound.stateRevision];
    const linked = open(sound, { beginGesture: () => expect.fail("a gesture") });
    linked.editor.frame(1);
    linked.process(0);
    expect(samePixels(linked.editor.pixels(), pictureAt(80))).toBe(true);
    expect([sound.saveState(), sound.stateRevision]).toEqual(before);
    for (const command of ["1 status -", "2 journal -"]) linked.editor.receive(reportText(PROPERTY.command, command));
    linked.process(0);
    expect(sound.saveState().properties.log.value).toBe("-,7 0 -1");
  });

  test("feeds flow only while an editor can be seen", () => {
    const sound = start();
    expect(feedBytes(sound)).toBe(0);
    const { editor } = open(sound);
    expect(feedBytes(sound)).toBeGreaterThan(4000);
    editor.frame(1, false);
    feedBytes(sound);
    expect(feedBytes(sound)).toBe(0);
    editor.frame(2);
    expect(feedBytes(sound)).toBeGreaterThan(4000);
    editor.close();
    feedBytes(sound);
    expect(feedBytes(sound)).toBe(0);
  });

  test("a note from the editor sounds, and closing ends it", () => {
    const sound = start();
    const { editor } = open(sound);
    for (const key of ["Tab", "n"]) editor.keyDown(key);
    sound.process(1);
    expect(sound.readings[2]).toBe(1);
    editor.close();
    sound.process(1);
    expect(sound.readings[2]).toBe(0);
  });

  test("the size is remembered with the project, in logical units", () => {
    const sound = start();
    open(sound).editor.resize(300, 200);
    sound.process(0);
    const sizes = [];
    const later = new LinkedEditor(editorModule, start(sound.saveState()), 2, { resize: (size) => sizes.push(size) });
    // A host may force a size on a new window.
    later.editor.resize(500, 240);
    later.editor.frame(0);
    later.process(0);
    expect(sizes).toMatchObject([{ width: 600, height: 400 }]);
  });
});

describe("properties and presets", () => {
  test("echoes of older edits are ignored, and then the DSP is asked what holds", () => {
    const { editor, run, journal, events } = openBoxes();
    editor.frame(0);
    run("count - 5", "count - 6");
    editor.receive(reportCount(5));
    run("status -");
    editor.frame(1);
    expect(events.at(-1)).toMatchObject({ kind: EventKind.PropertyRequest, index: PROPERTY.count });
    editor.receive(reportCount(9));
    run("status -");
    expect(journal()).toEqual(["6 0 -1", "9 0 -1"]);
  });

  test("a preset sets parameters and properties, and leaves the size and the file", () => {
    const { editor, run, calls, events } = openBoxes();
    editor.setParam(0, 10);
    editor.receive(
      Buffer.concat([reportCount(4), reportText(PROPERTY.size, "300x200"), reportText(PROPERTY.text, "/a.txt", 6)]),
    );
    run("preset - 0");
    expect(calls).toEqual(["resize 300 200", "begin 0", "set 0 50", "end 0"]);
    expect(events.map(({ index }) => index)).toEqual([PROPERTY.command, PROPERTY.count]);
    expect(events[1].payload.readInt32LE(4)).toBe(0);
  });

  test("the plugin's name stays text", () => {
    const { run, journal } = openBoxes();
    run("name -");
    expect(journal()).toEqual(['Boxes "ü"']);
  });
});

describe("resizing", () => {
  test("the window and the editor can both resize, within the limits", () => {
    const { editor, calls } = openBoxes(1.5);
    expect(editor.status).toMatchObject({ minWidth: 150, minHeight: 150, maxWidth: 600, maxHeight: 450 });
    editor.resize(5000, 0);
    expect(editor.status).toMatchObject({ width: 600, height: 150 });
    for (const key of ["Tab", "r"]) editor.keyDown(key);
    expect(calls).toEqual(["resize 390 225"]);
  });

  test("with zoom, a window of twice the size is the picture at scale 2", () => {
    const { editor, run } = openBoxes();
    run("zoom -");
    editor.resize(900, 240);
    editor.frame(0);
    expect(editor.status).toMatchObject({ width: 400, height: 240, keepsAspect: true });
    const doubled = openBoxes(2).editor;
    doubled.frame(0);
    expect(samePixels(editor.pixels(), doubled.pixels())).toBe(true);
  });

  test.each([
    [0, 200],
    [NaN, 200],
    [0.01, 100],
    [1000, 800],
  ])("a scale of %s gives a width of %s", (scale, width) => {
    expect(openBoxes(scale).editor.status.width).toBe(width);
  });
});

describe("choosing a file", () => {
  const folders = {
    "": { path: "/home", names: [".", "../", ".hidden.txt", "z.txt", "a.wav", "Songs/"] },
    "/home/Songs/": { path: "/home/Songs", names: ["b.txt", "Ünï.TXT", "A.txt"] },
  };
  const listFolder = (path) => folders[path];

  test("the host's dialog comes first", () => {
    const asked = [];
    const { editor } = openBoxes(1, { chooseFile: (index) => asked.push(index), listFolder: () => expect.fail() });
    for (const key of ["Tab", "f"]) editor.keyDown(key);
    expect(asked).toEqual([PROPERTY.text]);
  });

  test("without one, the editor's own browser works by keyboard, and gives the focus back", () => {
    const { editor, sent, calls } = openBoxes(1, { listFolder });
    for (const key of ["Tab", "f", "s", "Enter", "End", "Enter", "f", "ArrowUp", "Enter", "f", "Escape", "ArrowUp"]) {
      editor.keyDown(key);
      editor.frame(0);
    }
    expect(sent(PROPERTY.text)).toEqual(["/home/Songs/Ünï.TXT", "/home/Songs/b.txt"]);
    expect(calls).toContain("set 0 51");
  });

  test("and by mouse, offering only the right kind of file", () => {
    const { editor, sent } = openBoxes(1, { listFolder });
    for (const key of ["Tab", "f"]) editor.keyDown(key);
    editor.mouseDown(10, 32 + 22 * 2.5, 0, 0);
    expect(sent(PROPERTY.text)).toEqual(["/home/z.txt"]);
  });
});
