// plugin.lock: what saved projects may rely on. docs/state.md describes the format.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { PlugwrightError } from "../runtime/errors.js";
import type { ParameterInfo, PropertyInfo } from "../runtime/info.js";
import { parseJson } from "../runtime/json.js";
import { VALUE_TYPES } from "../runtime/state.js";
import { decodeText } from "../runtime/text.js";
import { replaceFile } from "../state/replace-file.js";
import type { Project } from "./project.js";

export const LOCK_FILE = "plugin.lock";
const FORMAT = "plugwright-lock";
const FORMAT_VERSION = 1;

export type LockedParameter = Pick<ParameterInfo, "id" | "kind" | "unit" | "min" | "max" | "labels">;

export interface LockedProperty extends Pick<PropertyInfo, "id" | "type" | "maxBytes" | "min" | "max"> {
  /** The last version that saved it like this, where later ones migrate it. */
  until?: string;
}

export interface Lock {
  uri: string;
  pluginVersion: string;
  /** How many builds added ports without a new minor version in `plugin.json`. */
  portAdditions: number;
  /** The labels of the variants. The first has the plugin's own URI. */
  layouts: string[];
  midiInput: boolean;
  midiOutput: boolean;
  /** In the order of their ports. */
  parameters: LockedParameter[];
  properties: LockedProperty[];
}

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === "string";
const isVersion: Check = (value) => typeof value === "string" && /^\d+\.\d+\.\d+$/.test(value);
const isBoolean: Check = (value) => typeof value === "boolean";
const countUpTo =
  (most: number): Check =>
  (value) =>
    Number.isInteger(value) && Number(value) >= 0 && Number(value) <= most;
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const shaped =
  (shape: Record<string, Check>): Check =>
  (value) =>
    firstMisfit(value, shape) === undefined;

function firstMisfit(value: unknown, shape: Record<string, Check>): string | undefined {
  return Object.keys(shape).find((key) => !shape[key]((Object(value) as Record<string, unknown>)[key]));
}

const SHAPE: Record<keyof Lock | "format" | "version", Check> = {
  format: (value) => value === FORMAT,
  version: (value) => value === FORMAT_VERSION,
  uri: isText,
  pluginVersion: isVersion,
  portAdditions: countUpTo(1e6),
  layouts: (value) => listOf(isText)(value) && (value as string[]).length > 0,
  midiInput: isBoolean,
  midiOutput: isBoolean,
  parameters: listOf(
    shaped({
      id: isText,
      kind: isText,
      unit: isText,
      min: Number.isFinite,
      max: Number.isFinite,
      labels: optional(listOf(isText)),
    }),
  ),
  properties: listOf(
    shaped({
      id: isText,
      type: (value) => VALUE_TYPES.some((type) => type && type === value),
      maxBytes: countUpTo(2 ** 20),
      min: optional(Number.isFinite),
      max: optional(Number.isFinite),
      until: optional(isVersion),
    }),
  ),
};

/** The project's lock, if it has one. */
export async function readLock({ folder, label }: Project): Promise<Lock | undefined> {
  if (!existsSync(join(folder, LOCK_FILE))) return undefined;
  const path = join(label, LOCK_FILE);
  const remedy = "Restore it from version control";
  let json: unknown;
  try {
    json = parseJson(decodeText(await readFile(join(folder, LOCK_FILE)), path), path);
  } catch (error) {
    throw error instanceof PlugwrightError ? new PlugwrightError(`${error.message} ${remedy}.`) : error;
  }
  const { version } = Object(json) as { version?: number };
  if (Number(version) > FORMAT_VERSION) {
    throw new PlugwrightError(
      `${path} has format ${version}, and this Plugwright knows format ${FORMAT_VERSION}. Update Plugwright.`,
    );
  }
  const misfit = firstMisfit(json, SHAPE);
  if (misfit) throw new PlugwrightError(`${path}: "${misfit}" is missing or damaged. ${remedy}.`);
  return json as Lock;
}

/** One line an entry, so that a change reads well as a diff. */
function formatLock(lock: Lock): string {
  const fields: Record<string, unknown> = { ...lock, format: FORMAT, version: FORMAT_VERSION };
  const lines = Object.keys(SHAPE).map((key) => {
    const value = fields[key];
    const entries =
      Array.isArray(value) && typeof value[0] === "object" && value.map((entry) => `    ${JSON.stringify(entry)}`);
    return `  "${key}": ${entries ? `[\n${entries.join(",\n")}\n  ]` : JSON.stringify(value)}`;
  });
  return `{\n${lines.join(",\n")}\n}\n`;
}

/** Leaves the file alone if it says the same. Returns its path if it was written. */
export async function writeLock(project: Project, lock: Lock): Promise<string | undefined> {
  const old = await readLock(project);
  if (old && formatLock(old) === formatLock(lock)) return undefined;
  await replaceFile(join(project.folder, LOCK_FILE), formatLock(lock));
  return join(project.label, LOCK_FILE);
}
