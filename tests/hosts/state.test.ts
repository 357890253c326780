import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readState, render } from "../../host-bridge/index.js";
import { scratchFolder } from "../../scripts/kernel.js";
import { constant, noise } from "../assembly/dsp/measure.js";
import { openFixture } from "../assembly/plugin/fixtures.js";
import { wav } from "../examples/wav.js";
import { ATOM, atom } from "../support/atoms.js";
import { bundleOf } from "../support/bundles.js";
import { Lv2Session } from "../support/lv2.js";
import { expectSameBits, noiseChannels } from "../support/samples.js";

const keeper = await bundleOf("tests/fixtures/keeper");
const key = (id) => `${keeper.uri}#state-${id}`;
const keyed = (values) => Object.fromEntries(Object.entries(values).map(([id, value]) => [key(id), value]));
const input = noiseChannels(1, 2000);
const open = (options = {}, bundle = keeper) => new Lv2Session([bundle]).open(bundle.uri, { input, ...options });

function sampleFile(samples = noise(50, 0.2, 9), folder = scratchFolder()) {
  writeFileSync(join(folder, "sämple #1 100%.wav"), wav([samples]));
  return join(folder, "sämple #1 100%.wav");
}

const changed = {
  count: atom.int(77),
  mirror: atom.chunk([0, 255, 7]),
  ratio: atom.float(-1.25),
  flag: atom.bool(true),
  title: atom.string('"ü"\n\\ 🎛'),
};
const [defaults] = (await open().dump().finish()).dumps;

/** Changes everything, saves, and plays from a fresh start. */
function changeAndSave(session, folder, sample) {
  for (const [id, value] of Object.entries({ ...changed, sample: atom.path(sample) })) session.patch(0, key(id), value);
  return session.set({ volume: 1.5 }).run(1).save(folder);
}

test("every parameter and property survives a new process, a moved folder, and the way into Node", async () => {
  const project = join(scratchFolder(), "project");
  mkdirSync(project);
  const live = await changeAndSave(open({ input: [] }), project, sampleFile(undefined, project))
    .reactivate()
    .run(2000)
    .finish();
  const moved = `${project} movéd`;
  renameSync(project, moved);

  const { output, log } = await open({ input: [] }).restore(join(moved, "state.ttl")).run(2000).finish();
  expect(log).toEqual([]);
  expectSameBits(output, [live.output[0].subarray(1)]);
  expect(new Set(output[0]).size).toBe(50);
  const plugin = await openFixture("keeper");
  const inNode = await render(plugin, { input, state: await readState(moved, plugin) });
  expectSameBits((await open().restore(join(moved, "state.ttl")).run(2000).finish()).output, inNode.output);
});

test("a German locale changes nothing, and is left as it was", async () => {
  const LOCPATH = scratchFolder();
  execFileSync("localedef", ["-i", "de_DE", "-f", "UTF-8", join(LOCPATH, "de_DE.UTF-8")]);
  const sample = sampleFile();
  const results = [];
  for (const locales of [
    ["de_DE.UTF-8", "C"],
    ["C", "de_DE.UTF-8"],
  ]) {
    const folder = scratchFolder();
    const [saver, loader] = locales.map((name) =>
      new Lv2Session([keeper]).command("locale", name).open(keeper.uri, { input }),
    );
    const saved = await changeAndSave(saver, folder, sample).command("process").finish({ LOCPATH });
    const loaded = await loader
      .restore(join(folder, "state.ttl"))
      .run(500)
      .dump()
      .command("process")
      .finish({ LOCPATH });
    expect([saved, loaded].map(({ processes }) => processes[0].locale)).toEqual(locales);
    expect(loaded.dumps[0]).toMatchObject(keyed(changed));
    results.push(loaded.output);
  }
  expectSameBits(results[0], results[1]);
});

