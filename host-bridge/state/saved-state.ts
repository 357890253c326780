import { PlugwrightError } from "../runtime/errors.js";
import type { PluginInfo } from "../runtime/info.js";
import type { PluginState } from "../runtime/state.js";

/** A state as a file holds it. */
export interface SavedState extends PluginState {
  /** A preset's name. */
  name?: string;
  /** The JSON that this version does not understand. It is written again as it was. */
  extra?: Record<string, unknown>;
}

/** How a state file is read. */
export interface ParseStateOptions {
  /** The file's name, for messages. */
  fileName?: string;
  /** Gets a line for each value that will not be heard as the file has it. */
  warn?: (line: string) => void;
  /** Refuses what would otherwise be a warning. */
  strict?: boolean;
}

/** Reports a reader's findings with the file's name, and a line where there is one. */
export class Findings {
  constructor(private readonly options: ParseStateOptions) {}

  get fileName(): string {
    return this.options.fileName ?? "state";
  }

  refuse(problem: string, line?: number): never {
    throw new PlugwrightError(this.describe(problem, line));
  }

  /** `outcome` says what happens instead of a refusal. */
  warn(problem: string, outcome: string, line?: number): void {
    if (this.options.strict) this.refuse(problem, line);
    this.options.warn?.(`${this.describe(problem, line)} ${outcome}.`);
  }

  private describe(problem: string, line?: number): string {
    return `${this.fileName}${line === undefined ? "" : `:${line}`}: ${problem}.`;
  }
}

/** What a key must look like to be stored in LV2. The SDK's own have a hyphen, which an author's cannot. */
export const STORABLE_ID = /^[A-Za-z][\w-]{0,62}$/;

/** Whether the ranges and types that the plugin declares today are those that the state was saved with. */
export function isOfThisVersion(pluginVersion: string | undefined, { version }: PluginInfo): boolean {
  return pluginVersion === undefined || pluginVersion === version;
}

/** Whether a URI is the plugin's, or that of one of its layouts. */
export function namesPlugin(uri: string, info: PluginInfo): boolean {
  return uri.split("#")[0] === info.uri;
}

export function otherPluginProblem(uri: string, info: PluginInfo): string {
  return `this is a state of ${uri}, not of ${info.name} (${info.uri})`;
}

export function newerFormatProblem(found: number, known: number): string {
  return `this state has format ${found}, and this Plugwright knows format ${known}. Update Plugwright`;
}

export function unknownParameterProblem(id: string, { name, parameters, properties }: PluginInfo): string {
  if (properties.some((property) => property.id === id)) return `"${id}" is a property of ${name}, not a parameter`;
  const ids = parameters.filter(({ kind }) => kind !== "output").map((parameter) => parameter.id);
  const choices = ids.length > 0 ? `. Its parameters are ${ids.slice(0, 40).join(", ")}` : "";
  return `${name} has no parameter "${id}"${choices}${ids.length > 40 ? " and more" : ""}`;
}
