import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** Keep the browser off the network and off the GPU, whose pixels differ between machines. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = process.env.CHROMIUM || NAMES.flatMap((name) => folders.map((at) => join(at, name))).find(existsSync);
  if (!found) throw new Error("Chromium is not on PATH. Run `npm run setup`, or name it in CHROMIUM.");
  return found;
}

/** Starts the system's Chromium, headless, with a fresh profile. The caller closes it. */
export function launchChromium(moreFlags: string[] = []): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: [...FLAGS, ...moreFlags] });
}
