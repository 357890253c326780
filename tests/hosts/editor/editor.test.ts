// The LV2 editor on a real X server, in a host that the tests command.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { build } from "../../../host-bridge/build/build.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { screenshot, startDisplay, stop, until } from "./display.js";

const folder = scratchFolder();
const hostPath = join(folder, "ui-host");
const VOLUME = 9;
let display;
let boxes;

beforeAll(async () => {
  display = await startDisplay();
  boxes = await build(join(sdkRoot, "tests/fixtures/boxes"), { out: folder });
  execFileSync("cc", [join(import.meta.dirname, "ui-host.c"), "-o", hostPath, "-lX11", "-ldl", "-pthread"]);
});
afterAll(() => display.stop());

function startHost() {
  const binaries = ["plugin.so", "editor.so"].map((name) => join(boxes.paths.lv2, name));
  const child = spawn(hostPath, [...binaries, boxes.info.uri], { env: { ...display.env, HOME: folder } });
  onTestFinished(() => stop(child));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const host = {
    errors: "",
    /** Each batch of records that an editor sent. */
    records: [],
    /** Runs commands, and gives what else the editors asked. */
    async run(...commands) {
      const heard = [];
      for (const command of commands) {
        child.stdin.write(`${command}\n`);
        for (let line; (line = (await lines.next()).value) !== "ok";) {
          if (line === undefined) throw new Error(`The host died at "${command}". ${host.errors}`);
          if (line.startsWith("records")) host.records.push(Buffer.from(line.split(" ")[2], "hex"));
          else heard.push(line);
        }
      }
      return heard;
    },
    /** Opens an editor in slot 0, and draws it. */
    async open(kind, scale = 0) {
      const [, window, parent] = (await host.run(`open 0 ${kind} ${scale}`)).at(-1).split(" ");
      expect(await host.run(`port 0 ${VOLUME} 50`, "idle 0", "idle 0")).toEqual([]);
      return { window, parent };
    },
    /** Does something with xdotool, and lets the editor react. */
    act(...words) {
      display.xdotool(...words);
      return host.run("idle 0", "idle 0");
    },
  };
  child.stderr.on("data", (text) => (host.errors += text));
  return host;
}

const shows = (window, picture) => display.pixels(window).equals(picture.pixels);
const sizeOf = (window) => /Geometry: (\S+)/.exec(display.xdotool("getwindowgeometry", window))[1];

