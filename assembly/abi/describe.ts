// The plugin's account of itself, as JSON. The build checks it and stores it in the module's manifest.
import { BusLayout } from "../plugin/bus";
import { EnumParam } from "../plugin/params/discrete";
import { FloatParam, OutputParam } from "../plugin/params/float";
import { Param } from "../plugin/params/param";
import { Plugin } from "../plugin/plugin";
import { registry } from "../plugin/registry";
import { FileProperty } from "../plugin/state/file";
import { Property } from "../plugin/state/property";
import { FloatProperty, IntProperty } from "../plugin/state/values";

function quote(text: string): string {
  let quoted = '"';
  for (let i = 0; i < text.length; i++) quoted += "\\u" + text.charCodeAt(i).toString(16).padStart(4, "0");
  return quoted + '"';
}

function number(value: f64): string {
  return isFinite(value) ? value.toString() : "null";
}

// Loops, not `map`: a callback lives in the module's table, and would keep all this in the native binary.
function list(texts: string[]): string {
  const quoted: string[] = [];
  for (let i = 0; i < texts.length; i++) quoted.push(quote(texts[i]));
  return "[" + quoted.join(",") + "]";
}

function range(min: f64, max: f64): string {
  return `,"min":${number(min)},"max":${number(max)}`;
}

function describeParam(param: Param): string {
  let json = `{"kind":${param.$kind},"id":${quote(param.id)},"name":${quote(param.name)},"unit":${quote(param.unit)}`;
  json += `${range(param.min, param.max)},"initial":${number(param.initial)},"smoothingMs":${number(param.smoothingMs)}`;
  if (param instanceof FloatParam)
    json += `,"scale":${(<FloatParam>param).scale},"center":${number((<FloatParam>param).$center)}`;
  if (param instanceof OutputParam && (<OutputParam>param).hidden) json += `,"hidden":true`;
  if (param instanceof EnumParam) json += `,"labels":${list((<EnumParam>param).labels)}`;
  return json + "}";
}

function describeProperty(property: Property): string {
  let json = `{"type":${property.$type},"id":${quote(property.id)},"name":${quote(property.name)},"maxBytes":${property.maxBytes}`;
  if (property instanceof IntProperty) json += range((<IntProperty>property).min, (<IntProperty>property).max);
  if (property instanceof FloatProperty) json += range((<FloatProperty>property).min, (<FloatProperty>property).max);
  if (property instanceof FileProperty) json += `,"extensions":${list((<FileProperty>property).extensions)}`;
  return json + "}";
}

function describeLayout(layout: BusLayout): string {
  return `{"inputs":${layout.inputs},"outputs":${layout.outputs},"sideChain":${layout.sideChain}}`;
}

export function describePlugin(plugin: Plugin): string {
  const parameters: string[] = [];
  for (let i = 0; i < registry.params.length; i++) parameters.push(describeParam(registry.params[i]));
  const properties: string[] = [];
  for (let i = 0; i < registry.properties.length; i++) properties.push(describeProperty(registry.properties[i]));
  const layouts: string[] = [];
  for (let i = 0, all = plugin.busLayouts(); i < all.length; i++) layouts.push(describeLayout(all[i]));
  const lists = `"parameters":[${parameters.join(",")}],"properties":[${properties.join(",")}],"layouts":[${layouts.join(",")}]`;
  return `{${lists},"midiOutput":${registry.midiOutput != null}}`;
}
