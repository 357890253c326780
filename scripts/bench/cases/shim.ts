// What the sandbox and the shim cost, on the plugin that does least.
import { statSync } from "node:fs";
import { type BenchCase, figure, type Measurement, race } from "../harness.js";
import { openLv2, openProject } from "../lv2.js";

const FRAMES = 256;
const BLOCKS = 1000;

async function againstEgAmp(fragment: string, channels: number): Promise<Measurement> {
  const ours = await openProject("examples/gain", fragment);
  const peer = openLv2("http://lv2plug.in/plugins/eg-amp");
  for (const runner of [ours, peer]) runner.set({ gain: -6 });
  const jobs = [
    (): void => ours.run(FRAMES, BLOCKS),
    (): void => peer.run(FRAMES, BLOCKS),
    (): void => ours.run(FRAMES, BLOCKS, false),
  ];
  const [time, baseline, switching] = race(jobs).map((total) => total / BLOCKS);
  const perChannel = (value: number): string => figure(value / channels);
  return {
    ratio: time / channels / baseline,
    detail: `${perChannel(time)} against ${figure(baseline)} ns a block and channel; ${perChannel(switching)} in a host without flush-to-zero`,
  };
}

export default [
  { name: "gain against eg-amp", target: 1.5, measure: () => againstEgAmp("", 2) },
  { name: "gain, mono, against eg-amp", target: 1.5, measure: () => againstEgAmp("#mono", 1) },
  {
    name: "gain instance memory, of 1 MB",
    target: 1,
    async measure() {
      const bytes = (await openProject("examples/gain")).createAnother();
      return { ratio: bytes / 1e6, detail: `${figure(bytes / 1e3)} KB` };
    },
  },
  {
    name: "gain instance creation, of 1 ms",
    target: 1,
    async measure() {
      const [time] = race([(await openProject("examples/gain")).createAnother], 0.5);
      return { ratio: time / 1e6, detail: `${figure(time / 1e3)} µs to create, activate and free` };
    },
  },
  {
    name: "gain binary size, of 150 KB",
    target: 1,
    async measure() {
      const { size } = statSync((await openProject("examples/gain")).binary);
      return { ratio: size / 150e3, detail: `${figure(size / 1e3)} KB` };
    },
  },
] satisfies BenchCase[];
