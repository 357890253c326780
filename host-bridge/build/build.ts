import { join } from "node:path";
import type { PluginInfo } from "../runtime/info.js";
import type { NativeOptions } from "./lv2/bundle-part.js";
import { bundleContext, makeBundle } from "./lv2/bundle.js";
import { buildModule } from "./module.js";
import { replaceFile, replaceFolder } from "./output.js";
import { readProject } from "./project.js";

export const TARGETS = ["wasm", "lv2"] as const;
export type Target = (typeof TARGETS)[number];

export interface BuildOptions {
  /** `dist` in the project by default. */
  out?: string;
  /** By default wasm and, on Linux, lv2. */
  targets?: readonly Target[];
  /** False leaves the editor out, whatever the project says. */
  editor?: boolean;
  native?: NativeOptions;
}

export interface BuildResult {
  info: PluginInfo;
  /** What was written for each target. */
  paths: Partial<Record<Target, string>>;
  /** Whether the DSP was unchanged, so that the compiler did not run. */
  fromCache: boolean;
}

/** Builds a project folder into `NAME.wasm` and `NAME.lv2`. */
export async function build(folder: string, options: BuildOptions = {}): Promise<BuildResult> {
  const { out = join(folder, "dist"), targets = process.platform === "linux" ? ["wasm", "lv2"] : ["wasm"] } = options;
  const project = await readProject(folder);
  const built = await buildModule(project, options);
  const paths: BuildResult["paths"] = {};
  if (targets.includes("wasm")) {
    paths.wasm = join(out, `${built.info.fileName}.wasm`);
    await replaceFile(paths.wasm, built.bytes);
  }
  if (targets.includes("lv2")) {
    paths.lv2 = join(out, `${built.info.fileName}.lv2`);
    await replaceFolder(paths.lv2, await makeBundle(bundleContext(project, built, options.native)));
  }
  return { info: built.info, paths, fromCache: built.fromCache };
}
