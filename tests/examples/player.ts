// Plays an example in Node, and holds the checks that the examples share.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openPlugin } from "../../host-bridge/build/load.js";
import { sdkRoot } from "../../host-bridge/build/sdk.js";
import { EventKind } from "../../host-bridge/runtime/abi.js";
import { PluginInstance, type TransportPosition } from "../../host-bridge/runtime/plugin-instance.js";
import { constant, firstDifference, noise, peak, RATE, underflows } from "../assembly/dsp/measure.js";

export type Settings = Record<string, number>;

export interface Take {
  set?: Settings;
  /** MIDI messages and parameter changes, in the order of their frames. */
  events?: [frame: number, event: number[] | Settings][];
  /** The second input, if it differs from the first. */
  right?: Float32Array;
  /** What the host says of its position, in the order of the frames. It comes before the events of the same frame. */
  transport?: [frame: number, position: TransportPosition][];
  /** The content of the plugin's file property. With null, the file is missing. */
  file?: Uint8Array | null;
  sideChain?: Float32Array;
  cuts?: number[];
  rate?: number;
  /** The layout's place in the plugin's list. */
  layout?: number;
}

export async function loadExample(name: string) {
  const folder = join(sdkRoot, "examples", name);
  const module = await openPlugin(folder);
  const { parameters, layouts } = module.info;
  const indexOf = (id: string) => {
    expect(parameters.map((it) => it.id)).toContain(id);
    return parameters.findIndex((it) => it.id === id);
  };

  function play(input: Float32Array, { set = {}, events = [], cuts = [512], rate = RATE, ...take }: Take = {}) {
    Object.keys(set).forEach(indexOf);
    const layout = layouts[take.layout ?? 0];
    const paths = take.file === undefined ? [] : module.info.properties.filter(({ type }) => type === "path");
    const properties = Object.fromEntries(paths.map(({ id }) => [id, { type: "path", value: "/take.wav" } as const]));
    const queue = [
      ...(take.transport ?? []).map(([frame, position]) => [frame, () => position] as const),
      ...events,
    ].sort((a, b) => a[0] - b[0]);
    const midi: [frame: number, ...bytes: number[]][] = [];
    const log: string[] = [];
    const instance = new PluginInstance(module, {
      sampleRate: rate,
      layout,
      hostFrames: 512,
      format: "npm",
      offline: true,
      state: { parameters: set, properties },
      readFile: () => take.file!,
      log: (line) => log.push(line),
    });
    const outputs = instance.outputs.map(() => new Float32Array(input.length));
    for (let at = 0, turn = 0, next = 0; at < input.length; turn++) {
      const end = Math.min(at + cuts[turn % cuts.length], input.length);
      for (; next < queue.length && queue[next][0] < end; next++) {
        const [frame, event] = queue[next];
        if (Array.isArray(event)) instance.sendMidi(event, frame - at);
        else if (typeof event === "function") instance.setTransport(event(), frame - at);
        else for (const [id, value] of Object.entries(event)) instance.setParameter(indexOf(id), value, frame - at);
      }
      instance.inputs.forEach((port, c) => port.set(((c && take.right) || input).subarray(at, end)));
      if (take.sideChain) for (const port of instance.sideChain) port.set(take.sideChain.subarray(at, end));
      instance.process(end - at);
      instance.outputs.forEach((port, c) => outputs[c].set(port.subarray(0, end - at), at));
      instance.readEvents((kind, frame, bytes) => kind === EventKind.Midi && midi.push([at + frame, ...bytes]));
      at = end;
    }
    expect(instance.silencedBlocks).toBe(0);
    const { latency, tailSeconds, readings } = instance;
    return {
      left: outputs[0],
      right: outputs[1],
      midi,
      log,
      latency,
      tailSeconds,
      reading: (id: string) => readings[indexOf(id)],
    };
  }

  return { folder, parameters: parameters.filter(({ kind }) => kind !== "output"), layouts, play };
}

/** `busy` is a second of work for every part of the plugin. */
export function testCommonPromises(
  { folder, parameters, layouts, play }: Awaited<ReturnType<typeof loadExample>>,
  busy: Take,
) {
  const input = noise(RATE, 0.25);
  const take = { right: noise(RATE, 0.25, 2), sideChain: noise(RATE, 0.5, 3), ...busy };

  test("gives the same bits however blocks are cut, while every parameter moves", () => {
    const moves = parameters.flatMap(({ id, min, max, initial }, i): Take["events"] & {} => [
      [1001 + 397 * i, { [id]: initial > (min + max) / 2 ? min : max }],
      [1400 + 997 * i, { [id]: busy.set?.[id] ?? initial }],
    ]);
    const events = [...(busy.events ?? []), ...moves].sort((a, b) => a[0] - b[0]);
    const [whole, ...others] = [[512], [1], [7, 255, 2, 64, 301]].map((cuts) => play(input, { ...take, events, cuts }));
    expect(peak(whole.left)).toBeGreaterThan(0.01);
    for (const other of others) {
      expect([firstDifference(other.left, whole.left), firstDifference(other.right, whole.right)]).toEqual([-1, -1]);
    }
  });

  test("ends in exact silence, with no subnormal on the way", () => {
    const long = constant(40 * RATE);
    long.set(input);
    let tail = long;
    expect(underflows(() => (tail = play(long, busy).left))).toBe(false);
    expect(peak(tail.subarray(-RATE))).toBe(0);
  });

  test("stays finite at both ends of every range, in every layout, from 8 to 384 kHz", () => {
    for (const end of ["min", "max"] as const) {
      const set = Object.fromEntries(parameters.map((it) => [it.id, it[end]]));
      for (const rate of [8000, 384000]) {
        layouts.forEach((_, layout) =>
          expect(play(input, { ...take, set, rate, layout }).left.every(Number.isFinite)).toBe(true),
        );
      }
    }
  });

  test("has presets that differ, sound, and leave headroom", () => {
    const levels = readdirSync(join(folder, "presets")).map((file) => {
      const set = JSON.parse(readFileSync(join(folder, "presets", file), "utf8")).parameters;
      for (const { id, min, max } of parameters) expect(!(set[id] < min || set[id] > max), `${file}: ${id}`).toBe(true);
      const level = peak(play(input, { ...take, set }).left);
      expect(level, file).toBeGreaterThan(0.01);
      expect(level, file).toBeLessThan(1);
      return level;
    });
    expect(levels.length).toBeGreaterThanOrEqual(3);
    expect(new Set(levels).size).toBe(levels.length);
  });
}
