import { mkdir, mkdtemp, readdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { PlugwrightError } from "../runtime/errors.js";

/** Refuses a folder that holds something, but not the files that every folder of ours of its kind has. */
export async function refuseForeignFolder(path: string, marks: string[]): Promise<void> {
  const names = await readdir(path).catch((): string[] => []);
  if (names.length === 0 || marks.every((name) => names.includes(name))) return;
  throw new PlugwrightError(
    `${path} was not made by Plugwright, and building would replace it. Move it, or choose another --out.`,
  );
}

/**
 * Makes a folder beside `path` and moves it into place, so that a failure leaves the old one as it was. The old files
 * are unlinked, never overwritten, so a host that has a binary loaded keeps running.
 */
export async function replaceFolder(path: string, files: Record<string, string | Uint8Array>): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const staging = await mkdtemp(join(dirname(path), ".plugwright-"));
  const [fresh, old] = [join(staging, "new"), join(staging, "old")];
  try {
    for (const [name, content] of Object.entries(files)) {
      await mkdir(dirname(join(fresh, name)), { recursive: true });
      await writeFile(join(fresh, name), content, { mode: name.endsWith(".so") ? 0o755 : 0o644 });
    }
    // A folder cannot be renamed over another that holds files.
    const moved = await rename(path, old).then(
      () => true,
      () => false,
    );
    await rename(fresh, path).catch(async (error: unknown) => {
      if (moved) await rename(old, path);
      throw error;
    });
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}
