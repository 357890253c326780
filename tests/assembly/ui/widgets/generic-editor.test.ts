import { beforeAll, expect, test } from "vitest";
import { buildEditor, User } from "./user.js";

/** The page menu and the preset menu come first. */
const FIRST_CONTROL = 3;

let crowd;
beforeAll(async () => void (crowd = await buildEditor("tests/fixtures/crowd")));

/** The places of a page's controls, in Tab order, after pressing `keys` on each. */
function visitPage(user, keys) {
  const header = user.tabTo(1);
  const places = [];
  for (let place; (place = user.tabTo(FIRST_CONTROL + places.length)).top !== header.top; places.push(place)) {
    user.press(...keys);
  }
  return places;
}

test("every parameter and file can be reached by keyboard, in order, and none overlaps another", () => {
  const user = new User(crowd);
  const { width, height } = user.editor.status;
  expect([width <= 1280, height <= 600]).toEqual([true, true]);
  for (let page = 0; page < 4 && !user.heard.includes("choose scale"); page++) {
    const places = visitPage(user, ["End", "Home", "Enter", "Escape"]);
    for (const a of places) {
      expect(a.right < width && a.bottom < height && a.right - a.left >= 76).toBe(true);
      expect(
        places.filter((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom),
      ).toEqual([a]);
    }
    user.tabTo(1);
    user.press("ArrowRight");
  }
  expect([...new Set(user.heard.map((what) => what.split(" ")[1]))]).toEqual([...user.ids.slice(0, -1), "scale"]);
});

test("parameters whose names start alike share a panel", () => {
  const user = new User(crowd);
  const places = visitPage(user, []).slice(0, 12);
  const { bytes, pitch } = user.editor.image("depth");
  const isLevel = (x, y) => bytes[y * pitch + 2 * x] + 256 * bytes[y * pitch + 2 * x + 1] === 15000;
  // A panel's rim is lower than its top.
  const joined = places.slice(1).map((next, i) => {
    const between = Array.from({ length: Math.max(next.left - places[i].right, 0) }, (_, x) => places[i].right + x);
    return next.top === places[i].top && between.every((x) => isLevel(x, next.top));
  });
  expect(joined.map(Number).join("")).toBe("11011011011");
});

test("it writes nothing on opening, paints nothing when idle, and follows the host", () => {
  const user = new User(crowd);
  expect(user.frame(5)).toEqual([]);
  for (const change of [{ gain0: 3 }, { on0: 0 }, { type0: 1 }, { level: -3 }]) {
    const before = Buffer.from(user.editor.pixels());
    user.hostSets(change);
    user.frame();
    expect(before.equals(Buffer.from(user.editor.pixels()))).toBe(false);
  }
  expect(user.heard).toEqual([]);
});
