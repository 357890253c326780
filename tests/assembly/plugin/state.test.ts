import { expect, test } from "vitest";
import { EventKind } from "../../../host-bridge/runtime/abi.js";
import { wav } from "../../examples/wav.js";
import { words } from "../../support/atoms.js";
import { constant } from "../dsp/measure.js";
import { openFixture, start } from "./fixtures.js";

const keeper = await openFixture("keeper");
const index = (id) => keeper.info.properties.findIndex((it) => it.id === id);
const int = (value) => ({ type: "int", value }) as const;
const text = (value) => ({ type: "string", value }) as const;
const path = (value) => ({ type: "path", value }) as const;
const defaults = start(keeper).instance.saveState().properties;

test.each([
  ["count", text("3"), "has the wrong type"],
  ["count", int(-1), "is out of range"],
  ["ratio", { type: "float", value: NaN }, "is out of range"],
  ["title", text("x".repeat(65)), "is too long"],
  ["title", text("a\0b"), "is not UTF-8 text"],
  ["mirror", { type: "bytes", value: new Uint8Array(257) }, "is too long"],
])("a saved %s of %j falls back, with a line, and spares the rest", (id, value, fault) => {
  const flag = { type: "bool", value: true };
  const { instance, log } = start(keeper, { properties: { [id]: value, flag } });
  expect(instance.saveState().properties).toEqual({ ...defaults, flag });
  expect(log).toEqual([`The saved value of "${id}" ${fault}, so the default is used.`]);
});

test("an empty string is kept, though its default is not empty", () => {
  expect(start(keeper, { properties: { title: text("") } }).instance.saveState().properties.title).toEqual(text(""));
});

test("an older version's state is migrated", () => {
  const state = { pluginVersion: "1.10.0", properties: { name: text("Old"), percent: int(25) } };
  expect(start(keeper, state).instance.saveState()).toMatchObject({ pluginVersion: "2.0.0" });
  expect(start(keeper, state).instance.saveState().properties).toEqual({
    ...defaults,
    title: text("Old"),
    ratio: { type: "float", value: 0.25 },
  });
});

test("a newer version's state keeps its unknown keys and its version", () => {
  const properties = { ...defaults, name: text("Later"), percent: int(25) };
  expect(start(keeper, { pluginVersion: "10.0.0", properties }).instance.saveState()).toMatchObject({
    pluginVersion: "10.0.0",
    properties,
  });
});

test.each([
  [() => Uint8Array.of(1, 2, 3), /^Cannot load \/gône.wav: \w/],
  [undefined, /^Cannot load \/gône.wav: its content was not given/],
])("a file that cannot be loaded is reported, and its path is kept", (readFile, line) => {
  const { instance, log } = start(keeper, { properties: { sample: path("/gône.wav") } }, { readFile });
  expect(log).toEqual([expect.stringMatching(line)]);
  expect(instance.saveState().properties.sample).toEqual(path("/gône.wav"));
});

test("a property changes on its frame, and an illegal value changes nothing", () => {
  const { instance, run } = start(keeper);
  const revision = instance.stateRevision;
  instance.setProperty(index("count"), int(-5), 10);
  run(20);
  expect(instance.stateRevision).toBe(revision);
  instance.setProperty(index("count"), int(4), 10);
  const output = run(20);
  expect([output[9] - output[0], output[10] - output[0]]).toEqual([0, 1 / 65536]);
  expect(instance.stateRevision).toBe(revision + 1);
});

test("a new file's instance fades in, with the properties that changed while it was loading", () => {
  const old = start(keeper);
  old.instance.setProperty(index("sample"), path("/a.wav"));
  const [before] = old.run(10);
  expect(old.instance.filesOutdated).toBe(true);
  const fresh = start(keeper, old.instance.saveState(), { readFile: () => wav([constant(8, 0.5)]) });
  old.instance.setProperty(index("ratio"), { type: "float", value: 7 });
  old.run(10);

  fresh.instance.takeOverFrom(old.instance, { keepsState: true, crossfades: true });
  fresh.instance.outgoing[0].set(old.run(600));
  fresh.run(600).forEach((sample, i) => expect(sample - before).toBeCloseTo(0.5 * Math.min((i + 1) / 480, 1), 5));
  expect(fresh.instance).toMatchObject({ crossfading: false, filesOutdated: false });
  expect(fresh.instance.saveState()).toEqual(old.instance.saveState());
});

test("a feed carries every sample while an editor watches, and none before or after", () => {
  const { instance, run } = start(keeper);
  const fed = (frames) => {
    const output = run(frames);
    const samples: number[] = [];
    instance.readEvents((kind, _, payload) => {
      if (kind === EventKind.Feed) samples.push(...new Float32Array(payload.slice(4).buffer));
    });
    return { output: [...output], samples };
  };
  instance.inputs[0].forEach((_, i, input) => (input[i] = i / 4096));
  expect(fed(1500).samples).toEqual([]);
  instance.sendRecords(words(0, EventKind.Watch | (1 << 16), 0));
  const { output, samples } = fed(1500);
  expect(samples).toEqual(output);
  for (let i = 0; i < 36; i++) run(4096);
  expect(fed(1500).samples).toEqual([]);
});
