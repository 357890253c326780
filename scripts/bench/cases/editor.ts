// The distortion example's editor through the C runtime, magnified to about 800×500 pixels.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import koffi from "koffi";
import { editorFlags } from "../../../host-bridge/build/lv2/editor-bundle.js";
import { openPlugin } from "../../../host-bridge/build/load.js";
import { linkNative } from "../../../host-bridge/build/native.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { EditorInstance } from "../../../host-bridge/runtime/editor.js";
import type { PluginInfo } from "../../../host-bridge/runtime/info.js";
import { findKnob } from "../../find-knob.js";
import { scratchFolder } from "../../kernel.js";
import { type BenchCase, figure, type Measurement, race } from "../harness.js";

const PIXELS = 800 * 500;
const FRAME_SECONDS = 1 / 30;
const [MOVE, PRESS, RELEASE] = [0, 1, 2];

const SOURCES = [
  "c-shim/editor/abi.h",
  "c-shim/editor/editor.h",
  "c-shim/editor/editor.c",
  "scripts/bench/editor-driver.c",
];
const FUNCTIONS = {
  open: "void* pw_editor_new(float)",
  close: "void pw_editor_delete(void*)",
  setScale: "void pw_editor_set_scale(void*, float)",
  setParam: "void pw_editor_set_param(void*, uint32_t, float)",
  mouse: "void pw_editor_mouse(void*, int, float, float, double)",
  step: "int pw_editor_step(void*, double)",
  memory: "double pw_editor_memory(void*)",
};

type Native = Record<keyof typeof FUNCTIONS, (...args: unknown[]) => number>;

interface Subject {
  info: PluginInfo;
  native: Native;
  scale: number;
  /** A point on the first knob, in pixels. */
  knob: [number, number];
}

let subject: Promise<Subject> | undefined;

async function prepare(): Promise<Subject> {
  const { info, editorBytes } = await openPlugin(join(sdkRoot, "examples/distortion"), { editor: true });
  const module = new WebAssembly.Module(editorBytes!);
  const { width, height } = new EditorInstance(module).status;
  const scale = Math.sqrt(PIXELS / (width * height));
  return { info, native: await loadNative(editorBytes!), scale, knob: findKnob(module, 0, scale) };
}

async function loadNative(wasm: Uint8Array): Promise<Native> {
  const generated = Object.fromEntries(
    SOURCES.map((path) => [basename(path), readFileSync(join(sdkRoot, path), "utf8")]),
  );
  const path = join(scratchFolder(), "editor.so");
  writeFileSync(
    path,
    await linkNative({ wasm, generated, exported: ["pw_editor_*"], keepSymbols: true, flags: editorFlags() }),
  );
  const library = koffi.load(path);
  const functions = Object.entries(FUNCTIONS).map(([name, prototype]) => [name, library.func(prototype)]);
  return Object.fromEntries(functions) as Native;
}

/** An open editor, and the things that a user and a plugin do to it. Each ends with a frame. */
class Session {
  private readonly native: Native;
  private readonly editor: unknown;
  private readonly meter: number;
  private frames = 0;

  constructor(private readonly subject: Subject) {
    this.native = subject.native;
    this.editor = this.native.open(subject.scale);
    this.meter = subject.info.parameters.findIndex(({ kind }) => kind === "output");
    this.frame();
  }

  get megabytes(): number {
    return this.native.memory(this.editor) / 1e6;
  }

  close(): void {
    this.native.close(this.editor);
  }

  /** Gives the number of painted rectangles. */
  frame(): number {
    const painted = this.native.step(this.editor, this.frames++ * FRAME_SECONDS);
    if (painted < 0) throw new Error("The editor trapped.");
    return painted;
  }

  /** Another scale has everything drawn and lit again. This one is too near to change the size. */
  full(): void {
    this.native.setScale(this.editor, this.subject.scale * (this.frames % 2 ? 1.000001 : 1));
    this.frame();
  }

  mouse(kind: number, rise = 0): number {
    const [x, y] = this.subject.knob;
    this.native.mouse(this.editor, kind, x, y - rise, this.frames);
    return this.frame();
  }

  /** Up and down by 4 pixels a frame. */
  drag(): number {
    return this.mouse(MOVE, 4 * Math.abs((this.frames % 16) - 8));
  }

  /** A level that jumps about in the upper half of the scale, as with music. */
  level(): number {
    const { min, max } = this.subject.info.parameters[this.meter];
    this.native.setParam(this.editor, this.meter, min + (max - min) * (0.5 + 0.4 * ((this.frames * 0.618) % 1)));
    return this.frame();
  }
}

/** Times `count` calls at once, since single frames differ, against a full frame. Only those that paint count. */
async function againstFullFrame(count: number, start: (subject: Subject) => () => number): Promise<Measurement> {
  const ready = await (subject ??= prepare());
  const baseline = new Session(ready);
  const job = start(ready);
  let painting = 0;
  const round = (): number => (painting = Array.from({ length: count }, job).filter((rects) => rects > 0).length);
  const [total, full] = race([round, () => baseline.full()]);
  baseline.close();
  if (painting === 0) throw new Error("No frame painted anything.");
  const ours = total / painting;
  return { ratio: ours / full, detail: `${figure(ours / 1e6)} ms against a full frame's ${figure(full / 1e6)} ms` };
}

const cases: BenchCase[] = [
  {
    name: "editor: opening, in full frames",
    target: 4,
    measure: () =>
      againstFullFrame(1, (ready) => () => {
        new Session(ready).close();
        return 1;
      }),
  },
  {
    name: "editor: knob drag, in full frames",
    target: 0.1,
    measure: () =>
      againstFullFrame(16, (ready) => {
        const session = new Session(ready);
        session.mouse(PRESS);
        return () => session.drag();
      }),
  },
  {
    name: "editor: meter update, in full frames",
    target: 0.01,
    measure: () =>
      againstFullFrame(64, (ready) => {
        const session = new Session(ready);
        return () => session.level();
      }),
  },
  {
    name: "editor: rectangles painted while idle",
    target: 0,
    async measure() {
      const session = new Session(await (subject ??= prepare()));
      const painted = Array.from({ length: 300 }, () => session.frame()).reduce((sum, count) => sum + count);
      const [idle] = race([() => session.frame()], 0.2);
      return { ratio: painted, detail: `in 300 frames of ${figure(idle / 1e3)} µs` };
    },
  },
  {
    name: "editor: memory after 100,000 frames, of 40 MB",
    target: 1,
    async measure() {
      const session = new Session(await (subject ??= prepare()));
      const work = (rounds: number): number => {
        for (let round = 0; round < rounds; round++) {
          session.mouse(PRESS);
          for (let i = 0; i < 8; i++) session.drag();
          session.mouse(RELEASE);
          for (let i = 0; i < 490; i++) session.level();
        }
        return session.megabytes;
      };
      const [early, late] = [work(10), work(190)];
      const detail = `${figure(early)} MB after 5,000 frames and ${figure(late)} MB at the end; any growth is a miss`;
      return { ratio: late > early ? 1 + late / early : late / 40, detail };
    },
  },
];

export default cases;
