import { cpSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { validate } from "../../../host-bridge/build/validate/index.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { noise } from "../../assembly/dsp/measure.js";
import { wav } from "../../examples/wav.js";
import { plugwright } from "../../support/cli.js";

const FAULTY = join(sdkRoot, "tests/fixtures/faulty");
const CHECKS = ["blocks", "input", "controls", "rates", "reset", "state", "latency", "tail", "silence", "native"];

/** A state that switches one of the fixture's faults on. */
function stateWith(fault) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "fault.txt"), fault);
  writeFileSync(join(folder, "state.json"), JSON.stringify({ properties: { fault: "fault.txt" } }));
  return join(folder, "state.json");
}

async function verdictsOf(folder, options) {
  const verdicts = [];
  for await (const verdict of validate(folder, options)) verdicts.push(verdict);
  return verdicts;
}

test.each([
  ["acts once a block", "blocks", /in blocks of 1 frame, the output differs from frame \d+/, /count frames/],
  ["indexes by the sample", "input", /given noise at \+24 dB, the plugin stopped: .*outside the channel/, /Clamp/],
  ["roots of the sample", "input", /given noise at \+24 dB, the output was NaN/, /roots/],
  ["divides by a parameter", "controls", /with amount at 0, the output was NaN or infinite/, /divisions/],
  ["fixed frequency", "rates", /the octave around \d+ Hz changes by [56] dB/, /sampleRate/],
  ["fixed time", "rates", /centres on \d+ ms at 48 kHz centres on \d+ ms/, /sampleRate/],
  [
    "long echo at high rates",
    "rates",
    /at 192000 Hz, the plugin stopped: plugin.ts:\d+: the echo does not fit/,
    /Clamp/,
  ],
  ["keeps its echo", "reset", /still heard after it/, /In reset\(\), clear/],
  ["overwrites a property", "state", /"boost" has another value once restored/, /prepare\(\)/],
  ["reads a property once", "state", /a restored instance differs/, /processAudio\(\)/],
  ["hides its latency", "latency", /reports 0 frames, but an impulse arrives after 16/, /Return 16/],
  ["overstates its latency", "latency", /reports 32 frames, but an impulse arrives after 16/, /Return 16/],
  ["hides its tail", "tail", /reports a tail of 0.00 s, but stays above -60 dB for 0.20 s/, /tailSizeInSeconds/],
  ["works harder in silence", "silence", /silence costs \d+ times as much/, /loops/],
  ["keeps subnormals", "silence", /computes with subnormals/, /1e-20/],
  ["depends on the host", "native", /in the LV2 binary the output differs from frame 16/, /this.host/],
])("a plugin that %s fails the check %s", async (fault, check, finding, remedy) => {
  const verdicts = await verdictsOf(FAULTY, { state: stateWith(fault), skip: CHECKS.filter((name) => name !== check) });
  expect(verdicts.filter(({ outcome }) => outcome !== "skipped")).toEqual([
    { check, outcome: "failed", finding: expect.stringMatching(finding), remedy: expect.stringMatching(remedy) },
  ]);
});

test("an endless loop ends the run", async () => {
  const verdicts = await verdictsOf(FAULTY, { state: stateWith("never returns"), timeLimit: 1 });
  expect(verdicts).toMatchObject([{ check: "blocks", outcome: "failed", finding: "it did not finish within 1 s" }]);
});

test("the native check carries MIDI both ways, properties and files", async () => {
  const skip = CHECKS.filter((name) => name !== "native");
  const state = join(scratchFolder(), "preset.ttl");
  cpSync(join(sdkRoot, "tests/host-bridge/state/frozen/preset-1.ttl"), state);
  mkdirSync(join(dirname(state), "sounds"));
  writeFileSync(join(dirname(state), "sounds/kick é 100%.wav"), wav([noise(50, 0.2)]));
  const verdicts = await verdictsOf(join(sdkRoot, "tests/fixtures/keeper"), { skip, state });
  expect(verdicts.at(-1)).toMatchObject({ check: "native", outcome: "ok" });
});

describe("the command", () => {
  test("passes a sound plugin with one line a check, and writes nothing", () => {
    const { status, stdout } = plugwright(["validate", FAULTY]);
    expect(stdout.trimEnd().split("\n")).toEqual([
      ...CHECKS.map((check) => expect.stringMatching(`^ok    ${check} +\\S`)),
      "10 passed, 0 failed, 0 skipped",
    ]);
    expect(status).toBe(0);
    expect(["plugin.lock", "dist"].filter((name) => existsSync(join(FAULTY, name)))).toEqual([]);
  });

  test("gives a failure its remedy, and says what it could not check without a C compiler", () => {
    const env = { ...process.env, CC: "no-such-compiler" };
    const { status, stdout } = plugwright(["validate", FAULTY, "--state", stateWith("hides its tail")], { env });
    expect(stdout).toMatch(/^FAIL {2}tail .*\. Return at least that from tailSizeInSeconds\(\).*\.$/m);
    expect(stdout).toMatch(/^skip {2}native .*sudo apt install build-essential$/m);
    expect(stdout).toContain("7 passed, 1 failed, 2 skipped");
    expect(status).toBe(1);
  });

  test("refuses an unknown check", () => {
    expect(plugwright(["validate", FAULTY, "--skip", "tails"])).toMatchObject({
      status: 1,
      stderr: `plugwright: There is no check "tails". The checks are ${CHECKS.join(", ")}.\n`,
    });
  });
});

test("a state whose file does not load is refused, instead of checked in silence", async () => {
  const state = join(scratchFolder(), "state.json");
  writeFileSync(state, JSON.stringify({ properties: { fault: "typo.txt" } }));
  await expect(verdictsOf(FAULTY, { state })).rejects.toThrow(/^Cannot load .*typo\.txt: /);
});
