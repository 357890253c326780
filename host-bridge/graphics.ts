// "plugwright/graphics": mipmaps and lighting on plain pixel arrays, in Node and in browsers.
import bytes from "#wasm/graphics";
import { PlugwrightError } from "./runtime/errors.js";
import { type Area, type ImageOwner, type PixelData, transferPixels } from "./runtime/image-transfer.js";
import { instantiate } from "./runtime/instantiate.js";

export { type Area, PlugwrightError };

/** Rows from top to bottom, with no padding. Bytes are RGBA, as in an `ImageData`; a `Uint16Array` has one channel. */
export interface PixelImage<Data extends PixelData = PixelData> {
  width: number;
  height: number;
  data: Data;
}

type Bytes = Uint8Array | Uint8ClampedArray;
type Triple = readonly [number, number, number];

const QUALITIES = ["box", "cubic", "alpha-coverage"] as const;
const PASSES = ["normals", "ambient", "shadow", "directional", "specular", "skybox", "glow", "tone-map"] as const;
/** The module's numbers for these are their positions. */
const AMOUNTS = ["ambient", "skyboxAmount", "glowAmount", "bleedThreshold", "bleedAmount"] as const;
const LIGHTS = ["directional", "specular", "shadow"] as const;
const MAPS = ["diffuse", "depth", "material"] as const;

const MAX_SIDE = 8192;
const MAX_SKYBOX_SIDE = 2048;

/** How `generateMipmaps` reduces. */
export interface MipmapOptions {
  /** "box" by default, which turns into "cubic" from level 3 on. "alpha-coverage" is for RGBA only. */
  quality?: (typeof QUALITIES)[number];
  /** By default, levels go on until a side is 1. */
  maxLevel?: number;
}

/** What there is to light. */
export interface Maps {
  width: number;
  height: number;
  /** Red, green, blue and emission. An opaque picture's alpha of 255 would make all of it glow. */
  diffuse: Bytes;
  /** Height, 65535 being nearest. 15000 everywhere by default. */
  depth?: Uint16Array;
  /** Roughness, metalness, specular and an unused byte. 128, 25 and 128 everywhere by default. */
  material?: Bytes;
}

/** A light of the compositor. */
export interface LightOptions {
  /** Red, green and blue, from 0 to 4. */
  color?: Triple;
  /** Toward the light: x to the right, y up and z toward the viewer. */
  direction?: Triple;
}

/** Amounts are from 0 to 4, and `bleedAmount` from 0 to 3. */
export interface CompositeOptions extends Partial<Record<(typeof AMOUNTS)[number], number>> {
  /** Pixels a logical unit, from 0.25 to 8. */
  scale?: number;
  /** The passes to run. All by default. */
  passes?: readonly (typeof PASSES)[number][];
  directional?: LightOptions;
  specular?: LightOptions;
  shadow?: Pick<LightOptions, "color">;
  /** What metal reflects, in place of the built-in studio. `null` is nothing. */
  skybox?: PixelImage<Bytes> | null;
}

/** Returns every level of a pyramid, from level 0, in new arrays of the same kind as the image's. */
export function generateMipmaps<Data extends PixelData>(
  image: PixelImage<Data>,
  options: MipmapOptions = {},
): PixelImage<Data>[] {
  checkKeys("the options", options, ["quality", "maxLevel"]);
  const { quality = "box", maxLevel = 31 } = options;
  const isL16 = Number(image?.data instanceof Uint16Array);
  checkImage("the image", image, isL16 ? 1 : 4, MAX_SIDE);
  const qualityIndex = indexIn(QUALITIES, quality, "quality");
  if (isL16 && quality === "alpha-coverage") throw new PlugwrightError('"alpha-coverage" needs RGBA pixels.');
  checkNumber("maxLevel", maxLevel, 0, Infinity, true);

  const module = newInstance();
  const count = module.exports.sizePyramid(isL16, Math.min(maxLevel, 31), image.width, image.height);
  transferPixels("in", module, module.exports.pyramidLevel(isL16, 0), image);
  module.exports.generateMipmaps(isL16, qualityIndex);
  const Kind = isL16 ? Uint16Array : image.data instanceof Uint8ClampedArray ? Uint8ClampedArray : Uint8Array;
  return Array.from({ length: count }, (_, level) => {
    const [width, height] = [image.width >> level, image.height >> level];
    const result = { width, height, data: new Kind(width * height * (isL16 ? 1 : 4)) as Data };
    transferPixels("out", module, module.exports.pyramidLevel(isL16, level), result);
    return result;
  });
}

/** Lights maps once, and returns opaque RGBA pixels. */
export function composite(maps: Maps, options: CompositeOptions = {}): PixelImage<Uint8ClampedArray<ArrayBuffer>> {
  return new Compositor(maps, options).lit;
}

/** Lights maps, then relights only what you change in their arrays. */
export class Compositor {
  /** Opaque RGBA pixels, which `update` keeps current. */
  readonly lit: PixelImage<Uint8ClampedArray<ArrayBuffer>>;
  readonly #maps: Maps;
  readonly #module = newInstance();

