import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as api from "../../../host-bridge/index.js";
import { joinChunks, section } from "../../../host-bridge/render/audio.js";
import { planRoutes } from "../../../host-bridge/render/routing.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { interleave, music } from "../../support/audio-files.js";

const { loadPlugin, render, renderStream } = api;
const probe = await loadPlugin("tests/fixtures/probe");
const keeper = await loadPlugin("tests/fixtures/keeper");
const tone = await loadPlugin("tests/fixtures/tone");
const echo = await loadPlugin("tests/fixtures/echo");

const input = music(2, 3000);
const ones = [new Float32Array(3000).fill(1)];
const impulse = [Float32Array.of(1, 0, 0, 0)];
const same = (channels, expected) => expect(interleave(channels).equals(interleave(expected))).toBe(true);
const sounding = ([samples]) => [...samples.keys()].filter((frame) => samples[frame] !== 0);

test.each([
  [{ transport: [{ time: 0, playing: false }] }, /^Transport change 1 needs a position/],
  [{ transport: [{ time: 0, position: { beat: 1 } }] }, /no option "beat"/],
  [{ transport: [{ time: 0, position: { tempo: 0 } }] }, /^Transport change 1: tempo must be/],
  [{ state: { parameters: { level: "-6" } } }, /parameter "level" must be a number/],
])("%j is refused by name", async (options, message) => {
  await expect(render(probe, { input: ones, ...options })).rejects.toThrow(message);
});

test("a parameter of another version is saved again", async () => {
  const { state, warnings } = await render(probe, { input: ones, state: { parameters: { later: 3 } } });
  expect([state.parameters.later, warnings]).toEqual([3, [expect.stringContaining('"later" is unknown. It is kept')]]);
});

describe("values", () => {
  test.each([-6.5, "-6.5", "-6,5", "-6.5 dB", " −6,5dB "])("a level of %j", async (level) => {
    const { output, state } = await render(probe, { input: ones, parameters: { level } });
    expect(output[0][0]).toBeCloseTo(10 ** (-6.5 / 20), 6);
    expect(state.parameters.level).toBe(-6.5);
  });

  test("labels in any case, switches, and readings", async () => {
    const { output, readings } = await render(probe, { input: ones, parameters: { show: "hOsT", invert: true } });
    expect([output[0][0], readings]).toEqual([100, { peak: 4 }]);
  });

  test.each([
    [{ parameters: { levl: 0 } }, 'no parameter "levl". Did you mean "level"? Its parameters are: level, cutoff,'],
    [{ parameters: { level: 13 } }, "level cannot be 13: it takes a number from -60 to 12 dB."],
    [{ parameters: { level: NaN } }, "level cannot be NaN"],
    [{ parameters: { cutoff: "1,000" } }, "thousands without a separator"],
    [{ parameters: { latency: 1.5 } }, "it takes a whole number"],
    [{ parameters: { fault: "Bug" } }, "it takes one of None, NaN,"],
    [{ parameters: { peak: 1 } }, '"peak" is a reading'],
    [{ preset: "Defualt" }, 'Did you mean "Default"?'],
    [{ params: {} }, 'no option "params". Did you mean "parameters"?'],
    [{ input: undefined, midi: [{ time: 1e5, data: [0xfa] }] }, "lasts over 6 hours"],
    [{ tail: -1 }, "from 0 to"],
    [{ sampleRate: 0 }, "The sample rate must be a number, from 1 to 768000, not 0."],
    [{ input: ones[0] }, "the input must be an array of Float32Array"],
    [{ input: [ones[0], impulse[0]] }, "differ in length: 3000, 4"],
    [{ input: undefined }, "There is nothing to render"],
    [{ automation: { level: [{ value: 0 }] } }, "Point 1 of level needs either a time or a frame"],
    [{ midi: [{ time: 0, data: [60] }] }, "MIDI event 1 needs data that begins with a status byte"],
  ])("refuses %j", (options, message) => expect(render(probe, { input, ...options })).rejects.toThrow(message));

  test("single values override a state, and a result's state renders the same again", async () => {
    const state = { parameters: { volume: 2, gone: 1 }, properties: { count: { type: "int", value: 9 } } };
    const first = await render(keeper, { input, state, properties: { ratio: "0,25", flag: "on", title: "é" } });
    expect(first.state).toMatchObject({
      parameters: { volume: 2 },
      properties: { count: { value: 9 }, ratio: { value: 0.25 }, flag: { value: true }, title: { value: "é" } },
    });
    expect(first.warnings).toEqual([expect.stringContaining('"gone" is unknown')]);
    same((await render(keeper, { input, state: first.state })).output, first.output);
    await expect(render(keeper, { input, properties: { count: -1 } })).rejects.toThrow("count cannot be -1");
  });

  test("a value set on top of an older state is not migrated away", async () => {
    const properties = { name: { type: "string", value: "old" }, percent: { type: "int", value: 80 } };
    const result = await render(keeper, {
      input,
      state: { pluginVersion: "1.0.0", properties },
      properties: { ratio: 2 },
    });
    expect(result.state.properties).toMatchObject({ title: { value: "old" }, ratio: { value: 2 } });
  });

  test("a file property is loaded before the first frame, from a path or from bytes", async () => {
    const path = join(scratchFolder(), "kick.wav");
    writeFileSync(path, api.encodeAudio([Float32Array.of(0.5, 0)], { sampleRate: 48000 }));
    for (const sample of [path, readFileSync(path)]) {
      const [samples] = (await render(keeper, { frames: 2, properties: { sample } })).output;
      expect(samples[0] - samples[1]).toBe(0.5);
    }
    const gone = `${path}.gone`;
    await expect(render(keeper, { frames: 2, properties: { sample: gone } })).rejects.toThrow("no such file");
    const state = { properties: { sample: { type: "path", value: gone } } };
    expect(await render(keeper, { frames: 2, state })).toMatchObject({
      state,
      warnings: [expect.stringContaining(gone)],
    });
  });
});

