import { fstatSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { PlugwrightError } from "../../runtime/errors.js";
import { inputName, STANDARD_STREAM } from "./input.js";
import { outputName } from "./output.js";

/** The same for all names of one file, links included. Nothing for a pipe or a device, where nothing can be lost. */
function identity(path: string, standardDescriptor: number): string | undefined {
  try {
    const options = { bigint: true, throwIfNoEntry: false } as const;
    const stats = path === STANDARD_STREAM ? fstatSync(standardDescriptor, options) : statSync(path, options);
    if (stats) return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
    return join(realpathSync(dirname(path)), basename(path));
  } catch {
    return resolve(path);
  }
}

/** Refuses an output that is one of the inputs or another output. */
export function refuseOverwriting(inputs: (string | undefined)[], outputs: (string | undefined)[]): void {
  const given = (paths: (string | undefined)[], side: string): string[] => {
    if (paths.filter((path) => path === STANDARD_STREAM).length > 1) {
      throw new PlugwrightError(`Only one ${side} can be "-", the standard ${side}.`);
    }
    return paths.filter((path) => path !== undefined);
  };
  const taken = new Map(given(inputs, "input").map((path) => [identity(path, 0), `the input ${inputName(path)}`]));
  taken.delete(undefined);
  for (const path of given(outputs, "output")) {
    const file = identity(path, 1);
    const other = taken.get(file);
    if (other)
      throw new PlugwrightError(`${outputName(path)}: writing it would overwrite ${other}. Choose another name.`);
    if (file) taken.set(file, "another output");
  }
}