  constructor(maps: Maps, options: CompositeOptions = {}) {
    checkKeys("the maps", maps, ["width", "height", ...MAPS]);
    const { width, height } = (this.#maps = { ...maps });
    for (const name of MAPS) {
      if (maps[name] === undefined && name !== "diffuse") continue;
      checkImage(name, { width, height, data: maps[name] as PixelData }, name === "depth" ? 1 : 4, MAX_SIDE);
    }
    applyLighting(this.#module, options);
    this.#module.exports.resize(width, height, checkNumber("scale", options.scale ?? 1, 0.25, 8));
    this.lit = { width, height, data: new Uint8ClampedArray(4 * width * height) };
    this.update();
  }

  /** Reads these areas of the maps again, or all of them. Returns the areas of `lit` that it rewrote. */
  update(redrawn: readonly Area[] = [{ x: 0, y: 0, width: this.lit.width, height: this.lit.height }]): Area[] {
    const module = this.#module;
    const { width, height } = this.lit;
    if (!Array.isArray(redrawn)) throw new PlugwrightError("update takes an array of areas.");
    for (const area of redrawn.map((wanted) => coveredPixels(wanted, width, height))) {
      MAPS.forEach((name, index) => {
        const data = this.#maps[name];
        if (data) transferPixels("in", module, module.exports.frameImage(index), { width, height, data }, area);
      });
      module.exports.markRedrawn(area.x, area.y, area.width, area.height);
    }
    return Array.from({ length: module.exports.update() }, (_, index) => {
      const [x, y, right, bottom] = new Int32Array(module.buffer(), module.exports.changedRect(index), 4);
      const area = { x, y, width: right - x, height: bottom - y };
      transferPixels("out", module, module.exports.frameImage(MAPS.length), this.lit, area);
      return area;
    });
  }
}

let compiled: WebAssembly.Module | undefined;

function newInstance(): ImageOwner {
  const { exports, memory } = instantiate<ImageOwner["exports"]>((compiled ??= new WebAssembly.Module(bytes)));
  return { exports, buffer: () => memory.buffer };
}

function applyLighting(module: ImageOwner, options: CompositeOptions): void {
  checkKeys("the options", options, ["scale", "passes", "skybox", ...AMOUNTS, ...LIGHTS]);
  const { exports } = module;
  const { passes = PASSES, skybox } = options;
  if (!Array.isArray(passes)) throw new PlugwrightError("passes must be an array of names.");
  exports.setPasses(passes.reduce((bits: number, pass) => bits | (1 << indexIn(PASSES, pass, "a pass")), 0));
  AMOUNTS.forEach((name, index) => {
    const value = options[name];
    if (value !== undefined) exports.setAmount(index, checkNumber(name, value, 0, name === "bleedAmount" ? 3 : 4));
  });
  LIGHTS.forEach((name, index) => {
    const light: LightOptions = options[name] ?? {};
    checkKeys(name, light, name === "shadow" ? ["color"] : ["color", "direction"]);
    if (light.color) exports.setColor(index, ...checkTriple(`${name}.color`, light.color, 0, 4));
    if (light.direction) exports.setDirection(index, ...checkTriple(`${name}.direction`, light.direction, -1e9, 1e9));
  });
  if (skybox === undefined) return;
  if (skybox !== null) {
    checkImage("the skybox", skybox, 4, MAX_SKYBOX_SIDE);
    transferPixels("in", module, exports.sizeSkybox(skybox.width, skybox.height), skybox);
  }
  exports.adoptSkybox();
}

/** The whole pixels of a frame that an area touches. */
function coveredPixels(area: Area, width: number, height: number): Area {
  const span = (start: "x" | "y", size: "width" | "height", limit: number): number[] => {
    const from = checkNumber(`an area's ${start}`, area?.[start], -1e9, 1e9);
    const to = from + checkNumber(`an area's ${size}`, area[size], 0, 1e9);
    return [Math.floor(from), Math.ceil(to)].map((edge) => Math.min(Math.max(edge, 0), limit));
  };
  const [[x, right], [y, bottom]] = [span("x", "width", width), span("y", "height", height)];
  return { x, y, width: right - x, height: bottom - y };
}

function checkNumber(name: string, value: number, least: number, most: number, isWhole = false): number {
  if (typeof value === "number" && value >= least && value <= most && !(isWhole && value % 1)) return value;
  const shown = typeof value === "string" ? `"${value}"` : String(value);
  throw new PlugwrightError(
    `${name} must be a ${isWhole ? "whole " : ""}number from ${least} to ${most}, not ${shown}.`,
  );
}

function checkTriple(name: string, values: Triple, least: number, most: number): number[] {
  if (!Array.isArray(values) || values.length !== 3)
    throw new PlugwrightError(`${name} must be an array of 3 numbers.`);
  return values.map((value, i) => checkNumber(`${name}[${i}]`, value, least, most));
}

function indexIn(choices: readonly string[], choice: string, name: string): number {
  if (choices.includes(choice)) return choices.indexOf(choice);
  throw new PlugwrightError(`${name} must be one of ${choices.join(", ")}, not "${choice}".`);
}

function checkKeys(name: string, object: object, known: readonly string[]): void {
  if (typeof object !== "object" || object === null) throw new PlugwrightError(`${name} must be an object.`);
  for (const key of Object.keys(object)) indexIn(known, key, `a key of ${name}`);
}

function checkImage(name: string, image: PixelImage, channels: 1 | 4, maxSide: number): void {
  const width = checkNumber(`the width of ${name}`, image?.width, 1, maxSide, true);
  const height = checkNumber(`the height of ${name}`, image.height, 1, maxSide, true);
  const kinds = channels === 1 ? [Uint16Array] : [Uint8Array, Uint8ClampedArray];
  if (!kinds.some((kind) => image.data instanceof kind)) {
    throw new PlugwrightError(`the pixels of ${name} must be a ${kinds.map((kind) => kind.name).join(" or ")}.`);
  }
  const needed = width * height * channels;
  if (image.data.length !== needed) {
    throw new PlugwrightError(`${name} has ${image.data.length} values, but ${width}×${height} pixels need ${needed}.`);
  }
}
