// Reads the presets and `state.ttl` files that we and LV2 hosts write.
import { Parser, type Term } from "n3";
import { messageOf } from "../runtime/errors.js";
import { type PluginInfo, shortestFloat } from "../runtime/info.js";
import { parseJson } from "../runtime/json.js";
import type { PluginModule } from "../runtime/plugin-module.js";
import { type PropertyValue, VERSION_KEY } from "../runtime/state.js";
import { decodeBase64 } from "./base64.js";
import { iriToPath, STAND_IN_BASE } from "./file-iri.js";
import {
  EXTRA_KEY,
  keepsFilesKey,
  LV2_STATE_FORMAT,
  stateFormatKey,
  stateIndexKey,
  stateKeyPrefix,
} from "./lv2-names.js";
import {
  type Findings,
  isOfThisVersion,
  namesPlugin,
  newerFormatProblem,
  otherPluginProblem,
  type SavedState,
  STORABLE_ID,
  unknownParameterProblem,
} from "./saved-state.js";
import { NAMESPACES } from "./turtle-syntax.js";
import { isLegalValue } from "./values.js";

const { atom, lv2, pset, rdf, rdfs, state, xsd } = NAMESPACES;

/** Objects by subject and predicate. */
class Graph {
  private readonly subjects = new Map<string, Map<string, Term[]>>();

  constructor(text: string, findings: Findings) {
    try {
      for (const { subject, predicate, object } of new Parser({ format: "Turtle", baseIRI: STAND_IN_BASE }).parse(
        text,
      )) {
        const statements = this.about(subject.id);
        if (!statements.get(predicate.id)?.push(object)) statements.set(predicate.id, [object]);
        this.subjects.set(subject.id, statements);
      }
    } catch (error) {
      const [, cause = messageOf(error), line] = /^(.*) on line (\d+)\.$/s.exec(messageOf(error)) ?? [];
      findings.refuse(`this is not Turtle: ${cause.slice(0, 100)}`, line === undefined ? undefined : Number(line));
    }
  }

  about(subject: string): Map<string, Term[]> {
    return this.subjects.get(subject) ?? new Map<string, Term[]>();
  }

  objects(subject: string, predicate: string): Term[] {
    return this.about(subject).get(predicate) ?? [];
  }

  get presets(): string[] {
    const isPreset = (subject: string): boolean =>
      this.objects(subject, `${rdf}type`).some(({ id }) => id === `${pset}Preset`);
    return [...this.subjects.keys()].filter(isPreset);
  }
}

/** The files that a manifest names for its presets, relative to it. */
export function presetFilesOf(manifest: string, findings: Findings): string[] {
  const graph = new Graph(manifest, findings);
  const files = graph.presets.flatMap((preset) => graph.objects(preset, `${rdfs}seeAlso`));
  return [...new Set(files.flatMap(({ value }) => iriToPath(value) ?? []))];
}

