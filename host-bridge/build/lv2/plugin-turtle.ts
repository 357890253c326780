import type { ParameterInfo, PluginInfo, PropertyInfo } from "../../runtime/info.js";
import { stateKeyPrefix, type Variant } from "../../state/lv2-names.js";
import { decimal, iri, literal, node, resource, type Statement, turtleDocument } from "../../state/turtle-syntax.js";
import { CATEGORIES } from "../project.js";
import { describeOwnKeys } from "../../state/turtle-writer.js";
import type { BundleContext } from "./bundle-part.js";
import type { Port } from "./ports.js";

/** What only a prepared instance can tell. */
export interface Limits {
  maxLatency: number;
  queueBytes: number;
}

const UNITS = new Map(
  Object.entries({
    ...{ dB: "db", Hz: "hz", kHz: "khz", ms: "ms", s: "s", min: "min", "%": "pc", st: "semitone12TET", ct: "cent" },
    ...{ oct: "oct", bpm: "bpm", BPM: "bpm", beats: "beat", bars: "bar", "°": "degree", m: "m", cm: "cm", mm: "mm" },
  }),
);

export const ATOM_TYPES = { int: "Int", float: "Float", bool: "Bool", string: "String", bytes: "Chunk", path: "Path" };

/** Whether the plugin needs the worker. lv2file crashes on a plugin that declares it, so no other does. */
export function loadsFiles({ properties }: PluginInfo): boolean {
  return properties.some(({ type }) => type === "path");
}

/** LV2 has no major version, and takes odd numbers for unstable ones. */
export function versionStatements({ built, portAdditions }: BundleContext): Statement[] {
  const [major, minor, patch] = built.info.version.split(".").map(Number);
  return [
    ["lv2:minorVersion", String(2 * (major * 1000 + minor + portAdditions))],
    ["lv2:microVersion", String(2 * patch)],
  ];
}

/** The description of every variant, with `more` said of each. */
export function pluginTurtle(context: BundleContext, limits: Limits, more: Statement[]): string {
  const { variants } = context;
  const { info } = context.built;
  const project = iri(`${info.uri}#project`);
  const maintainer = node([
    ["a", "foaf:Person"],
    ["foaf:name", literal(info.vendor)],
    ["foaf:homepage", info.homepage && iri(info.homepage)],
    ["foaf:mbox", info.email && iri(`mailto:${info.email}`)],
  ]);
  const plugins = variants.flatMap((variant, i) => [
    resource(iri(variant.uri), [
      ["a", [...new Set(["lv2:Plugin", `lv2:${CATEGORIES[info.category]}`, "doap:Project"])]],
      ["doap:name", literal(i === 0 ? info.name : `${info.name} (${variant.label})`)],
      ["doap:license", license(info.license)],
      ["doap:maintainer", maintainer],
      ["rdfs:comment", info.description && literal(info.description)],
      ["lv2:project", project],
      ...versionStatements(context),
      ["lv2:optionalFeature", ["lv2:hardRTCapable", "urid:map", "log:log", "state:mapPath", "state:freePath"]],
      ["lv2:optionalFeature", loadsFiles(info) && "work:schedule"],
      ["lv2:extensionData", ["state:interface", ...(loadsFiles(info) ? ["work:interface"] : [])]],
      ["patch:writable", info.properties.map(({ id }) => iri(stateKeyPrefix(info.uri) + id))],
      ["pg:mainInput", variant.inputs > 0 && groupOf(variant, "input")],
      ["pg:mainOutput", variant.outputs > 0 && groupOf(variant, "output")],
      ...more,
      ["lv2:port", variant.ports.map((port, index) => describePort(port, index, variant, info, limits))],
    ]),
    ...describeGroups(variant),
  ]);
  return turtleDocument([
    resource(project, [
      ["a", "doap:Project"],
      ["doap:name", literal(info.name)],
      ["doap:maintainer", maintainer],
    ]),
    ...info.properties.map((property) => describeProperty(property, info.uri)),
    ...describeOwnKeys(info),
    ...plugins,
  ]);
}

