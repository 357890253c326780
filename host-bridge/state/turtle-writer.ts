// State as an LV2 preset. docs/state.md describes the format.
import { PlugwrightError } from "../runtime/errors.js";
import type { PluginInfo } from "../runtime/info.js";
import type { PluginModule } from "../runtime/plugin-module.js";
import { type PropertyValue, VERSION_KEY } from "../runtime/state.js";
import { encodeBase64 } from "./base64.js";
import { pathToIri } from "./file-iri.js";
import { storableFloat } from "./json.js";
import {
  EXTRA_KEY,
  keepsFilesKey,
  LV2_STATE_FORMAT,
  stateFormatKey,
  stateIndexKey,
  stateKeyPrefix,
  variantsOf,
} from "./lv2-names.js";
import { type SavedState, STORABLE_ID } from "./saved-state.js";
import { decimal, iri, literal, node, resource, type Statement, turtleDocument } from "./turtle-syntax.js";

/** A state as the text of an LV2 preset's Turtle file. Parameters that it leaves out get their initial values. */
export function stateToTurtle(state: Partial<SavedState>, { info }: Pick<PluginModule, "info">): string {
  return presetDocument("<>", state, info);
}

/** What a manifest says of the preset `subject`, which the file `seeAlso` describes. Both are terms. */
export function presetManifestEntry(
  subject: string,
  seeAlso: string,
  name: string | undefined,
  info: PluginInfo,
): string {
  return resource(subject, [...heading(name, info), ["rdfs:seeAlso", seeAlso]]);
}

export function presetDocument(
  subject: string,
  state: Partial<SavedState>,
  info: PluginInfo,
  { keepsFiles = false } = {},
): string {
  // A host leaves a port that a preset does not name as it was, so every port is named.
  const ports = Object.entries({ ...initialParameters(info), ...state.parameters }).map(([id, value]) =>
    node([
      ["lv2:symbol", literal(id)],
      ["pset:value", decimal(storableFloat(id, value))],
    ]),
  );
  return turtleDocument([
    resource(subject, [
      ...heading(state.name, info),
      [iri(EXTRA_KEY), state.extra && literal(JSON.stringify(state.extra))],
      ["lv2:port", ports],
      ["state:state", node([...dictionary(state, info), [iri(keepsFilesKey(info.uri)), keepsFiles && "true"]])],
    ]),
    ...describeOwnKeys(info),
  ]);
}

/** LV2's validator wants every key described. The plugin's Turtle describes those of the properties. */
export function describeOwnKeys({ uri }: PluginInfo): string[] {
  return Object.entries({
    "State format": stateFormatKey(uri),
    "Saved keys": stateIndexKey(uri),
    "Keeps files": keepsFilesKey(uri),
    "Plugin version": stateKeyPrefix(uri) + VERSION_KEY,
  }).map(([label, key]) =>
    resource(iri(key), [
      ["a", "rdf:Property"],
      ["rdfs:label", literal(label)],
    ]),
  );
}

export function initialParameters({ parameters }: PluginInfo): Record<string, number> {
  return Object.fromEntries(parameters.filter(({ kind }) => kind !== "output").map(({ id, initial }) => [id, initial]));
}

function heading(name: string | undefined, info: PluginInfo): Statement[] {
  return [
    ["a", "pset:Preset"],
    ["lv2:appliesTo", variantsOf(info).map(({ uri }) => iri(uri))],
    ["rdfs:label", name !== undefined && literal(name)],
  ];
}

/** The dictionary as the plugin's `save()` would store it. */
function dictionary({ properties = {}, pluginVersion }: Partial<SavedState>, info: PluginInfo): Statement[] {
  const entries = Object.entries<PropertyValue>({
    ...properties,
    [VERSION_KEY]: { type: "string", value: pluginVersion ?? info.version },
  }).filter(({ 1: { type, value } }) => (type !== "bytes" && type !== "path") || value.length > 0);
  const unfit = entries.find(([id]) => !STORABLE_ID.test(id));
  if (unfit) throw new PlugwrightError(`A state cannot hold a property with the id ${JSON.stringify(unfit[0])}.`);
  return [
    [iri(stateFormatKey(info.uri)), `"${LV2_STATE_FORMAT}"^^xsd:int`],
    [iri(stateIndexKey(info.uri)), literal(entries.map(([id]) => `${id}\n`).join(""))],
    ...entries.map(([id, value]): Statement => [iri(stateKeyPrefix(info.uri) + id), term(id, value)]),
  ];
}

function term(id: string, { type, value }: PropertyValue): string {
  switch (type) {
    case "int":
      return `"${value | 0}"^^xsd:int`;
    case "float":
      return `"${decimal(storableFloat(id, value))}"^^xsd:float`;
    case "bool":
      return value ? "true" : "false";
    case "string":
      return literal(value);
    case "bytes":
      return `"${encodeBase64(value)}"^^xsd:base64Binary`;
    case "path":
      return `<${pathToIri(value)}>`;
  }
}
