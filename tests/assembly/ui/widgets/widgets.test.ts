import fc from "fast-check";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { areaOf, buildEditor, User } from "./user.js";

/** The gallery's Tab stops, in order, from 1. */
const STOPS = `presets handle pad volume drive pan voices sync menu entry buttons syncButton holdButton more file boost
  piano`.split(/\s+/);
const SHIFT = { shiftKey: true };
const gesture = (id, sets = 1) => [`begin ${id}`, ...Array(sets).fill(`set ${id}`), `end ${id}`];
/** A feed's payload: the sample rate, then samples. */
const tone = (hertz, level = 0.5) =>
  new Float32Array(4097).map((_, i) => (i ? level * Math.sin((2 * Math.PI * hertz * i) / 32000) : 32000));
const picture = (user, rect?) => (user.frame(), Buffer.from(user.editor.pixels(rect)));

let gallery, user;
const focus = (name) => user.tabTo(STOPS.indexOf(name) + 1);

beforeAll(async () => void (gallery = await buildEditor("tests/fixtures/gallery", { Loud: { drive: 90 } })));
beforeEach(() => void (user = new User(gallery)));

describe("a knob", () => {
  test("is dragged in one gesture, finely with Shift, and no further than its range", () => {
    const { x, y } = focus("drive");
    user.drag(x, y, 0, -40);
    expect(user.heard).toEqual(gesture("drive", 2));
    expect(user.values.drive).toBeCloseTo(70, 3);
    user.drag(x, y, 0, 40, SHIFT);
    expect(user.values.drive).toBeCloseTo(68, 3);
    user.down(x, y);
    user.editor.mouseMove(x, y - 900);
    user.editor.mouseMove(x, y - 880);
    expect(user.values.drive).toBeCloseTo(90, 3);
  });

  test("with steps follows a slow drag and a touchpad", () => {
    const { x, y } = focus("voices");
    user.down(x, y);
    for (let i = 1; i <= 60; i++) user.editor.mouseMove(x, y - i);
    user.editor.mouseUp(x, y - 60);
    expect(user.heard).toEqual(gesture("voices", 2));
    for (let i = 0; i < 5; i++) user.editor.wheel(x, y, 0, 0.25);
    expect(user.values.voices).toBe(6);
  });

  test("takes the wheel", () => {
    const { x, y } = focus("drive");
    user.editor.wheel(x, y, 0, 3);
    user.editor.wheel(x, y, 0, -1, SHIFT);
    expect(user.values.drive).toBeCloseTo(55.8, 3);
    expect(user.heard).toEqual([...gesture("drive"), ...gesture("drive")]);
  });

  test.each([
    [["ArrowUp", "ArrowRight", "Shift+ArrowDown"], 51.9],
    [["PageDown"], 40],
    [["Home"], 0],
    [["End"], 100],
    [["End", "Delete"], 50],
    [[..."12,5", "Enter"], 12.5],
    [[..."999", "Enter"], 100],
    [["Enter", "Home", "Delete", "7", "End", "Backspace", "Enter"], 70],
    [[..."3x", "Enter", ..."33 %", "Enter", "ArrowUp"], 34],
  ])("after the keys %j is at %d", (keys, value) => {
    focus("drive");
    user.press(...keys);
    expect(user.values.drive).toBeCloseTo(value, 3);
  });

  test("keeps its value if the text is cancelled, unchanged or nonsense", () => {
    user.hostSets({ drive: 33.333 });
    focus("drive");
    const before = picture(user);
    user.press("7", "Escape", "Enter", "Enter", "1", "x", "Tab", "Shift+Tab");
    expect(user.heard).toEqual([]);
    expect(picture(user).equals(before)).toBe(true);
  });

  test("takes a typed value on Tab and on a click elsewhere", () => {
    const { x, bottom } = focus("drive");
    user.press("7", "Tab", "End");
    expect(user.values).toEqual({ drive: 7, pan: 1 });
    user.click(x, bottom - 8);
    user.press("8");
    user.click(2, 2);
    expect(user.values.drive).toBe(8);
  });
});

test.each([
  ["drive", "drive", 50],
  ["entry", "cutoff", 1000],
  ["boost", "boost", 9],
  ["pad", "pan", -0.5],
])("a double click on the %s resets it", (stop, id, initial) => {
  user.hostSets({ [id]: 0 });
  const { x, y } = focus(stop);
  user.doubleClick(x, y);
  expect(user.values[id]).toBe(initial);
});

test("a slider's thumb goes to a click, and then stays under the pointer", () => {
  const { x, y, left, right } = focus("boost");
  user.click(x, y);
  expect(user.values.boost).toBeCloseTo(0, 3);
  user.drag(x + 3, y, (right - left - 24) / 4, 50);
  expect(user.values.boost).toBeCloseTo(9, 3);
});

