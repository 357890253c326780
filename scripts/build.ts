// Builds dist/: the TypeScript, each module of assembly/abi/tools as an importable array of bytes, and the bundles.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { compile } from "../host-bridge/build/compile.js";
import { sdkRoot } from "../host-bridge/build/sdk.js";
import { writeAssemblyTypes } from "./assembly-types.js";
import { buildCli } from "./build-cli.js";
import { buildWeb } from "./build-web.js";

const dist = join(sdkRoot, "dist");
const tools = "assembly/abi/tools";

rmSync(dist, { recursive: true, force: true });
mkdirSync(join(dist, "wasm"), { recursive: true });

for (const file of readdirSync(join(sdkRoot, tools))) {
  const { wasm } = await compile({ root: sdkRoot, entry: `${tools}/${file}` });
  const base64 = Buffer.from(wasm).toString("base64");
  writeFileSync(
    join(dist, "wasm", `${basename(file, ".ts")}.js`),
    // Marked as pure, so that a bundler drops a module that is not used.
    `function decode(base64) {
  if (typeof Buffer === "function") return Buffer.from(base64, "base64");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
export default /* @__PURE__ */ decode("${base64}");
`,
  );
}

writeAssemblyTypes(join(dist, "assembly"));

// `npm run typecheck` checks the types.
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "--project", join(sdkRoot, "host-bridge"), "--noCheck"], { stdio: "inherit" });
await Promise.all([buildWeb(), buildCli()]);