function license(text: string): string {
  if (/^https?:\/\//.test(text)) return iri(text);
  if (/^[\w.+-]+$/.test(text) && !/^(proprietary|commercial|unlicensed)$/i.test(text))
    return iri(`https://spdx.org/licenses/${text}`);
  return iri(`data:text/plain;charset=utf-8,${encodeURIComponent(text)}`);
}

type BusRole = "input" | "sideChain" | "output";

function groupOf({ uri }: Variant, role: BusRole): string {
  return iri(`${uri}${uri.includes("#") ? "-" : "#"}bus-${role}`);
}

function channelsOf(variant: Variant, role: BusRole): number {
  return { input: variant.inputs, sideChain: variant.sideChain, output: variant.outputs }[role];
}

function describeGroups(variant: Variant): string[] {
  const labels = { input: "Input", sideChain: "Side Chain", output: "Output" };
  return (["input", "sideChain", "output"] as const)
    .filter((role) => channelsOf(variant, role) > 0)
    .map((role) =>
      resource(groupOf(variant, role), [
        ["a", role === "output" ? "pg:OutputGroup" : "pg:InputGroup"],
        ["a", ["pg:MonoGroup", "pg:StereoGroup"][channelsOf(variant, role) - 1]],
        ["lv2:symbol", literal(`lv2_${role}`)],
        ["lv2:name", literal(labels[role])],
        ["pg:sideChainOf", role === "sideChain" && variant.inputs > 0 && groupOf(variant, "input")],
      ]),
    );
}

function describePort(port: Port, index: number, variant: Variant, info: PluginInfo, limits: Limits): string {
  const [types, ...details] = portDetails(port, variant, info, limits);
  return node([
    types,
    ["lv2:index", String(index)],
    ["lv2:symbol", literal(port.symbol)],
    ["lv2:name", literal(port.name)],
    ...details,
  ]);
}

function range(min: number, max: number, initial?: number): Statement[] {
  return [
    ["lv2:default", initial !== undefined && decimal(initial)],
    ["lv2:minimum", decimal(min)],
    ["lv2:maximum", decimal(max)],
  ];
}

function portDetails({ role, number }: Port, variant: Variant, info: PluginInfo, limits: Limits): Statement[] {
  switch (role) {
    case "input":
    case "sideChain":
    case "output":
      return [
        ["a", ["lv2:AudioPort", role === "output" ? "lv2:OutputPort" : "lv2:InputPort"]],
        ["pg:group", groupOf(variant, role)],
        ["lv2:designation", [["pg:center"], ["pg:left", "pg:right"]][channelsOf(variant, role) - 1]?.[number]],
        ["lv2:portProperty", role === "sideChain" && ["lv2:isSideChain", "lv2:connectionOptional"]],
      ];
    case "eventsIn":
    case "eventsOut":
      return [
        ["a", ["atom:AtomPort", role === "eventsIn" ? "lv2:InputPort" : "lv2:OutputPort"]],
        ["atom:bufferType", "atom:Sequence"],
        ["atom:supports", ["patch:Message", ...(role === "eventsIn" ? ["time:Position"] : [])]],
        ["atom:supports", (role === "eventsIn" ? info.midiInput : info.midiOutput) && "midi:MidiEvent"],
        ["lv2:designation", "lv2:control"],
        ["lv2:portProperty", "lv2:connectionOptional"],
        // A property goes out twice: for the host and for the editor.
        ["rsz:minimumSize", String(2 * limits.queueBytes)],
      ];
    case "enabled":
    case "freewheel":
      return [
        ["a", ["lv2:ControlPort", "lv2:InputPort"]],
        ...range(0, 1, role === "enabled" ? 1 : 0),
        ["lv2:designation", role === "enabled" ? "lv2:enabled" : "lv2:freeWheeling"],
        [
          "lv2:portProperty",
          ["lv2:toggled", "lv2:connectionOptional", ...(role === "enabled" ? [] : ["pprops:notOnGUI"])],
        ],
      ];
    case "latency":
      return [
        ["a", ["lv2:ControlPort", "lv2:OutputPort"]],
        ...range(0, Math.max(limits.maxLatency, 1)),
        ["lv2:designation", "lv2:latency"],
        // jalv looks for the deprecated property only.
        ["lv2:portProperty", ["lv2:reportsLatency", "lv2:integer", "lv2:connectionOptional", "pprops:notOnGUI"]],
        ["units:unit", "units:frame"],
      ];
    case "parameter":
      return parameterDetails(info.parameters[number]);
  }
}

function parameterDetails({
  kind,
  min,
  max,
  initial,
  scale,
  unit,
  labels = [],
  hidden = false,
}: ParameterInfo): Statement[] {
  const point = (label: string, value: number): string =>
    node([
      ["rdfs:label", literal(label)],
      ["rdf:value", decimal(value)],
    ]);
  return [
    ["a", ["lv2:ControlPort", kind === "output" ? "lv2:OutputPort" : "lv2:InputPort"]],
    ...range(min, max, kind === "output" ? undefined : initial),
    // An unconnected parameter keeps its initial value, and LV2 lets a later version add only optional ports.
    ["lv2:portProperty", "lv2:connectionOptional"],
    ["lv2:portProperty", kind === "bool" && "lv2:toggled"],
    ["lv2:portProperty", (kind === "int" || kind === "enum") && "lv2:integer"],
    ["lv2:portProperty", kind === "enum" && "lv2:enumeration"],
    ["lv2:portProperty", scale === "logarithmic" && "pprops:logarithmic"],
    ["lv2:portProperty", hidden && "pprops:notOnGUI"],
    ["units:unit", unit !== "" && describeUnit(unit)],
    ["lv2:scalePoint", labels.map(point)],
  ];
}

function describeUnit(unit: string): string {
  if (UNITS.has(unit)) return `units:${UNITS.get(unit)}`;
  return node([
    ["a", "units:Unit"],
    ["rdfs:label", literal(unit)],
    ["units:symbol", literal(unit)],
    // Hosts hand this to printf.
    ["units:render", literal(`%f ${unit.replaceAll("%", "%%")}`)],
  ]);
}

function describeProperty({ id, name, type, min, max }: PropertyInfo, pluginUri: string): string {
  const bound = type === "int" ? String : decimal;
  return resource(iri(stateKeyPrefix(pluginUri) + id), [
    ["a", "lv2:Parameter"],
    ["rdfs:label", literal(name)],
    ["rdfs:range", `atom:${ATOM_TYPES[type]}`],
    ["lv2:minimum", min !== undefined && bound(min)],
    ["lv2:maximum", max !== undefined && bound(max)],
  ]);
}
