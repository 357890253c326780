import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { buildModule } from "../../../host-bridge/build/module.js";
import { readProject } from "../../../host-bridge/build/project.js";
import { decodeAudio, decodeMidi, encodeAudio, encodeMidi } from "../../../host-bridge/index.js";
import { scratchFolder } from "../../../scripts/kernel.js";
import { interleave, music, pipe } from "../../support/audio-files.js";
import { cliPath, plugwright } from "../../support/cli.js";

const built = scratchFolder();
const [probe, keeper, tone, echo] = ["probe", "keeper", "tone", "echo"].map((name) => join(built, `${name}.wasm`));
const stereo = music(2, 20000, 24);
const wav = encodeAudio(stereo, { sampleRate: 44100, format: "s24" });
let folder;

const at = (name) => join(folder, name);
const write = (name, content) => fs.writeFileSync(at(name), content);
const read = (name) => decodeAudio(fs.readFileSync(at(name)));
const listing = () => fs.readdirSync(folder).sort();
const words = (line) => (Array.isArray(line) ? line : line.split(" "));
const run = (plugin, line, options = {}) => plugwright(["render", plugin, ...words(line)], { cwd: folder, ...options });
const same = (channels, expected) => expect(interleave(channels).equals(interleave(expected))).toBe(true);
const quiet = { status: 0, stderr: "" };
const failure = (text) => ({ status: 1, stderr: expect.stringContaining(text) });

beforeAll(async () => {
  for (const name of ["probe", "keeper", "tone", "echo"]) {
    const { bytes } = await buildModule(await readProject(`tests/fixtures/${name}`), { editor: false });
    fs.writeFileSync(join(built, `${name}.wasm`), bytes);
  }
});

beforeEach(() => {
  folder = scratchFolder();
  write("in.wav", wav);
});

describe("files", () => {
  test("a project folder passes a file through bit for bit, whatever its name says", () => {
    write("take 1.mp3", wav);
    expect(
      run(join(process.cwd(), "tests/fixtures/probe"), ["take 1.mp3", "-o", "out.wav", "--set", "latency=9"]),
    ).toMatchObject(quiet);
    expect(fs.readFileSync(at("out.wav")).equals(wav)).toBe(true);
  });

  test("there is dither only where the depth drops to 16 bits", () => {
    expect(run(probe, "in.wav -o plain.wav --format s16 --no-dither")).toMatchObject(quiet);
    run(probe, "in.wav -o dithered.wav --format s16");
    run(probe, "plain.wav -o again.flac");
    expect(read("dithered.wav").channels[0]).not.toEqual(read("plain.wav").channels[0]);
    expect(read("again.flac")).toMatchObject({ bitDepth: 16, sampleRate: 44100 });
    same(read("again.flac").channels, read("plain.wav").channels);
  });

  test("clipping and truncation are warnings", () => {
    write("cut.wav", wav.subarray(0, 44 + 6 * 1000 + 2));
    const { status, stderr } = run(probe, ["cut.wav", "-o", "out.wav", "--set", "level=12 dB"]);
    expect([status, read("out.wav").frames, read("out.wav").warnings]).toEqual([0, 1000, []]);
    expect(stderr).toContain("warning: cut.wav: the file is cut short: it ends after 1000 of 20000 frames");
    expect(stderr).toMatch(/warning: out.wav: the audio clipped, with a peak of \+8\.9\d dBFS/);
  });

  test("- is standard input and output", () => {
    const { stdout } = run(probe, "- -o - --container flac --tail auto", { input: wav, encoding: "buffer" });
    same(decodeAudio(stdout).channels, stereo);
  });

  test("sox reads our pipe, and ffmpeg an odd number of bytes", () => {
    const mono = music(1, 4801, 24);
    write("odd.wav", encodeAudio(mono, { sampleRate: 48000, format: "s24" }));
    const command = ['"$@" -o - | sox - -t f32 -', "sh", process.execPath, cliPath, "render", echo, at("odd.wav")];
    expect(pipe("sh", ["-c", ...command]).equals(interleave(mono))).toBe(true);
    expect(run(echo, "odd.wav -o odd.aiff")).toMatchObject(quiet);
    same(read("odd.aiff").channels, mono);
  });

  test("other formats go through ffmpeg, from a file or a pipe", () => {
    expect(run(probe, "in.wav -o out.mp3")).toMatchObject(quiet);
    expect(run(probe, "out.mp3 -o back.wav")).toMatchObject(quiet);
    expect(read("back.wav").channels[0][9000]).toBeCloseTo(stereo[0][9000], 1);
    pipe("ffmpeg", ["-i", at("in.wav"), "-c:a", "alac", at("lossless.m4a")]);
    expect(run(probe, "- -o piped.wav", { input: fs.readFileSync(at("lossless.m4a")) })).toMatchObject(quiet);
    same(read("piped.wav").channels, stereo);
  });

  test("without ffmpeg, the message names the format and the remedy", () => {
    write("song.wav", "OggS and so on and so forth");
    const env = { PATH: folder };
    expect(run(probe, "song.wav -o out.wav", { env })).toMatchObject(
      failure("song.wav: this is Ogg audio. Reading it needs ffmpeg"),
    );
    expect(run(probe, "in.wav -o out.mp3", { env })).toMatchObject(failure("out.mp3: writing MP3 needs ffmpeg"));
    expect(listing()).toEqual(["in.wav", "song.wav"]);
  });
});

