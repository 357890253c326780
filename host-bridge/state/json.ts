// State as JSON. docs/state.md describes the format.
import type { Node } from "jsonc-parser";
import { PlugwrightError } from "../runtime/errors.js";
import { type PluginInfo, shortestFloat } from "../runtime/info.js";
import { jsonValue, lineAt, parseJsonTree } from "../runtime/json.js";
import type { PluginModule } from "../runtime/plugin-module.js";
import { type PropertyValue, VALUE_TYPES, type ValueType, VERSION_KEY } from "../runtime/state.js";
import { decodeBase64, encodeBase64 } from "./base64.js";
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
import { isLegalValue, readNumber, readParameterValue, readPropertyValue, type Refuse } from "./values.js";

const FORMAT = "plugwright-state";
const FORMAT_VERSION = 1;
const FIELDS = ["format", "version", "plugin", "pluginVersion", "name", "parameters", "properties"];
const SECTIONS = ["parameters", "properties"] as const;
const KEPT = "It is kept, and has no effect";
/** Past this many, the unknown keys of a file are kept without a warning each. */
const MAX_WARNINGS = 20;

/** A state as the text of a JSON file. */
export function stateToJson(state: Partial<SavedState>, { info }: Pick<PluginModule, "info">): string {
  const { extra = {}, name, pluginVersion = info.version } = state;
  const parameters = Object.entries(state.parameters ?? {}).map(([id, value]) => [id, storableFloat(id, value)]);
  const properties = Object.entries(state.properties ?? {}).map(([id, { type, value }]) => {
    const stored = type === "float" ? storableFloat(id, value) : type === "bytes" ? encodeBase64(value) : value;
    return [id, { type, value: stored }];
  });
  const own = { format: FORMAT, version: FORMAT_VERSION, plugin: info.uri, pluginVersion, name };
  const document = {
    ...own,
    ...Object.fromEntries(Object.entries(extra).filter(([key]) => !FIELDS.includes(key))),
    parameters: { ...(extra.parameters as object), ...Object.fromEntries(parameters) },
    properties: { ...(extra.properties as object), ...Object.fromEntries(properties) },
  };
  return `${JSON.stringify(document, null, 2)}\n`;
}

/** The f32 that a plugin would hold. No file can hold NaN or infinity. */
export function storableFloat(id: string, value: number): number {
  if (typeof value === "number" && Number.isFinite(Math.fround(value))) return shortestFloat(value);
  throw new PlugwrightError(`A state cannot hold ${JSON.stringify(String(value))} as "${id}". Give a finite number.`);
}

export function readJsonState(text: string, plugin: PluginModule, findings: Findings): SavedState {
  return new JsonReader(text, plugin, findings).read();
}

class JsonReader {
  private readonly info: PluginInfo;
  private readonly kept = { parameters: new Map<string, unknown>(), properties: new Map<string, unknown>() };
  private isCurrent = true;
  private warnings = 0;

  constructor(
    private readonly text: string,
    private readonly plugin: PluginModule,
    private readonly findings: Findings,
  ) {
    this.info = plugin.info;
  }

  read(): SavedState {
    const root = parseJsonTree(this.text, this.findings.fileName);
    const fields = this.members(root, "a state");
    this.checkFormat(root, fields);
    const name = this.textField(fields, "name", /^/, "text")?.trim();
    const pluginVersion = this.textField(fields, "pluginVersion", /^\d+\.\d+\.\d+$/, 'three numbers, such as "1.0.0"');
    this.isCurrent = isOfThisVersion(pluginVersion, this.info);

    const parameters = this.section(fields, "parameters", (id, node) => this.parameter(id, node));
    const properties = this.section(fields, "properties", (id, node) => this.property(id, node));
    const extra = this.unknownFields(fields);
    for (const section of SECTIONS) {
      if (this.kept[section].size > 0) extra.push([section, Object.fromEntries(this.kept[section])]);
    }
    return {
      ...(name && { name }),
      ...(pluginVersion !== undefined && { pluginVersion }),
      parameters,
      properties,
      ...(extra.length > 0 && { extra: Object.fromEntries(extra) }),
    };
  }

  private checkFormat(root: Node, fields: Map<string, Node>): void {
    const format = this.textField(fields, "format", new RegExp(`^${FORMAT}$`, "i"), `"${FORMAT}"`);
    if (format === undefined && !SECTIONS.some((section) => fields.has(section))) {
      this.refuser(root)(`this is not a state: it has no "format": "${FORMAT}" and no "parameters"`);
    }
    const version = fields.get("version");
    if (version) {
      const number = readNumber(version.value);
      if (!Number.isInteger(number) || number < 1) {
        this.refuser(version)(
          `"version" is the format's, and must be ${FORMAT_VERSION}. The plugin's is "pluginVersion"`,
        );
      }
      if (number > FORMAT_VERSION) this.refuser(version)(newerFormatProblem(number, FORMAT_VERSION));
    }
    const uri = this.textField(fields, "plugin", /\S/, "the plugin's URI")?.trim();
    if (uri && !namesPlugin(uri, this.info)) this.refuser(fields.get("plugin")!)(otherPluginProblem(uri, this.info));
  }

