import { afterAll, beforeAll, expect, test } from "vitest";
import { readFileSync } from "node:fs";
import { launchChromium } from "../../../support/chromium.js";
import { type Command, interFile, loadPlayer, picture, SIDE } from "./player.js";

const WHITE = ["color", 0xffffffff];
const [RED, GREEN, BLUE] = [0xff2020ff, 0xff30e030, 0xffff4010];
const [BUTT, ROUND, SQUARE] = [0, 1, 2];
const [MITER, BEVEL] = [0, 2];
const polyline = (points) => points.map(([x, y], i) => [i ? "lineTo" : "moveTo", x, y]);
const star = [
  ...polyline(
    [0, 1, 2, 3, 4].map((i) => [64 + 58 * Math.sin(i * 0.8 * Math.PI), 66 - 58 * Math.cos(i * 0.8 * Math.PI)]),
  ),
  ["closePath"],
];
const zigzag = polyline([
  [18.3, 100.6],
  [40, 30.2],
  [66.7, 96],
  [80, 50.5],
  [112, 44],
]);
const wave = [
  ["moveTo", 12, 100],
  ["bezierCurveTo", 20, -30, 80, 150, 90, 30],
  ["quadraticCurveTo", 130, 60, 100, 110],
];
const all = [["rect", 0, 0, SIDE, SIDE], ["fill"]];

const scenes = {
  "rectangles off the grid": [["rect", 10.25, 8.5, 50.5, 40.25], ["rect", 70.7, 60.1, 0.4, 50], ["fill"]],
  "a star, non-zero": [...star, ["fill", 0]],
  "a star, even-odd": [...star, ["fill", 1]],
  "a hole wound the other way": [["rect", 10, 10, 100, 100], ["rect", 90.5, 30, -60, 50.5], ["fill"]],
  curves: [...wave, ["fill"]],
  "ellipses and a pie": [["ellipse", 40, 36, 33, 20], ["moveTo", 80, 90], ["arc", 80, 90, 34, 0.5, -4], ["fill"]],
  "rounded rectangles": [["roundRect", 8.5, 8, 110, 50, 14], ["roundRect", 20, 70, 90, 30, 99], ["fill"]],
  "a shape mostly outside": [
    ...polyline([
      [-900, -300],
      [700, 380],
      [-50, 2000],
    ]),
    ["fill"],
  ],
  "butt caps and miters": [...zigzag, ["stroke", 11, BUTT, MITER]],
  "round caps and joins": [...zigzag, ["stroke", 14, ROUND, ROUND]],
  "square caps and bevels": [...zigzag, ["stroke", 12, SQUARE, BEVEL]],
  "a miter past its limit": [
    ...polyline([
      [10, 60],
      [100, 64],
      [10, 70],
    ]),
    ["stroke", 6, BUTT, MITER],
  ],
  "a line that doubles back": [
    ...polyline([
      [20, 60],
      [100, 60],
      [50, 60],
    ]),
    ["stroke", 16, BUTT, ROUND],
  ],
  "segments shorter than the pen": [
    ...polyline([
      [50, 50],
      [56, 52],
      [54, 58],
      [62, 61],
    ]),
    ["stroke", 40, ROUND, ROUND],
  ],
  "a closed stroke": [...star, ["stroke", 4, BUTT, MITER]],
  "a stroked curve": [...wave, ["stroke", 7, BUTT, ROUND]],
  "a thin curve": [...wave, ["stroke", 1.5, ROUND, ROUND]],
  "a wide arc": [
    ["arc", 64, 64, 40, 2.4, 7],
    ["stroke", 22, BUTT, MITER],
  ],
  "a stretched, turned pen": [
    ["translate", 64, 64],
    ["rotate", 0.6],
    ["scale", 3, 1],
    ["rect", -12, -25, 24, 50],
    ["stroke", 5],
  ],
  "a mirrored pen": [["translate", 128, 0], ["scale", -1, 1], ...zigzag, ["stroke", 9, ROUND, MITER]],
  "nested clips": [
    ...[["save"], ["ellipse", 64, 64, 50, 40], ["clip"], ["save"], ...star, ["clip", 1], ...all, ["restore"]],
    ...[
      ["color", RED],
      ["rect", 0, 80, SIDE, 12],
      ["fill"],
      ["restore"],
      ["color", BLUE],
      ["rect", 0, 0, 30, 50],
      ["fill"],
    ],
  ],
  "a clip on whole pixels": [["rect", 20, 30, 60, 50], ["clip"], ...star, ["fill"]],
  translucency: [["color", RED], ...star, ["fill"], ["color", 0x80ff8000], ["ellipse", 70, 70, 40, 40], ["fill"]],
  "a linear gradient": [
    ["rotate", 0.1],
    ["linear", 20, 10, 100, 90, RED, BLUE],
    ["stop", 0.7, 0xffffffff],
    ["stop", 0.3, GREEN],
    ...all,
  ],
  "a radial gradient": [["scale", 1, 0.7], ["radial", 60, 80, 55, 0xffffffff, 0x00ff4010], ...all],
  "a conic gradient": [["conic", 64, 64, 1, RED, RED], ["stop", 0.4, BLUE], ...all],
  "an image, enlarged and turned": [
    ["translate", 30, 5],
    ["rotate", 0.3],
    ["image", "picture.png", 0, 0, 96, 80],
  ],
} as Record<string, Command[]>;

/** Where two edges share a pixel, their coverages are summed instead of united, so a few pixels may differ more. */
const OVERLAPPING = /even-odd|doubles back|shorter than|closed stroke|nested clips/;

