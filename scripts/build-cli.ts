// Bundles the command, from the compiled files in dist. See host-bridge/cli/main.ts.
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { build, type Plugin } from "esbuild";
import { sdkPackage, sdkRoot } from "../host-bridge/build/sdk.js";

const cli = join(sdkRoot, "dist/cli");
const fromBundle = (path: string): string => `./${relative(cli, path).replaceAll("\\", "/")}`;

const BUNDLED_PACKAGES = ["commander", "@assemblyscript/loader"];

/** These stay modules of their own: the other commands, the compiler, and what few renders need. */
const LEFT_OUT = /\/(any-command|module|project|state\/files|automation-file|resample)\.js$/;

const keepPlaces: Plugin = {
  name: "keep-places",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: LEFT_OUT }, ({ path, resolveDir }) => ({
      path: fromBundle(join(resolveDir, path)),
      external: true,
    }));
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      const url = `require("node:url").pathToFileURL(require("node:path").join(__dirname, "${fromBundle(path)}"))`;
      const contents = readFileSync(path, "utf8")
        // A file that looks for others beside itself still finds them.
        .replaceAll("import.meta.url", url)
        // Commander loads this, and with it Node's networking, for subcommands that are programs. We have none.
        .replace("const childProcess = require('node:child_process');", "const childProcess = undefined;");
      return { contents };
    });
  },
};

export async function buildCli(): Promise<void> {
  const licence = readFileSync(join(dirname(createRequire(import.meta.url).resolve("commander")), "LICENSE"), "utf8");
  const outfile = join(cli, "plugwright.cjs");
  await build({
    absWorkingDir: sdkRoot,
    entryPoints: [join(cli, "main.js")],
    outfile,
    bundle: true,
    platform: "node",
    format: "cjs",
    external: Object.keys(sdkPackage.dependencies).filter((name) => !BUNDLED_PACKAGES.includes(name)),
    banner: { js: `#!/usr/bin/env node\n/* Holds AssemblyScript's loader (Apache 2.0), and commander:\n${licence}*/` },
    plugins: [keepPlaces],
    logLevel: "error",
  });
  chmodSync(outfile, 0o755);
  for (const name of ["main.js", "main.d.ts"]) rmSync(join(cli, name));
}
