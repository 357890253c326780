import { PlugwrightError } from "../runtime/errors.js";
import type { PluginInfo, PropertyInfo } from "../runtime/info.js";
import type { PluginModule } from "../runtime/plugin-module.js";
import type { PluginState, Preset } from "../runtime/state.js";
import { restoredState } from "../runtime/trial.js";
import { readParameterValue, readPropertyValue } from "../state/values.js";
import { checkState } from "./checks.js";
import { choicesFor } from "./nearest.js";
import type { ChainLink, ParameterValue } from "./options.js";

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
  return readParameterValue(plugin, index, given, (problem) => refuse(origin, `${problem}.`));
}

/** The state that a plugin starts with. The content of file properties that are given as bytes is added to `files`. */
export function startingState(
  link: ChainLink,
  files: Map<string, Uint8Array>,
  warn: (line: string) => void,
): PluginState {
  const { plugin } = link;
  let { state } = link;
  const { info } = plugin;
  if (state !== undefined) checkState(state);
  if (state && Object.keys(link.properties ?? {}).length > 0) state = migrated(plugin, state, warn);
  const preset = link.preset === undefined ? undefined : findPreset(info, link.preset);
  const parameters = new Map(Object.entries({ ...preset?.parameters, ...state?.parameters }));
  for (const id of parameters.keys()) {
    if (!info.parameters.some((known) => known.id === id))
      warn(`the state's parameter "${id}" is unknown. It is kept, and has no effect.`);
  }
  for (const [id, given] of Object.entries(link.parameters ?? {})) {
    parameters.set(id, parameterValue(plugin, parameterIndex(info, id), given));
  }

  const properties = new Map(Object.entries({ ...preset?.properties, ...state?.properties }));
  for (const [id, given] of Object.entries(link.properties ?? {})) {
    const property = findProperty(info, id);
    const isContent = property.type === "path" && given instanceof Uint8Array;
    if (isContent) files.set(id, given);
    properties.set(
      id,
      readPropertyValue(property, isContent ? id : given, (problem) => refuse(undefined, `${problem}.`)),
    );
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

/** An older state's properties as this version has them, so that migration cannot rewrite values set on top. */
function migrated(
  plugin: PluginModule,
  state: Partial<PluginState>,
  warn: (line: string) => void,
): Partial<PluginState> {
  if (state.pluginVersion === undefined || state.pluginVersion === plugin.info.version) return state;
  return { ...restoredState(plugin, state, warn), parameters: state.parameters };
}
