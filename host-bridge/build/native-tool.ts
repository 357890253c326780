import { execFile } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { messageOf, PlugwrightError } from "../runtime/errors.js";
import { cached, digest } from "./cache.js";
import { usersFlags } from "./native.js";
import { sdkRoot } from "./sdk.js";

/** Compiles `c-shim/tools/NAME.c` into a program in `folder`, with what the LV2 target needs anyway. Returns its path. */
export async function makeNativeTool(name: "exchange" | "player", folder: string): Promise<string> {
  const compiler = process.env.CC || "cc";
  const flags = ["-std=gnu11", "-O1", "-D_GNU_SOURCE", ...usersFlags()];
  const source = join(sdkRoot, "c-shim/tools", `${name}.c`);
  const path = join(folder, name);
  const program = await cached(digest(compiler, flags.join(" "), process.arch, await readFile(source)), async () => {
    await promisify(execFile)(compiler, [...flags, source, "-o", path, "-ldl", "-lm"]).catch((error: unknown) => {
      throw new PlugwrightError(`The C compiler failed. ${messageOf(error)}`);
    });
    return readFile(path);
  });
  await writeFile(path, program, { mode: 0o755 });
  return path;
}
