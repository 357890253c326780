// Takes a plugin through real Ardour, without its window: insert, change, save, reopen, export.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { decodeAudio } from "../../host-bridge/index.js";
import { scratchFolder } from "../../scripts/kernel.js";
import { wav } from "../examples/wav.js";

const RATE = 48000;
const EXPORT_PRESET = "5f0c1d2e-3a4b-4c5d-8e6f-708192a3b4c5";
/** Of Ardour's own format "BWAV 32float". Its WAV preset dithers to 16 bits. */
const FLOAT_FORMAT = "20b4ab09-6452-4cb3-bd66-b921cdbd2942";
/** The controls that precede the parameters: enabled, freewheel and latency. */
const FIXED_CONTROLS = 3;

function step(folder, name, lv2Path = "/nonexistent") {
  const env = {
    PATH: process.env.PATH,
    HOME: join(folder, "home"),
    LV2_PATH: lv2Path,
    SESSION_FOLDER: folder,
    // SSE only: Ardour 7.3's AVX-512 mixer overruns its buffer during an export.
    ARDOUR_FPU_FLAGS: "15",
  };
  const script = fileURLToPath(new URL("ardour.lua", import.meta.url));
  const { stdout, stderr, error } = spawnSync("ardour7-lua", [script, name], {
    env,
    encoding: "utf8",
    timeout: 200_000,
    killSignal: "SIGKILL",
  });
  if (error || !stdout.includes(`finished ${name}`))
    throw new Error(`Ardour failed to ${name}: ${error ?? ""}\n${stdout}\n${stderr}`.slice(-3000));
}

function writeJob(folder, fields) {
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
  writeFileSync(
    join(folder, "job.lua"),
    `return { ${entries.map(([name, value]) => `${name} = ${value}`).join(", ")} }`,
  );
}

let empty: string | undefined;

/** A session with one stereo track, made once. */
function emptySession() {
  if (empty) return empty;
  const folder = scratchFolder();
  const presets = join(folder, "home/.config/ardour7/export");
  mkdirSync(presets, { recursive: true });
  const stock = readFileSync("/usr/share/ardour7/export/wav.preset", "utf8");
  writeFileSync(
    join(presets, "float.preset"),
    stock
      .replace(/<ExportPreset .*>/, `<ExportPreset id="${EXPORT_PRESET}" name="float">`)
      .replace(/<ExportFormat .*>/, `<ExportFormat id="${FLOAT_FORMAT}"/>`),
  );
  writeJob(folder, { rate: RATE });
  step(folder, "create");
  return (empty = folder);
}

/** Headless Ardour cannot import audio, so the region is written into the session's XML. */
function addRegion(sessionFile, audioFile, frames, [beatsPerBar, beatUnit]) {
  const xml = readFileSync(sessionFile, "utf8");
  const length = (frames * Number(/superclocks-per-second="(\d+)"/.exec(xml)![1])) / RATE;
  const sources = [0, 1].map(
    (c) =>
      `<Source id="${50000 + c}" type="audio" name="${audioFile}" origin="${audioFile}" channel="${c}" flags="" gain="1"/>`,
  );
  const links = [0, 1].map((c) => `source-${c}="${50000 + c}" master-source-${c}="${50000 + c}"`).join(" ");
  const region = `<Region id="50002" type="audio" name="take" channels="2" ${links} start="a0" length="a${length}@a0" opaque="1" scale-amplitude="1" envelope-active="0" fade-in-active="0" fade-out-active="0"/>`;
  const range = `<Location id="50003" name="session" flags="IsSessionRange" start="a0" end="a${length}" locked="0" timestamp="0" cue="0"/>`;
  writeFileSync(
    sessionFile,
    xml
      .replace(/id-counter="\d+"/, 'id-counter="60000"')
      .replace('note-value="4" divisions-per-bar="4"', `note-value="${beatUnit}" divisions-per-bar="${beatsPerBar}"`)
      .replace("<Sources/>", `<Sources>${sources.join("")}</Sources>`)
      .replace("<Locations/>", `<Locations>${range}</Locations>`)
      .replace(/(<Playlist [^>]*)\/>/, `$1>${region}</Playlist>`),
  );
}

/** `input` is stereo. Gives the export, from which Ardour has removed the latency, and the session's folder. */
export async function exportFromArdour(
  { info, lv2Path },
  input,
  { parameters = {}, preset = undefined as string | undefined, timeSignature = [4, 4] } = {},
) {
  const folder = scratchFolder();
  cpSync(emptySession(), folder, { recursive: true });
  const frames = input[0].length;
  writeFileSync(join(folder, "take.wav"), wav(input, RATE));
  addRegion(join(folder, "song/song.ardour"), join(folder, "take.wav"), frames, timeSignature);
  const controls = Object.entries(parameters).map(
    ([id, value]) => `[${FIXED_CONTROLS + info.parameters.findIndex((it) => it.id === id)}] = ${value}`,
  );
  const quoted = (text) => text && JSON.stringify(text);
  writeJob(folder, {
    uri: quoted(info.uri),
    preset: quoted(preset),
    controls: `{ ${controls.join(", ")} }`,
    export_preset: quoted(EXPORT_PRESET),
    frames,
  });
  step(folder, "insert", lv2Path);
  step(folder, "export", lv2Path);
  return {
    output: (await decodeAudio(readFileSync(join(folder, "export.wav")))).channels,
    session: join(folder, "song"),
  };
}
