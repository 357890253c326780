// What the package exports alike in Node and in browsers.
export { PlugwrightError, TrapError } from "../runtime/errors.js";
export type { Layout, LayoutInfo, ParameterInfo, PluginInfo, PropertyInfo } from "../runtime/info.js";
export type { TransportPosition } from "../runtime/plugin-instance.js";
export type { PluginModule } from "../runtime/plugin-module.js";
export type { PluginState, Preset, PropertyValue } from "../runtime/state.js";
export type { Channels } from "./audio.js";
export { TimeLimitError } from "./errors.js";
export { decodeAutomation } from "./files/automation-file.js";
export {
  type AudioInfo,
  type AudioStream,
  decodeAudio,
  type DecodedAudio,
  UnsupportedFormatError,
} from "./files/decoder.js";
export { type Container, encodeAudio, type EncodeOptions, type SampleFormat } from "./files/encoder.js";
export { decodeMidi, type MidiFile, type TempoChange } from "./files/midi-reader.js";
export { encodeMidi } from "./files/midi-writer.js";
export type {
  AudioSource,
  Automation,
  AutomationPoint,
  AutomationShape,
  Chain,
  ChainLink,
  MidiInputEvent,
  MidiOutputEvent,
  ParameterValue,
  PluginReport,
  PluginSettings,
  Progress,
  RenderOptions,
  RenderResult,
  RenderSummary,
  Timed,
} from "./options.js";
export type { RenderStream } from "./render.js";
export * from "../state/index.js";
