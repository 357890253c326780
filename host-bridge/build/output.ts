import { mkdir, mkdtemp, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

/** Makes something beside `path` and moves it into place, so that a failure leaves the old one as it was. */
async function replace(path: string, make: (temporary: string) => Promise<void>, isFolder: boolean): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const staging = await mkdtemp(join(dirname(path), ".plugwright-"));
  try {
    await make(join(staging, "new"));
    // A folder cannot be renamed over another that holds files.
    const moved =
      isFolder &&
      (await rename(path, join(staging, "old")).then(
        () => true,
        () => false,
      ));
    await rename(join(staging, "new"), path).catch(async (error: unknown) => {
      if (moved) await rename(join(staging, "old"), path);
      throw error;
    });
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

export function replaceFile(path: string, content: string | Uint8Array): Promise<void> {
  return replace(path, (temporary) => writeFile(temporary, content), false);
}

/** The old files are unlinked, never overwritten, so a host that has a binary loaded keeps running. */
export function replaceFolder(path: string, files: Record<string, string | Uint8Array>): Promise<void> {
  const make = async (temporary: string): Promise<void> => {
    for (const [name, content] of Object.entries(files)) {
      await mkdir(dirname(join(temporary, name)), { recursive: true });
      await writeFile(join(temporary, name), content, { mode: name.endsWith(".so") ? 0o755 : 0o644 });
    }
  };
  return replace(path, make, true);
}
