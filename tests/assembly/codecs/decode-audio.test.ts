import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { loadKernel, scratchFolder } from "../../../scripts/kernel.js";
import { wav } from "../../examples/wav.js";
import * as files from "../../support/audio-files.js";

const folder = scratchFolder();
const stereo = files.music(2, 5000);
const samples = ["a.wav", "a.aiff", "a.flac"].map((name) => files.soxWrite(join(folder, name), stereo, ["-b", "16"]));

describe.each(["v8", "native"] as const)("decodeAudio in %s", (engine) => {
  let kernel;
  beforeAll(async () => void (kernel = await loadKernel("tests/assembly/codecs/decode-audio.as.ts", engine)));

  function text(address) {
    if (!address) return null;
    const memory = Buffer.from(kernel.buffer());
    return memory.toString("utf16le", address, address + memory.readUInt32LE(address - 4));
  }

  function decode(bytes) {
    const { exports, buffer } = kernel;
    const address = exports.reserve(bytes.length);
    new Uint8Array(buffer()).set(bytes, address);
    const channels = Array.from({ length: exports.decode() }, (_, c) =>
      new Float32Array(buffer(), exports.channel(c), exports.frames()).slice(),
    );
    return {
      channels,
      sampleRate: exports.sampleRate(),
      error: text(exports.error()),
      warning: text(exports.warning()),
    };
  }

  test("reads WAV, AIFF and FLAC", () => {
    for (const bytes of samples) {
      expect(decode(bytes)).toEqual({ channels: stereo, sampleRate: 48000, error: null, warning: null });
    }
  });

  test("samples that are no numbers become 0, with a warning", () => {
    const samples = Float32Array.of(0.5, NaN, 0.25, -Infinity, 2, Infinity);
    const file = Buffer.from(wav([samples.map(() => 0)]));
    file.set(new Uint8Array(samples.buffer), file.length - samples.byteLength);
    expect(decode(file)).toMatchObject({
      channels: [Float32Array.of(0.5, 0, 0.25, 0, 2, 0)],
      warning: expect.stringContaining("NaN"),
    });
  });

  test("a truncated file gives what is there, with a warning", () => {
    for (const bytes of samples) {
      const { channels, warning } = decode(bytes.subarray(0, -50));
      expect(warning).toMatch(/cut short: it ends after 4\d+ of 5000 frames/);
      expect(channels[1]).toEqual(stereo[1].slice(0, Number(/\d+/.exec(warning))));
    }
  });

  test("a FLAC header that claims 60 billion frames sizes nothing", () => {
    const bytes = Buffer.from(samples[2]);
    bytes[21] |= 0x0e;
    expect(decode(bytes)).toMatchObject({ channels: stereo, warning: expect.stringContaining("cut short") });
  });

  test("another format is named", () => {
    const { channels, error } = decode(Buffer.from("OggS and whatever follows"));
    expect([channels, error]).toEqual([[], "this is Ogg audio; convert it to WAV or FLAC"]);
  });

  test("mutated files give audio or an error, in little memory", () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 6 });
    fc.assert(
      fc.property(fc.nat(2), edits, fc.option(fc.nat(), { freq: 2 }), (kind, changes, cut) => {
        const { channels, error } = decode(files.mutate(samples[kind], changes, cut));
        expect(channels.length === 0).toBe(error !== null);
      }),
      { numRuns: 2000 },
    );
    expect(kernel.buffer().byteLength).toBeLessThan(16 << 20);
  });

  const cases = files.publicCases("audio");
  test.skipIf(cases.length === 0)("every public file gives its answer", () => {
    for (const [name, expected] of cases) {
      const audio = decode(readFileSync(join(files.publicFiles, name)));
      expect(audio.error ? "refuse" : audio.warning ? "warn" : "ok", `${name}: ${audio.error}`).toBe(expected.expect);
      if (!audio.error) files.expectPublicAnswer(audio, expected);
    }
  });
});
