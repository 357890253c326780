import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { copyOf, joinChunks } from "../../../host-bridge/render/audio.js";
import { decodeAudio, streamAudio } from "../../../host-bridge/render/files/decoder.js";
import { encodeAudio, Encoder } from "../../../host-bridge/render/files/encoder.js";
import { PlugwrightError } from "../../../host-bridge/runtime/errors.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import * as files from "../../support/audio-files.js";

const { interleave, music, pipe, soxRead, soxWrite } = files;
const folder = scratchFolder();
const path = (name) => join(folder, name);
const stereo = music(2, 9001);
const wav = soxWrite(path("stereo.wav"), stereo, ["-b", "16"]);
const same = (channels, expected) => expect(interleave(channels).equals(interleave(expected))).toBe(true);

async function decodeInPieces(bytes, size) {
  async function* pieces() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  const stream = await streamAudio(pieces(), "audio");
  const chunks = [];
  for await (const chunk of stream) chunks.push(copyOf(chunk));
  return { ...stream, channels: joinChunks(chunks, stream.channelCount) };
}

function chunk(id, body, pad = body.length % 2) {
  const size = Buffer.alloc(4);
  size.writeUInt32LE(body.length);
  return Buffer.concat([Buffer.from(id), size, body, Buffer.alloc(pad)]);
}

