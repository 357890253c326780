import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { parseMidi } from "midi-file";
import { expect, test } from "vitest";
import { decodeMidi } from "../../../host-bridge/render/files/midi-reader.js";
import { encodeMidi } from "../../../host-bridge/render/files/midi-writer.js";
import { mutate, publicCases, publicFiles } from "../../support/audio-files.js";

const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const chunk = (id, body) => Buffer.concat([Buffer.from(id), Buffer.of(0, 0, 0, hex(body).length), hex(body)]);
const listed = ({ events }) => events.map(({ time, data }) => [time, Buffer.from(data).toString("hex")]);

// 120 quarter notes a minute in 6/8, and 60 from the second quarter on.
const conductor = chunk("MTrk", "00 ff5804 06031808  60 ff5103 0f4240  00 ff2f00");
const notes = chunk("MTrk", "00 903c40  60 3c00  00 ff0100  60 3e40  00 f002 7e01  30 f702 02f7  00 c005  30 ff2f00");
const song = Buffer.concat([chunk("MThd", "0001 0002 0060"), conductor, chunk("XFIH", "0102"), notes]);
const played = [
  [0, "903c40"],
  [0.5, "903c00"],
  [1.5, "903e40"],
  [2, "f07e0102f7"],
  [2, "c005"],
];

test("tracks merge under the tempo map, with running status, a split SysEx and a foreign chunk", () => {
  const file = decodeMidi(song);
  expect(listed(file)).toEqual(played);
  expect(file).toMatchObject({ duration: 2.5, warnings: [] });
  expect(file.tempoMap).toEqual([
    { time: 0, tempo: 120, timeSignature: [6, 8] },
    { time: 0.5, tempo: 60, timeSignature: [6, 8] },
  ]);
});

test("a given tempo replaces the file's", () => {
  expect(decodeMidi(song, "song", 240).events.map(({ time }) => time)).toEqual([0, 0.25, 0.5, 0.625, 0.625]);
});

test("SMPTE ticks ignore the tempo", () => {
  const file = decodeMidi(Buffer.concat([chunk("MThd", "0001 0002 e804"), conductor, notes]));
  expect(file.events.map(({ time }) => time)).toEqual([0, 1, 2, 2.5, 2.5]);
});

test("RMID is unwrapped", () => {
  const wrapper = Buffer.from("RIFF\0\0\0\0RMIDDISP\x01\0\0\0x\0data");
  expect(listed(decodeMidi(Buffer.concat([wrapper, Buffer.of(song.length, 0, 0, 0), song])))).toEqual(played);
});

test("a truncated file gives what is there, with a warning", () => {
  const file = decodeMidi(song.subarray(0, -6), "song.mid");
  expect(listed(file)).toEqual(played.slice(0, -1));
  expect(file.warnings).toEqual([expect.stringContaining("song.mid: the file is cut short")]);
});

test.each([
  [Buffer.from("words"), "this is not a Standard MIDI File"],
  [Buffer.concat([chunk("MThd", "0002 0002 0060"), notes, notes]), "format 2 is not supported"],
  [Buffer.concat([chunk("MThd", "0000 0001 0000"), notes]), "the header is damaged"],
  [Buffer.concat([chunk("MThd", "0000 0001 0060"), chunk("MTrk", "00 3c40")]), "track 1 is damaged"],
])("refusal %#", (bytes, cause) => expect(() => decodeMidi(bytes, "a.mid")).toThrow(`a.mid: ${cause}`));

test("mutated files give ordered events, or are refused by name", () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(edits, fc.option(fc.nat(), { freq: 2 }), (changes, cut) => {
      let times;
      try {
        times = decodeMidi(mutate(song, changes, cut), "a.mid").events.map(({ time }) => time);
      } catch (error) {
        expect(error.message).toMatch(/^a\.mid: /);
        return;
      }
      expect(times).toEqual(times.filter(Number.isFinite).sort((a, b) => a - b));
    }),
    { numRuns: 2000 },
  );
});

test("what we write reads back, here and in midi-file", () => {
  const { events, tempoMap } = decodeMidi(song);
  const bytes = encodeMidi([...events, { time: 40_000, data: [0xfa] }], tempoMap);
  expect(listed(decodeMidi(bytes))).toEqual([...played, [40_000, "fa"]]);
  expect(decodeMidi(bytes).tempoMap).toEqual(tempoMap);
  expect(parseMidi(bytes).tracks[0].filter(({ type }) => type === "noteOn")).toMatchObject([
    { noteNumber: 60, deltaTime: 0 },
    { noteNumber: 62, deltaTime: 9600 },
  ]);
});

const cases = publicCases("midi");
test.skipIf(cases.length === 0)("every public file gives its answer", () => {
  for (const [name, expected] of cases) {
    const decode = () => decodeMidi(readFileSync(join(publicFiles, name)), name);
    if (expected.expect === "refuse") {
      expect(decode).toThrow(name);
      continue;
    }
    const { format, tracks, division, events, warnings } = decode();
    const times = events.filter(({ data }) => data[0] >> 4 === 9 && data[2] > 0).map(({ time }) => time);
    expect(expected, name).toMatchObject({
      expect: warnings.length > 0 ? "warn" : "ok",
      format,
      tracks,
      division,
      noteOns: times.length,
      firstNoteOnSeconds: times.length > 0 ? expect.closeTo(times[0], 9) : null,
      lastNoteOnSeconds: times.length > 0 ? expect.closeTo(times.at(-1), 9) : null,
    });
  }
});
