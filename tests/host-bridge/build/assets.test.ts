import { mkdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { crc32, deflateSync } from "node:zlib";
import { encode } from "fast-png";
import { create } from "fontkit";
import { describe, expect, test } from "vitest";
import { convertImage } from "../../../host-bridge/build/assets/image.js";
import { embedAssets } from "../../../host-bridge/build/assets/index.js";
import { readKerning } from "../../../host-bridge/build/assets/kerning.js";
import { PlugwrightError } from "../../../host-bridge/runtime/errors.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { interFile } from "../../assembly/graphics/canvas/player.js";

function project(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A PNG of unfiltered rows, with any further chunks. */
function png({ width = 3, height = 2, depth = 8, type, interlace = 0, rows, ...more }) {
  const word = (value) => Buffer.from(new Uint32Array([value]).buffer).swap32();
  const chunk = ([name, data]) => {
    const body = Buffer.concat([Buffer.from(name), Buffer.from(data)]);
    return Buffer.concat([word(data.length), body, word(crc32(body))]);
  };
  const IHDR = [...word(width), ...word(height), depth, type, 0, 0, interlace];
  const IDAT = deflateSync(Buffer.from(rows.flatMap((row) => [0, ...row])));
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    ...Object.entries({ IHDR, ...more, IDAT, IEND: [] }).map(chunk),
  ]);
}

const greys = [
  [0, 85, 255],
  [170, 255, 0],
];
const each = (pixel) => greys.map((row) => row.flatMap(pixel));
const opaque = png({ type: 6, rows: each((v) => [v, v, v, 255]) });
const keyed = png({ type: 6, rows: each((v) => [v, v, v, v === 85 ? 0 : 255]) });
const twoBits = [[0b00011100], [0b10110000]];
const PLTE = [0, 85, 170, 255].flatMap((v) => [v, v, v]);
const font = readFileSync(interFile("400Regular"));

describe("every kind of PNG gives the same image", () => {
  test.each([
    ["grey", { type: 0, rows: greys }, opaque],
    ["2-bit grey", { type: 0, depth: 2, rows: twoBits }, opaque],
    ["16-bit grey", { type: 0, depth: 16, rows: each((v) => [v, v]) }, opaque],
    ["grey with a key", { type: 0, rows: greys, tRNS: [0, 85] }, keyed],
    ["grey and alpha", { type: 4, rows: each((v) => [v, v === 85 ? 0 : 255]) }, keyed],
    ["RGB", { type: 2, rows: each((v) => [v, v, v]) }, opaque],
    ["RGB with a suggested palette", { type: 2, rows: each((v) => [v, v, v]), PLTE }, opaque],
    ["RGB with a key", { type: 2, rows: each((v) => [v, v, v]), tRNS: [0, 85, 0, 85, 0, 85] }, keyed],
    ["16-bit RGBA", { type: 6, depth: 16, rows: each((v) => [v, v, v, v, v, v, 255, 255]) }, opaque],
    ["a palette", { type: 3, rows: each((v) => [v / 85]), PLTE }, opaque],
    ["a 2-bit palette with alpha", { type: 3, depth: 2, rows: twoBits, PLTE, tRNS: [255, 0] }, keyed],
    ["interlaced", { type: 0, interlace: 1, rows: [[0], [255], [85], greys[1]] }, opaque],
  ])("%s", async (_, options, same) => {
    expect(await convertImage(png(options), "a.png")).toEqual(await convertImage(same, "b.png"));
  });
});

describe("a bad asset is refused by name", () => {
  const flipped = Buffer.from(opaque);
  flipped[45] ^= 1;
  test.each([
    ["empty.png", "", "this is not a PNG file"],
    ["photo.png", Buffer.alloc(99, "ffd8ffe0", "hex"), "this is not a PNG file"],
    ["short.png", opaque.subarray(0, 50), "the PNG is damaged or cut short"],
    ["flipped.png", flipped, "the PNG is damaged"],
    ["rows.png", png({ type: 0, height: 9, rows: greys }), "the PNG is damaged"],
    ["index.png", png({ type: 3, rows: greys, PLTE }), "the PNG is damaged"],
    [
      "vast.png",
      png({ type: 0, width: 90000, height: 90000, rows: [] }),
      "the image is 90000×90000, and a side must be 1 to 4096",
    ],
    ["laced.png", png({ type: 0, depth: 2, interlace: 1, rows: twoBits }), "the image is interlaced"],
    ["page.ttf", "<html>Not found</html>", "this font cannot be read"],
    ["empty.otf", "", "this font cannot be read"],
    ["short.ttf", font.subarray(0, 200_000), "this font cannot be read"],
  ])("%s", async (name, content, cause) => {
    const error = await embedAssets(project({ [`assets/${name}`]: content })).catch((error) => error);
    expect(error).toBeInstanceOf(PlugwrightError);
    expect(error.message).toContain(`assets/${name}: ${cause}`);
  });

  test("a huge file", async () => {
    const folder = project({ "assets/huge.ttf": "" });
    truncateSync(join(folder, "assets/huge.ttf"), 3 << 29);
    await expect(embedAssets(folder)).rejects.toThrow("assets/huge.ttf: the file is 1536 MB, and the limit is 32 MB");
  });

  test("too much in all", async () => {
    const data = new Uint8Array(1000 * 1000 * 4).map((_, i) => i * 37);
    const image = encode({ width: 1000, height: 1000, data });
    const folder = project({ "assets/a.png": image, "assets/b.png": image });
    await expect(embedAssets(folder)).rejects.toThrow(/assets\/b.png: .* 9.5 MB packed, and the limit is 8 MB/);
  });
});

test("only the assets folder's images and fonts are embedded, under any name", async () => {
  const odd = 'assets/sub/"); é\\.PNG';
  const folder = project({ [odd]: opaque, "assets/._fork.png": "", "assets/notes.txt": "", "screenshot.png": "" });
  const { sources, generated } = await embedAssets(folder);
  expect(sources).toEqual([join(folder, odd)]);
  const names = [...generated["plugwright-assets.ts"].matchAll(/^registerAsset\(("[\\u0-9a-f]+")/gm)];
  expect(names.map(([, literal]) => JSON.parse(literal))).toEqual([":regular", ":bold", 'sub/"); é\\.PNG']);
});

test("a source file's characters are found however it was saved", async () => {
  const embed = async (source) => (await embedAssets(project({ "editor.ts": source }))).generated;
  const expected = await embed('"≈"');
  expect(expected).not.toEqual(await embed('"~"'));
  for (const source of ['\uFEFF"≈"\r\n', Buffer.from('\uFEFF"≈"', "utf16le"), '"\\u2248"', '"\\u{2248}"']) {
    expect(await embed(source)).toEqual(expected);
  }
});

test("kerning equals a shaping engine's", () => {
  const face = create(font);
  const letters = [..."AVTLYPfkrvwyoaé17.,-“ДГ"];
  const glyphs = letters.map((letter) => face.glyphsForString(letter)[0]);
  const shaped = letters.map((first, i) =>
    letters.map(
      (second) => face.layout(first + second, { calt: false }).positions[0].xAdvance - glyphs[i].advanceWidth,
    ),
  );
  expect(shaped.flat().filter(Boolean).length).toBeGreaterThan(100);
  expect(
    readKerning(
      face,
      glyphs.map(({ id }) => id),
    ),
  ).toEqual(shaped);
});