test("a value entry is dragged, or clicked and typed in", () => {
  const { x, y } = focus("entry");
  user.drag(x, y, 1, 0);
  user.press(..."2.5k", "Enter");
  expect(user.values.cutoff).toBe(2500);
  user.drag(x, y, 0, 200 / 3);
  expect(user.values.cutoff).toBeCloseTo(250, 1);
});

test("a switch and its button toggle the same parameter", () => {
  const { x, y } = focus("sync");
  user.click(x, y);
  expect(user.values.sync).toBe(0);
  user.press(" ");
  expect(user.values.sync).toBe(1);
  focus("syncButton");
  user.press("Enter");
  expect(user.values.sync).toBe(0);
});

test("a button acts when let go over it, and a momentary one is on while held", () => {
  const more = focus("more");
  user.drag(more.x, more.y, 0, 60);
  user.click(more.x, more.y);
  expect(user.values.voices).toBe(4);
  focus("holdButton");
  user.heard = [];
  user.editor.keyDown(" ");
  user.editor.keyDown(" ");
  expect(user.values.hold).toBe(1);
  user.editor.blur();
  expect([user.values.hold, user.heard]).toEqual([0, gesture("hold", 2)]);
});

test.each(["mouseCancel", "close"])("a held button is not pressed by %s", (ending) => {
  const { x, y } = focus("syncButton");
  user.heard = [];
  user.editor.mouseDown(x, y, 0, 100);
  user.editor[ending]();
  expect(user.heard).toEqual([]);
});

test("a choice is made from the list, by mouse or keys, or from the buttons", () => {
  const { x, y } = focus("menu");
  user.click(x, y);
  user.click(x, y + 57);
  expect(user.values.mode).toBe(1);
  user.press("Enter", "n", "Enter");
  expect(user.values.mode).toBe(2);
  user.press("Enter", "Home", "Escape", "ArrowUp");
  expect(user.values.mode).toBe(1);
  const buttons = focus("buttons");
  user.click(x, y);
  user.click(buttons.left + 10, buttons.y);
  expect(user.values.mode).toBe(1);
  user.click(buttons.left + 10, buttons.y);
  expect(user.values.mode).toBe(0);
});

test("a pad and a handle set two parameters in one gesture each", () => {
  const pad = focus("pad");
  user.drag(pad.x, pad.y, (pad.right - pad.left) / 4, (pad.top - pad.bottom) / 4);
  expect([user.values.pan, user.values.drive]).toEqual([expect.closeTo(0.5, 3), expect.closeTo(75, 3)]);
  expect(user.heard.filter((what) => !what.startsWith("set"))).toEqual([
    "begin pan",
    "begin drive",
    "end pan",
    "end drive",
  ]);
  const { left, top, right, bottom } = focus("handle");
  const [x, y] = [left + ((right - left) * Math.log10(1000 / 20)) / 3, top + (bottom - top) / 4];
  user.editor.wheel(x, y, 0, 10);
  user.drag(x, y, (left - right) / 3, (bottom - top) / 2);
  user.press("ArrowUp");
  expect(user.values).toMatchObject({
    cutoff: expect.closeTo(100, 1),
    boost: expect.closeTo(-8.64, 2),
    q: expect.closeTo(2.5, 3),
  });
});

test("the piano glides, is louder at the front, and plays from the keys", () => {
  const { left, right, top, bottom } = focus("piano");
  const key = (right - left - 9) / 22;
  user.drag(left + 5 + key / 2, bottom - 6, 2 * key, 0);
  expect(user.midi.map(([status, note]) => [status >> 4, note]).join(" ")).toBe("9,48 8,48 9,50 8,50 9,52 8,52");
  user.click(left + 5 + key, top + 6);
  expect([user.midi[0][2], user.midi[6]]).toEqual([126, [0x90, 49, 41]]);
  user.midi = [];
  user.press("ArrowUp", "ArrowRight", " ");
  for (const letter of "ddA") user.editor.keyDown(letter);
  user.editor.blur();
  expect(user.midi.map(([status, note]) => [status >> 4, note]).join(" ")).toBe("9,73 8,73 9,76 9,72 8,72 8,76");
});

test("the preset menu loads presets, and shows which holds", () => {
  const place = focus("presets");
  const initial = picture(user, place);
  user.press("ArrowRight");
  expect(user.values).toEqual({ drive: 90 });
  const loud = picture(user, place);
  user.hostSets({ drive: 91 });
  expect([initial, loud].some((known) => known.equals(picture(user, place)))).toBe(false);
  user.hostSets({ drive: 50 });
  expect(picture(user, place).equals(initial)).toBe(true);
});

