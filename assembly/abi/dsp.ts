// The exports of a DSP module, in the order that a host calls them. The build adds `create()`, which comes first and
// constructs the author's plugin. Tags give the thread and the state; one thread at a time may be inside an instance.
// Strings and buffers are the module's own objects: the host makes them with `__new`, and reads them before the next call.
import { registry } from "../plugin/registry";
import { HostFormat, Setup } from "../plugin/setup";
import { describePlugin } from "./describe";
import { Engine } from "./engine/engine";
import { header } from "./engine/header";
import { Instance } from "./instance";

/** [main, created] JSON. */
export function describe(): string {
  return describePlugin(Instance.current!.plugin);
}

/** [main, created] */
export function parameterToText(index: i32, value: f32): string {
  return registry.params[index].toText(value);
}

/** [main, created] NaN if the text is no value. */
export function parameterFromText(index: i32, text: string): f32 {
  return registry.params[index].fromText(text);
}

/** [main, created] */
export function parameterToNormalized(index: i32, value: f32): f32 {
  return registry.params[index].toNormalized(value);
}

/** [main, created] */
export function parameterFromNormalized(index: i32, position: f32): f32 {
  return registry.params[index].fromNormalized(position);
}

/** [main, created; at most once] Takes a state image. */
export function restore(image: ArrayBuffer): void {
  Instance.current!.state.restore(image);
}

/** [main, restored] The path that a file property holds, or "". */
export function filePath(index: i32): string {
  const property = registry.properties[index];
  return String.UTF8.decodeUnsafe(property.$data, property.$size);
}

/** [main, restored] Gives the content of that path, or null if the host could not read it. */
export function loadFile(index: i32, content: ArrayBuffer | null): void {
  Instance.current!.state.loadFile(index, content);
}

/** [main, created; once] Returns the header's address. The memory neither grows nor moves during audio calls. */
export function prepare(
  sampleRate: f32,
  hostFrames: i32,
  inputs: i32,
  sideChain: i32,
  outputs: i32,
  format: HostFormat,
  offline: bool,
  hostName: ArrayBuffer,
): usize {
  const instance = Instance.current!;
  const plugin = instance.plugin;
  plugin.host.$format = format;
  plugin.host.$name = String.UTF8.decode(hostName);
  plugin.host.$offline = offline;
  header.offline = i32(offline);

  const maxFrames = plugin.maxFramesInProcess();
  assert(maxFrames >= 1 && maxFrames <= 8192, "maxFramesInProcess() must be from 1 to 8192");
  const setup: Setup = {
    sampleRate,
    maxFrames,
    inputChannels: inputs,
    outputChannels: outputs,
    sideChainChannels: sideChain,
  };
  instance.engine = new Engine(plugin, instance.state, setup, hostFrames);
  return changetype<usize>(header);
}

/** [main, created] The oldest line that is waiting for the host's log, or null. */
export function takeLogLine(): string | null {
  const log = Instance.current!.state.log;
  return log.length > 0 ? log.shift() : null;
}

/** [audio, prepared] From 0 to `hostFrames`. */
export function process(frames: i32): void {
  Instance.current!.engine!.process(frames);
}

/** [audio, prepared] Has the plugin's `reset` run before the next block. */
export function reset(): void {
  Instance.current!.engine!.needsReset = true;
}

/** [audio, prepared] Fills the handover block, for the instance that replaces this one. */
export function handOver(): void {
  Instance.current!.engine!.handover.write();
}

/** [audio, prepared; before `process`] Reads the handover block that the host has copied from the old instance. */
export function takeOver(keepsState: bool, crossfades: bool): void {
  Instance.current!.engine!.takeOver(keepsState, crossfades);
}
