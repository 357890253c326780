// A decaying filter or echo that goes subnormal makes silence dearer than sound. cases/preview.ts has the browser's case.
import { join } from "node:path";
import { openPlugin } from "../../../host-bridge/build/load.js";
import { sdkRoot } from "../../../host-bridge/build/sdk.js";
import { startTrial } from "../../../host-bridge/runtime/trial.js";
import { type BenchCase, figure, race } from "../harness.js";
import { type Lv2Runner, openProject } from "../lv2.js";

const FRAMES = 256;
const BLOCKS = 50;
const BLOCKS_A_MINUTE = (60 * 48000) / FRAMES;

type Runner = Pick<Lv2Runner, "fill" | "run">;

async function openInNode(project: string): Promise<Runner> {
  const instance = startTrial(await openPlugin(join(sdkRoot, project)), { hostFrames: FRAMES });
  const noise = new Float32Array(FRAMES);
  return {
    fill: (level) => noise.forEach((_, i) => (noise[i] = level * Math.sin(i * i))),
    run(frames, blocks) {
      for (let i = 0; i < blocks; i++) {
        for (const input of instance.inputs) input.set(noise);
        instance.process(frames);
      }
    },
  };
}

export default ["delay", "reverb"].flatMap((name) =>
  Object.entries({ LV2: openProject, Node: openInNode }).map(([host, open]): BenchCase => ({
    name: `${name} after a minute of silence, in ${host}`,
    // The same work, give or take the timer's noise.
    target: 1.1,
    async measure() {
      const runners: Runner[] = [await open(`examples/${name}`), await open(`examples/${name}`)];
      for (const runner of runners) {
        runner.fill(0.5);
        runner.run(FRAMES, 1, false);
      }
      runners[0].fill(0);
      for (const runner of runners) runner.run(FRAMES, BLOCKS_A_MINUTE, false);
      const [silent, busy] = race(
        runners.map((runner) => () => runner.run(FRAMES, BLOCKS, false)),
        0.3,
      );
      const perFrame = (time: number): string => figure(time / BLOCKS / FRAMES);
      return { ratio: silent / busy, detail: `${perFrame(silent)} against ${perFrame(busy)} ns a frame with sound` };
    },
  })),
);