test("the file picker asks for a file, shows it and its failure, and lets it go", () => {
  const place = focus("file");
  const seen = [picture(user, place)];
  user.press("Enter");
  user.click(place.x, place.y);
  expect(user.heard).toEqual(["choose sample", "choose sample"]);
  for (const failed of [0, 1]) {
    user.dspSends("property", Buffer.from([6, 0, failed, 0, ...Buffer.from("/kits/kick.wav")]));
    seen.push(picture(user, place));
  }
  expect(new Set(seen.map((bytes) => bytes.toString("base64"))).size).toBe(3);
  user.click(place.right - 14, place.y);
  expect(user.paths).toEqual([""]);
});

test("every Tab stop shows a ring, and a click hides it", () => {
  for (const stop of STOPS) {
    user.click(2, 2);
    const plain = picture(user);
    focus(stop);
    expect(picture(user).equals(plain), stop).toBe(false);
    user.click(2, 2);
    expect(picture(user).equals(plain), stop).toBe(true);
  }
});

test("a spectrum peaks at a tone's frequency", () => {
  const plot = focus("handle");
  user.editor.blur();
  const silent = picture(user, plot);
  user.dspSends("feed", tone(200));
  const first = picture(user, plot).findIndex((value, i) => value !== silent[i]) >> 2;
  const [width, height] = [plot.right - plot.left, plot.bottom - plot.top];
  expect(Math.abs((first % width) - width / 3)).toBeLessThan(4);
  // −6 dB, and −7 of tilt, on a scale of 90.
  expect(Math.abs(first / width - (height * 13) / 90)).toBeLessThan(4);
});

describe("repainting", () => {
  test("a knob's drag is its own rectangle, unlit", () => {
    user.hostSets({ voices: 2 });
    const knob = focus("voices");
    user.down(knob.x, knob.y);
    user.frame();
    user.editor.mouseMove(knob.x, knob.y - 60);
    expect(areaOf(user.frame())).toBe(areaOf([knob]));
    expect(user.editor.relit).toEqual([]);
  });

  test("a meter's step is a few lamps, unlit", () => {
    user.hostSets({ reduction: 20 });
    user.hostSets({ reduction: 0 });
    user.frame(40);
    user.hostSets({ reduction: 12 });
    const painted = areaOf(user.frame());
    expect(painted).toBeGreaterThan(0);
    expect(painted).toBeLessThan(800);
    expect(user.editor.relit).toEqual([]);
  });

  test("stops once meters and traces have fallen, though silence keeps arriving", () => {
    const initial = picture(user);
    user.hostSets({ level: 3 });
    user.dspSends("feed", tone(440));
    user.frame();
    user.hostSets({ level: -60 });
    user.dspSends("feed", tone(440, 0));
    user.frame(130);
    user.dspSends("feed", tone(440, 0));
    expect(user.frame(3)).toEqual([]);
    expect(picture(user).equals(initial)).toBe(true);
  });
});

test.each([1, 1.5])("after any input at scale %d, the frame equals a fresh one and gestures balance", (scale) => {
  const keys = ["Tab", "Shift+Tab", "Enter", " ", "Escape", "ArrowUp", "ArrowLeft", "End", "Delete", "5", "e"];
  const actions = fc.array(fc.tuple(fc.nat(8), fc.nat(999), fc.nat(999)), { minLength: 60, maxLength: 80 });
  fc.assert(
    fc.property(actions, (list) => {
      const user = new User(gallery, scale);
      const { editor } = user;
      const { width, height } = editor.status;
      for (const [kind, a, b] of list) {
        const [x, y] = [(((a * 37) % 1000) * width) / 1000, (((b * 37) % 1000) * height) / 1000];
        const { id, min, max } = gallery.info.parameters[a % gallery.info.parameters.length];
        if (kind === 0) user.down(x, y);
        if (kind === 1) editor.mouseMove(x, y);
        if (kind === 2) user.drag(x, y, (a % 60) - 30, (b % 60) - 30);
        if (kind === 3) editor.wheel(x, y, 0, (a % 5) - 2);
        if (kind === 4) user.press(keys[a % keys.length]);
        if (kind === 5) editor.keyDown(keys[a % keys.length]);
        if (kind === 6) user.dspSends("feed", tone(a * 9, b / 999));
        if (kind >= 7) user.hostSets({ [id]: min + ((max - min) * b) / 999 });
        user.frame(b % 2);
      }
      const incremental = picture(user);
      for (const next of [0.5, scale]) {
        editor.setScale(next);
        editor.frame(user.time);
      }
      expect(Buffer.from(editor.pixels()).equals(incremental)).toBe(true);
      editor.close();
      for (const id of user.ids) {
        const story = user.heard.filter((what) => what.endsWith(` ${id}`)).map((what) => what[0]);
        expect(story.join("")).toMatch(/^(bs*e)*$/);
      }
      expect(user.midi.filter(([status]) => status === 0x80).length * 2).toBe(user.midi.length);
    }),
    { numRuns: 5, endOnFailure: true },
  );
});
