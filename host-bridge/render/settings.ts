import { PlugwrightError } from "../runtime/errors.js";
import type { PluginInfo, PropertyInfo } from "../runtime/info.js";
import type { PluginModule } from "../runtime/plugin-module.js";
import { encodeValue, type PluginState, type Preset, type PropertyValue } from "../runtime/state.js";
import { choicesFor } from "./nearest.js";
import type { ChainLink, ParameterValue, PluginSettings } from "./options.js";

function refuse(origin: string | undefined, message: string): never {
  throw new PlugwrightError(origin ? `${origin}: ${message}` : message);
}

/** The place in `info.parameters` of a parameter that can be set. */
export function parameterIndex({ name, parameters, properties }: PluginInfo, id: string, origin?: string): number {
  const index = parameters.findIndex((parameter) => parameter.id === id);
  if (parameters[index]?.kind === "output") refuse(origin, `"${id}" is a reading of ${name}, and cannot be set.`);
  if (index >= 0) return index;
  if (properties.some((property) => property.id === id))
    refuse(origin, `"${id}" is a property of ${name}, not a parameter.`);
  const ids = parameters.filter(({ kind }) => kind !== "output").map((parameter) => parameter.id);
  const others = properties.length > 0 ? ` Its properties are: ${properties.map((p) => p.id).join(", ")}.` : "";
  return refuse(origin, `${name} has no parameter "${id}". ${choicesFor(id, ids, "parameters")}${others}`);
}

/** Reads a value, and refuses one that the parameter cannot take. */
export function parameterValue(plugin: PluginModule, index: number, given: ParameterValue, origin?: string): number {
  const { id, kind, min, max, unit, labels } = plugin.info.parameters[index];
  const value = typeof given === "string" ? plugin.fromText(index, given) : typeof given === "boolean" ? +given : given;
  const isStepped = kind === "int" || kind === "enum" || kind === "bool";
  const isInRange = Math.fround(value) >= Math.fround(min) && Math.fround(value) <= Math.fround(max);
  if (typeof value === "number" && isInRange && (!isStepped || Number.isInteger(value))) return value;

  const range = `a ${isStepped ? "whole " : ""}number from ${min} to ${max}${unit && ` ${unit}`}`;
  const legal = labels ? `one of ${labels.join(", ")}` : kind === "bool" ? "on or off" : range;
  const hint =
    Number.isNaN(value) && /\d,\d{3}\b/.test(`${given}`)
      ? " Write decimals with a point, and thousands without a separator."
      : "";
  return refuse(
    origin,
    `${id} cannot be ${typeof given === "string" ? `"${given}"` : given}: it takes ${legal}.${hint}`,
  );
}

/** The state that a plugin starts with. The content of file properties that are given as bytes is added to `files`. */
export function startingState(
  link: ChainLink,
  files: Map<string, Uint8Array>,
  warn: (line: string) => void,
): PluginState {
  const { plugin, state } = link;
  const { info } = plugin;
  if (state !== undefined && (typeof state !== "object" || state instanceof Uint8Array)) {
    refuse(undefined, "state must be an object with parameters and properties. Read a saved file first.");
  }
  const preset = link.preset === undefined ? undefined : findPreset(info, link.preset);
  const parameters = new Map(Object.entries({ ...preset?.parameters, ...state?.parameters }));
  for (const id of parameters.keys()) {
    if (!info.parameters.some((known) => known.id === id))
      warn(`the state's parameter "${id}" is unknown, and ignored.`);
  }
  for (const [id, given] of Object.entries(link.parameters ?? {})) {
    parameters.set(id, parameterValue(plugin, parameterIndex(info, id), given));
  }

  const properties = new Map(Object.entries({ ...preset?.properties, ...state?.properties }));
  for (const [id, given] of Object.entries(link.properties ?? {})) {
    const property = findProperty(info, id);
    const isContent = property.type === "path" && given instanceof Uint8Array;
    if (isContent) files.set(id, given);
    properties.set(id, propertyValue(property, isContent ? id : given));
  }
  return {
    pluginVersion: (state ?? preset)?.pluginVersion,
    parameters: Object.fromEntries(parameters),
    properties: Object.fromEntries(properties),
  };
}

function findPreset({ name, presets }: PluginInfo, wanted: string): Preset {
  const plain = (text: string): string => `${text}`.normalize().trim().toLowerCase();
  const names = presets.map((preset) => preset.name);
  return (
    presets[names.indexOf(wanted)] ??
    presets[names.map(plain).indexOf(plain(wanted))] ??
    refuse(undefined, `${name} has no preset "${wanted}". ${choicesFor(plain(wanted), names, "presets")}`)
  );
}

function findProperty({ name, properties }: PluginInfo, id: string): PropertyInfo {
  const ids = properties.map((property) => property.id);
  return (
    properties[ids.indexOf(id)] ??
    refuse(undefined, `${name} has no property "${id}". ${choicesFor(id, ids, "properties")}`)
  );
}

function propertyValue(
  property: PropertyInfo,
  given: NonNullable<PluginSettings["properties"]>[string],
): PropertyValue {
  const { id, type, maxBytes, min = -Infinity, max = Infinity } = property;
  const takes = (legal: string): never =>
    refuse(undefined, `${id} cannot be "${String(given).slice(0, 80)}": it takes ${legal}.`);
  const text = given instanceof Uint8Array ? "" : `${given}`.trim().toLowerCase();
  if (type === "bool") {
    if (!/^(on|true|yes|1|off|false|no|0)$/.test(text)) takes("on or off");
    return { type, value: /^(on|true|yes|1)$/.test(text) };
  }
  if (type === "int" || type === "float") {
    const value = text === "" || /^-?[1-9]\d{0,2},\d{3}$/.test(text) ? NaN : Number(text.replace(",", "."));
    const isLegal =
      Number.isFinite(value) && value >= min && value <= max && (type === "float" || Number.isInteger(value));
    return isLegal ? { type, value } : takes(`a ${type === "int" ? "whole " : ""}number from ${min} to ${max}`);
  }
  let value: PropertyValue;
  if (type === "bytes") value = given instanceof Uint8Array ? { type, value: given } : takes("a Uint8Array");
  else value = typeof given === "string" ? { type, value: given } : takes("text");
  return encodeValue(value).length <= maxBytes ? value : takes(`up to ${maxBytes} bytes`);
}
