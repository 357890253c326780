import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadPlugin, render } from "../../../host-bridge/index.js";
import { makeProject } from "../../support/projects.js";
import { expectSameBits, noiseChannels } from "../../support/samples.js";
import { constant } from "../dsp/measure.js";
import { openFixture, Show, start } from "./fixtures.js";

const probe = await openFixture("probe");
const ids = probe.info.parameters.map(({ id }) => id);

describe("text", () => {
  test.each([
    ["level", -6, "-6.0 dB"],
    ["level", -0.01, "0.0 dB"],
    ["level", -60, "-inf dB"],
    ["cutoff", 440, "440 Hz"],
    ["cutoff", 999.9, "1.00 kHz"],
    ["cutoff", 12345, "12.3 kHz"],
    ["attack", 0.0123, "0.012 ms"],
    ["attack", 1500, "1.50 s"],
    ["latency", 7, "7 100%s"],
    ["invert", 1, "On"],
    ["show", 4, 'Sïde "chain"'],
  ])("%s at %d reads %s", (id, value, text) => expect(probe.toText(id, value)).toBe(text));

  test.each([
    ["level", "-6", -6],
    ["level", " -6 dB ", -6],
    ["level", "-6,5db", -6.5],
    ["level", "\u22123\u00a0dB", -3],
    ["level", "+.5", 0.5],
    ["level", "-inf dB", -60],
    ["level", "-∞", -60],
    ["level", "99", 99],
    ["cutoff", "1.2 kHz", 1200],
    ["cutoff", "2K", 2000],
    ["cutoff", "1e3", 1000],
    ["cutoff", "0,125 kHz", 125],
    ["attack", "0.5 s", 500],
    ["show", 'SÏDE "CHAIN"', 4],
    ["show", "2", 2],
    ["invert", "TRUE", 1],
    ["invert", "off", 0],
  ])("%s takes %j as %d", (id, text, value) => expect(probe.fromText(id, text)).toBe(value));

  test.each(["", "-", "dB", "6 Hz", "1,000", "1.2.3", "1 000", "6 dB more", "NaN", "0x10"])(
    "%j is no level",
    (text) => {
      expect(probe.fromText("level", text)).toBeNaN();
    },
  );

  test("what is shown reads back as itself", () => {
    const position = fc.float({ min: 0, max: 1, noNaN: true });
    fc.assert(
      fc.property(fc.constantFrom(...ids), position, (id, at) => {
        const text = probe.toText(id, probe.fromNormalized(id, at));
        expect(probe.toText(id, probe.fromText(id, text))).toBe(text);
      }),
      { numRuns: 1000 },
    );
  });
});

test("a parameter is named by its id, and another is refused", () => {
  expect(() => probe.toText(0, 1)).toThrow("has no parameter 0.");
});

test("where labels are numbers, text is a label and never an index", async () => {
  const source = `import { BusLayout, EnumParam, Plugin } from "plugwright/assembly";
    export default class P extends Plugin {
      voices: EnumParam = new EnumParam({ id: "voices", labels: ["1", "2", "4", "8"] });
      busLayouts(): BusLayout[] { return [BusLayout.midiOnly()]; } }`;
  const plugin = await loadPlugin(makeProject({ "plugin.ts": source }));
  expect(["2", "8", "3"].map((text) => plugin.fromText("voices", text))).toEqual([1, 3, NaN]);
});

describe("the 0..1 mapping", () => {
  test.each([
    ["level", -24],
    ["cutoff", Math.sqrt(20 * 20000)],
    ["attack", 100],
    ["latency", 150],
  ])("%s is %d in the middle", (id, middle) => {
    expect(probe.fromNormalized(id, 0.5) / middle).toBeCloseTo(1, 5);
    expect(probe.toNormalized(id, middle)).toBeCloseTo(0.5, 5);
  });

  test("its ends are exactly the range's, and it clamps beyond them", () => {
    probe.info.parameters.forEach(({ id, min, max }) => {
      expect([-1, 0, 1, 2].map((at) => probe.fromNormalized(id, at))).toEqual([min, min, max, max]);
      expect([min - 1, min, max, max + 1].map((value) => probe.toNormalized(id, value))).toEqual([0, 0, 1, 1]);
    });
  });
});

describe("values from the host", () => {
  test.each([
    ["level", 99, 12],
    ["level", -Infinity, -60],
    ["level", NaN, 0],
    ["latency", 2.5, 3],
    ["show", 99, 7],
    ["invert", 0.2, 1],
    ["invert", -1, 0],
  ])("%s given %d is %d", (id, given, taken) => {
    expect(start(probe, { parameters: { [id]: given } }).instance.saveState().parameters[id]).toBe(taken);
  });

  test("the first value holds from the first frame, without a ramp", () => {
    const { instance, run, set } = start(probe);
    set("level", -20);
    instance.inputs[0].fill(1);
    expect([...new Set(run(2000))]).toEqual([Math.fround(0.1)]);
  });

  test("a later one starts on its frame, and glides for the smoothing time, evenly on the knob", () => {
    const { run, set } = start(probe, { parameters: { show: Show.CutoffValues } });
    set("cutoff", 200, 1001);
    const values = run(2000);
    expect(values[1000]).toBe(20000);
    expect(values[1001]).toBeLessThan(20000);
    expect(values[1000 + 240] / 2000).toBeCloseTo(1, 1);
    expect(values.findIndex((value) => value === 200)).toBe(1000 + 480);
    expect(values.every((value, i) => i === 0 || value <= values[i - 1])).toBe(true);
  });

  test("a ramp is a straight line that a later change can leave without a step", () => {
    const { run, set } = start(probe, { parameters: { show: Show.CutoffValues, cutoff: 1000 } });
    set("cutoff", 2000, 10, 1000);
    set("cutoff", 1000, 515, 101);
    const values = run(700);
    for (let i = 0; i < 700; i++) {
      expect(values[i]).toBeCloseTo(i <= 515 ? 1000 + Math.max(i - 10, 0) : Math.max(1505 - 5 * (i - 515), 1000), 2);
    }
  });

  test("blocks keep to the plugin's maximum, and to the control grid while a value glides", () => {
    const { run, set } = start(probe, { parameters: { show: Show.BlockLength } });
    expect([...new Set(run(250))]).toEqual([100, 50]);
    set("cutoff", 200);
    expect([...new Set(run(70))]).toEqual([6, 32]);
  });

  test("no way of cutting blocks changes the output, though the plugin reads a gliding value once a block", async () => {
    const input = noiseChannels(2, 3000);
    const shape = fc.constantFrom("step", "ramp", "smooth");
    const points = (min, max) =>
      fc
        .uniqueArray(fc.record({ frame: fc.nat(2999), value: fc.integer({ min, max }), shape }), {
          selector: (it) => it.frame,
          maxLength: 6,
        })
        .map((list) => list.sort((a, b) => a.frame - b.frame));
    const automation = fc.record({ cutoff: points(20, 20000), level: points(-60, 12), latency: points(0, 300) });
    await fc.assert(
      fc.asyncProperty(automation, fc.integer({ min: 1, max: 300 }), async (automation, blockSize) => {
        const options = { input, automation, compensateLatency: false };
        expectSameBits((await render(probe, { ...options, blockSize })).output, (await render(probe, options)).output);
      }),
      { numRuns: 40 },
    );
  });

  test("an output parameter is read back, within its range", async () => {
    expect((await render(probe, { input: [constant(10, 0.25)] })).readings.peak).toBe(0.25);
    expect((await render(probe, { input: [constant(10, 9)] })).readings.peak).toBe(4);
  });
});
