import { type FSWatcher, readdirSync, watch } from "node:fs";
import { dirname, join, sep } from "node:path";

/** An editor's save is a few writes and renames in a row. */
const QUIET_MS = 25;
const MAX_FOLDERS = 256;
/** What no build reads: output, packages, hidden files, and editors' temporary ones. */
const IGNORED = /^(\.|#|(dist|node_modules)$)|(~|\.tmp|\.sw.)$/;

function foldersUnder(root: string): string[] {
  const folders = [root];
  for (let i = 0; i < folders.length && folders.length < MAX_FOLDERS; i++) {
    try {
      for (const entry of readdirSync(folders[i], { withFileTypes: true })) {
        if (entry.isDirectory() && !IGNORED.test(entry.name)) folders.push(join(folders[i], entry.name));
      }
    } catch {
      // It has just been removed, or is not ours to read.
    }
  }
  return folders.slice(0, MAX_FOLDERS);
}

/** Watches folders rather than files, since many editors save by replacing the file, and a build may lack one. */
export class ProjectWatcher {
  private watchers: FSWatcher[] = [];
  private readonly outside = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly folder: string,
    private readonly onChange: () => void,
    private readonly warn: (line: string) => void,
  ) {
    this.refresh();
  }

  /** Also watches what a build read from other folders, but for installed packages. */
  include(sources: string[]): void {
    const before = this.outside.size;
    for (const path of sources) if (!path.includes(`${sep}node_modules${sep}`)) this.outside.add(dirname(path));
    if (this.outside.size > before) this.refresh();
  }

  close(): void {
    clearTimeout(this.timer);
    for (const watcher of this.watchers) watcher.close();
  }

  /** A folder that was removed and made again needs a new watch. */
  private refresh(): void {
    const old = this.watchers;
    this.watchers = [...new Set([...foldersUnder(this.folder), ...this.outside])].flatMap((folder) => {
      try {
        return watch(folder, (_, name) => this.notice(name ?? "")).on("error", () => this.notice(""));
      } catch (error) {
        const { code, message } = error as NodeJS.ErrnoException;
        if (code !== "ENOENT") this.warn(`Changes in ${folder} will be missed: ${message}`);
        return [];
      }
    });
    for (const watcher of old) watcher.close();
  }

  private notice(name: string): void {
    if (IGNORED.test(name)) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.refresh();
      this.onChange();
    }, QUIET_MS);
  }
}
