import type { PluginModule } from "../runtime/plugin-module.js";
import { decodeText } from "../runtime/text.js";
import { readJsonState } from "./json.js";
import { Findings, type ParseStateOptions, type SavedState } from "./saved-state.js";
import { readTurtleState } from "./turtle-reader.js";

/** Sixteen times what a plugin's properties may hold. */
const MAX_STATE_FILE_BYTES = 16 * 1024 * 1024;

export function refuseIfTooLarge(size: number, findings: Findings): void {
  if (size > MAX_STATE_FILE_BYTES) findings.refuse("this is larger than 16 MiB, so it is no state");
}

/** Reads a state or preset, in JSON or in LV2's Turtle. Relative paths in it stay relative. */
export function parseState(
  source: Uint8Array | string,
  plugin: PluginModule,
  options: ParseStateOptions = {},
): SavedState {
  const findings = new Findings(options);
  refuseIfTooLarge(source.length, findings);
  const bytes = typeof source === "string" ? new TextEncoder().encode(source) : source;
  const text = decodeText(bytes, findings.fileName);
  if (text.trim() === "") findings.refuse("this file is empty");
  if (/^\s*<\?xml/.test(text))
    findings.refuse("this is XML. Save a preset in the host, or give the plugin's state.ttl");
  if (!/^\s*([@#<]|(prefix|base)\s)/i.test(text)) return readJsonState(text, plugin, findings);

  // lilv writes a string's carriage returns as they are. Where lines end in LF, each is therefore part of a value.
  const untouched = new TextDecoder().decode(bytes);
  return readTurtleState(/^[^\r\0]*?\n/.test(untouched) ? untouched : text, plugin, findings);
}