describe("reading", () => {
  test.each([
    ["wav", 1, "-b 8"],
    ["wav", 3, "-b 24"],
    ["wav", 2, "-b 24"],
    ["wav", 2, "-b 32 -e signed"],
    ["wav", 2, "-b 32 -e float"],
    ["wav", 5, "-b 64 -e float"],
    ["wav", 2, "-b 16 -B"],
    ["wav", 2, "-b 24 -B"],
    ["wav", 1, "-b 64 -e float -B"],
    ["aiff", 2, "-b 8"],
    ["aiff", 4, "-b 24"],
    ["aifc", 2, "-b 32 -e float"],
    ["flac", 1, "-b 8"],
    ["flac", 8, "-b 24"],
  ])("%s, %i channels, %s, as sox reads it", async (type, channels, options) => {
    const bytes = soxWrite(path(`a.${type}`), music(channels, 1001, 24), options.split(" "), 44100);
    const audio = decodeAudio(bytes);
    expect(audio).toMatchObject({ sampleRate: 44100, channelCount: channels, frames: 1001, warnings: [] });
    expect(interleave(audio.channels).equals(soxRead(path(`a.${type}`)))).toBe(true);
    same((await decodeInPieces(bytes, 7)).channels, audio.channels);
  });

  test.each(["al", "ul"])("every G.711 code of type %s", (type) => {
    const codes = Uint8Array.from({ length: 256 }, (_, i) => i);
    pipe("sox", ["-t", type, "-r", "8000", "-c", "1", "-", path("law.wav")], codes);
    const bytes = readFileSync(path("law.wav"));
    bytes.set(codes, bytes.length - 256);
    writeFileSync(path("law.wav"), bytes);
    expect(interleave(decodeAudio(bytes).channels).equals(soxRead(path("law.wav")))).toBe(true);
  });

  test.each(["-0", "-5", "-8", "--lax -l 32 -b 16384", "-b 17 -l 3 -r 0", "-l 10 -b 576"])(
    "flac %s",
    async (options) => {
      const bytes = pipe("flac", ["-sc", ...options.split(" "), path("stereo.wav")]);
      same(decodeAudio(bytes).channels, stereo);
      same((await decodeInPieces(bytes, 999)).channels, stereo);
    },
  );

  test("32-bit FLAC, whose side channel has 33 bits", () => {
    const loud = stereo[0].map((x) => x * 1.375);
    soxWrite(path("wide.wav"), [loud, loud.map((x) => -x)], ["-b", "32", "-e", "signed"]);
    const audio = decodeAudio(pipe("flac", ["-sc", "--lax", path("wide.wav")]));
    expect(interleave(audio.channels).equals(soxRead(path("wide.wav")))).toBe(true);
  });

  test.each([
    ["ffmpeg", "-i - -f wav -"],
    ["ffmpeg", "-i - -f wav -rf64 always -"],
    ["ffmpeg", "-i - -f aiff -"],
    ["ffmpeg", "-i - -f aiff -c:a pcm_s16le -"],
    ["ffmpeg", "-i - -f flac -"],
    ["sox", "--ignore-length -t wav - -t wav -"],
    ["sox", "--ignore-length -t wav - -t aiff -"],
  ])("the open sizes that %s %s writes to a pipe", async (program, args) => {
    const audio = await decodeInPieces(pipe(program, args.split(" "), wav), 4000);
    same(audio.channels, stereo);
    expect(audio.warnings).toEqual([]);
  });

  const [format, data] = [wav.subarray(12, 36), wav.subarray(36)];
  const odd = Buffer.from("odd");
  const riff = (...chunks) => chunk("RIFF", Buffer.concat([Buffer.from("WAVE"), ...chunks]));
  const tag = Buffer.concat([Buffer.from("ID3\x04\0\0\0\0\x01\0"), Buffer.alloc(128)]);
  test.each([
    ["padded foreign chunks", riff(chunk("bext", odd), format, chunk("iXML", odd), data, chunk("LIST", odd))],
    ["odd chunks without their padding", riff(chunk("bext", odd, 0), format, chunk("iXML", odd, 0), data)],
    ["the format after the audio", riff(data, format)],
    ["a recorder's header that was never finished", Buffer.from(wav).fill(0, 4, 8).fill(0, 40, 44)],
    [
      "FLAC between ID3 tags",
      Buffer.concat([tag, pipe("ffmpeg", "-i - -f flac -".split(" "), wav), Buffer.from("TAG…")]),
    ],
  ])("%s", async (_, bytes) => {
    same(decodeAudio(bytes).channels, stereo);
    same((await decodeInPieces(bytes, 61)).channels, stereo);
  });

  const patched = (at, ...bytes) =>
    Buffer.concat([wav.subarray(0, at), Buffer.from(bytes), wav.subarray(at + bytes.length)]);
  const flac = Buffer.from(encodeAudio(stereo, { sampleRate: 48000, container: "flac" }));
  test.each([
    [Buffer.alloc(0), "the file is empty"],
    [Buffer.from("Dear Sir or Madam"), "this is not a WAV, AIFF or FLAC file"],
    [wav.subarray(0, 30), "the file ends before its audio begins"],
    [riff(data), "the file has no chunk that gives its format"],
    [patched(22, 65), "the header gives 65 channels; from 1 to 64 are supported"],
    [patched(24, 0, 0), "the header gives a sample rate of 0 Hz"],
    [patched(34, 48), "48-bit integer samples are not supported"],
    [patched(20, 0x11), "this is ADPCM WAV audio"],
    [Buffer.concat([tag, Buffer.alloc(99, 0xfb)]), "this is MP3 audio"],
    [flac.fill(0x55, flac.length - 400, flac.length - 398), "the FLAC data is damaged after frame 8192"],
  ])("refusal %#", (bytes, cause) => expect(() => decodeAudio(bytes, "in.wav")).toThrow(`in.wav: ${cause}`));

  test("mutated files read the same whole and in pieces, or are refused", async () => {
    const short = music(2, 700);
    const originals = ["wav", "aifc", "flac"].map((type) => soxWrite(path(`m.${type}`), short, ["-b", "24"]));
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const outcome = async (decode) => {
      try {
        return interleave((await decode()).channels).toString("base64");
      } catch (error) {
        expect(error.name).toMatch(/^(Plugwright|UnsupportedFormat)Error$/);
        return error.message;
      }
    };
    await fc.assert(
      fc.asyncProperty(fc.nat(2), edits, fc.option(fc.nat(), { freq: 2 }), async (kind, changes, cut) => {
        const bytes = files.mutate(originals[kind], changes, cut);
        expect(await outcome(() => decodeInPieces(bytes, 53))).toBe(await outcome(() => decodeAudio(bytes)));
      }),
      { numRuns: 300 },
    );
  });

  const cases = files.publicCases("audio");
  test.skipIf(cases.length === 0)("every public file gives its answer as a stream", async () => {
    for (const [name, expected] of cases) {
      const decoding = decodeInPieces(readFileSync(join(files.publicFiles, name)), 4093);
      if (expected.expect === "refuse") {
        await expect(decoding).rejects.toThrow(PlugwrightError);
      } else {
        expect((await decoding).warnings.length, name).toBe(expected.expect === "warn" ? 1 : 0);
        files.expectPublicAnswer(await decoding, expected);
      }
    }
  });
});

