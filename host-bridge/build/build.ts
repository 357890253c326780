import { join } from "node:path";
import { messageOf } from "../runtime/errors.js";
import type { PluginInfo } from "../runtime/info.js";
import { replaceFile } from "../state/replace-file.js";
import { PluginModule } from "../runtime/plugin-module.js";
import { LOCK_FILE, writeLock } from "./lock-file.js";
import { nextLock } from "./lock.js";
import type { NativeOptions } from "./lv2/bundle-part.js";
import { bundleContext, makeBundle } from "./lv2/bundle.js";
import { buildModule } from "./module.js";
import { refuseForeignFolder, replaceFolder } from "./output.js";
import { readProject } from "./project.js";
import { makeWebFolder } from "./web.js";

export const TARGETS = ["wasm", "lv2", "web"] as const;
export type Target = (typeof TARGETS)[number];

export interface BuildOptions {
  /** `dist` in the project by default. */
  out?: string;
  /** By default wasm and, on Linux, lv2. */
  targets?: readonly Target[];
  /** False leaves the editor out, whatever the project says. */
  editor?: boolean;
  native?: NativeOptions;
  /** Whether `plugin.lock` is brought up to date. One that exists is always obeyed. */
  writesLock?: boolean;
  warn?: (line: string) => void;
  /** Puts the bundle's files in place. */
  replaceBundle?: typeof replaceFolder;
}

export interface BuildResult {
  info: PluginInfo;
  /** What was written for each target. */
  paths: Partial<Record<Target, string>>;
  /** Whether the DSP was unchanged, so that the compiler did not run. */
  fromCache: boolean;
  /** The lock file, if it was written. */
  lockPath?: string;
}

/** Builds a project folder into `NAME.wasm`, `NAME.lv2` and `web`. */
export async function build(folder: string, options: BuildOptions = {}): Promise<BuildResult> {
  const { out = join(folder, "dist"), targets = process.platform === "linux" ? ["wasm", "lv2"] : ["wasm"] } = options;
  const project = await readProject(folder);
  const [bundle, site] = [join(out, `${project.identity.fileName}.lv2`), join(out, "web")];
  if (targets.includes("lv2") && !options.replaceBundle) await refuseForeignFolder(bundle, ["plugin.so", "NOTICES.md"]);
  if (targets.includes("web")) await refuseForeignFolder(site, ["plugin.wasm", "descriptor.json"]);
  const built = await buildModule(project, options);
  const lock = await nextLock(project, await PluginModule.fromBytes(built.bytes));
  const paths: BuildResult["paths"] = {};
  if (targets.includes("wasm")) {
    paths.wasm = join(out, `${built.info.fileName}.wasm`);
    await replaceFile(paths.wasm, built.bytes);
  }
  if (targets.includes("lv2")) {
    paths.lv2 = bundle;
    const { replaceBundle = replaceFolder, native } = options;
    await replaceBundle(paths.lv2, await makeBundle(bundleContext(project, built, native, lock)));
  }
  if (targets.includes("web")) {
    paths.web = site;
    await replaceFolder(paths.web, await makeWebFolder(built));
  }
  const result = { info: built.info, paths, fromCache: built.fromCache };
  if (!options.writesLock) return result;
  // Somebody who only builds a plugin may have no right to write to its source.
  const lockPath = await writeLock(project, lock).catch((error: unknown) => {
    options.warn?.(`${LOCK_FILE} is out of date, and cannot be written. ${messageOf(error)}`);
    return undefined;
  });
  return { ...result, lockPath };
}
