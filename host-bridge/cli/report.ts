import type { BuildResult } from "../build/build.js";

export function warn(line: string): void {
  console.error(`plugwright: ${line}`);
}

export function printBuild({ info, paths, lockPath }: BuildResult): void {
  console.log(`${info.name} ${info.version}`);
  for (const path of Object.values(paths)) console.log(`  ${path}`);
  if (lockPath) console.log(`  ${lockPath} (keep it in version control)`);
}