describe("time", () => {
  test("a timed change lands on its frame", async () => {
    const level = [
      { frame: 1001, value: "-inf" },
      { time: 0.05, value: 0 },
    ];
    const [samples] = (await render(probe, { input: ones, automation: { level } })).output;
    expect([1000, 1001, 2399, 2400].map((frame) => samples[frame])).toEqual([1, 0, 0, 1]);
  });

  test("a ramp is a straight line between its points, and smoothing takes its time", async () => {
    const cutoff = [
      { frame: 0, value: 100 },
      { frame: 1003, value: 100 },
      { frame: 2003, value: "1.1 kHz", shape: "ramp" },
      { frame: 2400, value: 2000, shape: "smooth" },
    ];
    const [values] = (await render(probe, { input: ones, parameters: { show: "Values" }, automation: { cutoff } }))
      .output;
    for (let i = 0; i < 2400; i++) expect(values[i]).toBeCloseTo(100 + Math.min(Math.max(i - 1003, 0), 1000), 2);
    expect([values[2500] < 1500, values[2880]]).toEqual([true, 2000]);
  });

  test("a change on every frame overflows no queue", async () => {
    const invert = Array.from(ones[0], (_, frame) => ({ frame, value: frame % 2 }));
    same((await render(probe, { input: ones, automation: { invert } })).output, [
      ones[0].map((_, i) => (i % 2 ? -1 : 1)),
    ]);
  });

  test("latency is compensated, and the output has the input's length", async () => {
    const result = await render(probe, { input, parameters: { latency: 300 } });
    expect(result.latency).toBe(300);
    same(result.output, input);
    const late = await render(probe, { input, parameters: { latency: 300 }, compensateLatency: false });
    same(section(late.output, 300), section(input, 0, 2700));
    const moved = await render(probe, { input, automation: { latency: [{ frame: 9, value: 5 }] } });
    expect(moved.warnings).toEqual([expect.stringContaining("the latency changed from 0 to 5")]);
  });

  test("a chain equals its plugins one after another, whatever the block size", async () => {
    const first = { parameters: { latency: 257, cutoff: 900 } };
    const second = { automation: { feedback: [{ frame: 2500, value: 0.5, shape: "ramp" }] } };
    const common = { sampleRate: 1000, sideChain: music(2, 2900).reverse() };
    const between = (await render(probe, { ...common, ...first, input })).output;
    const expected = (await render(echo, { ...common, ...second, input: between })).output;
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 4000 }), async (blockSize) => {
        const chain = [probe, { plugin: echo, ...second }];
        same((await render(chain, { ...common, ...first, input, blockSize })).output, expected);
      }),
      { numRuns: 15 },
    );
  });

  test("the transport follows the tempo, a MIDI file's map, and stops", async () => {
    const beats = async (options) =>
      (await render(probe, { duration: 4, sampleRate: 1000, parameters: { show: "Beats" }, ...options })).output[0];
    expect((await beats({}))[3000]).toBe(6);
    expect((await beats({ tempo: 90, timeSignature: [6, 8] }))[3000]).toBe(9);
    expect((await beats({ transport: [{ time: 1, position: { playing: false } }] }))[3000]).toBe(2);
    const map = [0, 1].map((time) => ({ time, tempo: time ? 60 : 120, timeSignature: [4, 4] }));
    expect((await beats({ midi: api.encodeMidi([], map) }))[3000]).toBe(4);
  });
});

describe("tails", () => {
  const options = { input: impulse, sampleRate: 1000, parameters: { feedback: 0.5 } };

  test("none by default, or so many seconds", async () => {
    expect((await render(echo, options)).frames).toBe(4);
    const { output, frames } = await render(echo, { ...options, tail: 4.5 });
    expect([frames, sounding(output)]).toEqual([4504, [0, 2000, 4000]]);
  });

  test.each([1, 777, 16384])("auto outlasts the silences between echoes, in blocks of %i", async (blockSize) => {
    const { output, warnings } = await render(echo, { ...options, tail: "auto", blockSize });
    expect(sounding(output)).toEqual(Array.from({ length: 17 }, (_, i) => 2000 * i));
    expect([output[0].length, output[0].at(-1), warnings]).toEqual([32001, 2 ** -16, []]);
  });

  test("one that never dies away is cut, with a warning", async () => {
    const { frames, warnings } = await render(echo, { ...options, tail: "auto", parameters: { feedback: 1 } });
    expect([frames, warnings]).toEqual([62001, [expect.stringContaining("had not died away")]]);
  });
});

