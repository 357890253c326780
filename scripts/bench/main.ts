// npm run bench [-- [--json] [WORD…]]: runs the cases whose names contain any WORD.
import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { type BenchCase, figure } from "./harness.js";

const { values, positionals: words } = parseArgs({ options: { json: { type: "boolean" } }, allowPositionals: true });

const folder = new URL("cases/", import.meta.url);
const all: BenchCase[] = [];
for (const file of readdirSync(folder).filter((name) => /(?<!\.as)\.ts$/.test(name))) {
  all.push(...((await import(new URL(file, folder).href)) as { default: BenchCase[] }).default);
}

const chosen = all.filter(({ name }) => words.length === 0 || words.some((word) => name.includes(word)));
if (chosen.length === 0) {
  console.error(`No case matches ${words.join(", ")}. The cases are:\n${all.map(({ name }) => name).join("\n")}`);
  process.exit(2);
}

const width = Math.max(...chosen.map(({ name }) => name.length));
const row = (name: string, ratio: string, target: string, rest: string): string =>
  `${name.padEnd(width)}  ${ratio.padStart(7)}  ${target.padStart(6)}  ${rest}`;

if (!values.json) console.log(row("case", "ratio", "target", ""));
const results = [];
for (const { name, target, measure } of chosen) {
  const { ratio, detail } = await measure();
  const met = ratio <= target;
  results.push({ name, ratio, target, met });
  if (!values.json) console.log(row(name, figure(ratio), figure(target), `${met ? "met   " : "MISSED"}  ${detail}`));
}
if (values.json) console.log(JSON.stringify(results, null, 2));
