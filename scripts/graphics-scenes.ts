// Maps for the compositor's tests and benchmarks, and the way into a module built on assembly/abi/tools/graphics.ts.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { sdkRoot } from "../host-bridge/build/sdk.js";
import { type Area, type ImageOwner, type PixelData, transferPixels } from "../host-bridge/runtime/image-transfer.js";

export interface Picture<Data extends PixelData = Uint8Array> {
  width: number;
  height: number;
  data: Data;
}

export interface Scene {
  width: number;
  height: number;
  diffuse: Uint8Array;
  depth: Uint16Array;
  material: Uint8Array;
}

const oracleFolder = join(sdkRoot, "../shared/data/dplug");

/** Whether Dplug's output is on this machine. */
export const hasOracle = existsSync(oracleFolder);

export function readOracle(file: string): Uint8Array<ArrayBuffer> {
  return new Uint8Array(readFileSync(join(oracleFolder, file)));
}

export function oracleScene(width: number, height: number): Scene {
  const read = (map: string): Uint8Array<ArrayBuffer> => readOracle(`pbr/scene_${width}x${height}.${map}`);
  const depth = new Uint16Array(read("depth.l16").buffer);
  return { width, height, diffuse: read("diffuse.rgba8"), depth, material: read("material.rgba8") };
}

export function blankScene(width: number, height: number): Scene {
  const area = width * height;
  return {
    width,
    height,
    diffuse: new Uint8Array(4 * area),
    depth: new Uint16Array(area),
    material: new Uint8Array(4 * area),
  };
}

/** Diffuse, then depth, then material. */
type Point = [number, number, number, number, number, number, number, number];

function panelAt(x: number, y: number): Point {
  const dome = (cx: number, cy: number, radius: number): number => 1 - ((x - cx) ** 2 + (y - cy) ** 2) / radius ** 2;
  const [brass, lamp, spark] = [dome(60, 58, 40), dome(150, 50, 9), dome(140, 92, 4)];
  const stud = Math.floor(x / 32);
  const bump = dome(32 * stud + 16, 134, 13);
  if (brass > 0) return [230, 180, 80, 0, 15000 + 38000 * Math.sqrt(brass), 50, 255, 200];
  if (lamp > 0) return [255, 120, 20, 220, 15000 + 9000 * lamp, 128, 25, 128];
  if (spark > 0) return [40, 255, 90, 255, 19000, 90, 25, 255];
  if (bump > 0) return [190, 190, 200, 0, 15000 + 16000 * bump, 36 * stud, stud % 2 ? 255 : 25, 160];
  if (x > 192 && y < 108) return [50, 90, 170, 0, 30000, 200, 25, 60];
  if (x > 112 && x < 180 && y > 14 && y < 24) return [30, 30, 30, 0, 5000, 128, 25, 128];
  return [110, 112, 120, 0, 15000, 128, 25, 128];
}

/** A 256×160 panel of domes, steps and lamps, drawn at a scale. Each pixel is the mean of `samples`² points. */
export function panelScene(scale = 1, samples = 1): Scene {
  const scene = blankScene(256 * scale, 160 * scale);
  for (let at = 0; at < scene.depth.length; at++) {
    const mean = new Array<number>(8).fill(0.5);
    for (let i = 0; i < samples ** 2; i++) {
      const x = (at % scene.width) + ((i % samples) + 0.5) / samples;
      const y = Math.floor(at / scene.width) + (Math.floor(i / samples) + 0.5) / samples;
      panelAt(x / scale, y / scale).forEach((value, n) => (mean[n] += value / samples ** 2));
    }
    scene.diffuse.set(mean.slice(0, 4), 4 * at);
    scene.depth[at] = mean[4];
    scene.material.set(mean.slice(5), 4 * at);
  }
  return scene;
}

/** Repeats or crops a scene to a size. */
export function tileScene(tile: Scene, width: number, height: number): Scene {
  const scene = blankScene(width, height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x += tile.width) {
      const from = (y % tile.height) * tile.width;
      const end = from + Math.min(tile.width, width - x);
      const to = y * width + x;
      scene.diffuse.set(tile.diffuse.subarray(4 * from, 4 * end), 4 * to);
      scene.depth.set(tile.depth.subarray(from, end), to);
      scene.material.set(tile.material.subarray(4 * from, 4 * end), 4 * to);
    }
  }
  return scene;
}

/** A sky of gradients with bright windows. */
export function windowsSkybox(width: number, height: number): Picture {
  const data = new Uint8Array(4 * width * height);
  for (let at = 0; at < width * height; at++) {
    const [x, y] = [(at % width) / width, Math.floor(at / width) / height];
    const isWindow = (x * 3) % 1 > 0.6 && (y * 2) % 1 > 0.55;
    data.set(isWindow ? [255, 250, 235, 255] : [60 + 90 * x, 150 - 110 * y, 210 - 170 * y, 255], 4 * at);
  }
  return { width, height, data };
}

/** The same bytes for the same seed. */
export function noiseBytes(length: number, seed: number): Uint8Array<ArrayBuffer> {
  let state = seed;
  return new Uint8Array(length).map(() => (state = (Math.imul(state, 1664525) + 1013904223) | 0) >>> 24);
}

/** Copies an area of a scene, or all of it, into the compositor's maps, and marks it as redrawn. */
export function paint(owner: ImageOwner, scene: Scene, area: Area = { ...scene, x: 0, y: 0 }): void {
  [scene.diffuse, scene.depth, scene.material].forEach((data, index) =>
    transferPixels("in", owner, owner.exports.frameImage(index), { ...scene, data }, area),
  );
  owner.exports.markRedrawn(area.x, area.y, area.width, area.height);
}

export function setSkybox(owner: ImageOwner, picture: Picture): void {
  transferPixels("in", owner, owner.exports.sizeSkybox(picture.width, picture.height), picture);
  owner.exports.adoptSkybox();
}

export function readLit(owner: ImageOwner, { width, height }: Scene): Uint8Array {
  const data = new Uint8Array(4 * width * height);
  transferPixels("out", owner, owner.exports.frameImage(3), { width, height, data });
  return data;
}

/** Lights a scene from nothing. */
export function render(owner: ImageOwner, scene: Scene, scale = 1): Uint8Array {
  owner.exports.resize(scene.width, scene.height, scale);
  paint(owner, scene);
  owner.exports.update();
  return readLit(owner, scene);
}
