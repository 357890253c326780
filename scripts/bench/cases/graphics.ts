import { transferPixels } from "../../../host-bridge/runtime/image-transfer.js";
import {
  hasOracle,
  noiseBytes,
  oracleScene,
  paint,
  panelScene,
  type Scene,
  setSkybox,
  tileScene,
  windowsSkybox,
} from "../../graphics-scenes.js";
import { type Kernel, loadKernel } from "../../kernel.js";
import { type BenchCase, figure, race } from "../harness.js";

const [WIDTH, HEIGHT] = [1920, 1080];
const [BOX, CUBIC, ALPHA] = [0, 1, 2];

const ms = (nanoseconds: number): string => figure(nanoseconds / 1e6);

const load = (engine: "native" | "v8" = "native"): Promise<Kernel> =>
  loadKernel("scripts/bench/cases/graphics.as.ts", engine);

/** Level 0 is noise, so that no kernel can skip work. */
function fillLevelZero(kernel: Kernel, isL16: number): void {
  const data = noiseBytes(WIDTH * HEIGHT * (isL16 ? 2 : 4), 1);
  transferPixels("in", kernel, kernel.exports.sizeLevels(isL16, WIDTH, HEIGHT), { width: WIDTH, height: HEIGHT, data });
}

/** The fastest time of a job that runs back to back with itself, so that its data is as warm as it can be. */
function warm(jobs: (() => unknown)[], seconds = 0.2): number[] {
  const rounds = [0, 1, 2].map(() => jobs.map((job) => race([job], seconds)[0]));
  return jobs.map((_, i) => Math.min(...rounds.map((round) => round[i])));
}

function pyramid(name: string, target: number, dplug: number, isL16: number, first: number, rest: number): BenchCase {
  return {
    name: `graphics: 5 levels, ${name}`,
    target,
    async measure() {
      const kernels = [await load(), await load("v8")];
      kernels.forEach((kernel) => fillLevelZero(kernel, isL16));
      const [copy, native, v8] = warm([
        () => kernels[0].exports.copyLevelZero(isL16),
        ...kernels.map((kernel) => () => kernel.exports.generateLevels(isL16, first, rest)),
      ]);
      const detail = `${ms(native)} ms against a memcpy of ${ms(copy)}; V8 ${figure(v8 / copy)}×; Dplug ${dplug}×`;
      return { ratio: native / copy, detail };
    },
  };
}

const tile = (): Scene => (hasOracle ? oracleScene(256, 160) : panelScene());

/** Grain in the height of every pixel leaves no level block. */
function withGrain(scene: Scene): Scene {
  const grain = noiseBytes(scene.depth.length, 2);
  return { ...scene, depth: scene.depth.map((height, i) => Math.min(height + grain[i], 65535)) };
}

/** Returns a job that lights a whole frame, pyramids included. */
function fullFrame(kernel: Kernel, scene: Scene, width: number, height: number): () => void {
  setSkybox(kernel, windowsSkybox(1024, 768));
  kernel.exports.resize(width, height, 1);
  paint(kernel, tileScene(scene, width, height));
  return () => {
    kernel.exports.markRedrawn(0, 0, width, height);
    kernel.exports.update();
  };
}

function composite(name: string, scene: () => Scene): BenchCase {
  return {
    name: `graphics: composite, ${name}`,
    target: 360,
    async measure() {
      const kernels = [await load(), await load("v8")];
      fillLevelZero(kernels[0], 0);
      const frames = kernels.map((kernel) => fullFrame(kernel, scene(), WIDTH, HEIGHT));
      const [copy, native, v8] = warm([() => kernels[0].exports.copyLevelZero(0), ...frames]);
      const detail = `${ms(native)} ms with pyramids, against a memcpy of ${ms(copy)}; V8 ${figure(v8 / copy)}×, ${ms(v8)} ms`;
      return { ratio: native / copy, detail };
    },
  };
}

export default [
  pyramid("RGBA8 box", 1.8, 2.2, 0, BOX, BOX),
  pyramid("RGBA8 cubic", 6, 14.5, 0, CUBIC, CUBIC),
  pyramid("alpha mode then cubic", 8, 15.4, 0, ALPHA, CUBIC),
  pyramid("L16 cubic", 10, 23, 1, CUBIC, CUBIC),
  composite(hasOracle ? "Dplug's scene (Dplug 2900)" : "a panel of domes and lamps", tile),
  composite("grain on every pixel", () => withGrain(tile())),
  {
    name: "graphics: time a pixel, 640×360 to 3840×2160",
    target: 1.3,
    async measure() {
      const heights = [360, 720, 1080, 2160];
      const frames = [];
      for (const height of heights) frames.push(fullFrame(await load(), tile(), (height * 16) / 9, height));
      const times = warm(frames).map((time, i) => time / ((heights[i] ** 2 * 16) / 9));
      return { ratio: Math.max(...times) / Math.min(...times), detail: `${times.map(figure).join(", ")} ns` };
    },
  },
] satisfies BenchCase[];
