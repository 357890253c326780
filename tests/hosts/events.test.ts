import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { render } from "../../host-bridge/index.js";
import { peak } from "../assembly/dsp/measure.js";
import { openFixture, Show } from "../assembly/plugin/fixtures.js";
import { ATOM, atom, MIDI_EVENT, objectAtom, padded, PATCH, STATE_CHANGED, TIME, words } from "../support/atoms.js";
import { bundleOf } from "../support/bundles.js";
import { Lv2Session } from "../support/lv2.js";
import { cut, expectSameBits } from "../support/samples.js";

const EVENTS = "urn:plugwright:Events";
const keeper = await bundleOf("tests/fixtures/keeper");
const key = (id) => `${keeper.uri}#state-${id}`;
const open = (options = {}, bundle = keeper) => new Lv2Session([bundle]).open(bundle.uri, options);

describe("MIDI", () => {
  test.each([[1], [64], [8192]])("goes in and out on its frame, as in Node, with blocks of %d", async (size) => {
    const sysEx = [0xf0, ...Array(3000).fill(5), 0xf7];
    const midi = [
      [0, 0x90, 60, 9],
      [511, 0xe0, 1, 2],
      [512, ...sysEx],
      [512, 0xd0, 3],
      [1500, 0x80, 60, 0],
    ].map(([frame, ...data]) => ({ frame, data }));
    const session = open().set({ midiDelay: 777 });
    for (const { frame, data } of midi) session.midi(frame, data);
    const expected = midi.map(({ frame, data }) => ({ frame: frame + 777, data }));
    expect((await session.run(...cut(3000, [size])).finish()).midi).toEqual(expected);
    const inNode = await render(await openFixture("keeper"), {
      midi,
      frames: 3000,
      tail: 0,
      parameters: { midiDelay: 777 },
    });
    expect(inNode.midi.map(({ frame, data }) => ({ frame, data: [...data] }))).toEqual(expected);
  });

  test("more input than the queue holds is all delivered", async () => {
    const tone = await bundleOf("tests/fixtures/tone");
    const session = open({}, tone);
    for (const status of [0x90, 0x80])
      for (let i = 0; i < 5000; i++) session.midi(status === 0x90 ? 10 : 20, [status, 69, 1]);
    const [output] = (await session.run(64).finish()).output;
    expect([output.findIndex((x) => x !== 0), output.findLastIndex((x) => x !== 0)]).toEqual([10, 19]);
  });

  test("output that the host has no room for comes later, whole and in order", async () => {
    const { midi } = await open({ flags: ["small-output"] })
      .midi(0, [0xb0, 20, 1])
      .run(...cut(8000, [64]))
      .finish();
    const notes = [...Array(100).keys()];
    expect(midi.map(({ data }) => data)).toEqual([
      ...notes.map((note) => [0x90, note, 100]),
      ...notes.map((note) => [0x80, note, 0]),
    ]);
  });

  test.each([120, 123])("controller %d ends stacked and sustained notes", async (controller) => {
    const session = open({}, await bundleOf("tests/fixtures/tone"));
    for (const message of [
      [0xb0, 64, 127],
      [0x90, 60, 1],
      [0x90, 60, 1],
    ])
      session.midi(0, message);
    const [output] = (await session.midi(100, [0xb0, controller, 0]).run(200).finish()).output;
    expect([peak(output.subarray(0, 100)), peak(output.subarray(100))]).toEqual([1, 0]);
  });

  test("notes that are sounding end when a state is restored, and when the plugin is reactivated", async () => {
    const session = open()
      .midi(0, [0x90, 60, 1])
      .midi(20, [0x90, 61, 1])
      .run(10)
      .restoreEntries({ [key("count")]: atom.int(9) });
    const { midi } = await session.run(20).reactivate().run(10).finish();
    expect(midi.filter(({ data }) => data[0] === 0x80)).toEqual([
      { frame: 10, data: [0x80, 60, 0] },
      { frame: 30, data: [0x80, 61, 0] },
    ]);
  });
});

describe("the transport", async () => {
  const probe = await bundleOf("tests/fixtures/probe");
  const position = (frame) => ({
    frame: atom.long(frame),
    speed: atom.float(1),
    bar: atom.long(2),
    barBeat: atom.float(1 + frame / 32000),
    beatUnit: atom.int(4),
    beatsPerBar: atom.float(3),
    beatsPerMinute: atom.float(90),
  });
  const expected = Float32Array.from({ length: 4000 }, (_, i) => (i < 100 ? 0 : 7 + (i - 100) / 32000));

  test("runs on from one update, as Ardour sends it, and across a restored state", async () => {
    const session = open({}, probe).set({ show: Show.Beats }).position(100, position(0)).run(2000);
    const { output } = await session
      .restoreEntries({ [`${probe.uri}#keys`]: atom.string("x"), [`${probe.uri}#state-x`]: atom.int(1) })
      .run(2000)
      .finish();
    output[0].forEach((beats, i) => expect(beats).toBeCloseTo(expected[i], 5));
  });

  test("gives the same bits when it is repeated in every cycle as a Blank, as Carla does", async () => {
    const session = open({}, probe).set({ show: Show.Beats });
    for (let frame = 100; frame < 4000; frame += 100) session.position(frame, position(frame - 100), `${ATOM}Blank`);
    expectSameBits([(await session.run(...cut(4000, [100])).finish()).output[0]], [expected]);
  });
});

