// The generated editor of the gain example, in jalv.gtk3.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { build } from "../../../host-bridge/build/build.js";
import { openPlugin } from "../../../host-bridge/build/load.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { findKnob } from "../../../scripts/find-knob.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { screenshot, startDisplay, stop, until } from "./display.js";

const home = scratchFolder();
const bundles = scratchFolder();
let jack;
let display;
let env;
let gain;

function start(command, ...args) {
  return spawn(command, args, { env, stdio: "ignore" });
}

beforeAll(async () => {
  gain = await build(join(sdkRoot, "examples/gain"), { out: bundles });
  display = await startDisplay();
  env = {
    ...display.env,
    ...{ HOME: home, LV2_PATH: `${bundles}:/usr/lib/lv2`, JACK_DEFAULT_SERVER: `plugwright${process.pid}` },
    ...{ JACK_NO_START_SERVER: "1", JACK_NO_AUDIO_RESERVATION: "1", NO_AT_BRIDGE: "1", GIO_USE_VFS: "local" },
    ...{ GSETTINGS_BACKEND: "memory", DBUS_SESSION_BUS_ADDRESS: "disabled:", LC_ALL: "C.UTF-8" },
  };
  jack = start("jackd", "-n", env.JACK_DEFAULT_SERVER, ..."--no-realtime -d dummy -r 48000 -p 1024".split(" "));
  await until(() => spawnSync("jack_lsp", { env }).status === 0);
});

afterAll(async () => {
  if (jack) await stop(jack);
  await display?.stop();
});

async function findWindow(...criteria) {
  const search = () => spawnSync("xdotool", ["search", "--onlyvisible", ...criteria], { env }).stdout.toString();
  await until(search);
  return parseInt(search());
}

/** Starts jalv, and finds its window and the editor's, which is inside a socket and a plug. */
async function openJalv(...args) {
  const jalv = start("jalv.gtk3", ...args);
  // jalv can miss a SIGTERM.
  const quit = () => stop(jalv, "SIGKILL");
  onTestFinished(quit);
  const frame = await findWindow("--pid", `${jalv.pid}`);
  const embedded = () => /^ {11}(0x\w+)/m.exec(display.run("xwininfo", ["-tree", "-id", frame]));
  await until(embedded);
  return { quit, frame, editor: Number(embedded()[1]) };
}

/** Saves through jalv's dialog, and gives the state. */
async function save(frame, name) {
  display.xdotool("windowfocus", frame, "mousemove --window", frame, "150 8 key ctrl+s");
  const dialog = await findWindow("--name", "^Save State$");
  const file = join(home, name, "state.ttl");
  display.xdotool("windowfocus", dialog, "sleep 0.5 key ctrl+a type", join(home, name));
  display.xdotool("sleep 0.5 key Return");
  await until(() => existsSync(file) && /pset:value[^]*\.\s*$/.test(readFileSync(file, "utf8")));
  return readFileSync(file, "utf8");
}

function untilShown(window, ...flags) {
  const { pixels } = screenshot(gain.paths.wasm, ...flags);
  return until(() => display.pixels(window).equals(pixels));
}

test("a drag changes the host's port, the host moves the knob, and the pixels are the screenshot's", async () => {
  const { frame, editor } = await openJalv("-c", "gain=-20", gain.info.uri);
  await untilShown(editor, "--set", "gain=-20");

  const [x, y] = findKnob(new WebAssembly.Module((await openPlugin(gain.paths.wasm)).editorBytes), 0);
  display.xdotool("mousemove --window", editor, x, y, "mousedown 1 mousemove_relative -- 0 -20 mouseup 1 sleep 0.3");
  const state = await save(frame, "dragged");
  const dragged = /"gain" ;\s*pset:value (\S+)/.exec(state)[1];
  expect(Number(dragged)).toBeGreaterThan(-19);
  await untilShown(editor, "--set", `gain=${dragged}`);

  // The last entry of the Presets menu is the plugin's default.
  display.xdotool("mousemove --window", frame, "70 12 click 1");
  const menu = await findWindow("--maxdepth", "1", "--name", "^jalv.gtk3$");
  const height = /x(\d+)/.exec(display.xdotool("getwindowgeometry", menu))[1];
  display.xdotool("mousemove --window", menu, 50, height - 12, "sleep 0.5 click 1 mousemove 1200 1000");
  await untilShown(editor);
});

test("the window's size is saved with the state, and comes back", async () => {
  const first = await openJalv(gain.info.uri);
  await untilShown(first.editor);
  const { width, height } = screenshot(gain.paths.wasm);
  const frameHeight = Number(/x(\d+)/.exec(display.xdotool("getwindowgeometry", first.frame))[1]);
  const size = `${2 * width}x${2 * height}`;
  display.xdotool("windowsize", first.frame, 2 * width, frameHeight + height);
  await untilShown(first.editor, "--size", size);
  expect(await save(first.frame, "resized")).toContain(`"${size}"`);
  await first.quit();

  await untilShown((await openJalv("-l", join(home, "resized"))).editor, "--size", size);
});
