import { openPlugin } from "../../build/load.js";
import type { Container, SampleFormat } from "../../render/files/encoder.js";
import { inputName, readWholeInput } from "../../render/node/input.js";
import type { FileOptions } from "../../render/node/render-file.js";
import type { ChainLink } from "../../render/options.js";
import { PlugwrightError } from "../../runtime/errors.js";

/** The flags that belong to one plugin of the chain. */
export interface LinkFlags {
  path?: string;
  set: string[];
  preset?: string;
  state?: string;
  saveState?: string;
  automation?: string;
}

export interface RenderFlags {
  output?: string;
  sideChain?: string;
  midi?: string;
  midiOut?: string;
  tempo?: string;
  timeSignature?: string;
  rate?: string;
  duration?: string;
  tail?: string;
  format?: SampleFormat;
  container?: Container;
  dither: boolean;
  latencyCompensation: boolean;
  timeLimit?: string;
  threads?: string;
}

const SECONDS = { s: 1, ms: 0.001 };

/** Takes a decimal point or comma, and one of `units`, which give their factors. */
export function numberFlag(
  flag: string,
  text: string | undefined,
  units: Record<string, number> = {},
): number | undefined {
  if (text === undefined) return undefined;
  const [, digits, unit] = /^(-?(?:\d+(?:[.,]\d*)?|[.,]\d+))\s*([a-z]*)$/.exec(text.trim().toLowerCase()) ?? [];
  const factor = unit === "" ? 1 : Object.hasOwn(units, unit) ? units[unit] : undefined;
  if (factor === undefined || (/^[1-9]\d{0,2},\d{3}$/.test(digits) && unit === "")) {
    throw new PlugwrightError(`${flag} takes a number such as 2 or 0.5, without a thousands separator, not "${text}".`);
  }
  return Number((Number(digits.replace(",", ".")) * factor).toPrecision(15));
}

export function fileOptions(flags: RenderFlags): FileOptions {
  const { sideChain, midi, format, container, tail, timeSignature } = flags;
  const signature = timeSignature === undefined ? undefined : /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(timeSignature);
  if (signature === null)
    throw new PlugwrightError(`--time-signature takes two numbers such as 6/8, not "${timeSignature}".`);
  return {
    ...{ sideChain, midi, format, container },
    tempo: numberFlag("--tempo", flags.tempo, { bpm: 1 }),
    timeSignature: signature && [Number(signature[1]), Number(signature[2])],
    sampleRate: numberFlag("--rate", flags.rate, { hz: 1, k: 1000, khz: 1000 }),
    duration: numberFlag("--duration", flags.duration, SECONDS),
    tail: tail?.trim().toLowerCase() === "auto" ? "auto" : numberFlag('--tail, unless it is "auto",', tail, SECONDS),
    timeLimit: numberFlag("--time-limit", flags.timeLimit, SECONDS),
    dither: flags.dither ? undefined : false,
    compensateLatency: flags.latencyCompensation,
  };
}

/** Loads a plugin, and the files that its flags name. */
export async function loadLink({ path, set, preset, state, automation }: LinkFlags): Promise<ChainLink> {
  const plugin = await openPlugin(path!);
  const pairs = set.map((pair) => {
    const [, id, value] = /^\s*([^=]+?)\s*=(.*)$/s.exec(pair) ?? [];
    if (!id) throw new PlugwrightError(`--set takes an id and a value, such as gain=-6, not "${pair}".`);
    return { entry: [id, value], isProperty: plugin.info.properties.some((property) => property.id === id) };
  });
  const entries = (properties: boolean): Record<string, string> =>
    Object.fromEntries(pairs.filter(({ isProperty }) => isProperty === properties).map(({ entry }) => entry));
  const link: ChainLink = { plugin, preset, parameters: entries(false), properties: entries(true) };
  if (state !== undefined) {
    const { readState } = await import("../../state/files.js");
    link.state = await readState(state, plugin, { warn: (line) => console.error(`plugwright: warning: ${line}`) });
  }
  if (automation !== undefined) {
    const { decodeAutomation } = await import("../../render/files/automation-file.js");
    link.automation = decodeAutomation(await readWholeInput(automation), inputName(automation));
  }
  return link;
}