describe("properties", () => {
  const reports = ({ objects, unmap }) =>
    objects
      .filter(({ kind }) => kind === `${PATCH}Set`)
      .map(({ properties }) => [
        unmap(properties[`${PATCH}property`].body.readUInt32LE()),
        properties[`${PATCH}value`],
      ]);
  const changes = ({ objects }) => objects.filter(({ kind }) => kind === STATE_CHANGED).length;

  test("patch:Get is answered for one or for all, and changes nothing", async () => {
    const result = await open().patch(0, key("ratio")).patch(10).run(10, 10).finish();
    expect(reports(result)).toEqual([
      [key("ratio"), atom.float(0.5)],
      [key("count"), atom.int(3)],
      [key("mirror"), atom.chunk([])],
      [key("ratio"), atom.float(0.5)],
      [key("flag"), atom.bool(false)],
      [key("title"), atom.string("untitled")],
      [key("sample"), atom.path("")],
    ]);
    expect(changes(result)).toBe(0);
  });

  test("patch:Set is echoed and the host is told of the change; a refused one gets the value that holds", async () => {
    const session = open()
      .patch(0, key("title"), atom.string("né"))
      .patch(10, key("count"), atom.float(1))
      .patch(10, "urn:other", atom.int(1));
    const result = await session.run(10, 10).finish();
    expect(reports(result)).toEqual([
      [key("title"), atom.string("né")],
      [key("count"), atom.int(3)],
    ]);
    expect(changes(result)).toBe(1);
  });

  test("an editor's records reach the plugin, and only an open editor is sent any", async () => {
    const midi = Buffer.concat([words(0, 2, 3), Buffer.from([0x90, 60, 1, 0])]);
    const result = await open()
      .event(1000, { type: EVENTS, body: Buffer.concat([midi, words(0, 7 | (1 << 16), 0)]) })
      .run(1000, 1000)
      .finish();
    expect(result.midi).toEqual([{ frame: 1000, data: [0x90, 60, 1] }]);
    const records = result.events.filter(({ type }) => type === EVENTS);
    expect(new Set(records.map(({ body }) => body.readUInt16LE(4)))).toEqual(new Set([4, 6]));
    expect(Math.min(...records.map(({ frame }) => frame))).toBeGreaterThanOrEqual(1000);
  });
});

test("seeded mutations of a sequence harm nothing under AddressSanitizer", async () => {
  const session = open({}, await bundleOf("tests/fixtures/keeper", { sanitizer: "address" }));
  const { map } = session;
  const set = (id, value) =>
    objectAtom(map, `${PATCH}Set`, {
      [`${PATCH}property`]: { type: `${ATOM}URID`, body: words(map(key(id))) },
      [`${PATCH}value`]: value,
    });
  const atoms = [
    atom.midi([0x90, 60, 1]),
    atom.midi([0xf0, 1, 2, 3, 4, 0xf7]),
    set("title", atom.string("abc")),
    set("mirror", atom.chunk([1, 2, 3])),
    set("ratio", atom.float(2)),
    objectAtom(map, `${PATCH}Get`, {}),
    objectAtom(map, `${TIME}Position`, { [`${TIME}frame`]: atom.long(5), [`${TIME}speed`]: atom.double(1) }),
    { type: EVENTS, body: words(0, 1, 8, 0x3f000000, 20, 0, 4, 8, 1, 77, 0, 7 | (1 << 16), 0, 0, 3, 4, 0) },
  ];
  const body = Buffer.concat([
    words(0, 0),
    ...atoms.map(({ type, body }, i) => padded(Buffer.concat([words(i * 9, 0, body.length, map(type)), body]))),
  ]);
  const edits = fc.array(fc.tuple(fc.nat(body.length - 1), fc.oneof(fc.nat(24), fc.constantFrom(0x7f, 0x80, 0xff))), {
    minLength: 1,
    maxLength: 6,
  });
  for (const [changes, length] of fc.sample(fc.tuple(edits, fc.oneof(fc.constant(body.length), fc.nat(body.length))), {
    numRuns: 1500,
    seed: 3,
    unbiased: true,
  })) {
    const damaged = Buffer.from(body);
    for (const [at, byte] of changes) damaged[at] = byte;
    session
      .command(
        "sequence",
        Buffer.concat([words(length, map(`${ATOM}Sequence`)), damaged.subarray(0, length)]).toString("hex"),
      )
      .run(64);
  }
  const { output, log, events } = await session.finish();
  expect(output[0].every(Number.isFinite)).toBe(true);
  expect(events.filter(({ type }) => type === MIDI_EVENT).length).toBeGreaterThan(1000);
  expect(log.filter((line) => line.includes("stopped"))).toEqual([]);
});
