import { describe, expect, test } from "vitest";
import { buildEditor, User } from "../assembly/ui/widgets/user.js";

/** A point on a control, in logical units, and the parameters that a drag up and to the right raises. */
const DRAGS = {
  distortion: [
    [400, 222, ["drive"]],
    [251, 428, ["bias"]],
  ],
  eq: [
    [433, 201, ["band2_frequency", "band2_gain"]],
    [584, 438, ["band4_gain"]],
  ],
  compressor: [[66, 380, ["threshold"]]],
  tremolo: [[373, 340, ["depth"]]],
  synth: [
    [464, 234, ["cutoff"]],
    [78, 536, ["vibrato"]],
  ],
};

function expectFreshFrame({ editor, time }, scale) {
  const incremental = Buffer.from(editor.pixels());
  for (const next of [0.5, scale]) {
    editor.setScale(next);
    editor.frame(time);
  }
  expect(incremental.equals(Buffer.from(editor.pixels()))).toBe(true);
}

describe.each(Object.keys(DRAGS))("%s", (name) => {
  let building;
  const build = () => (building ??= buildEditor(`examples/${name}`));

  test.each(DRAGS[name])(
    "a drag at %d, %d is one gesture on %j, and repaints all that it changed",
    async (x, y, ids) => {
      const built = await build();
      const user = new User(built);
      user.down(x, y);
      for (const step of [4, 8, 20]) {
        user.editor.mouseMove(x + step, y - step);
        expect(user.frame()).not.toEqual([]);
      }
      // Letting go repaints a whole knob, which would hide what the drag had missed.
      expectFreshFrame(user, 1);
      user.editor.mouseUp(x + 20, y - 20);

      expect(Object.keys(user.values)).toEqual(ids);
      for (const id of ids) {
        const story = user.heard.filter((what) => what.endsWith(` ${id}`));
        expect(story).toEqual(["begin", "set", "set", "set", "end"].map((what) => `${what} ${id}`));
        expect(user.values[id]).toBeGreaterThan(built.info.parameters.find((parameter) => parameter.id === id).initial);
      }
      expect(user.heard).toHaveLength(5 * ids.length);
    },
  );

  test("it follows the host through every parameter and meter, and then paints nothing", async () => {
    const built = await build();
    const user = new User(built, 1.25);
    for (const part of [1, 0.37, 0.35, 0]) {
      const values = built.info.parameters.map(({ id, min, max }) => [id, min + (max - min) * part]);
      user.hostSets(Object.fromEntries(values));
      expect(user.frame(3)).not.toEqual([]);
      if (part !== 0.37) expectFreshFrame(user, 1.25);
    }
    user.frame(200);
    expect(user.frame(10)).toEqual([]);
    expect(user.heard).toEqual([]);
  });
});

test("dragging the point of an EQ band that is off turns it on", async () => {
  const user = new User(await buildEditor("examples/eq"));
  user.drag(62, 201, 40, 0);
  expect(user.values.high_pass_on).toBe(1);
  expect(user.values.high_pass_frequency).toBeGreaterThan(40);
});

test("the tremolo's plot takes a drag anywhere, and its switch dims the knob that has no effect", async () => {
  const user = new User(await buildEditor("examples/tremolo"));
  user.drag(100, 100, 0, 48);
  expect(user.heard.at(-1)).toBe("end depth");
  expect(user.values.depth).toBeCloseTo(50, 0);

  const { width } = user.editor.image();
  const ringOfRate = () => [
    ...user.editor
      .pixels()
      .subarray(4 * (341 * width + 209))
      .subarray(0, 3),
  ];
  const [red, , blue] = ringOfRate();
  user.hostSets({ sync: 0 });
  user.frame();
  expect([Math.abs(red - blue) < 20, ringOfRate()]).toEqual([true, [0xff, 0xb0, 0x40]]);
});
