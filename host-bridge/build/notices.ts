import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { sdkRoot } from "./sdk.js";

function inPackage(name: string, file: string): string {
  return join(dirname(createRequire(import.meta.url).resolve(`${name}/package.json`)), file);
}

/** The notices and licence texts that a bundle must carry, by their path in it. */
export async function noticeFiles(hasEditor: boolean): Promise<Record<string, Uint8Array>> {
  const sources = {
    "NOTICES.md": join(sdkRoot, "NOTICES.md"),
    "licenses/MIT.txt": join(sdkRoot, "LICENSE"),
    "licenses/Apache-2.0.txt": inPackage("assemblyscript", "LICENSE"),
    "licenses/AssemblyScript-NOTICE.txt": inPackage("assemblyscript", "NOTICE"),
    ...(hasEditor && { "licenses/Inter-OFL-1.1.txt": inPackage("@expo-google-fonts/inter", "LICENSE_FONT") }),
  };
  return Object.fromEntries(
    await Promise.all(Object.entries(sources).map(async ([name, path]) => [name, await readFile(path)] as const)),
  );
}
