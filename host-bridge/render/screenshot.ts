import { LinkedEditor } from "../runtime/editor-link.js";
import { PlugwrightError } from "../runtime/errors.js";
import { resolveLayout } from "../runtime/info.js";
import { type InstanceOptions, PluginInstance } from "../runtime/plugin-instance.js";
import type { PluginModule } from "../runtime/plugin-module.js";
import { type Channels, frameCount } from "./audio.js";

export interface ScreenshotOptions extends Pick<InstanceOptions, "state" | "readFile" | "log"> {
  /** Pixels per logical unit. */
  scale: number;
  /** The window's logical size, within the editor's limits. */
  size?: { width: number; height: number };
  /** What the plugin hears before the picture is taken. By default, a moment of silence. */
  input?: { channels: Channels; sampleRate: number };
}

const FRAMES_PER_SECOND = 30;
const SILENT_SECONDS = 0.5;

/** The editor as RGBA, with the plugin running behind it so that meters and displays are alive. */
export function takeScreenshot(
  plugin: PluginModule,
  { scale, size, input, ...settings }: ScreenshotOptions,
): { width: number; height: number; data: Uint8ClampedArray } {
  const { info, editorBytes } = plugin;
  if (!editorBytes) throw new PlugwrightError(`${info.name} has no editor: its plugin.json says "editor": false.`);
  const { channels, sampleRate } = input ?? { channels: [new Float32Array(48000 * SILENT_SECONDS)], sampleRate: 48000 };
  const hostFrames = Math.ceil(sampleRate / FRAMES_PER_SECOND);
  const layout = resolveLayout(info.layouts[0]);
  const sound = new PluginInstance(plugin, {
    ...settings,
    sampleRate,
    layout,
    hostFrames,
    format: "npm",
    offline: true,
  });
  sound.setTransport({ playing: input !== undefined });
  const linked = new LinkedEditor(new WebAssembly.Module(editorBytes), sound, scale);
  const { editor } = linked;

  editor.frame(0);
  linked.process(0);
  if (size) editor.resize(Math.round(size.width * scale), Math.round(size.height * scale));
  for (let start = 0; start < frameCount(channels); start += hostFrames) {
    const end = Math.min(start + hostFrames, frameCount(channels));
    sound.inputs.forEach((samples, c) => samples.set(channels[c % channels.length].subarray(start, end)));
    linked.process(end - start);
    editor.frame(end / sampleRate);
  }
  editor.frame(frameCount(channels) / sampleRate);
  const { width, height } = editor.image();
  return { width, height, data: editor.pixels() };
}
