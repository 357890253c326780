import { MAX_FILE_BYTES } from "../../runtime/abi.js";
import { messageOf } from "../../runtime/errors.js";
import type { PluginState } from "../../runtime/state.js";

/** A file's bytes. A `File` is a `Blob` too. */
export type FileContent = Blob | Uint8Array | ArrayBuffer;

/** Gives the content of a path that a state names, or throws. */
export type ReadFile = (path: string) => FileContent | Promise<FileContent>;

export function toBlob(content: FileContent): Blob {
  return content instanceof Blob ? content : new Blob([content as BufferSource]);
}

export function pathsOf({ properties = {} }: Partial<PluginState>): string[] {
  return Object.values(properties).flatMap(({ type, value }) => (type === "path" && value ? [value] : []));
}

/** The files that a node was given. A page has no paths, so a file's name stands for one. */
export class FileShelf {
  private readonly files = new Map<string, Blob>();

  constructor(private readonly read?: ReadFile) {}

  get(path: string): Blob | undefined {
    // A state from a DAW names a file by its whole path.
    return this.files.get(path) ?? this.files.get(path.replace(/^.*[/\\]/, ""));
  }

  add(path: string, content: FileContent): void {
    this.files.set(path, toBlob(content));
  }

  /** `wanted`, or where saved states may know that as another file, a free path with the same name. */
  freePath(wanted: string, content: Blob): string {
    let path = wanted;
    for (let i = 2; (this.files.get(path) ?? content) !== content; i++) path = `${i}/${wanted}`;
    return path;
  }

  /** For each path of a state: its content, or why there is none. `offered` comes before the shelf. */
  async gather(state: Partial<PluginState>, offered = new Map<string, Blob>()): Promise<Map<string, Blob | string>> {
    const find = async (path: string): Promise<Blob> => {
      if (!offered.has(path) && !this.get(path) && this.read) this.add(path, await this.read(path));
      const file = offered.get(path) ?? this.get(path);
      if (!file) throw new Error("a page cannot open a file by its path. Choose it again.");
      if (file.size > MAX_FILE_BYTES) throw new Error("it is larger than 512 MiB");
      return file;
    };
    const entries = pathsOf(state).map(async (path) => [path, await find(path).catch(messageOf)] as const);
    return new Map(await Promise.all(entries));
  }
}
