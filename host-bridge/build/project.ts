import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { PlugwrightError } from "../runtime/errors.js";
import type { PluginIdentity } from "../runtime/info.js";
import { parseJson } from "../runtime/json.js";
import { decodeText } from "../runtime/text.js";
import { C_FIELDS, checkCSettings, type CSettings } from "./c/settings.js";

/** An author's folder. */
export interface Project {
  /** Absolute. */
  folder: string;
  /** The folder as the user gave it, for messages. */
  label: string;
  identity: PluginIdentity;
  /** False if `plugin.json` asks for no editor at all. */
  wantsEditor: boolean;
  c: CSettings | undefined;
}

/** Each category, with its LV2 class. */
export const CATEGORIES: Record<string, string> = {
  effect: "Plugin",
  amplifier: "AmplifierPlugin",
  analyser: "AnalyserPlugin",
  chorus: "ChorusPlugin",
  compressor: "CompressorPlugin",
  delay: "DelayPlugin",
  distortion: "DistortionPlugin",
  dynamics: "DynamicsPlugin",
  eq: "EQPlugin",
  filter: "FilterPlugin",
  flanger: "FlangerPlugin",
  gate: "GatePlugin",
  generator: "GeneratorPlugin",
  instrument: "InstrumentPlugin",
  limiter: "LimiterPlugin",
  midi: "MIDIPlugin",
  modulator: "ModulatorPlugin",
  phaser: "PhaserPlugin",
  pitch: "PitchPlugin",
  reverb: "ReverbPlugin",
  simulator: "SimulatorPlugin",
  spatial: "SpatialPlugin",
  spectral: "SpectralPlugin",
  utility: "UtilityPlugin",
};

interface TextField {
  pattern: RegExp;
  /** Completes "must be …". */
  wanted: string;
  required?: boolean;
}

const LINE = /^\P{Cc}{1,200}$/u;
const TEXT_FIELDS: Record<keyof PluginIdentity, TextField> = {
  name: { pattern: LINE, wanted: "one line of up to 200 characters", required: true },
  uri: {
    pattern: /^[a-z][a-z0-9+.-]*:(?:[\w.~:/?@!$&'()*+,;=-]|%[0-9a-f]{2}){1,500}$/i,
    wanted: 'a URI in ASCII without spaces or "#", such as "https://example.com/my-plugin" or "urn:me:my-plugin"',
    required: true,
  },
  vendor: { pattern: LINE, wanted: "one line of up to 200 characters", required: true },
  version: { pattern: /^\d{1,3}\.\d{1,3}\.\d{1,6}$/, wanted: 'three numbers, such as "1.0.0"', required: true },
  license: { pattern: LINE, wanted: 'an SPDX identifier such as "MIT", a URL, or a few words' },
  category: {
    pattern: new RegExp(`^(${Object.keys(CATEGORIES).join("|")})$`, "i"),
    wanted: `one of ${Object.keys(CATEGORIES).join(", ")}`,
  },
  description: { pattern: /^[^\0]{1,4000}$/, wanted: "text of up to 4000 characters" },
  homepage: { pattern: /^https?:\/\/\S+$/, wanted: "an http or https URL" },
  email: { pattern: /^[^\s@]+@[^\s@]+$/, wanted: "an e-mail address" },
  fileName: { pattern: /^(?!\.)[^/\\\p{Cc}]{1,100}$/u, wanted: "a file name without a folder" },
};
const OTHER_FIELDS = ["editor", ...C_FIELDS, "$schema"];

/** Reads and checks a project's `plugin.json`. */
export async function readProject(label: string): Promise<Project> {
  const folder = resolve(label);
  const path = join(label, "plugin.json");
  for (const name of ["plugin.json", "plugin.ts"]) {
    if (existsSync(join(folder, name))) continue;
    throw new PlugwrightError(`${join(label, name)} is missing. A project is a folder with plugin.json and plugin.ts.`);
  }
  const json = parseJson(decodeText(await readFile(path), path), path);
  const refuse = (problem: string): never => {
    throw new PlugwrightError(`${path}: ${problem}.`);
  };
  if (typeof json !== "object" || json === null || Array.isArray(json)) refuse("it must hold one object");
  const fields = json as Record<string, unknown>;

  const known = [...Object.keys(TEXT_FIELDS), ...OTHER_FIELDS];
  const unknown = Object.keys(fields).find((key) => !known.includes(key));
  if (unknown !== undefined) refuse(`there is no field "${unknown}". The fields are ${known.join(", ")}`);

  const identity = checkIdentity(fields, folder, refuse);
  if (fields.editor !== undefined && typeof fields.editor !== "boolean") refuse('"editor" must be true or false');
  return { folder, label, identity, wantsEditor: fields.editor !== false, c: checkCSettings(fields, folder, refuse) };
}

/** The identity that the fields of a `plugin.json` give. */
export function checkIdentity(
  fields: Record<string, unknown>,
  folder: string,
  refuse: (problem: string) => never,
): PluginIdentity {
  const identity = { fileName: basename(folder), license: "Proprietary", category: "effect" } as PluginIdentity;
  for (const [key, { pattern, wanted, required }] of Object.entries(TEXT_FIELDS)) {
    const given = fields[key];
    if (given === undefined && required) refuse(`"${key}" is missing. It must be ${wanted}`);
    if (given === undefined) continue;
    const text = typeof given === "string" ? given.trim() : "";
    if (!pattern.test(text)) refuse(`"${key}" must be ${wanted}, not ${JSON.stringify(given)}`);
    identity[key as keyof PluginIdentity] = key === "category" ? text.toLowerCase() : text;
  }
  return identity;
}
