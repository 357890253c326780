// A private X server, and the tools that act on it.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { expect, vi } from "vitest";
import { scratchFolder } from "../../../scripts/kernel.js";
import { plugwright } from "../../support/cli.js";

/** Ends a child process, and waits for it. */
export async function stop(child, signal = "SIGTERM") {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  await once(child, "exit");
}

export async function startDisplay() {
  const server = spawn("Xvfb", "-displayfd 1 -screen 0 1280x1024x24 -nolisten tcp -noreset".split(" "));
  const [number] = await once(server.stdout, "data");
  const env = { ...process.env, DISPLAY: `:${parseInt(number)}` };
  const run = (tool, args) => execFileSync(tool, args.map(String), { env, maxBuffer: 1 << 26, timeout: 20_000 });
  return {
    env,
    run,
    xdotool: (...words) => run("xdotool", words.join(" ").split(" ")).toString(),
    /** What a window shows, as RGBA. */
    pixels: (window) => run("import", ["-silent", "-window", window, "-depth", 8, "rgba:-"]),
    stop: () => stop(server),
  };
}

/** What `plugwright screenshot` writes. */
export function screenshot(plugin, ...flags) {
  const path = join(scratchFolder(), "editor.png");
  expect(plugwright(["screenshot", plugin, "-o", path, ...flags])).toMatchObject({ status: 0, stderr: "" });
  const { width, height, data } = decode(readFileSync(path));
  return { width, height, pixels: Buffer.from(data) };
}

/** Waits until `check` gives something truthy. */
export function until(check) {
  return vi.waitUntil(check, { timeout: 30_000, interval: 50 });
}