  private unknownFields(fields: Map<string, Node>): [string, unknown][] {
    const ids = new Set([...this.info.parameters, ...this.info.properties].map(({ id }) => id));
    const unknown = [...fields].filter(([key]) => !FIELDS.includes(key));
    for (const [key, node] of unknown) {
      if (!ids.has(key) && !/^(para?m|prop)/i.test(key)) continue;
      this.warn(node, () => `"${key}" is no field of a state. Values belong under "parameters" or "properties"`);
    }
    return unknown.map(([key, node]) => [key, jsonValue(node)]);
  }

  /** What `read` gives nothing for is kept as it stands. */
  private section<Value>(
    fields: Map<string, Node>,
    name: (typeof SECTIONS)[number],
    read: (id: string, node: Node) => Value | undefined,
  ): Record<string, Value> {
    const section = fields.get(name);
    const values: [string, Value][] = [];
    for (const [id, node] of section && section.type !== "null" ? this.members(section, `"${name}"`) : []) {
      const value = read(id, node);
      if (value === undefined) this.kept[name].set(id, jsonValue(node));
      else values.push([id, value]);
    }
    return Object.fromEntries(values);
  }

  private parameter(id: string, node: Node): number | undefined {
    const index = this.info.parameters.findIndex((known) => known.id === id && known.kind !== "output");
    const isNumber = node.type === "number" && Number.isFinite(Math.fround(node.value as number));
    if (index < 0) {
      this.warn(node, () => unknownParameterProblem(id, this.info));
      return isNumber && /^[A-Za-z]\w*$/.test(id) ? shortestFloat(node.value as number) : undefined;
    }
    if (isNumber && !this.isCurrent && !isLegalValue(this.info.parameters[index], node.value as number)) {
      this.warn(node, () => `this version's ${id} cannot be ${node.value}`, "The nearest value is heard");
      return shortestFloat(node.value as number);
    }
    return shortestFloat(readParameterValue(this.plugin, index, jsonValue(node), this.refuser(node)));
  }

  private property(id: string, node: Node): PropertyValue | undefined {
    const refuse = this.refuser(node);
    const declared = this.info.properties.find((known) => known.id === id);
    const pair = node.type === "object" ? this.members(node, id) : undefined;
    const stated = String(pair?.get("type")?.value).trim().toLowerCase();
    const type = pair ? VALUE_TYPES.find((known) => known === stated) : (declared?.type ?? this.typeOfBare(node));
    const content = pair ? pair.get("value") : node;

    if (!type || !content || !STORABLE_ID.test(id) || id === VERSION_KEY) {
      if (declared && this.isCurrent) refuse(`${id} must be a value, or {"type": "${declared.type}", "value": …}`);
      this.warn(node, () => `"${id}" is no property that this version can read`);
      return undefined;
    }
    // What another version saved is for the plugin's `migrate` to judge.
    if (this.isCurrent && declared && declared.type !== type)
      refuse(`${id} has the type ${declared.type}, not ${type}`);
    if (this.isCurrent && !declared && !id.includes("-")) this.warn(node, () => this.unknownPropertyProblem(id));

    let given = jsonValue(content);
    if (type === "bytes") {
      given = (typeof given === "string" && decodeBase64(given)) || refuse(`${id} takes bytes, written in base64`);
    }
    return readPropertyValue(this.isCurrent && declared ? declared : { id, type }, given, refuse);
  }

  private unknownPropertyProblem(id: string): string {
    const { name, parameters, properties } = this.info;
    if (parameters.some((known) => known.id === id)) return `"${id}" is a parameter of ${name}, not a property`;
    const ids = properties.map((known) => known.id).join(", ");
    return `${name} has no property "${id}"${ids && `. Its properties are ${ids}`}`;
  }

  private typeOfBare({ type, offset, length }: Node): ValueType | undefined {
    if (type === "number") return /^-?\d{1,9}$/.test(this.text.slice(offset, offset + length)) ? "int" : "float";
    return type === "boolean" ? "bool" : type === "string" ? "string" : undefined;
  }

  private members(node: Node, what: string): Map<string, Node> {
    if (node.type !== "object") this.refuser(node)(`${what} must be an object: { … }`);
    return new Map(node.children!.map(({ children: pair = [] }) => [pair[0].value as string, pair[1]]));
  }

  private textField(fields: Map<string, Node>, key: string, pattern: RegExp, wanted: string): string | undefined {
    const node = fields.get(key);
    if (!node || node.type === "null") return undefined;
    if (typeof node.value === "string" && pattern.test(node.value)) return node.value;
    return this.refuser(node)(`"${key}" must be ${wanted}`);
  }

  private refuser({ offset }: Node): Refuse {
    return (problem) => this.findings.refuse(problem, lineAt(this.text, offset));
  }

  private warn({ offset }: Node, problem: () => string, outcome = KEPT): void {
    if (this.warnings++ < MAX_WARNINGS) this.findings.warn(problem(), outcome, lineAt(this.text, offset));
  }
}
