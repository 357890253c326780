// Pages for the browser's tests and benchmarks. All of them are served on loopback, from memory.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";
import { build } from "esbuild";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { buildModule } from "../../host-bridge/build/module.js";
import { readProject } from "../../host-bridge/build/project.js";
import { sdkRoot } from "../../host-bridge/build/sdk.js";
import { scratchFolder } from "../../scripts/kernel.js";

export interface Site {
  url: string;
  close(): unknown;
}

export type Files = Record<string, string | Uint8Array>;

const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** A plain static host, with no special headers. It serves what `files` holds at the time. */
export async function serve(files: Files): Promise<Site> {
  const server = createServer(({ url = "" }, response) => {
    const name = url.slice(1).replace(/(?<=^|\/)$/, "index.html");
    const type = TYPES[extname(name)] ?? "application/octet-stream";
    response.writeHead(name in files ? 200 : 404, { "Content-Type": type }).end(files[name]);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, close: () => server.close() };
}

/** A page with a package as `window.lib`, bundled as a web developer's tools would. */
export async function pageWith(specifier: string): Promise<Files> {
  const stdin = { contents: `import * as lib from "${specifier}"; window.lib = lib;`, resolveDir: sdkRoot };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
  const html = '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><body style="margin: 0">';
  return { "index.html": `${html}<script type="module" src="lib.js"></script>`, "lib.js": outputFiles[0].text };
}

export async function wasmOf(folder: string, editor = false): Promise<Uint8Array> {
  return (await buildModule(await readProject(join(sdkRoot, folder)), { editor })).bytes;
}

/** `heard()` gives the peak of the last 20 ms that the page sent to its speakers. */
const LISTENER = `{
  const connect = AudioNode.prototype.connect;
  const samples = new Float32Array(1024);
  let analyser;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode && this.context instanceof AudioContext) {
      connect.call(this, (analyser = new AnalyserNode(this.context, { fftSize: samples.length })));
    }
    return connect.call(this, target, ...rest);
  };
  window.heard = () => (analyser?.getFloatTimeDomainData(samples), Math.max(...samples.map(Math.abs)));
}`;

/** Adds whatever the page logs as an error, or fails to catch, to `errors`. */
export async function openPage(
  browser: Browser,
  url: string,
  errors: string[],
  options: BrowserContextOptions = {},
): Promise<Page> {
  const page = await browser.newPage(options);
  page.setDefaultTimeout(240_000);
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(`${error.stack}`));
  await page.addInitScript(LISTENER);
  await page.goto(url);
  return page;
}

/** A copy of a project, and a way to change its text. */
export function copyProject(source: string): { folder: string; edit(file: string, from: string, to: string): void } {
  const folder = join(scratchFolder(), basename(source));
  cpSync(join(sdkRoot, source), folder, { recursive: true });
  return {
    folder,
    edit(file, from, to) {
      const text = readFileSync(join(folder, file), "utf8");
      if (!text.includes(from)) throw new Error(`${file} does not hold ${from}`);
      writeFileSync(join(folder, file), text.replace(from, to));
    },
  };
}

/** Runs `plugwright preview` until it is closed. */
export async function runPreview(folder: string): Promise<Site> {
  const command = [join(sdkRoot, "dist/cli/plugwright.cjs"), "preview", folder, "--port", "0"];
  const child = spawn(process.execPath, command, { stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(child, "exit");
  const [line] = await Promise.race([once(child.stdout, "data"), exited]);
  const url = /http:\S+/.exec(`${line}`)?.[0];
  if (!url) throw new Error(`The preview did not start: ${line}`);
  return { url, close: () => child.kill() && exited };
}
