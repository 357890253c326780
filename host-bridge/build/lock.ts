// Judges whether a build still opens what earlier builds of the same URI saved.
import { join } from "node:path";
import { PlugwrightError, TrapError } from "../runtime/errors.js";
import type { PluginInfo, PropertyInfo } from "../runtime/info.js";
import type { PluginModule } from "../runtime/plugin-module.js";
import type { PropertyValue } from "../runtime/state.js";
import { variantsOf } from "../state/lv2-names.js";
import { type Lock, LOCK_FILE, type LockedParameter, type LockedProperty, readLock } from "./lock-file.js";
import type { Project } from "./project.js";
import { tryRestoring } from "./try-restoring.js";

type Problem = string | false | undefined;

/** The lock that goes with this build. Refuses a change that would break saved projects. Writes nothing. */
export async function nextLock(project: Project, module: PluginModule): Promise<Lock> {
  const fresh = lockOf(module.info);
  const old = await readLock(project);
  if (old?.uri !== fresh.uri) return fresh;

  const retired = old.properties
    .filter((locked) => locked.until || changeOf(locked, module.info))
    .map((locked) => ({ ...locked, until: locked.until ?? old.pluginVersion }));
  const problems = [
    compareVersions(fresh.pluginVersion, old.pluginVersion) < 0 &&
      `the version went down from ${old.pluginVersion} to ${fresh.pluginVersion}. Hosts would prefer the old build`,
    ...layoutProblems(old, fresh),
    ...old.parameters.map((locked) =>
      parameterProblem(
        locked,
        fresh.parameters.find(({ id }) => id === locked.id),
      ),
    ),
    ...retired.map((locked) => propertyProblem(locked, module)),
  ].filter(Boolean);
  if (problems.length > 0) {
    throw new PlugwrightError(
      [
        `${join(project.label, LOCK_FILE)}: this change would break projects that were saved with version ${old.pluginVersion}:`,
        ...problems.map((problem) => `  - ${problem}.`),
        `Or give the plugin a new "uri" in plugin.json. If nobody has saved a project with it yet, delete ${LOCK_FILE}.`,
      ].join("\n"),
    );
  }

  const ids = new Set([...old.parameters, ...fresh.parameters].map(({ id }) => id));
  const addsPorts = fresh.parameters.length > old.parameters.length;
  const raisesMinor = compareVersions(fresh.pluginVersion, old.pluginVersion, 2) > 0;
  return {
    ...fresh,
    portAdditions: old.portAdditions + Number(addsPorts && !raisesMinor),
    parameters: [...ids].map((id) => fresh.parameters.find((parameter) => parameter.id === id)!),
    properties: [...fresh.properties, ...retired],
  };
}

function lockOf(info: PluginInfo): Lock {
  return {
    uri: info.uri,
    pluginVersion: info.version,
    portAdditions: 0,
    layouts: variantsOf(info).map(({ label }) => label),
    midiInput: info.midiInput,
    midiOutput: info.midiOutput,
    parameters: info.parameters.map(({ id, kind, unit, min, max, labels }) => ({ id, kind, unit, min, max, labels })),
    properties: info.properties.map(({ id, type, maxBytes, min, max }) => ({ id, type, maxBytes, min, max })),
  };
}

/** Below 0 if `a` is the older, judged by the first `parts` numbers. */
function compareVersions(a: string, b: string, parts = 3): number {
  const [left, right] = [a, b].map((version) => version.split(".", parts).map(Number));
  return left.map((number, i) => number - right[i]).find(Boolean) ?? 0;
}

function layoutProblems(old: Lock, fresh: Lock): Problem[] {
  const [own, ...others] = old.layouts;
  return [
    own !== fresh.layouts[0] &&
      `the first layout was ${own}, and is now ${fresh.layouts[0]}. Keep ${own} first in busLayouts()`,
    ...others.map((label) => !fresh.layouts.includes(label) && `the layout ${label} is gone. Keep it in busLayouts()`),
    old.midiInput && !fresh.midiInput && "the MIDI input is gone. Keep processMidi()",
    old.midiOutput && !fresh.midiOutput && "the MIDI output is gone. Keep the MidiOutput",
  ];
}