export function readTurtleState(text: string, plugin: PluginModule, findings: Findings): SavedState {
  // lilv leaves a colon in a file's name as it is, where it would end a scheme.
  const graph = new Graph(text.replace(/^(\t+<[^\s>#]*#state-\w+> <)(?=[^/>:]*:[^/>]*>)/gm, "$1./"), findings);
  const preset = choosePreset(graph, plugin.info, findings);
  const [dictionary] = graph.objects(preset, `${state}state`);
  const { [VERSION_KEY]: version, ...properties } = readDictionary(graph.about(dictionary?.id), plugin.info, findings);
  const pluginVersion = version?.type === "string" ? version.value : undefined;
  const ports = graph.objects(preset, `${lv2}port`).map(({ id }): PortValue => {
    const [[symbol], [value]] = [graph.objects(id, `${lv2}symbol`), graph.objects(id, `${pset}value`)];
    return [symbol?.value ?? "", value?.value ?? ""];
  });
  const [label] = graph.objects(preset, `${rdfs}label`);
  const [extra] = graph.objects(preset, EXTRA_KEY);
  return {
    ...(label && { name: label.value }),
    ...(pluginVersion !== undefined && { pluginVersion }),
    parameters: readPorts(ports, plugin, pluginVersion, findings),
    properties,
    ...(extra && { extra: { ...(parseJson(extra.value, findings.fileName) as object) } }),
  };
}

function choosePreset(graph: Graph, info: PluginInfo, findings: Findings): string {
  const appliesTo = (preset: string): string[] => graph.objects(preset, `${lv2}appliesTo`).map(({ value }) => value);
  const { presets } = graph;
  if (presets.length === 0) findings.refuse("this Turtle holds no preset or saved state");
  const own = presets.filter((preset) => appliesTo(preset).some((uri) => namesPlugin(uri, info)));
  if (own.length === 0) findings.refuse(otherPluginProblem(appliesTo(presets[0])[0] ?? "no plugin", info));
  if (own.length > 1) findings.refuse(`this file names ${own.length} presets. Give a file that holds one`);
  const statements = graph.about(own[0]);
  if (statements.has(`${rdfs}seeAlso`) && !statements.has(`${lv2}port`) && !statements.has(`${state}state`)) {
    findings.refuse("this manifest only points to a preset. Give the preset's own file");
  }
  return own[0];
}

/** A port's symbol, and its value as a host wrote it. */
export type PortValue = [symbol: string, text: string];

export function readPorts(
  ports: PortValue[],
  plugin: PluginModule,
  pluginVersion: string | undefined,
  findings: Findings,
): Record<string, number> {
  const { info } = plugin;
  const values: [string, number][] = [];
  for (const [symbol, text] of ports) {
    let value = text === "true" ? 1 : text === "false" ? 0 : finiteFloat(text);
    const index = info.parameters.findIndex(({ id }) => id === symbol);
    if (symbol === "lv2_enabled" && value === 0)
      findings.warn("the host had bypassed the plugin", "That is no part of a state");
    if (symbol.startsWith("lv2_") || info.parameters[index]?.kind === "output") continue;
    if (value === undefined) {
      findings.warn(`the value of "${symbol}" is no number`, "The default is used");
      continue;
    }
    if (index < 0) findings.warn(unknownParameterProblem(symbol, info), "It is kept, and has no effect");
    else if (!isLegalValue(info.parameters[index], value)) {
      findings.warn(`${symbol} cannot be ${value}`, "The nearest value is heard");
      if (isOfThisVersion(pluginVersion, info))
        value = plugin.fromNormalized(symbol, plugin.toNormalized(symbol, value));
    }
    values.push([symbol, value]);
  }
  return Object.fromEntries(values);
}

function readDictionary(
  entries: Map<string, Term[]>,
  { uri }: PluginInfo,
  findings: Findings,
): Record<string, PropertyValue> {
  const format = Number(entries.get(stateFormatKey(uri))?.[0].value);
  if (format > LV2_STATE_FORMAT) findings.refuse(newerFormatProblem(format, LV2_STATE_FORMAT));
  const prefix = stateKeyPrefix(uri);
  const values: [string, PropertyValue][] = [];
  for (const [key, [term]] of entries) {
    if ([stateFormatKey(uri), stateIndexKey(uri), keepsFilesKey(uri)].includes(key)) continue;
    const id = key.startsWith(prefix) ? key.slice(prefix.length) : "";
    const value = readTerm(term);
    if (!STORABLE_ID.test(id)) findings.warn(`<${key}> is no key of this plugin`, "It is left out");
    else if (!value) findings.warn(`the value of "${id}" is damaged, or of an unknown type`, "The default is used");
    else values.push([id, value]);
  }
  return Object.fromEntries(values);
}

function finiteFloat(text: string): number | undefined {
  return text.trim() !== "" && Number.isFinite(Math.fround(Number(text))) ? shortestFloat(Number(text)) : undefined;
}

/** The types are those that lilv gives to each kind of term. */
function readTerm(term: Term): PropertyValue | undefined {
  const typed = (type: PropertyValue["type"], value: unknown): PropertyValue | undefined =>
    value === undefined ? undefined : ({ type, value } as PropertyValue);
  const text = term.value;
  if (term.termType !== "Literal") return typed("path", term.termType === "NamedNode" ? iriToPath(text) : undefined);
  switch (term.datatype.value) {
    case `${xsd}int`:
    case `${xsd}integer`:
      return typed(
        "int",
        /^[+-]?\d+$/.test(text) && (Number(text) | 0) === Number(text) ? Number(text) | 0 : undefined,
      );
    case `${xsd}float`:
    case `${xsd}decimal`:
      return typed("float", finiteFloat(text));
    case `${xsd}boolean`:
      return typed("bool", /^(true|false)$/.test(text) ? text === "true" : undefined);
    case `${xsd}base64Binary`:
      return typed("bytes", decodeBase64(text));
    case `${xsd}string`:
      return typed("string", text);
    case `${atom}Path`:
      return typed("path", text);
    default:
      return undefined;
  }
}