describe("restore()", () => {
  test("with an empty dictionary resets the plugin, and a save before the next run already shows it", async () => {
    const { dumps } = await open()
      .restoreEntries(keyed(changed))
      .dump()
      .run(10)
      .restoreEntries({})
      .dump()
      .run(1000)
      .dump()
      .finish();
    expect(dumps[0]).toMatchObject(keyed(changed));
    expect(dumps.slice(1)).toEqual([defaults, defaults]);
  });

  test("falls back, with a line each, for a wrong type, a wrong size and damage", async () => {
    const bad = {
      count: atom.double(1),
      ratio: { type: `${ATOM}Float`, body: Buffer.alloc(3) },
      title: { type: `${ATOM}String`, body: Buffer.of(0xc3, 0) },
    };
    const { dumps, log } = await open()
      .restoreEntries(keyed({ ...bad, flag: atom.bool(true) }))
      .dump()
      .finish();
    expect(dumps[0]).toEqual({ ...defaults, [key("flag")]: atom.bool(true) });
    expect(log.map((line) => /"\w+" [^,]*/.exec(line)![0])).toEqual([
      '"count" has the wrong type',
      '"ratio" has the wrong size',
      '"title" is not UTF-8 text',
    ]);
  });

  test("migrates an older version's keys, and keeps a newer version's", async () => {
    const saved = (version) => ({
      [`${keeper.uri}#keys`]: atom.string("name\npercent"),
      ...keyed({ "plugin-version": atom.string(version), name: atom.string("N"), percent: atom.int(75) }),
    });
    const { dumps } = await open()
      .restoreEntries(saved("1.0.0"))
      .dump()
      .restoreEntries(saved("3.0.0"))
      .run(10)
      .reactivate()
      .dump()
      .finish();
    expect(dumps[0]).toEqual({ ...defaults, ...keyed({ title: atom.string("N"), ratio: atom.float(0.75) }) });
    expect(dumps[1]).toMatchObject(
      keyed({ "plugin-version": atom.string("3.0.0"), name: atom.string("N"), percent: atom.int(75) }),
    );
  });

  test("crossfades while audio runs, and switches at once before any has", async () => {
    const session = open({ input: [constant(2000, 1)] })
      .restoreEntries(keyed({ ratio: atom.float(1) }))
      .run(100);
    const [output] = (
      await session
        .restoreEntries(keyed({ ratio: atom.float(3) }))
        .run(300, 700)
        .finish()
    ).output;
    output.forEach((x, i) => expect(x - output[0]).toBeCloseTo(2 * Math.min(Math.max(i - 99, 0) / 480, 1), 5));
  });

  test("of the state that already holds cuts no note, and keeps the editor's size", async () => {
    const tone = await bundleOf("tests/fixtures/tone");
    const size = { [`${tone.uri}#state-editor-size`]: atom.string("800x500") };
    const play = (between) =>
      between(open({ input: [] }, tone).restoreEntries(size).midi(0, [0x90, 69, 1]).run(100))
        .run(1000)
        .dump()
        .finish();
    const [restored, left] = [await play((session) => session.restoreEntries({})), await play((session) => session)];
    expectSameBits(restored.output, left.output);
    expect(restored.dumps[0]).toMatchObject(size);
  });
});

describe("a file", () => {
  test("is loaded by the worker, saved from the moment it is chosen, and faded in", async () => {
    const sample = sampleFile(constant(4, 0.5));
    const session = open({ input: [], flags: ["manual-work"] })
      .patch(0, key("sample"), atom.path(sample))
      .run(500)
      .dump()
      .command("work");
    const { output, dumps } = await session.patch(500, key("flag"), atom.bool(true)).dump().run(1000).dump().finish();
    expect(dumps.map((dump) => dump[key("sample")])).toEqual(Array(3).fill(atom.path(sample)));
    expect(dumps[2][key("flag")]).toEqual(atom.bool(true));
    expect(output[0][499]).toBe(output[0][0]);
    expect(output[0][1499] - output[0][0]).toBeCloseTo(0.5 + 100 / 65536, 6);
  });

  test("in a host without a worker is loaded at the next activation", async () => {
    const session = open({ input: [], flags: ["no-worker"] }).patch(
      0,
      key("sample"),
      atom.path(sampleFile(constant(4, 0.5))),
    );
    const [output] = (await session.run(1, 1).reactivate().run(1).finish()).output;
    expect([output[1] - output[0], output[2] - output[0]]).toEqual([0, 0.5]);
  });

  test.each([
    ["gone.wav", "No such file"],
    [".", "not a regular file"],
    ["pipe", "not a regular file"],
    ["text.wav", "text.wav: "],
  ])("%s is reported, and its path is saved again", async (name, cause) => {
    const folder = scratchFolder();
    execFileSync("mkfifo", [join(folder, "pipe")]);
    writeFileSync(join(folder, "text.wav"), "not audio at all");
    const entries = keyed({ sample: atom.path(join(folder, name)) });
    const { dumps, log } = await open().restoreEntries(entries).run(10).dump().finish();
    expect(log).toEqual([expect.stringContaining(cause)]);
    expect(dumps[0]).toMatchObject(entries);
  });

  test("that is missing keeps its path through lilv's files too", async () => {
    const [first, second] = [scratchFolder(), scratchFolder()];
    await open().patch(0, key("sample"), atom.path("/gone/away.wav")).run(1).save(first).finish();
    await open().restore(join(first, "state.ttl")).save(second).finish();
    expect(readFileSync(join(second, "state.ttl"), "utf8")).toContain("away.wav");
  });
});

