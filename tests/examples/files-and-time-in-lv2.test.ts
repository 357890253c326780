// The examples that need more than audio and controls from a host.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stateKeyPrefix } from "../../host-bridge/state/lv2-names.js";
import { scratchFolder } from "../../scripts/kernel.js";
import { constant, firstDifference, noise, peak } from "../assembly/dsp/measure.js";
import { ATOM, atom } from "../support/atoms.js";
import { bundleOf } from "../support/bundles.js";
import { Lv2Session } from "../support/lv2.js";
import { loadExample } from "./player.js";
import { wav } from "./wav.js";

const FRAMES = 40000;
const BLOCKS = Array.from({ length: FRAMES / 400 }, () => [61, 339]).flat();

test.each([
  ["convolver", "response"],
  ["sampler", "sample"],
])("the %s gives Node's bits in LV2, with a fading file of another rate", async (name, property) => {
  const file = wav(
    [1, 2].map((seed) => noise(12000, 0.5, seed).map((x, i) => x * 0.999 ** i)),
    44100,
  );
  const path = join(scratchFolder(), "take.wav");
  writeFileSync(path, file);
  const input = constant(FRAMES);
  input.set(noise(9000, 0.5));
  const events: [number, number[]][] =
    name === "sampler"
      ? [
          [5, [0x90, 55, 90]],
          [700, [0x90, 79, 60]],
        ]
      : [];

  const bundle = await bundleOf(`examples/${name}`);
  const session = new Lv2Session([bundle]).open(bundle.uri, { input: name === "sampler" ? [] : [input, input] });
  session.restoreEntries({
    [stateKeyPrefix(bundle.uri) + property]: { type: `${ATOM}Path`, body: Buffer.from(`${path}\0`) },
  });
  for (const [frame, bytes] of events) session.midi(frame, bytes);
  const { output } = await session.run(...BLOCKS).finish();

  const { left, right } = (await loadExample(name)).play(input, { file, events });
  expect(peak(left)).toBeGreaterThan(0.05);
  expect([firstDifference(output[0], left), firstDifference(output[1], right)]).toEqual([-1, -1]);
});

test("the arpeggiator follows an LV2 host's position", async () => {
  const bundle = await bundleOf("examples/arpeggiator");
  const { midi } = await new Lv2Session([bundle])
    .open(bundle.uri)
    .position(0, {
      speed: atom.float(1),
      beatsPerMinute: atom.float(90),
      bar: atom.long(3),
      barBeat: atom.float(0.125),
    })
    .midi(0, [0x90, 60, 100])
    .midi(0, [0x90, 67, 80])
    .midi(13000, [0x80, 60, 0])
    .midi(13000, [0x80, 67, 0])
    .run(...BLOCKS)
    .finish();
  expect(midi.map(({ frame, data }) => [frame, ...data])).toEqual([
    [4000, 0x90, 60, 100],
    [8000, 0x80, 60, 0],
    [12000, 0x90, 67, 80],
    [16000, 0x80, 67, 0],
  ]);
});
