import { join, resolve } from "node:path";
import { build } from "../../host-bridge/build/build.js";
import { sdkRoot } from "../../host-bridge/build/sdk.js";
import { scratchFolder } from "../../scripts/kernel.js";

export type Sanitizer = "address" | "thread";

export const SANITIZER_FLAGS = {
  address: ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-O1"],
  thread: ["-fsanitize=thread", "-O1"],
};

const made = new Map();

/**
 * Builds a project, named from the repository's root, once in a test file and by default without its editor. `lv2Path`
 * is a folder that holds the bundle alone.
 */
export function bundleOf(project: string, { sanitizer = undefined as Sanitizer | undefined, editor = false } = {}) {
  const key = [project, sanitizer, editor].join();
  const make = async () => {
    const lv2Path = scratchFolder();
    const native = sanitizer && { compiler: "gcc", flags: SANITIZER_FLAGS[sanitizer], keepSymbols: true };
    const { info, paths } = await build(resolve(sdkRoot, project), { out: lv2Path, targets: ["lv2"], editor, native });
    return { info, uri: info.uri, lv2Path, bundle: paths.lv2!, binary: join(paths.lv2!, "plugin.so"), sanitizer };
  };
  if (!made.has(key)) made.set(key, make());
  return made.get(key) as ReturnType<typeof make>;
}
