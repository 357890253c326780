// Whole processes, from start to exit, on files in the page cache.
import { execFileSync, spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "../../../host-bridge/build/build.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { scratchFolder } from "../../kernel.js";
import { type BenchCase, figure } from "../harness.js";

const MEMORY_BUDGET_MB = 120;

interface Cost {
  seconds: number;
  megabytes: number;
}

function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined;
  return () => (made ??= make());
}

/** A folder with gain.wasm, and ten minutes of stereo 24-bit audio in in.wav. */
const workshop = once(async () => {
  const folder = scratchFolder();
  await build(join(sdkRoot, "examples/gain"), { out: folder, targets: ["wasm"] });
  const sound = "synth 60 pinknoise sine 220 remix 1v0.2,2v0.5 1v0.3,2v0.3 repeat 9";
  execFileSync("sox", `-R -c 2 -r 48000 -n -b 24 in.wav ${sound}`.split(" "), { cwd: folder });
  return folder;
});

function render(input: string): string[] {
  const cli = join(sdkRoot, "dist/cli/plugwright.cjs");
  return [process.execPath, cli, "render", "gain.wasm", input, "-o", "out.wav", "--set", "gain=-6"];
}

/** Runs the commands in turn, and gives each one's shortest time and largest memory. */
async function costs(commands: string[][], rounds: number): Promise<Cost[]> {
  const cwd = await workshop();
  const best = commands.map(() => ({ seconds: Infinity, megabytes: 0 }));
  for (let round = 0; round < rounds; round++) {
    commands.forEach((command, i) => {
      const start = performance.now();
      const { status, stderr } = spawnSync("time", ["-f", "%M", ...command], { cwd, encoding: "utf8" });
      best[i].seconds = Math.min(best[i].seconds, (performance.now() - start) / 1000);
      if (status !== 0) throw new Error(`${command.join(" ")} failed: ${stderr}`);
      best[i].megabytes = Math.max(best[i].megabytes, (Number(stderr.trim().split("\n").at(-1)) * 1024) / 1e6);
      rmSync(join(cwd, "out.wav"), { force: true });
    });
  }
  return best;
}

const tenMinutes = once(() => costs([render("in.wav"), "sox in.wav out.wav gain -6".split(" ")], 9));

const hundredMinutes = once(async () => {
  const cwd = await workshop();
  execFileSync("sox", [...Array<string>(10).fill("in.wav"), "long.wav"], { cwd });
  const both = await costs([render("long.wav"), render("in.wav")], 2);
  rmSync(join(cwd, "long.wav"));
  return both;
});

const cases: BenchCase[] = [
  {
    name: "render: ten minutes of gain, against sox",
    target: 1,
    async measure() {
      const [ours, sox] = await tenMinutes();
      const [node] = await costs([[process.execPath, "--eval", "0"]], 5);
      const detail = `${figure(ours.seconds)} against ${figure(sox.seconds)} s; Node starts in ${figure(node.seconds)}`;
      return { ratio: ours.seconds / sox.seconds, detail };
    },
  },
  {
    name: `render: memory, against ${MEMORY_BUDGET_MB} MB`,
    target: 1,
    async measure() {
      const [{ megabytes }] = await tenMinutes();
      return { ratio: megabytes / MEMORY_BUDGET_MB, detail: `${figure(megabytes)} MB` };
    },
  },
  {
    name: "render: time at ten times the length",
    target: 11,
    async measure() {
      const [long, short] = await hundredMinutes();
      return {
        ratio: long.seconds / short.seconds,
        detail: `${figure(long.seconds)} against ${figure(short.seconds)} s`,
      };
    },
  },
  {
    // The same, give or take the moment at which V8 collects.
    name: "render: memory at ten times the length",
    target: 1.1,
    async measure() {
      const [long, short] = await hundredMinutes();
      const detail = `${figure(long.megabytes)} against ${figure(short.megabytes)} MB`;
      return { ratio: long.megabytes / short.megabytes, detail };
    },
  },
  {
    // Ours also runs the plugin. flac also checks the MD5 of the samples, where we check each frame's CRC alone.
    name: "render: FLAC to WAV, against flac -d",
    target: 1.5,
    async measure() {
      execFileSync("flac", ["--totally-silent", "--force", "in.wav"], { cwd: await workshop() });
      const [ours, flac] = await costs([render("in.flac"), "flac -d --silent in.flac -o out.wav".split(" ")], 4);
      return {
        ratio: ours.seconds / flac.seconds,
        detail: `${figure(ours.seconds)} against ${figure(flac.seconds)} s`,
      };
    },
  },
];

export default cases;
