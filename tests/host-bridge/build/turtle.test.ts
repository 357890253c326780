import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Parser } from "n3";
import { expect, test } from "vitest";
import { bundleOf } from "../../support/bundles.js";
import { plugwright } from "../../support/cli.js";
import { expectValidTurtle } from "../../support/turtle.js";

const probe = await bundleOf("tests/fixtures/probe");
const keeper = await bundleOf("tests/fixtures/keeper");
const lilv = (tool, { lv2Path }, ...args) =>
  execFileSync(tool, args, { env: { ...process.env, LV2_PATH: lv2Path }, encoding: "utf8" });

test.each([probe, keeper])("the Turtle of $uri is valid", ({ bundle }) => expectValidTurtle(bundle));

test("each layout has a URI", () => {
  const fragments = lilv("lv2ls", probe)
    .trim()
    .split("\n")
    .map((uri) => uri.replace(probe.uri, ""));
  expect(fragments).toEqual(["", "#4ch", "#6ch", "#8ch", "#mono", "#mono-stereo", "#stereo"]);
});

test("names with quotes, backslashes and accents stay text, and a unit cannot become a format", () => {
  const texts = new Parser()
    .parse(readFileSync(join(probe.bundle, "plugin.ttl"), "utf8"))
    .map(({ object }) => object.value);
  expect(texts).toEqual(
    expect.arrayContaining(['Pröbe "quoted" \\ ??/ %s 🎛', 'Lével "in" \\ dB', 'Sïde "chain"', "%f 100%%s"]),
  );
});

test("a host sees real ranges and real-time safety, and is required to offer nothing", () => {
  const info = lilv("lv2info", probe, probe.uri);
  expect(info).toMatch(
    /Symbol: +cutoff\s+Name: +Cutoff\s+Minimum: +20\.0+\s+Maximum: +20000\.0+\s+Default: +20000\.0+\s+Properties:[^]*?#logarithmic/,
  );
  expect(info).toContain("lv2core#hardRTCapable");
  expect(info).not.toMatch(/Required Features|worker/);
  expect(lilv("lv2info", keeper, keeper.uri)).toContain("worker#interface");
});

test("plugwright info describes a plugin as text and as JSON, and names what is no plugin", () => {
  expect(plugwright(["info", "tests/fixtures/probe"]).stdout).toMatch(
    /cutoff +Cutoff +20\.0 Hz to 20\.0 kHz +initially 20\.0 kHz/,
  );
  expect(JSON.parse(plugwright(["info", "tests/fixtures/keeper", "--json"]).stdout)).toMatchObject({
    uri: keeper.uri,
    midiInput: true,
    midiOutput: true,
  });
  expect(plugwright(["info", "LICENSE"])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^plugwright: LICENSE is not a Plugwright plugin[^\n]*\n$/),
  });
});
