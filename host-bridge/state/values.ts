// Values as people give them: in a state file, on the command line, in a script.
import { type ParameterInfo, type PropertyInfo, shortestFloat } from "../runtime/info.js";
import type { PluginModule } from "../runtime/plugin-module.js";
import { encodeValue, type PropertyValue } from "../runtime/state.js";

/** Gets what is wrong, as a sentence without its full stop. */
export type Refuse = (problem: string) => never;

/** What a value must be. A declared property is one. */
export type ValueRule = Pick<PropertyInfo, "id" | "type"> & Partial<PropertyInfo>;

const INT_RANGE = [-(2 ** 31), 2 ** 31 - 1];
const FLOAT_RANGE = [-3.4028235e38, 3.4028235e38];

function cannotBe(id: string, given: unknown, legal: string): string {
  const shown =
    given instanceof Uint8Array
      ? `${given.length} bytes`
      : typeof given === "number"
        ? `${given}`
        : `${JSON.stringify(given)}`;
  const isAmbiguous = typeof given === "string" && /\d,\d{3}\b/.test(given) && legal.includes("number");
  const hint = isAmbiguous ? ". Write decimals with a point, and thousands without a separator" : "";
  return `${id} cannot be ${shown.length > 80 ? `${shown.slice(0, 80)}…` : shown}: it takes ${legal}${hint}`;
}

function isWithin(value: number, min: number, max: number): boolean {
  return Math.fround(value) >= Math.fround(min) && Math.fround(value) <= Math.fround(max);
}

function isStepped({ kind }: ParameterInfo): boolean {
  return kind === "int" || kind === "enum" || kind === "bool";
}

/** Whether a parameter can have exactly this value. */
export function isLegalValue(parameter: ParameterInfo, value: number): boolean {
  return isWithin(value, parameter.min, parameter.max) && (!isStepped(parameter) || Number.isInteger(value));
}

/** Reads a number, a boolean or text such as "-6 dB" for the parameter at `index`. */
export function readParameterValue(plugin: PluginModule, index: number, given: unknown, refuse: Refuse): number {
  const parameter = plugin.info.parameters[index];
  const value =
    typeof given === "string" ? plugin.fromText(parameter.id, given) : typeof given === "boolean" ? +given : given;
  if (typeof value === "number" && isLegalValue(parameter, value)) return value;

  const { id, kind, min, max, unit, labels } = parameter;
  const range = `a ${isStepped(parameter) ? "whole " : ""}number from ${min} to ${max}${unit && ` ${unit}`}`;
  return refuse(cannotBe(id, given, labels ? `one of ${labels.join(", ")}` : kind === "bool" ? "on or off" : range));
}

/** A number, or one written with a decimal point or comma. NaN for all else, and for "1,000", which could mean two. */
export function readNumber(given: unknown): number {
  if (typeof given !== "string") return typeof given === "number" ? given : NaN;
  const text = given.trim().replace(/^[\u2212\u2013]/, "-");
  const isNumber = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i.test(text) && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text);
  return isNumber ? Number(text.replace(",", ".")) : NaN;
}

/** Reads a property's value. Numbers and switches may be given as text. */
export function readPropertyValue(rule: ValueRule, given: unknown, refuse: Refuse): PropertyValue {
  const { id, type, maxBytes = Infinity } = rule;
  const takes = (legal: string): never => refuse(cannotBe(id, given, legal));
  if (type === "bool") {
    const word = typeof given === "object" ? "" : `${given}`.trim().toLowerCase();
    if (!/^(on|true|yes|1|off|false|no|0)$/.test(word)) takes("on or off");
    return { type, value: /^(on|true|yes|1)$/.test(word) };
  }
  if (type === "int" || type === "float") {
    const [lowest, highest] = type === "int" ? INT_RANGE : FLOAT_RANGE;
    const { min = lowest, max = highest } = rule;
    const value = readNumber(given);
    if (type === "float" && isWithin(value, min, max)) return { type, value: shortestFloat(value) };
    if (type === "int" && Number.isInteger(value) && value >= min && value <= max) return { type, value: value | 0 };
    return takes(`a ${type === "int" ? "whole " : ""}number from ${min} to ${max}`);
  }
  let value: PropertyValue;
  if (type === "bytes") value = given instanceof Uint8Array ? { type, value: given } : takes("bytes");
  else value = typeof given === "string" && !given.includes("\0") ? { type, value: given } : takes("text");
  return encodeValue(value).length <= maxBytes ? value : takes(`up to ${maxBytes} bytes`);
}