/** Runs in the page. */
function drawInPage({ commands, side, picture, zoom }) {
  const context = new OffscreenCanvas(side * zoom, side * zoom).getContext("2d");
  const css = (c) => `rgb(${c & 255} ${(c >> 8) & 255} ${(c >> 16) & 255} / ${(c >>> 24) / 255})`;
  const use = (style, from?, to?) => {
    if (from !== undefined) [from, to].forEach((color, offset) => style.addColorStop(offset, css(color)));
    context.fillStyle = context.strokeStyle = style;
  };
  const rules = ["nonzero", "evenodd"];
  const special = {
    color: (color) => use(css(color)),
    linear: (x0, y0, x1, y1, from, to) => use(context.createLinearGradient(x0, y0, x1, y1), from, to),
    radial: (x, y, radius, from, to) => use(context.createRadialGradient(x, y, 0, x, y, radius), from, to),
    conic: (x, y, angle, from, to) => use(context.createConicGradient(angle, x, y), from, to),
    stop: (offset, color) => context.fillStyle.addColorStop(offset, css(color)),
    arc: (x, y, radius, start, end) => context.arc(x, y, radius, start, end, end < start),
    ellipse: (x, y, a, b) => [context.moveTo(x + a, y), context.ellipse(x, y, a, b, 0, 0, 7), context.closePath()],
    fill: (rule = 0) => [context.fill(rules[rule]), context.beginPath()],
    clip: (rule = 0) => [context.clip(rules[rule]), context.beginPath()],
    stroke(lineWidth, cap = 0, join = 0) {
      const lineCap = ["butt", "round", "square"][cap];
      Object.assign(context, { lineWidth, lineCap, lineJoin: ["miter", "round", "bevel"][join] }).stroke();
    },
    image(_, ...area) {
      const source = new OffscreenCanvas(picture.width, picture.height);
      source.getContext("2d").putImageData(new ImageData(new Uint8ClampedArray(picture.data), picture.width), 0, 0);
      context.drawImage(source, ...area);
    },
    text: (text, x, y, size) => Object.assign(context, { font: `${size}px Inter` }).fillText(text, x, y),
  };
  context.scale(zoom, zoom);
  context.fillRect(0, 0, side, side);
  for (const [name, ...args] of commands) (special[name] ?? context[name].bind(context))(...args);
  const { data } = context.getImageData(0, 0, side * zoom, side * zoom);
  const means = new Array(side * side * 4).fill(0);
  for (let y = 0, at = 0; y < side * zoom; y++) {
    for (let x = 0; x < side * zoom; x++) {
      const pixel = (Math.floor(y / zoom) * side + Math.floor(x / zoom)) * 4;
      for (let channel = 0; channel < 4; channel++) means[pixel + channel] += data[at++];
    }
  }
  return means.map((sum) => String.fromCharCode(Math.round(sum / zoom ** 2))).join("");
}

let browser, page, player;

beforeAll(async () => {
  [browser, player] = await Promise.all([launchChromium(), loadPlayer()]);
  page = await browser.newPage();
  await page.evaluate(
    async (base64) => {
      const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
      document.fonts.add(await new FontFace("Inter", bytes, { featureSettings: '"calt" 0' }).load());
    },
    readFileSync(interFile("500Medium"), "base64"),
  );
});

afterAll(() => browser?.close());

/** Chromium draws eight times larger and its pixels are averaged, since its own anti-aliasing is coarse. */
async function compare(scene) {
  const commands = [WHITE, ...scene];
  const ours = new Uint8Array(player.draw(commands).color.buffer);
  const request = { commands, side: SIDE, zoom: 8, picture: { ...picture, data: [...picture.data] } };
  const theirs = Buffer.from(await page.evaluate(drawInPage, request), "latin1");
  const errors = Array.from(ours, (value, i) => Math.abs(value - theirs[i])).filter((_, i) => i % 4 < 3);
  return {
    painted: theirs.filter((value, i) => i % 4 < 3 && value > 0).length / 3,
    mean: errors.reduce((sum, error) => sum + error) / errors.length,
    far: errors.filter((error) => error > 16).length / 3,
    worst: errors.reduce((a, b) => Math.max(a, b)),
  };
}

test.each(Object.keys(scenes))("%s, as Chromium draws it", async (name) => {
  const { painted, mean, far, worst } = await compare(scenes[name]);
  expect(painted).toBeGreaterThan(400);
  expect(mean).toBeLessThan(0.4);
  if (OVERLAPPING.test(name)) expect(far).toBeLessThan(20);
  else expect(worst).toBeLessThanOrEqual(16);
});

test("large text has Chromium's shapes and kerning", async () => {
  const { painted, mean, far } = await compare(
    [["text", "AVTo", 4, 50, 44], ["fill"], ["text", "gé&Ж", 4, 108, 44], ["fill"]],
    8,
  );
  expect(painted).toBeGreaterThan(1500);
  expect(mean).toBeLessThan(0.2);
  expect(far).toBeLessThan(20);
});

test.each(["AVATAR To. Wavy", "−12.5 dB", "Größe Привет Ωμέγα", "r.T,y“A”"])(
  "%s is as wide as in Chromium",
  async (text) => {
    const theirs = await page.evaluate((text) => {
      const context = Object.assign(new OffscreenCanvas(1, 1).getContext("2d"), {
        font: "2048px Inter",
        textRendering: "optimizeLegibility",
      });
      return context.measureText(text).width;
    }, text);
    expect(player.exports.measure(player.setText(0, text), 2048)).toBeCloseTo(theirs, 0);
  },
);
