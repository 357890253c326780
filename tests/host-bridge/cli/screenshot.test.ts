import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { beforeAll, expect, test } from "vitest";
import { build } from "../../../host-bridge/build/build.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { encodeAudio } from "../../../host-bridge/render/files/encoder.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { plugwright } from "../../support/cli.js";

const out = scratchFolder();
const wasm = join(out, "boxes.wasm");

beforeAll(() => build(join(sdkRoot, "tests/fixtures/boxes"), { out, targets: ["wasm"] }));

test("the meter shows the input, at the scale and size asked for", () => {
  const [input, picture] = [join(out, "in.wav"), join(out, "new/shot.png")];
  writeFileSync(input, encodeAudio([new Float32Array(4000).fill(0.5)], { sampleRate: 8000 }));
  const flags = ["--input", input, "--set", "volume=80", "--scale", "2", "--size", "300x100"];
  expect(plugwright(["screenshot", wasm, "-o", picture, ...flags])).toMatchObject({ status: 0, stderr: "" });
  const { width, height, data } = decode(readFileSync(picture));
  expect([width, height]).toEqual([600, 200]);
  const greenRows = Array.from({ length: height }, (_, y) => data[(y * width + 590) * 4 + 1]).filter(
    (green) => green > 200,
  );
  expect(greenRows).toHaveLength(80);
});

test.each([
  [[wasm, "--scale", "9"], /--scale.*0\.5 to 4/],
  [[wasm, "--size", "big"], /--size takes a width and a height/],
  [[wasm, "--set", "volme=1"], /no parameter "volme"/],
  [[wasm, "-o", join(out, "refused.jpg")], /must be a \.png file/],
  [["tests/fixtures/keeper"], /Keeper has no editor/],
])("bad arguments are refused, and nothing is written: %#", (args, message) => {
  const picture = join(out, "refused.png");
  const { status, stderr } = plugwright(["screenshot", "-o", picture, ...args]);
  expect(stderr).toMatch(message);
  expect([status, existsSync(picture)]).toEqual([1, false]);
});