describe("MIDI", () => {
  const midi = [
    { frame: 101, data: [0x90, 69, 100] },
    { time: 0.5, data: [0x80, 69, 0] },
  ];

  test("notes start and end on their frames, and set the length", async () => {
    const { output } = await render(tone, { midi });
    expect([sounding(output)[0], output[0].length]).toEqual([101, 24000]);
    expect(sounding((await render(tone, { midi, duration: 1 })).output).at(-1)).toBe(23999);
  });

  test("a plugin's MIDI goes to the next, and to the result", async () => {
    const delayed = { plugin: keeper, parameters: { midiDelay: 5000 } };
    const result = await render([delayed, delayed], { midi, duration: 1 });
    expect(result.midi.map(({ frame, data }) => [frame, data[0]])).toEqual([
      [10101, 0x90],
      [34000, 0x80],
    ]);
  });

  test("an instrument refuses audio", () => expect(render(tone, { input })).rejects.toThrow("has no audio input"));
});

describe("layouts", () => {
  test.each([1, 2, 7])("%i channels go through a mono plugin, and through one for any number", async (count) => {
    const channels = music(count, 500);
    same((await render(echo, { input: channels })).output, channels);
    same((await render(probe, { input: channels })).output, channels);
  });

  test("a side chain is mixed down or padded to fit", async () => {
    const sideChain = [Float32Array.of(1, 0.5), Float32Array.of(0, 0.25)];
    expect([...(await render(echo, { frames: 3, sideChain })).output[0]]).toEqual([0.5, 0.375, 0]);
    await expect(render(keeper, { input, sideChain })).rejects.toThrow("has no side-chain input");
  });

  test("a stereo-only plugin takes mono on both sides, and refuses six channels", () => {
    const info = { name: "Wide", layouts: [{ inputs: 2, outputs: 2, sideChain: 0 }] };
    expect(planRoutes(info, 1, 0)).toMatchObject([{ inputs: [0, 0] }]);
    expect(() => planRoutes(info, 6, 0)).toThrow("Wide takes 2 channels, not 6");
  });

  test.each([44100, 96000])("an input is resampled to %i Hz without delay", async (sampleRate) => {
    const sine = (rate) => Float32Array.from({ length: rate }, (_, i) => Math.sin((2000 * Math.PI * i) / rate));
    const [samples] = (await render(echo, { input: { channels: [sine(48000)], sampleRate: 48000 }, sampleRate }))
      .output;
    const errors = sine(sampleRate).map((x, i) => Math.abs(x - samples[i]));
    expect(samples.length).toBe(sampleRate);
    expect(errors.subarray(500, -500).reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-4);
  });
});

describe("streams and failures", () => {
  test("chunks of any size give what the whole buffer gives, with progress", async () => {
    async function* chunks() {
      for (let at = 0, size = 0; at < 3000; at += size, size += 37) yield section(input, at, at + size);
    }
    const options = { parameters: { cutoff: 500, latency: 200 }, tail: 0.01 };
    const progress = [];
    const stream = await renderStream(probe, {
      ...options,
      input: chunks(),
      onProgress: ({ frames }) => progress.push(frames),
    });
    const output = [];
    for await (const chunk of stream) output.push(chunk);
    same(joinChunks(output, 2), (await render(probe, { ...options, input })).output);
    expect([stream.summary().frames, progress.at(-1), progress.length > 5]).toEqual([3480, 3480, true]);
  });

  test("an abort is heard during work, and while the source stalls", async () => {
    const busy = await renderStream(probe, { duration: 1e5, signal: AbortSignal.timeout(300) });
    await expect(async () => {
      for await (const chunk of busy) void chunk;
    }).rejects.toThrow(/timeout/);
    async function* stalling() {
      yield input;
      await new Promise(() => {});
    }
    await expect(render(probe, { input: stalling(), signal: AbortSignal.timeout(50) })).rejects.toThrow(/timeout/);
  });

  test("a trap is a typed error with the author's message, file and line", async () => {
    const error = await render(probe, { input, parameters: { fault: "Assertion" } }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(api.TrapError);
    const source = readFileSync("tests/fixtures/probe/plugin.ts", "utf8").split("\n");
    expect([error.file, source[error.line - 1]]).toEqual(["plugin.ts", expect.stringContaining(error.reason)]);
  });

  test("an endless loop is stopped, and its plugin named", async () => {
    const chain = [probe, { plugin: echo, parameters: { hang: true } }];
    const error = await render(chain, { input, timeLimit: 1 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(api.TimeLimitError);
    expect(error.message).toContain("Echo was stopped at the time limit of 1 s");
  });

  test("NaN is silenced, with a warning", async () => {
    const { output, warnings } = await render(probe, { input, parameters: { fault: "NaN" } });
    expect([sounding(output), warnings]).toEqual([[], [expect.stringContaining("NaN or infinity")]]);
  });
});
