import { build } from "esbuild";
import { expect, test } from "vitest";
import { sdkRoot } from "../../host-bridge/build/sdk.js";
import { composite, Compositor, generateMipmaps, PlugwrightError } from "../../host-bridge/graphics.js";
import { panelScene, tileScene, windowsSkybox } from "../../scripts/graphics-scenes.js";
import { boxThenCubic, CUBIC, light, pyramid } from "../assembly/graphics/reference.js";
import { compare, firstDifference, noiseImage } from "../assembly/graphics/support.js";
import { launchChromium } from "../support/chromium.js";

const scene = () => tileScene(panelScene(), 170, 70);

test("generateMipmaps returns every level, in the kind of array that it was given", () => {
  const colors = noiseImage(4, 37, 21, 1);
  const inLargerBuffer = { ...colors, data: Buffer.concat([Buffer.alloc(3), colors.data]).subarray(3) };
  expect(generateMipmaps(inLargerBuffer)).toEqual(pyramid(colors, 99, boxThenCubic));
  const heights = noiseImage(2, 37, 21, 2);
  expect(generateMipmaps(heights, { quality: "cubic", maxLevel: 2 })).toEqual(pyramid(heights, 2, () => CUBIC));
  expect(generateMipmaps({ ...colors, data: Uint8ClampedArray.from(colors.data) })[1].data).toBeInstanceOf(
    Uint8ClampedArray,
  );
});

test("composite takes every setting by its name", () => {
  const skybox = windowsSkybox(64, 48);
  const { data } = composite(scene(), {
    ...{ skybox, ambient: 0.3, skyboxAmount: 0.9, glowAmount: 0.5, bleedThreshold: 0.6, bleedAmount: 2 },
    directional: { color: [0.1, 0.2, 0.3], direction: [1, 0, 1] },
    specular: { color: [0.3, 0.1, 0], direction: [-1, 1, 1] },
    shadow: { color: [0, 0.4, 0.1] },
  });
  const colors = [
    [0.1, 0.2, 0.3],
    [0.3, 0.1, 0],
    [0, 0.4, 0.1],
  ];
  const expected = light(scene(), skybox, {
    amounts: [0.3, 0.9, 0.5, 0.6, 2],
    colors,
    directions: [
      [1, 0, 1],
      [-1, 1, 1],
    ],
  });
  expect(compare(data, expected).psnr).toBeGreaterThan(50);
});

test("passes and the skybox can be left out, and so can the depth and the material", () => {
  const grey = { width: 1, height: 1, diffuse: Uint8Array.of(200, 100, 50, 0) };
  expect([...composite(grey, { passes: ["ambient"], ambient: 0.5 }).data]).toEqual([100, 50, 25, 255]);
  expect([...composite(grey, { passes: ["skybox"], skybox: null }).data]).toEqual([0, 0, 0, 255]);
  expect(composite(grey, { passes: ["skybox"] }).data[0]).toBeGreaterThan(0);
  expect(composite(grey)).toEqual(
    composite({ ...grey, depth: Uint16Array.of(15000), material: Uint8Array.of(128, 25, 128, 0) }),
  );
});

test("a Compositor relights the areas that it is told of, even fractional ones that cross the edge", () => {
  const maps = scene();
  const compositor = new Compositor(maps, { scale: 1.5 });
  maps.depth.fill(50000, 0, 3);
  const changed = compositor.update([
    { x: -4.5, y: -1, width: 7, height: 1.2 },
    { x: 900, y: 0, width: 5, height: 5 },
  ]);
  expect(changed).toHaveLength(1);
  expect(changed[0].width).toBeLessThan(100);
  expect(firstDifference(compositor.lit.data, composite(maps, { scale: 1.5 }).data)).toBe(-1);
});

const tiny = { width: 2, height: 2, diffuse: new Uint8Array(16) };
const words = { width: 2, height: 2, data: new Uint16Array(4) };

test.each([
  ["diffuse has 12 values, but 2×2 pixels need 16", () => composite({ ...tiny, diffuse: new Uint8Array(12) })],
  ["the pixels of depth must be a Uint16Array", () => composite({ ...tiny, depth: new Uint8Array(4) })],
  ["whole number from 1 to 8192, not 100000", () => composite({ ...tiny, width: 1e5 })],
  ["the maps must be an object", () => composite(undefined)],
  ["scale must be a number from 0.25 to 8, not NaN", () => composite(tiny, { scale: NaN })],
  ['not "ambiant"', () => composite(tiny, { ambiant: 1 })],
  ['not "bloom"', () => composite(tiny, { passes: ["bloom"] })],
  ["shadow.color[0] must be a number from 0 to 4, not 255", () => composite(tiny, { shadow: { color: [255, 0, 0] } })],
  ["the pixels of the skybox must be a Uint8Array", () => composite(tiny, { skybox: words })],
  ["an area's width must be a number", () => new Compositor(tiny).update([{ x: 0, y: 0 }])],
  ["needs RGBA pixels", () => generateMipmaps(words, { quality: "alpha-coverage" })],
  ["maxLevel must be a whole number", () => generateMipmaps(words, { maxLevel: 1.5 })],
  ["the width of the image", () => generateMipmaps(null)],
])("bad input is named: %s", (message, action) => {
  expect(action).toThrow(message);
  expect(action).toThrow(PlugwrightError);
});

test("the package's entry gives the same pixels in a browser", async () => {
  const stdin = { contents: 'export * from "plugwright/graphics";', resolveDir: sdkRoot };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, globalName: "graphics", logLevel: "error" });
  const { width, height, diffuse, depth } = scene();
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    const pixels = await page.evaluate(`{
      const maps = { diffuse: Uint8Array.from([${diffuse}]), depth: Uint16Array.from([${depth}]) };
      const lit = graphics.composite({ width: ${width}, height: ${height}, ...maps });
      new ImageData(lit.data, lit.width, lit.height).data.join();
    }`);
    expect(firstDifference(pixels.split(",").map(Number), composite({ width, height, diffuse, depth }).data)).toBe(-1);
  } finally {
    await browser.close();
  }
});
