import type { DspExports } from "../runtime/abi.js";
import { PlugwrightError } from "../runtime/errors.js";
import {
  type Layout,
  type LayoutInfo,
  MAX_CHANNELS,
  type ParameterInfo,
  type PluginInfo,
  type PropertyInfo,
  shortestFloat,
} from "../runtime/info.js";
import type { Instance } from "../runtime/instantiate.js";
import { VALUE_TYPES } from "../runtime/state.js";

export type Declarations = Pick<PluginInfo, "parameters" | "properties" | "layouts" | "midiOutput">;

/** JSON has no NaN or infinity; the module writes null for them. */
type Reported = number | null;

interface RawParameter extends Pick<ParameterInfo, "id" | "name" | "unit" | "labels" | "hidden"> {
  kind: number;
  min: Reported;
  max: Reported;
  initial: Reported;
  smoothingMs: Reported;
  scale?: number;
  center?: Reported;
}

interface RawProperty extends Omit<PropertyInfo, "type"> {
  type: number;
}

interface RawDescription {
  parameters: RawParameter[];
  properties: RawProperty[];
  layouts: Layout[];
  midiOutput: boolean;
}

const KINDS = ["float", "gain", "int", "enum", "bool", "output"] as const;
const SCALES = ["linear", "logarithmic", "skewed"] as const;
const MAX_DECLARATIONS = 4096;
const MAX_STATE_BYTES = 1024 * 1024;

/** Asks a created plugin what it declares, and refuses what no host could use. `file` names it in messages. */
export function readDeclarations({ exports, heap }: Instance<DspExports>, file: string): Declarations {
  const raw = JSON.parse(heap.__getString(exports.describe())) as RawDescription;
  // The last property is the SDK's own, for the editor's size.
  const properties = raw.properties.slice(0, -1).map(toProperty);
  const parameters = raw.parameters.map(toParameter);
  const problem = [
    idProblem([...parameters, ...properties]),
    ...parameters.map((parameter, i) =>
      about(`parameter "${parameter.id}"`, rangeProblem(parameter, raw.parameters[i])),
    ),
    ...properties.map((property) => about(`property "${property.id}"`, propertyProblem(property))),
    properties.reduce((sum, { maxBytes }) => sum + maxBytes, 0) > MAX_STATE_BYTES &&
      "the properties' maxBytes add up to more than 1 MiB. Keep large data in a file",
    raw.layouts.length === 0 && "busLayouts() is empty. Give at least one layout",
    ...raw.layouts.map(layoutProblem),
  ].find(Boolean);
  if (problem) throw new PlugwrightError(`${file}: ${problem}.`);

  const layouts = raw.layouts.map((layout): LayoutInfo =>
    layout.inputs < 0 ? { ...layout, inputs: "any", outputs: "any" } : layout,
  );
  return { parameters, properties, layouts, midiOutput: raw.midiOutput };
}

function toParameter({ id, name, unit, labels, hidden, ...raw }: RawParameter): ParameterInfo {
  const [min, max, initial, smoothingMs] = [raw.min, raw.max, raw.initial, raw.smoothingMs].map((value) =>
    shortestFloat(value ?? NaN),
  );
  const scale = SCALES[raw.scale ?? 0];
  return { id, name: name || id, kind: KINDS[raw.kind], unit, min, max, initial, smoothingMs, scale, labels, hidden };
}

function toProperty(raw: RawProperty): PropertyInfo {
  const type = VALUE_TYPES[raw.type]!;
  const range = type === "float" ? { min: shortestFloat(raw.min ?? NaN), max: shortestFloat(raw.max ?? NaN) } : {};
  return { ...raw, name: raw.name || raw.id, type, ...range };
}

type Problem = string | false | undefined;

function about(subject: string, problem: Problem): Problem {
  return problem && `${subject}: ${problem}`;
}

function idProblem(declared: { id: string; name: string }[]): Problem {
  if (declared.length > MAX_DECLARATIONS) return `there are more than ${MAX_DECLARATIONS} parameters and properties`;
  const seen = new Set<string>();
  for (const { id, name } of declared) {
    if (!/^[A-Za-z]\w{0,62}$/.test(id)) {
      return `the id ${JSON.stringify(id)} of "${name}" must be a letter, then up to 62 letters, digits or underscores, in ASCII`;
    }
    if (id.startsWith("lv2_")) return `the id "${id}" starts with "lv2_", which is kept for the SDK's own ports`;
    if (seen.has(id)) return `the id "${id}" is used twice. Each parameter and property needs its own`;
    seen.add(id);
  }
  return undefined;
}

function rangeProblem(
  { kind, min, max, initial, smoothingMs, scale, labels }: ParameterInfo,
  raw: RawParameter,
): Problem {
  if (labels && labels.length < 2) return "it needs at least two labels";
  if (labels && new Set(labels).size < labels.length) return "two of its labels are the same";
  if (!Number.isFinite(Math.fround(max - min))) return "min and max must be finite";
  if (min >= max) return `min (${min}) must be below max (${max})`;
  if (!(initial >= min && initial <= max)) return `initial (${initial}) must be from min (${min}) to max (${max})`;
  if (kind === "int" && Math.max(-min, max) > 2 ** 24) return "min and max must lie within ±16777216";
  if (scale === "logarithmic" && min <= 0) return `a logarithmic scale needs a min above 0, not ${min}`;
  const center = raw.center ?? NaN;
  if (scale === "skewed" && !(center > min && center < max))
    return `a skewed scale needs a center between ${min} and ${max}`;
  return !(smoothingMs >= 0 && smoothingMs <= 60_000) && `smoothingMs must be from 0 to 60000, not ${smoothingMs}`;
}

function propertyProblem({ min, max, maxBytes }: PropertyInfo): Problem {
  if (maxBytes < 1) return `maxBytes must be at least 1, not ${maxBytes}`;
  return min !== undefined && !(min <= max!) && `min (${min}) and max (${max}) must be finite and in order`;
}

function layoutProblem({ inputs, outputs, sideChain }: Layout): Problem {
  const counts = inputs === -1 && outputs === -1 ? [sideChain] : [inputs, outputs, sideChain];
  const wrong = counts.find((count) => count < 0 || count > MAX_CHANNELS);
  return wrong !== undefined && `a bus layout has ${wrong} channels. The limit is ${MAX_CHANNELS}`;
}