describe("options", () => {
  test("settings go to the plugin named last; automation, side chain, tail and rate apply", () => {
    write("ones.wav", encodeAudio([new Float32Array(1000).fill(0.5)], { sampleRate: 1000 }));
    write("side.wav", encodeAudio([new Float32Array(4000).fill(0.25)], { sampleRate: 2000 }));
    write("mute.csv", "\uFEFFtime;level\r\n0,5;-inf\r\n");
    const line = `ones.wav -o out.wav --automation mute.csv --then ${echo} --set feedback=0,5 --side-chain side.wav --tail 1,5`;
    expect(run(probe, line)).toMatchObject(quiet);
    const { channels, frames } = read("out.wav");
    expect([frames, ...[499, 500, 2400].map((i) => channels[0][i].toFixed(3))]).toEqual([
      2500,
      "0.750",
      "0.250",
      "0.375",
    ]);
    expect(run(probe, "in.wav -o out.wav --rate 88,2k")).toMatchObject(quiet);
    expect(read("out.wav")).toMatchObject({ sampleRate: 88200, frames: 40000 });
  });

  test.each(["saved.json", "saved.ttl"])("a state written as %s renders the same from a moved folder", (name) => {
    fs.mkdirSync(at("a"));
    write("a/kick.wav", wav);
    const values = "--set volume=0.1 --set title=é --set sample=a/kick.wav";
    expect(run(keeper, `in.wav -o first.wav --format f32 ${values} --save-state a/${name}`)).toMatchObject(quiet);
    fs.renameSync(at("a"), at("b"));
    expect(run(keeper, `in.wav -o second.wav --format f32 --state b/${name}`)).toMatchObject(quiet);
    same(read("second.wav").channels, read("first.wav").channels);
  });

  test("a preset is found in any case, and --set overrides it", () => {
    expect(run(echo, "in.wav -o out.wav --preset lOnG --save-state a.json")).toMatchObject(quiet);
    run(echo, "in.wav -o out.wav --set feedback=0.25 --preset Long --save-state b.json");
    const saved = ["a.json", "b.json"].map((name) => JSON.parse(fs.readFileSync(at(name), "utf8")));
    expect(saved.map(({ parameters }) => parameters.feedback)).toEqual([0.75, 0.25]);
  });

  test("MIDI comes in at the given tempo, and goes out with no note left hanging", () => {
    const [on, off] = [0x90, 0x80].map((status, time) => ({ time, data: [status, 69, 100] }));
    write("song.mid", encodeMidi([on, off]));
    expect(run(tone, "--midi song.mid -o out.wav --tempo 60 --rate 8000 --format f32")).toMatchObject(quiet);
    expect(read("out.wav")).toMatchObject({ channelCount: 1, frames: 16000 });
    expect(run(keeper, "--midi song.mid -o out.mid --set midiDelay=12000 --set title=x --duration 0.5")).toMatchObject(
      quiet,
    );
    const { events } = decodeMidi(fs.readFileSync(at("out.mid")));
    expect(events.map(({ time, data }) => [time, ...data])).toEqual([
      [0.25, 0x90, 69, 100],
      [0.5, 0x80, 69, 0],
    ]);
  });

  test.each([
    ["in.wav", "Say where to write"],
    ["in.wav -o out.wav --set levle=1", 'Did you mean "level"? Its parameters are: level, cutoff'],
    ["in.wav -o out.wav --tail long", 'takes a number such as 2 or 0.5, without a thousands separator, not "long"'],
    ["gone.wav -o out.wav", "gone.wav: cannot read it: no such file"],
    [". -o out.wav", ".: cannot read it: it is a folder"],
    ["in.wav -o gone/out.wav", "gone/out.wav: cannot write it: no such file"],
    ["in.wav -o out.flac --format f32", "FLAC cannot hold f32"],
    ["in.wav -o out.wav --then in.wav", "in.wav is not a Plugwright plugin"],
    ["in.wav b.wav -o out.wav", "With several inputs, -o names a folder"],
    ["in.wav in.wav -o out/", "would both become out/in.wav"],
  ])("refuses %s", (line, message) => {
    expect(run(probe, line)).toMatchObject(failure(message));
    expect(listing()).toEqual(["in.wav"]);
  });

  test("a module of another kind, or of a newer ABI, is refused by name", () => {
    write("other.wasm", Buffer.from("\0asm\x01\0\0\0"));
    expect(run("other.wasm", "in.wav -o out.wav")).toMatchObject(
      failure("other.wasm is WebAssembly, but not a Plugwright plugin"),
    );
    write("new.wasm", Buffer.from(fs.readFileSync(echo, "latin1").replace(/"abi":\d/, '"abi":9'), "latin1"));
    expect(run("new.wasm", "in.wav -o out.wav")).toMatchObject(failure("new.wasm was built for ABI 9"));
  });
});