function parameterProblem(old: LockedParameter, now: LockedParameter | undefined): Problem {
  const subject = `the parameter "${old.id}"`;
  if (!now) return `${subject} is gone. Keep its id; its name may change`;
  if (old.kind === "output" && now.kind === "output") return false;
  // A whole number may gain values between its own, but a switch is on at any value above 0.
  const isContinuous = now.kind === "float" || now.kind === "gain";
  const wasContinuous = old.kind === "float" || old.kind === "gain";
  const mayBecome = now.kind !== "output" && (isContinuous || (!wasContinuous && now.kind !== "bool"));
  if (old.kind !== now.kind && (old.kind === "output" || old.kind === "enum" || !mayBecome)) {
    return `${subject} was of the kind ${old.kind}, and is now ${now.kind}. Keep it, and add one with a new id`;
  }
  const moved = old.labels?.findIndex((label, i) => label.toLowerCase() !== now.labels?.[i]?.toLowerCase()) ?? -1;
  if (moved >= 0) {
    return `${subject} had "${old.labels![moved]}" as choice ${moved}. Projects store the number, so add labels only at the end`;
  }
  if (old.unit && old.unit !== now.unit) {
    return `${subject} was in ${old.unit}, and is now in ${now.unit || "no unit"}. Projects store the bare number, so keep the unit`;
  }
  return (
    (now.min > old.min || now.max < old.max) &&
    `${subject} went from ${old.min} to ${old.max}, and now from ${now.min} to ${now.max}. A range may only widen`
  );
}

/** Why today's declaration cannot hold every value of a locked property. */
function changeOf(old: LockedProperty, { properties }: PluginInfo): Problem {
  const now: PropertyInfo | undefined = properties.find(({ id }) => id === old.id);
  if (!now) return "is gone";
  if (now.type !== old.type) return `had the type ${old.type}, and now has ${now.type}`;
  if (now.maxBytes < old.maxBytes) return `held ${old.maxBytes} bytes, and now holds ${now.maxBytes}`;
  return (
    (now.min! > old.min! || now.max! < old.max!) &&
    `went from ${old.min} to ${old.max}, and now from ${now.min} to ${now.max}`
  );
}

/** A property may change if `migrate` turns its most extreme old values into ones that the plugin takes. */
function propertyProblem(old: LockedProperty & { until: string }, module: PluginModule): Problem {
  const change = changeOf(old, module.info);
  if (!change) return false;
  const isDeclared = module.info.properties.some(({ id }) => id === old.id);
  const subject = `the property "${old.id}" ${change}`;
  try {
    const isMigrated = extremesOf(old).every((value) => {
      const state = { pluginVersion: old.until, properties: { [old.id]: value } };
      const { properties, faults } = tryRestoring(module, state, `migrating "${old.id}"`);
      return faults.length === 0 && (isDeclared || !Object.hasOwn(properties, old.id));
    });
    const action = isDeclared ? "convert" : "rename or remove";
    return !isMigrated && `${subject}. Give a version above ${old.until}, and ${action} it in migrate()`;
  } catch (error) {
    if (error instanceof TrapError) return `${subject}, and the plugin stops on an old value: ${error.message}`;
    throw error;
  }
}

function extremesOf({ type, maxBytes, min = 0, max = 0 }: LockedProperty): PropertyValue[] {
  if (type === "int" || type === "float") return [min, max].map((value) => ({ type, value }));
  if (type === "bool") return [false, true].map((value) => ({ type, value }));
  return [type === "bytes" ? { type, value: new Uint8Array(maxBytes) } : { type, value: "0".repeat(maxBytes) }];
}
