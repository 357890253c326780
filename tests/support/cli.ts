import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { sdkRoot } from "../../host-bridge/build/sdk.js";

export const cliPath = join(sdkRoot, "dist/cli/plugwright.cjs");

/** Runs the built command line from the repository's root. */
export function plugwright(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cliPath, ...args], {
    cwd: sdkRoot,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    ...options,
  });
  return { status, stdout, stderr };
}
