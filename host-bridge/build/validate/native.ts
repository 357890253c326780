// The checks that run the plugin as machine code.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { PlugwrightError } from "../../runtime/errors.js";
import type { BundleContext } from "../lv2/bundle-part.js";
import { linkPlugin } from "../lv2/bundle.js";
import { makeNativeTool } from "../native-tool.js";
import { withTimeLimit } from "../time-limit.js";
import { Fault, NotApplicable, under } from "./check.js";
import { NativePlayer } from "./native-player.js";
import { USUAL_BLOCK } from "./player.js";
import { describeDifference } from "./sameness.js";
import { RATE, type Subject } from "./subject.js";

/** Leaves subnormals on, as Node and browsers do. */
const WITHOUT_FLUSHING = {
  "float-mode.h": `#include <stdint.h>
#define pw_float_mode_enter(flush) ((uint64_t)0)
#define pw_float_mode_leave(before) ((void)(before))
`,
};

/** Where the native checks get their binaries. */
export interface Workshop {
  context: BundleContext;
  /** A temporary one. */
  folder: string;
  /** The most seconds for one run. */
  timeLimit: number;
}

/** Gives a function that runs a player's commands on a new binary. */
async function prepareBinary(
  { context, folder, timeLimit }: Workshop,
  replaced = {},
): Promise<(player: NativePlayer) => void> {
  if (process.platform !== "linux") throw new NotApplicable("LV2 binaries are built on Linux only");
  const path = join(folder, "plugin.so");
  const binary = await linkPlugin(context, replaced).catch((error: unknown) => {
    const lacksTools = error instanceof PlugwrightError && error.message.startsWith("The LV2 target needs");
    throw lacksTools ? new NotApplicable(error.message.replace(/\. To build without.*/, "")) : error;
  });
  await writeFile(path, binary);
  const program = await makeNativeTool("player", folder);
  return (player) => player.finish(program, path, timeLimit);
}

export async function checkNative(subject: Subject, workshop: Workshop): Promise<string> {
  const finish = await prepareBinary(workshop);
  const score = subject.performance();
  for (const [words, state] of subject.states) {
    under(words, () => {
      const native = new NativePlayer(workshop.context, subject.setting({ state }));
      const recording = native.play(score);
      finish(native);
      const inNode = withTimeLimit(workshop.timeLimit, "it", () => subject.start({ state }).play(score));
      const problem = describeDifference(inNode, recording);
      if (!problem) return;
      throw new Fault(
        `in the LV2 binary ${problem}`,
        "Flush values below 1e-20 to 0, avoid deep recursion, and do not let the sound depend on this.host",
      );
    });
  }
  return "the LV2 binary gives the same bits as Node";
}

const SILENCE_SECONDS = 60;
const ROUNDS = 9;
const ROUND_BLOCKS = 16;
/** A silent frame may cost this many times a busy one, and this many nanoseconds more. Timings are noisy. */
const [ALLOWED_FACTOR, ALLOWED_NANOSECONDS] = [3, 20];

export async function checkSilence(subject: Subject, workshop: Workshop): Promise<string> {
  const burst = subject.burst(ROUND_BLOCKS * USUAL_BLOCK, ROUND_BLOCKS * USUAL_BLOCK - 1);
  const [busy, quiet] = [subject.start(), subject.start()];
  quiet.play(burst);
  quiet.play({ frames: 5 * RATE });
  const costs = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    [(): unknown => busy.play(burst), (): unknown => quiet.play({ frames: burst.frames })].forEach((play, i) => {
      const start = performance.now();
      play();
      costs[i] = Math.min(costs[i], (1e6 * (performance.now() - start)) / burst.frames);
    });
  }
  const remedy = "Set each decaying value to 0 once it is below 1e-20";
  if (costs[1] > ALLOWED_FACTOR * costs[0] + ALLOWED_NANOSECONDS) {
    throw new Fault(
      `silence costs ${Math.round(costs[1] / costs[0])} times as much as sound`,
      `${remedy}, and look for loops that run longer on 0`,
    );
  }

  // Some processors are hardly slower on subnormals, so timing here says little of a user's machine. Their flag does.
  const finish = await prepareBinary(workshop, WITHOUT_FLUSHING).catch((error: unknown) => {
    throw error instanceof NotApplicable
      ? new NotApplicable(`no dearer here, but subnormals went unchecked. ${error.message}`)
      : error;
  });
  const native = new NativePlayer(workshop.context, subject.setting());
  native.play(burst);
  native.rest(SILENCE_SECONDS * RATE);
  native.askUnderflow(() => undefined);
  native.rest(RATE / 2);
  native.askUnderflow((underflowed) => {
    if (underflowed)
      throw new Fault(
        "after a minute of silence it computes with subnormals, which are slow in browsers and Node",
        remedy,
      );
  });
  finish(native);
  return "no dearer than sound, and no subnormals after a minute";
}
