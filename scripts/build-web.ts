// Bundles what browsers run, from the compiled files in dist/web.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { digest } from "../host-bridge/build/cache.js";
import { sdkRoot } from "../host-bridge/build/sdk.js";

const web = join(sdkRoot, "dist/web");
const COMMON: BuildOptions = { absWorkingDir: web, bundle: true, minify: true, target: "es2022", logLevel: "error" };

async function bundleToText(entry: string): Promise<string> {
  const { outputFiles } = await build({ ...COMMON, entryPoints: [entry], format: "iife", write: false });
  return outputFiles[0].text;
}

export async function buildWeb(): Promise<void> {
  const [worklet, preparerSource] = await Promise.all(["threads/worklet.js", "threads/preparer.js"].map(bundleToText));
  const processorName = `plugwright-${digest(worklet).slice(0, 12)}`;
  const workletSource = `const PROCESSOR_NAME = "${processorName}";\n${worklet}`;
  const strings = Object.entries({ processorName, workletSource, preparerSource });
  writeFileSync(
    join(web, "node/sources.js"),
    strings.map(([name, text]) => `export const ${name} = ${JSON.stringify(text)};\n`).join(""),
  );

  const outdir = join(web, "assets");
  const style = join(sdkRoot, "host-bridge/web/page/page.css");
  const entryPoints = { preview: "page/preview.js", demo: "page/demo.js", wam: "wam/index.js", page: style };
  await Promise.all([
    build({ ...COMMON, outdir, format: "esm", entryPoints }),
    build({ ...COMMON, outdir, format: "iife", entryPoints: ["page/file-worker.js"] }),
  ]);
}
