// Decodes and renders away from the page's thread, so that the editor stays alive meanwhile.
import { decodeAudio, encodeAudio, render, type RenderOptions } from "../../browser.js";
import { PluginModule } from "../../runtime/plugin-module.js";
import { serveJob } from "../threads/job.js";

export type FileJob =
  | { type: "decode"; file: File }
  | { type: "render"; wasm: WebAssembly.Module; options: RenderOptions; files: [string, Blob][] };

export interface Rendered {
  wav: Uint8Array<ArrayBuffer>;
  warnings: string[];
}

serveJob(async (job: FileJob, transfer) => {
  if (job.type === "decode") {
    const audio = decodeAudio(await job.file.arrayBuffer(), job.file.name);
    transfer.push(...new Set(audio.channels.map(({ buffer }) => buffer as ArrayBuffer)));
    return audio;
  }
  const read = async ([path, file]: [string, Blob]): Promise<[string, Uint8Array]> => [
    path,
    new Uint8Array(await file.arrayBuffer()),
  ];
  const files = Object.fromEntries(await Promise.all(job.files.map(read)));
  const { output, sampleRate, warnings } = await render(new PluginModule(job.wasm), { ...job.options, files });
  const wav = encodeAudio(output, { sampleRate });
  transfer.push(wav.buffer);
  return { wav, warnings } satisfies Rendered;
});
