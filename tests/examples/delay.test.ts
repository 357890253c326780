import { expect, test } from "vitest";
import { openPlugin } from "../../host-bridge/build/load.js";
import { impulse, peak, RATE } from "../assembly/dsp/measure.js";
import { start } from "../assembly/plugin/fixtures.js";
import { loadExample, testCommonPromises } from "./player.js";

const delay = await loadExample("delay");
const module = await openPlugin(delay.folder);

test("echoes come at the set time, each weaker by the feedback", () => {
  const { left } = delay.play(impulse(RATE / 2), { set: { time: 125, feedback: 50, mix: 25 } });
  const heard = [...left].flatMap((sample, frame) => (sample === 0 ? [] : [[frame, sample]]));
  expect(heard).toEqual([
    [0, 0.75],
    [6000, 0.25],
    [12000, 0.125],
    [18000, 0.0625],
  ]);
});

test.each([0, 35, 95])(
  "with a feedback of %d percent, the stated tail covers the echoes down to -80 dB",
  (feedback) => {
    const set = { time: 20, feedback, mix: 100 };
    const tail = Math.round(start(module, { parameters: set }).instance.tailSeconds * RATE);
    const { left } = delay.play(impulse(tail + RATE / 10), { set });
    expect(peak(left.subarray(tail + 1))).toBeLessThan(1e-4);
    expect(peak(left.subarray(Math.max(tail - 1000, 0)))).toBeGreaterThan(1e-4);
  },
);

testCommonPromises(delay, { set: { time: 30, feedback: 70 } });
