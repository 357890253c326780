import { join } from "node:path";
import { openPlugin } from "../../../host-bridge/build/load.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { EventKind } from "../../../host-bridge/runtime/abi.js";
import { PluginInstance } from "../../../host-bridge/runtime/plugin-instance.js";

/** The values of the probe's "show" and "fault" parameters. */
export const Show = { BlockLength: 1, CutoffValue: 2, CutoffValues: 3, SideChain: 4, Beats: 5, Host: 6, Resets: 7 };
export const Fault = { NaN: 1, OutOfBounds: 2, Recursion: 3, Assertion: 4, Division: 5, Index: 6 };

export const openFixture = (name) => openPlugin(join(sdkRoot, "tests/fixtures", name));

/** An instance in the plugin's own layout, with its log, and a way to run it that collects the MIDI output. */
export function start(module, state = {}, options = {}) {
  const log: string[] = [];
  const midi: [frame: number, ...bytes: number[]][] = [];
  const defaults = {
    sampleRate: 48000,
    layout: module.info.layouts[0],
    hostFrames: 4096,
    format: "npm",
    offline: true,
  } as const;
  const instance = new PluginInstance(module, { ...defaults, state, log: (line) => log.push(line), ...options });
  let clock = 0;
  const run = (frames) => {
    instance.process(frames);
    instance.readEvents((kind, frame, payload) => kind === EventKind.Midi && midi.push([clock + frame, ...payload]));
    clock += frames;
    return instance.outputs[0].slice(0, frames);
  };
  const set = (id, ...rest: [number, number?, number?]) =>
    instance.setParameter(
      module.info.parameters.findIndex((it) => it.id === id),
      ...rest,
    );
  return { instance, log, midi, run, set };
}