describe("writing", () => {
  test.each([
    ["wav", "s16", 2],
    ["wav", "s24", 1],
    ["wav", "s24", 2],
    ["wav", "s24", 6],
    ["wav", "f32", 2],
    ["wav", "f32", 3],
    ["flac", "s16", 2],
    ["flac", "s24", 5],
  ])("sox reads %s %s with %i channels", (container, format, count) => {
    const channels = music(count, 9001, format === "s16" ? 16 : 24);
    const file = path(`written.${container}`);
    writeFileSync(file, encodeAudio(channels, { sampleRate: 44100, container, format, dither: false }));
    expect(soxRead(file).equals(interleave(channels))).toBe(true);
    expect(pipe("sox", ["--info", file]).toString()).toMatch(/Rate +: 44100\n[^]* 9001 samples/);
  });

  test("flac verifies whatever we encode, checksum of the samples included", () => {
    const signals = [
      () => 0,
      (i) => (i % 2 ? 1 - 2 ** -15 : -1),
      (i) => Math.round(Math.sin(i * i) * 32767) / 32768,
      (i) => Math.round(Math.sin(i / 50) * 100) / 128,
      (i) => (i % 1500 === 700 ? -1 : (i % 3) / 32768),
      (i) => Math.round(Math.sin(i / 9) * 30000) / 32768,
      (i) => stereo[0][i],
    ];
    const shape = [
      fc.array(fc.constantFrom(...signals), { minLength: 1, maxLength: 3 }),
      fc.oneof(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 4090, max: 9000 })),
      fc.constantFrom("s16", "s24"),
      fc.constantFrom(8000, 11025, 48000, 352800, 768000),
    ];
    fc.assert(
      fc.property(...shape, (chosen, frames, format, sampleRate) => {
        const channels = chosen.map((signal) => Float32Array.from({ length: frames }, (_, i) => signal(i) + 0));
        const bytes = encodeAudio(channels, { sampleRate, container: "flac", format, dither: false });
        pipe("flac", ["--test", "--silent", "--warnings-as-errors", "-"], bytes);
        same(decodeAudio(bytes).channels, channels);
      }),
    );
  });

  test("a long FLAC numbers its frames, and is within 2% of flac's size", () => {
    const channels = music(2, 4096 * 130);
    const bytes = encodeAudio(channels, { sampleRate: 48000, container: "flac", format: "s16", dither: false });
    pipe("flac", ["--test", "--silent", "--warnings-as-errors", "-"], bytes);
    expect(bytes.length).toBeLessThan(1.02 * soxWrite(path("long.flac"), channels, ["-b", "16", "-C", "5"]).length);
  });

  test("dither keeps a level below one step, with white noise of half a step", () => {
    const quiet = new Float32Array(100_000).fill(0.3 / 32768);
    const [steps] = decodeAudio(encodeAudio([quiet], { sampleRate: 48000, format: "s16" })).channels;
    const errors = steps.map((x) => x * 32768 - 0.3);
    const mean = (term) => errors.reduce((sum, x, i) => sum + term(x, i), 0) / errors.length;
    expect(Math.abs(mean((x) => x))).toBeLessThan(0.01);
    expect(Math.sqrt(mean((x) => x * x))).toBeCloseTo(0.5, 2);
    for (const lag of [1, 2, 4]) expect(Math.abs(mean((x, i) => x * errors.at(i - lag)))).toBeLessThan(0.005);
  });

  test.each([1, 2])("integers clip, and never wrap, in %i channels", (count) => {
    const bytes = encodeAudio(Array(count).fill(Float32Array.of(2, -2, 1, NaN, 1e30)), {
      sampleRate: 48000,
      format: "s24",
    });
    const top = 1 - 2 ** -23;
    expect([...decodeAudio(bytes).channels[0]]).toEqual([top, -1, top, 0, top]);
  });

  test("past 4 GiB the header is RF64", () => {
    const header = new Encoder(2, { sampleRate: 48000, format: "s16" }, 2 ** 31).header();
    const start = Buffer.concat([header, wav.subarray(44)]);
    expect(start.toString("latin1", 0, 4)).toBe("RF64");
    expect(decodeAudio(start).warnings).toEqual([
      `audio: the file is cut short: it ends after 9001 of ${2 ** 31} frames.`,
    ]);
    const probe = "-v error -show_entries stream=duration_ts -of csv=p=0 -".split(" ");
    expect(Number(pipe("ffprobe", probe, start))).toBe(2 ** 31);
  });
});
