import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder of the plugwright package. */
export const sdkRoot: string = fileURLToPath(new URL("../../", import.meta.url));

interface PackageJson {
  version: string;
  dependencies: Record<string, string>;
  devDependencies: Record<string, string>;
}

export const sdkPackage = JSON.parse(readFileSync(join(sdkRoot, "package.json"), "utf8")) as PackageJson;
