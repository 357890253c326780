import { createHash, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";

const MAX_CACHE_BYTES = 512 * 1024 * 1024;
const ENTRY_NAME = /^[0-9a-f]{64}$/;

function cacheFolder(): string {
  return process.env.PLUGWRIGHT_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "plugwright");
}

/** A SHA-256 of the parts, in hex. */
export function digest(...parts: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex");
}

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** The `digest` of each file's content, by its path. */
export function digestFiles(paths: string[]): Record<string, string> {
  return Object.fromEntries(paths.map((path) => [path, digest(readIfPresent(path) ?? "")]));
}

export function filesAreUnchanged(digests: Record<string, string>): boolean {
  return Object.entries(digestFiles(Object.keys(digests))).every(([path, found]) => found === digests[path]);
}

/** The entry under a `digest`, if there is one. */
export async function readCache(key: string): Promise<Buffer | undefined> {
  const path = join(cacheFolder(), key);
  try {
    const bytes = await readFile(path);
    await utimes(path, new Date(), new Date());
    return bytes;
  } catch {
    return undefined;
  }
}

/** Stores an entry. A cache that cannot be written only makes the next build slower. */
export async function writeCache(key: string, bytes: string | Uint8Array): Promise<void> {
  const folder = cacheFolder();
  const temporary = join(folder, randomUUID());
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(temporary, bytes);
    await rename(temporary, join(folder, key));
    await dropOldest(folder);
  } catch {
    await rm(temporary, { force: true }).catch(() => undefined);
  }
}

/** The entry under `key`, made and stored first if it is missing. */
export async function cached(key: string, make: () => Promise<Uint8Array>): Promise<Uint8Array> {
  const found = await readCache(key);
  if (found) return found;
  const made = await make();
  await writeCache(key, made);
  return made;
}

async function dropOldest(folder: string): Promise<void> {
  const paths = (await readdir(folder)).filter((name) => ENTRY_NAME.test(name)).map((name) => join(folder, name));
  const entries = await Promise.all(paths.map(async (path) => ({ path, ...(await stat(path)) })));
  let total = 0;
  for (const entry of entries.sort((a, b) => b.mtimeMs - a.mtimeMs)) {
    total += entry.size;
    if (total > MAX_CACHE_BYTES) await rm(entry.path, { force: true });
  }
}
