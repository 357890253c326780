import { readdir, readFile, stat } from "node:fs/promises";
import { createRequire } from "node:module";
import { join, relative, sep } from "node:path";
import { PlugwrightError } from "../../runtime/errors.js";
import { cached, digest } from "../cache.js";
import { sdkPackage } from "../sdk.js";
import { BASIC_CHARACTERS, charactersIn, NAME_CHARACTERS } from "./characters.js";
import { convertFont } from "./font.js";
import { convertImage } from "./image.js";

export interface EmbeddedAssets {
  /** For `compile`. The entry must import "./plugwright-assets" before anything that draws. */
  generated: Record<string, string>;
  /** The absolute paths of the project's images and fonts. */
  sources: string[];
}

interface Asset {
  name: string;
  isFont: boolean;
  bytes: Uint8Array;
}

/** Part of each cache key: raise it when a converter's output changes. */
const FORMAT = 1;
const MEGABYTE = 1024 * 1024;
const MAX_FILE_BYTES = 32 * MEGABYTE;
const MAX_EMBEDDED_BYTES = 8 * MEGABYTE;
const FONT = /\.(ttf|otf)$/i;
const IMAGE = /\.png$/i;
const TEXT = /\.(ts|json)$/i;

/**
 * Converts the built-in fonts, and every PNG, TTF and OTF under the project's `assets` folder, into AssemblyScript.
 * Fonts keep the outlines of common characters and of those that the project's .ts and .json files contain.
 */
export async function embedAssets(projectFolder: string): Promise<EmbeddedAssets> {
  const shown = (path: string): string => relative(projectFolder, path).replaceAll(sep, "/");
  const files = await listFiles(projectFolder);
  const characters = [...BASIC_CHARACTERS];
  for (const path of files.filter((file) => TEXT.test(file))) {
    if ((await stat(path)).size > MEGABYTE) continue;
    for (const codePoint of charactersIn(await readFile(path), path)) characters.push(codePoint);
  }
  const assets = [
    await builtInFont(":regular", "500Medium", [...characters, ...NAME_CHARACTERS]),
    await builtInFont(":bold", "700Bold", characters),
  ];
  const sources = files.filter((path) => shown(path).startsWith("assets/") && (FONT.test(path) || IMAGE.test(path)));
  let total = 0;
  for (const path of sources) {
    const bytes = await convert(path, shown(path), characters);
    assets.push({ name: shown(path).slice("assets/".length).normalize(), isFont: FONT.test(path), bytes });
    if ((total += bytes.length) > MAX_EMBEDDED_BYTES) {
      throw new PlugwrightError(
        `${shown(path)}: with this file the assets come to ${megabytes(total)} packed, and the limit is ` +
          `${megabytes(MAX_EMBEDDED_BYTES)}. Shrink the images, or move unused ones out of the assets folder.`,
      );
    }
  }
  return { generated: { "plugwright-assets.ts": toSource(assets) }, sources };
}

/** The project's own files, in a fixed order. Links to files count; links to folders could loop. */
async function listFiles(folder: string): Promise<string[]> {
  const files: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
    const path = join(folder, entry.name);
    if (/^(\.|node_modules$|dist$)/.test(entry.name)) continue;
    if (entry.isDirectory()) files.push(...(await listFiles(path)));
    else if ((await stat(path).catch(() => undefined))?.isFile()) files.push(path);
  }
  return files.sort();
}

async function builtInFont(name: string, weight: string, characters: number[]): Promise<Asset> {
  const path = createRequire(import.meta.url).resolve(`@expo-google-fonts/inter/${weight}/Inter_${weight}.ttf`);
  return { name, isFont: true, bytes: await convert(path, path, characters) };
}

async function convert(path: string, name: string, characters: number[]): Promise<Uint8Array> {
  const { size } = await stat(path);
  if (size > MAX_FILE_BYTES) {
    throw new PlugwrightError(
      `${name}: the file is ${megabytes(size)}, and the limit is ${megabytes(MAX_FILE_BYTES)}.`,
    );
  }
  const bytes = await readFile(path);
  const codePoints = FONT.test(path) ? [...new Set(characters)].sort((a, b) => a - b) : undefined;
  return cached(digest(bytes, JSON.stringify(["asset", FORMAT, sdkPackage.version, codePoints])), () =>
    codePoints ? convertFont(bytes, name, codePoints) : convertImage(bytes, name),
  );
}

function megabytes(bytes: number): string {
  return `${Number((bytes / MEGABYTE).toFixed(1))} MB`;
}

/** A string literal is the form of constant data that the compiler reads fastest. */
function toSource(assets: Asset[]): string {
  const literal = (bytes: Uint8Array): string => {
    const words = Buffer.concat([bytes, Buffer.alloc(bytes.length % 2)]).swap16();
    return `"${words.toString("hex").replace(/..../g, "\\u$&")}"`;
  };
  const calls = assets.map(
    ({ name, isFont, bytes }) =>
      `registerAsset(${literal(Buffer.from(name, "utf16le"))}, ${isFont}, ${literal(bytes)});`,
  );
  return ['import { registerAsset } from "plugwright/assembly/graphics/canvas/assets";', ...calls, ""].join("\n");
}