describe("the binary", () => {
  test("exports only its entry point, and its Turtle is valid", () => {
    const bundle = boxes.paths.lv2;
    const symbols = execFileSync("nm", ["-D", "--defined-only", "-j", join(bundle, "editor.so")]).toString();
    expect(symbols.trim()).toBe("lv2ui_descriptor");
    const schemas = readdirSync("/usr/lib/lv2", { recursive: true })
      .filter((name) => /^(core|schemas|ui|atom|urid|options|log)\.lv2\/.*\.ttl$/.test(name))
      .map((name) => join("/usr/lib/lv2", name));
    const { stdout, stderr } = spawnSync(
      "sord_validate",
      [...schemas, ...["manifest", "plugin", "editor"].map((name) => join(bundle, `${name}.ttl`))],
      { encoding: "utf8" },
    );
    expect(stdout).toMatch(/Found \d+ errors among/);
    expect(stderr).not.toMatch(/#editor|extensions\/ui#/);
  });
});

describe("in a host", () => {
  test.each([
    [1, 1],
    [1.5, 1.5],
    [2, 2],
    [0, 1],
  ])("given the scale %s, it has the right size, pixels and click targets", async (given, scale) => {
    const host = startHost();
    const { window } = await host.open("full", given);
    expect(sizeOf(window)).toBe(`${200 * scale}x${120 * scale}`);
    const drag = (x) => `mousemove ${x} ${60 * scale} mousedown 1 mousemove ${x} ${40 * scale} mouseup 1`;
    expect(await host.act(drag(20 * scale))).toEqual([]);
    expect(await host.act(drag(20 * scale - 1))).toEqual(["touch 9 1", "write 9 70", "touch 9 0"]);
    expect(shows(window, screenshot(boxes.paths.wasm, "--scale", `${scale}`, "--set", "volume=70"))).toBe(true);
  });

  test("with no feature at all it shows itself, at the scale of Xft.dpi", async () => {
    const resources = "-root -f RESOURCE_MANAGER 8s -set RESOURCE_MANAGER".split(" ");
    display.run("xprop", [...resources, "Xft.dpi:\t144\n"]);
    onTestFinished(() => void display.run("xprop", ["-root", "-remove", "RESOURCE_MANAGER"]));
    const host = startHost();
    const { window } = await host.open("bare");
    await host.run("show 0", "idle 0", "idle 0");
    expect(display.run("xprop", ["-id", window, "_NET_WM_NAME"]).toString()).toContain("Boxes");
    expect(shows(window, screenshot(boxes.paths.wasm, "--scale", "1.5"))).toBe(true);
    expect(await host.act("windowclose", window)).toContain("closed");
    await host.run("close 0");
  });

  test("it follows the window's size, and asks for another", async () => {
    const host = startHost();
    const { window } = await host.open("full");
    const limits = () => display.run("xprop", ["-id", window, "WM_NORMAL_HINTS"]).toString();
    expect(limits()).toMatch(/100 by 100[^]*400 by 300/);
    expect(await host.act("windowsize", window, 320, 200)).toEqual([]);
    expect(shows(window, screenshot(boxes.paths.wasm, "--size", "320x200"))).toBe(true);
    await host.act("mousemove 5 5 click 1");
    expect(await host.act("key r")).toContain("resize 260 150");
    expect(sizeOf(window)).toBe("260x150");
    await host.run(...Array(20).fill("idle 0"));
    expect(limits()).toMatch(/100 by 100[^]*400 by 300/);
  });

  test("in a window beyond its limits it is centred, click targets too", async () => {
    const host = startHost();
    const { window } = await host.open("full");
    await host.act("windowsize", window, 500, 120);
    const middle = display.run("import", [
      "-silent",
      "-window",
      window,
      "-crop",
      "400x120+50+0",
      "-depth",
      8,
      "rgba:-",
    ]);
    expect(middle.equals(screenshot(boxes.paths.wasm, "--size", "400x120").pixels)).toBe(true);
    expect(await host.act("mousemove 49 5 click 1")).toEqual([]);
    expect(await host.act("mousemove 50 5 click 1")).toEqual(["touch 9 1", "touch 9 0"]);
  });

  test("while its parent is unmapped it tells the DSP to stop, and afterwards it shows the current values", async () => {
    const host = startHost();
    const { window, parent } = await host.open("full");
    await host.act("windowunmap", parent);
    const closed = host.records.at(-1);
    expect([closed.readUInt16LE(4), closed.readUInt16LE(6)]).toEqual([7, 0]);
    await host.run(`port 0 ${VOLUME} 70`, "idle 0");
    await host.act("windowmap", parent);
    expect(shows(window, screenshot(boxes.paths.wasm, "--set", "volume=70"))).toBe(true);
  });

  test("files are asked of the host, or else picked in the editor", async () => {
    mkdirSync(join(folder, "Älbum"));
    writeFileSync(join(folder, "Älbum/notes.txt"), "");
    const host = startHost();
    await host.open("full");
    await host.act("mousemove 5 5 click 1");
    expect(await host.act("key f")).toEqual([`request ${boxes.info.uri}#state-text`]);
    await host.run("close 0");
    await host.open("plain");
    // The folders are "..", the bundle and the album.
    await host.act("click 1");
    for (const keys of ["f", "End Return", "End Return"]) await host.act("key", keys);
    expect(host.records.map(String).join()).toContain(join(folder, "Älbum/notes.txt"));
  });

  test("closing in mid-drag ends the gesture, even after the host has destroyed the parent", async () => {
    const host = startHost();
    await host.open("full");
    onTestFinished(() => void display.xdotool("mouseup 1"));
    expect(await host.act("mousemove 5 50 mousedown 1")).toEqual(["touch 9 1"]);
    expect(await host.run("orphan 0", "close 0", "audio")).toEqual(["touch 9 0", "audio 1 0"]);
  });

  test("a trap ends the gesture, says why, and leaves the sound and the host running", async () => {
    const host = startHost();
    const { window } = await host.open("full");
    await host.act("mousemove 5 50 mousedown 1");
    expect(await host.act("keydown ctrl mousemove 5 40 mouseup 1 keyup ctrl")).toEqual(["touch 9 0"]);
    await until(() => /The editor stopped: editor\.ts:\d+: the fader broke/.test(host.errors));
    expect(new Set(display.pixels(window))).toEqual(new Set([0, 255]));
    expect(await host.run(`port 0 ${VOLUME} 1`, "idle 0", "audio", "close 0")).toEqual(["audio 1 0"]);
    expect(shows((await host.open("full")).window, screenshot(boxes.paths.wasm))).toBe(true);
  });

  test("three editors open and close a hundred times, in varying order, while the sound plays", async () => {
    const host = startHost();
    const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
    for (const [opening, closing] of fc.sample(fc.tuple(order, order), 100)) {
      await host.run(...opening.map((slot) => `open ${slot} full 0.5`));
      await host.run(
        ...closing.flatMap((slot, i) => [`close ${slot}`, ...closing.slice(i + 1).map((s) => `idle ${s}`)]),
      );
    }
    expect(await host.run("audio")).toEqual(["audio 1 0"]);
  });
});
