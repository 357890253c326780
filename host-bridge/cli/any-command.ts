import { readdirSync } from "node:fs";
import { type CommandFile, runProgram } from "./program.js";

const folder = new URL("commands/", import.meta.url);
const names = readdirSync(folder).filter((name) => /^[a-z-]+\.js$/.test(name));
const asked = names.filter((name) => name === `${process.argv[2]}.js`);
const load = async (name: string): Promise<CommandFile> => import(new URL(name, folder).href);
await runProgram(await Promise.all((asked.length > 0 ? asked : names).map(load)));
