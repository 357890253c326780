import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encode } from "fast-png";
import { embedAssets } from "../../../../host-bridge/build/assets/index.js";
import { compile } from "../../../../host-bridge/build/compile.js";
import { sdkRoot } from "../../../../host-bridge/build/sdk.js";
import { type Engine, instantiateKernel, scratchFolder } from "../../../../scripts/kernel.js";

export const SIDE = 128;
export const WHOLE = [0, 0, SIDE, SIDE];
export const [RAW, LIT, BUFFERED] = [0, 1, 2];
export type Command = [string, ...(number | string)[]];

const CODES = `moveTo lineTo quadraticCurveTo bezierCurveTo arc closePath rect roundRect ellipse save restore translate
  scale rotate fill stroke clip color linear radial conic stop image text height dome bevel material glow grain
  opacity`.split(/\s+/);

export const interFile = (weight) =>
  join(sdkRoot, `node_modules/@expo-google-fonts/inter/${weight}/Inter_${weight}.ttf`);

/** Smooth areas, flat areas, noise and transparency: every code of the packed format. */
export const picture = { width: 48, height: 40, data: new Uint8Array(48 * 40 * 4) };
for (let i = 0; i < 48 * 40; i++) {
  const [x, y] = [i % 48, Math.floor(i / 48)];
  const bands = [
    [200, 40, 90, 255],
    [x + 100, 150 - x, 20, 255],
    [x * 5, x * 4, x * 3 + y, 255],
    [x * 5, 255 - x * 5, y * 6, 255],
    [20, 220, 120, x * 5],
  ];
  picture.data.set(bands[y >> 3], i * 4);
}

async function build() {
  const project = scratchFolder();
  mkdirSync(join(project, "assets/fonts"), { recursive: true });
  writeFileSync(join(project, "assets/picture.png"), encode(picture));
  copyFileSync(interFile("900Black"), join(project, "assets/fonts/Black.ttf"));
  writeFileSync(join(project, "editor.ts"), 'const signs = "≈\\u2264🄰";');
  const { generated } = await embedAssets(project);
  return (await compile({ root: sdkRoot, entry: "tests/assembly/graphics/canvas/player.as.ts", generated })).wasm;
}

let wasm;

export async function loadPlayer(engine: Engine = "v8") {
  const { exports, buffer } = await instantiateKernel(await (wasm ??= build()), engine);
  const addresses = [0, 1, 2, 3, 4, 5].map((index) => exports.address(index));
  const maps = () => ({
    color: new Uint32Array(buffer(), addresses[0], SIDE * SIDE),
    depth: new Uint16Array(buffer(), addresses[1], SIDE * SIDE),
    material: new Uint32Array(buffer(), addresses[2], SIDE * SIDE),
    opacity: new Uint8Array(buffer(), addresses[3], SIDE * SIDE * 3),
  });
  const setText = (index, text) => {
    new Uint8Array(buffer(), addresses[5]).set(Buffer.from(text, "utf16le"));
    exports.setText(index, text.length);
    return index;
  };
  /** Draws on black, through each clip rectangle in turn, and returns copies of the maps. */
  const draw = (commands: Command[], mode = RAW, clips = [WHOLE]) => {
    let texts = 0;
    const numbers = commands.flatMap(([name, ...args]) => [
      CODES.indexOf(name),
      ...Array.from({ length: 8 }, (_, i) =>
        typeof args[i] === "string" ? setText(texts++, args[i]) : (args[i] ?? 0),
      ),
    ]);
    new Float64Array(buffer(), addresses[4], numbers.length).set(numbers);
    for (const map of Object.values(maps())) map.fill(0);
    if (mode === RAW) maps().color.fill(0xff000000);
    for (const clip of clips) exports.play(commands.length, mode, ...clip);
    const { color, depth, material, opacity } = maps();
    return { color: color.slice(), depth: depth.slice(), material: material.slice(), opacity: opacity.slice() };
  };
  return { exports, buffer, setText, draw };
}
