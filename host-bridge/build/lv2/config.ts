import { MAX_FILE_BYTES } from "../../runtime/abi.js";
import { VALUE_TYPES } from "../../runtime/state.js";
import {
  EVENTS_URI,
  keepsFilesKey,
  LV2_STATE_FORMAT,
  stateFormatKey,
  stateIndexKey,
  stateKeyPrefix,
} from "../../state/lv2-names.js";
import type { BundleContext } from "./bundle-part.js";
import { loadsFiles } from "./plugin-turtle.js";

/** A C string literal in which everything but letters, digits and harmless marks is an octal escape. */
export function cString(text: string): string {
  const escape = (byte: number): string => {
    const letter = String.fromCharCode(byte);
    return /[\w :/#.-]/.test(letter) ? letter : `\\${byte.toString(8).padStart(3, "0")}`;
  };
  return `"${Array.from(Buffer.from(text), escape).join("")}"`;
}

/** `config.h`, which tells the shim of this plugin. Each list ends with an empty entry, since C has no empty arrays. */
export function configHeader({ built: { info }, variants }: BundleContext): string {
  const list = (entries: string[]): string => `{${[...entries, "{0}"].join(", ")}}`;
  const parameterPorts = variants[0].ports.filter(({ role }) => role === "parameter");
  const defines = {
    PW_NAME: cString(info.name),
    PW_URI: cString(info.uri),
    PW_STATE_PREFIX: cString(stateKeyPrefix(info.uri)),
    PW_STATE_INDEX_KEY: cString(stateIndexKey(info.uri)),
    PW_STATE_FORMAT_KEY: cString(stateFormatKey(info.uri)),
    PW_KEEPS_FILES_KEY: cString(keepsFilesKey(info.uri)),
    PW_EVENTS_URI: cString(EVENTS_URI),
    PW_STATE_FORMAT: LV2_STATE_FORMAT,
    PW_MAX_FILE_BYTES: MAX_FILE_BYTES,
    PW_MIDI_OUTPUT: Number(info.midiOutput),
    PW_LOADS_FILES: Number(loadsFiles(info)),
    PW_MAX_AUDIO_PORTS: Math.max(...variants.map(({ inputs, sideChain, outputs }) => inputs + sideChain + outputs)),
    PW_VARIANT_COUNT: variants.length,
    "PW_VARIANTS(X)": variants
      .map(({ uri, inputs, sideChain, outputs }) => `X(${cString(uri)}, ${inputs}, ${sideChain}, ${outputs})`)
      .join(" "),
    PW_PARAMETER_COUNT: parameterPorts.length,
    PW_PARAMETER_PORTS: list(
      parameterPorts.map(({ number }) => `{${number}, ${info.parameters[number].kind === "output"}}`),
    ),
    PW_PROPERTY_COUNT: info.properties.length,
    PW_PROPERTIES: list(info.properties.map(({ id, type }) => `{${cString(id)}, ${VALUE_TYPES.indexOf(type)}}`)),
  };
  return Object.entries(defines)
    .map(([name, value]) => `#define ${name} ${value}\n`)
    .join("");
}
