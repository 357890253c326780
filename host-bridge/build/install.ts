import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdtemp, readdir, readFile, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { PlugwrightError } from "../runtime/errors.js";
import type { PluginIdentity } from "../runtime/info.js";
import { iri } from "../state/turtle-syntax.js";
import { build, type BuildOptions, type BuildResult } from "./build.js";
import { makeNativeTool } from "./native-tool.js";
import { replaceFolder } from "./output.js";
import { readProject } from "./project.js";

export interface InstallOptions extends Pick<BuildOptions, "editor" | "writesLock" | "warn"> {
  /** `~/.lv2` by default. */
  to?: string;
  /** Replaces a bundle of the same name even if it is another plugin. */
  force?: boolean;
}

/** Builds a project's LV2 bundle into the folder where hosts look. */
export async function install(folder: string, options: InstallOptions = {}): Promise<BuildResult> {
  if (process.platform !== "linux") throw new PlugwrightError("LV2 bundles are built on Linux only.");
  const { to = join(homedir(), ".lv2"), force, warn } = options;
  const { identity } = await readProject(folder);
  const target = join(to, `${identity.fileName}.lv2`);
  if (!force && existsSync(target) && !(await holdsPlugin(target, identity))) {
    throw new PlugwrightError(
      `${target} is not ${identity.uri}, and projects may need it. ` +
        'Give this plugin another "fileName" in plugin.json, or replace that one with --force.',
    );
  }

  const result = await build(folder, { ...options, out: to, targets: ["lv2"], replaceBundle });
  for (const other of (await readdir(to)).filter((name) => name !== basename(target)).map((name) => join(to, name))) {
    if (await holdsPlugin(other, identity))
      warn?.(`${other} has the same URI, and a host may load that one. Remove it.`);
  }
  const searched = process.env.LV2_PATH?.split(":").map((path) =>
    resolve(path.replace(/^(~|\$HOME)(?=\/)/, homedir())),
  );
  if (searched && !searched.includes(resolve(to)))
    warn?.(`LV2_PATH does not name ${to}, so hosts will not look there.`);
  return result;
}

async function holdsPlugin(bundle: string, { uri }: PluginIdentity): Promise<boolean> {
  const manifest = await readFile(join(bundle, "manifest.ttl"), "utf8").catch(() => "");
  // A preset's manifest names the plugin too, but never as a subject.
  return manifest.split("\n").some((line) => line.startsWith(iri(uri)));
}

/** Swaps the folders in one step, so that a host finds the old bundle or the new one at every instant. */
async function replaceBundle(path: string, files: Record<string, string | Uint8Array>): Promise<void> {
  if (!existsSync(path)) return replaceFolder(path, files);
  const staging = await mkdtemp(join(dirname(path), ".plugwright-"));
  try {
    const fresh = join(staging, "new");
    await replaceFolder(fresh, files);
    const { status } = spawnSync(await makeNativeTool("exchange", staging), [fresh, path]);
    // Some file systems, such as NFS, cannot swap.
    if (status !== 0) await replaceFolder(path, files);
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}
