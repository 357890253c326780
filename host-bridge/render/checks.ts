// Checks of the plain objects that callers pass, who may have no type checker.
import { PlugwrightError } from "../runtime/errors.js";
import type { TransportPosition } from "../runtime/plugin-instance.js";
import type { PluginState, PropertyValue } from "../runtime/state.js";
import { checkRange } from "./audio.js";
import { choicesFor } from "./nearest.js";

const isObject = (given: unknown): given is object => typeof given === "object" && given !== null;

/** A misspelt option would otherwise be ignored without a word. */
export function checkKeys(given: object, known: string[], owner: string): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown)
    throw new PlugwrightError(`${owner} has no option "${unknown}". ${choicesFor(unknown, known, "options")}`);
}

const POSITION_RANGES = {
  tempo: [1, 1e4],
  frame: [-1e15, 1e15],
  bar: [-1e9, 1e9],
  beatInBar: [0, 1e9],
  beatsPerBar: [0.0625, 1e3],
  beatUnit: [1, 1024],
} as const;

/** Messages call it `name`. */
export function checkPosition(position: TransportPosition, name: string): TransportPosition {
  if (!isObject(position)) throw new PlugwrightError(`${name} needs a position, such as { playing: false }.`);
  checkKeys(position, ["playing", ...Object.keys(POSITION_RANGES)], `${name}: a position`);
  for (const [key, [least, most]] of Object.entries(POSITION_RANGES)) {
    const value = position[key as keyof typeof POSITION_RANGES];
    if (value !== undefined) checkRange(value, `${name}: ${key}`, least, most);
  }
  return position;
}

const JS_TYPES = { int: "number", float: "number", bool: "boolean", string: "string", path: "string" };

function isPropertyValue(given: PropertyValue): boolean {
  if (!isObject(given)) return false;
  return given.type === "bytes" ? ArrayBuffer.isView(given.value) : typeof given.value === JS_TYPES[given.type];
}

/** A state that went through `JSON.stringify` has lost its bytes, and must not pass for whole. */
export function checkState(state: Partial<PluginState>): void {
  const remedy = "To store a state, use stateToJson, and read it with parseState or readState.";
  if (!isObject(state) || ArrayBuffer.isView(state))
    throw new PlugwrightError(`state must be an object with parameters and properties. ${remedy}`);
  const [parameter] = Object.entries(state.parameters ?? {}).find(([, value]) => typeof value !== "number") ?? [];
  if (parameter) throw new PlugwrightError(`The state's parameter "${parameter}" must be a number. ${remedy}`);
  const [property] = Object.entries(state.properties ?? {}).find(([, value]) => !isPropertyValue(value)) ?? [];
  if (property)
    throw new PlugwrightError(`The state's property "${property}" must be a type and a value of it. ${remedy}`);
}