describe("under ThreadSanitizer", async () => {
  const sanitized = await bundleOf("tests/fixtures/keeper", { sanitizer: "thread" });

  test("10,000 saves are whole while run() changes two linked properties in every block", async () => {
    const session = open({}, sanitized).set({ churn: 1 }).run(64).start();
    for (let i = 0; i < 10_000; i++) session.dump();
    const { dumps } = await session.command("join").finish();
    expect(dumps.length).toBe(10_000);
    expect(
      dumps.filter((dump) => !dump[key("mirror")].body.equals(Buffer.alloc(256, dump[key("count")].body))),
    ).toEqual([]);
    const counts = dumps.map((dump) => dump[key("count")].body.readInt32LE());
    expect(counts).toEqual(counts.toSorted((a, b) => a - b));
    expect(new Set(counts).size).toBeGreaterThan(10);
  });

  test("restores, saves and the worker overlap run(), and the last restore always holds", async () => {
    const session = open({ flags: ["manual-work"] }, sanitized);
    const sample = atom.path(sampleFile());
    for (let i = 0; i < 300; i++) session.patch(i * 640, key("sample"), sample);
    session.start();
    for (let i = 0; i < 300; i++)
      session
        .restoreEntries(keyed({ count: atom.int(i) }))
        .dump()
        .command("work")
        .dump();
    const { dumps } = await session.command("join").finish();
    expect(dumps.map((dump) => dump[key("count")].body.readInt32LE())).toEqual(dumps.map((_, i) => i >> 1));
  });
});

test("seeded mutations of a saved state harm nothing under AddressSanitizer", async () => {
  const session = open({}, await bundleOf("tests/fixtures/keeper", { sanitizer: "address" }));
  const whole = Object.entries({
    ...defaults,
    ...keyed({
      ...changed,
      sample: atom.path(sampleFile()),
      "plugin-version": atom.string("1.0.0"),
      name: atom.string("old"),
    }),
    [`${keeper.uri}#keys`]: atom.string("name\ncount"),
  });
  const types = ["Int", "Float", "Bool", "String", "Chunk", "Long", "Tuple"].map((name) => ATOM + name);
  const edit = fc.record({
    entry: fc.nat(whole.length - 1),
    at: fc.nat(12),
    byte: fc.nat(255),
    length: fc.option(fc.nat(300)),
    type: fc.option(fc.constantFrom(...types)),
  });
  const cases = fc.sample(fc.array(edit, { minLength: 1, maxLength: 4 }), { numRuns: 300, seed: 5, unbiased: true });
  for (const edits of cases) {
    const entries = whole.map(([name, { type, body }]) => [name, { type, body: Buffer.from(body) }]);
    for (const { entry, at, byte, length, type } of edits) {
      const value = entries[entry][1];
      // A path only loses its end, so that it stays among this test's own files.
      if (value.type !== `${ATOM}Path`) value.body[at] = byte;
      value.body = Buffer.concat(
        [value.body],
        value.type === `${ATOM}Path` ? value.body.length - 1 : (length ?? value.body.length),
      );
      value.type = type ?? value.type;
    }
    session.restoreEntries(Object.fromEntries(entries)).run(600).dump();
  }
  const { output, dumps, log } = await session.finish();
  expect(output[0].every(Number.isFinite)).toBe(true);
  expect(dumps.map((dump) => dump[key("count")].type)).toEqual(cases.map(() => `${ATOM}Int`));
  expect(log.filter((line) => line.includes("stopped"))).toEqual([]);
});

test("a factory preset resets the properties and leaves the file", async () => {
  const session = changeAndSave(open({ input: [] }), scratchFolder(), sampleFile()).run(1000);
  const { dumps, log } = await session.restore(`${keeper.uri}#preset-Default`).run(1000).dump().finish();
  expect(log).toEqual([]);
  expect(dumps[0][key("count")]).toEqual(atom.int(3));
  expect(dumps[0][key("sample")].body.toString()).toContain("sämple #1 100%.wav");
});

test("a state of a newer format is refused with a message, and changes nothing", async () => {
  const newer = { ...keyed(changed), [`${keeper.uri}#format`]: atom.int(2) };
  const { refusals, log, dumps } = await open().restoreEntries(newer).dump().finish();
  expect([refusals, dumps[0]]).toEqual([1, defaults]);
  expect(log).toEqual([expect.stringMatching(/has format 2, and this version knows format 1\. Update the plugin\.$/)]);
});
