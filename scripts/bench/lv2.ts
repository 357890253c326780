// Times LV2 plugins, ours and others', through lilv at 48 kHz.
import { join, resolve } from "node:path";
import { build } from "../../host-bridge/build/build.js";
import { sdkRoot } from "../../host-bridge/build/sdk.js";
import { type Library, loadC, scratchFolder } from "../kernel.js";

/** An active instance whose inputs hold noise at -6 dB. */
export interface Lv2Runner {
  /** Control ports, by symbol. */
  set(values: Record<string, number>): void;
  /** Sends a message with the next block. */
  midi(message: number[]): void;
  /** Changes the level of the noise; 0 is silence. */
  fill(level: number): void;
  /** Runs `blocks` blocks of `frames`, with flush-to-zero on as in Ardour unless told otherwise. */
  run(frames: number, blocks: number, flushes?: boolean): void;
  /** Creates, activates and frees another instance, and gives the bytes that it held. */
  createAnother(): number;
}

let library: Library | undefined;

/** An installed plugin, or one in `lv2Path`. */
export function openLv2(uri: string, lv2Path = "/usr/lib/lv2"): Lv2Runner {
  library ??= loadC("scripts/bench/lv2-runner.c", ["-I/usr/include/lilv-0", "-llilv-0"]);
  const handle: unknown = library.func("void* runner_new(const char*, const char*)")(lv2Path, uri);
  if (!handle) throw new Error(`Cannot instantiate ${uri} from ${lv2Path}.`);
  const set = library.func("bool runner_set(void*, const char*, float)");
  const midi = library.func("void runner_midi(void*, const uint8_t*, uint32_t)");
  const fill = library.func("void runner_fill(void*, float)");
  const run = library.func("void runner_run(void*, uint32_t, uint32_t, bool)");
  const createAnother = library.func("double runner_create_another(void*)");
  return {
    set(values) {
      for (const [symbol, value] of Object.entries(values)) {
        if (!set(handle, symbol, value)) throw new Error(`${uri} has no port ${symbol}.`);
      }
    },
    midi: (message) => void midi(handle, Uint8Array.from(message), message.length),
    fill: (level) => void fill(handle, level),
    run: (frames, blocks, flushes = true) => void run(handle, frames, blocks, flushes),
    createAnother: () => createAnother(handle) as number,
  };
}

/** Builds a project, named from the repository's root, and opens it. `fragment` picks a layout, such as "#mono". */
export async function openProject(project: string, fragment = ""): Promise<Lv2Runner & { binary: string }> {
  const out = scratchFolder();
  // For a profile with function names, set PLUGWRIGHT_SYMBOLS.
  const native = { keepSymbols: Boolean(process.env.PLUGWRIGHT_SYMBOLS) };
  const { info, paths } = await build(resolve(sdkRoot, project), { out, targets: ["lv2"], editor: false, native });
  return { ...openLv2(info.uri + fragment, out), binary: join(paths.lv2!, "plugin.so") };
}