describe("nothing is lost", () => {
  beforeEach(() => write("out.wav", "earlier"));
  function expectUntouched(...others) {
    expect(fs.readFileSync(at("out.wav"), "utf8")).toBe("earlier");
    expect(listing()).toEqual(["in.wav", ...others, "out.wav"]);
  }

  test("writing over the input is refused, under any name", () => {
    fs.symlinkSync("in.wav", at("link.wav"));
    expect(run(probe, "in.wav -o link.wav")).toMatchObject(failure("would overwrite the input in.wav"));
    expect(run(probe, "in.wav out.wav -o .")).toMatchObject(failure("would overwrite the input in.wav"));
    const stdio = [fs.openSync(at("in.wav")), "pipe", "pipe"];
    expect(run(probe, "- -o in.wav", { stdio })).toMatchObject(failure("would overwrite the input"));
    expect(fs.readFileSync(at("in.wav")).equals(wav)).toBe(true);
  });

  test("after a trap and an endless loop", () => {
    write("late.csv", "time,fault\n0.4,Assertion");
    expect(run(probe, "in.wav -o out.wav --automation late.csv")).toMatchObject(failure("tröuble"));
    expect(run(echo, "in.wav -o out.wav --set hang=on --time-limit 0.5")).toMatchObject(
      failure("Echo was stopped at the time limit"),
    );
    expectUntouched("late.csv");
  });

  test("when there is no room", () => {
    const limited = ["-c", 'trap "" XFSZ; ulimit -f 40; exec "$@"', "sh", process.execPath, cliPath];
    const result = spawnSync("sh", [...limited, "render", probe, "in.wav", "-o", "out.wav"], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(result).toMatchObject(failure("out.wav: cannot write it: file too large"));
    expectUntouched();
    expect(run(probe, "in.wav -o /dev/full")).toMatchObject(failure("no space left on device"));
  });

  test.each([
    ["one file", "in.wav -o out.wav"],
    ["worker threads", "../a/out.wav ../a/b.wav -o ."],
  ])("after Ctrl-C, with %s", async (_, line) => {
    fs.mkdirSync(at("../a"), { recursive: true });
    for (const name of ["out.wav", "b.wav"]) write(`../a/${name}`, wav);
    const child = spawn(process.execPath, [cliPath, "render", probe, ...words(line), "--tail", "9000"], {
      cwd: folder,
    });
    await vi.waitFor(() => expect(listing().length).toBeGreaterThan(2), { timeout: 60_000, interval: 10 });
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
    expectUntouched();
  });

  test.each(["in.wav -o done/", "in.wav copy.wav -o done/"])(
    "a pause by Ctrl-Z is no endless loop: %s",
    async (line) => {
      write("copy.wav", wav);
      fs.mkdirSync(at("done"));
      const options = [...words(line), "--tail", "120", "--time-limit", "2"];
      const child = spawn(process.execPath, [cliPath, "render", probe, ...options], { cwd: folder });
      const exit = once(child, "exit");
      const written = () => fs.readdirSync(at("done")).map((name) => fs.statSync(at(`done/${name}`)).size);
      await vi.waitFor(() => expect(written()[0]).toBeGreaterThan(0), { timeout: 60_000, interval: 5 });
      child.kill("SIGTSTP");
      await vi.waitFor(() => expect(fs.readFileSync(`/proc/${child.pid}/stat`, "utf8")).toContain(") T "), 60_000);
      await setTimeout(2100);
      child.kill("SIGCONT");
      expect(await exit).toEqual([0, null]);
    },
  );

  test("one bad file does not stop the rest", () => {
    write("b.flac", encodeAudio(stereo, { sampleRate: 48000, container: "flac" }));
    const { status, stderr } = run(probe, "in.wav out.wav b.flac -o done --set invert=on");
    expect([status, fs.readdirSync(at("done"))]).toEqual([1, ["b.flac", "in.wav"]]);
    expect(stderr).toMatch(/out.wav: this is not a WAV, AIFF or FLAC file.*\n.*1 of 3 files failed/);
    same(
      read("done/b.flac").channels,
      stereo.map((samples) => samples.map((x) => 0 - x)),
    );
  });
});

test("long work shows a progress bar on a terminal", async () => {
  const command = `'${process.execPath}' '${cliPath}' render '${probe}' in.wav -o /dev/null --tail 90000`;
  const terminal = spawn("script", ["-qec", `exec ${command}`, "/dev/null"], { cwd: folder });
  let screen = "";
  terminal.stdout.on("data", (text) => (screen += text));
  try {
    await vi.waitFor(() => expect(screen).toMatch(/░+ \d+% +\d+ s left/), { timeout: 60_000 });
  } finally {
    terminal.stdin.end("\x03");
    await once(terminal, "exit");
  }
});
