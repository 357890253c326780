import { readFileSync, statSync } from "node:fs";
import { MAX_FILE_BYTES } from "../../runtime/abi.js";
import type { Platform } from "../options.js";
import { causeOf } from "./system-errors.js";
import { runWithin } from "./time-limit.js";

export const nodePlatform: Platform = {
  runWithin,
  readFile(path) {
    try {
      const stats = statSync(path);
      if (!stats.isFile()) throw new Error("it is not a file");
      if (stats.size > MAX_FILE_BYTES) throw new Error("it is larger than 512 MiB");
      return readFileSync(path);
    } catch (error) {
      throw new Error(causeOf(error), { cause: error });
    }
  },
};
