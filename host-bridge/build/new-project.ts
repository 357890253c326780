import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, symlink, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, resolve } from "node:path";
import { PlugwrightError } from "../runtime/errors.js";
import type { PluginIdentity } from "../runtime/info.js";
import { checkIdentity } from "./project.js";
import { sdkPackage, sdkRoot } from "./sdk.js";
import { commonFiles, json } from "./templates/common.js";
import { effect } from "./templates/effect.js";
import { synth } from "./templates/synth.js";

const TEMPLATES = { effect, synth };

export interface NewProjectOptions extends Partial<Pick<PluginIdentity, "name" | "vendor" | "uri">> {
  template?: keyof typeof TEMPLATES;
}

/** Writes a project into a folder that is new, or that has none of its files. */
export async function newProject(folder: string, options: NewProjectOptions = {}): Promise<PluginIdentity> {
  const template = TEMPLATES[options.template ?? "effect"];
  const folderName = basename(resolve(folder)).normalize();
  const fields = {
    name:
      options.name ??
      folderName
        .replace(/[-_\s]+/g, " ")
        .trim()
        .replace(/(?<=^| )\p{Ll}/gu, (letter) => letter.toUpperCase()),
    uri: options.uri ?? `urn:uuid:${randomUUID()}`,
    vendor: options.vendor ?? (process.env.USER || process.env.USERNAME || "Unknown"),
    version: "0.1.0",
    category: template.category,
  };
  const identity = checkIdentity(fields, resolve(folder), (problem) => {
    throw new PlugwrightError(`${problem}.`);
  });
  const packageName =
    folderName
      .normalize("NFD")
      .toLowerCase()
      .replace(/\p{M}/gu, "")
      .match(/[a-z0-9]+/g)
      ?.join("-") ?? "plugin";
  const files = {
    "plugin.json": json(fields),
    ...template.files,
    ...commonFiles(packageName, await sdkSpecifier(resolve(folder))),
  };

  const present = existsSync(folder) ? await readdir(folder) : [];
  const clashes = Object.keys(files).filter((name) => existsSync(join(folder, name)));
  if (clashes.length > 0) {
    throw new PlugwrightError(
      `${folder} already has ${clashes.join(", ")}. Name a new folder, such as ${join(folder, "my-plugin")}.`,
    );
  }
  for (const [name, text] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), text, { flag: "wx" });
  }
  if (!present.includes("node_modules")) await linkPackages(folder);
  return identity;
}

/** How `package.json` can ask for this very copy of the SDK, whether it came from a registry, an archive, git or a folder. */
async function sdkSpecifier(folder: string): Promise<string> {
  const modules = dirname(resolve(sdkRoot));
  if (basename(modules) !== "node_modules") return `file:${relative(folder, sdkRoot)}`;
  const installed = await readFile(join(modules, ".package-lock.json"), "utf8").then(
    (text) => JSON.parse(text) as { packages?: Record<string, { resolved?: string }> },
    () => undefined,
  );
  const source = installed?.packages?.[`node_modules/${basename(sdkRoot)}`]?.resolved ?? "";
  if (source.startsWith("file:"))
    return `file:${relative(folder, resolve(modules, "..", source.slice("file:".length)))}`;
  return source.startsWith("git") ? source : `^${sdkPackage.version}`;
}

/** Lets an editor find the types before `npm install` has run. */
async function linkPackages(folder: string): Promise<void> {
  const compiler = dirname(createRequire(import.meta.url).resolve("assemblyscript/package.json"));
  await mkdir(join(folder, "node_modules"));
  for (const [name, path] of Object.entries({ plugwright: resolve(sdkRoot), assemblyscript: compiler })) {
    // Where the file system has no links, `npm install` does the same.
    await symlink(path, join(folder, "node_modules", name), "junction").catch(() => undefined);
  }
}
