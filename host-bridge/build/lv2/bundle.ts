import { TrapError } from "../../runtime/errors.js";
import { PluginModule } from "../../runtime/plugin-module.js";
import { startTrial } from "../../runtime/trial.js";
import { variantsOf } from "../../state/lv2-names.js";
import { iri, resource, turtleDocument } from "../../state/turtle-syntax.js";
import type { Lock } from "../lock-file.js";
import type { BuiltModule } from "../module.js";
import { linkNative } from "../native.js";
import { noticeFiles } from "../notices.js";
import { presetsBundlePart } from "../presets.js";
import type { Project } from "../project.js";
import type { BundleContext, BundlePart, NativeOptions } from "./bundle-part.js";
import { configHeader } from "./config.js";
import { editorBundlePart } from "./editor-bundle.js";
import { type Limits, pluginTurtle, versionStatements } from "./plugin-turtle.js";
import { portsOf } from "./ports.js";

const UNUSED_EXPORTS = [
  "describe",
  "reset",
  "parameterToText",
  "parameterFromText",
  "parameterToNormalized",
  "parameterFromNormalized",
];

/** The latency's upper bound is taken at the first of these that the plugin starts at. */
const RATES = [384_000, 192_000, 96_000, 48_000];

export function bundleContext(
  project: Project,
  built: BuiltModule,
  native: NativeOptions = {},
  lock?: Lock,
): BundleContext {
  const variants = variantsOf(built.info).map((variant) => ({ ...variant, ports: portsOf(built.info, variant, lock) }));
  return { project, built, variants, native, portAdditions: lock?.portAdditions ?? 0 };
}

/** The DSP's binary. `replaced` stands in for files of the shim, by name. */
export function linkPlugin(context: BundleContext, replaced: Record<string, string> = {}): Promise<Uint8Array> {
  return linkNative({
    wasm: context.built.dsp,
    unusedExports: UNUSED_EXPORTS,
    shimFolders: ["plugin"],
    generated: { "config.h": configHeader(context), ...replaced },
    exported: ["lv2_descriptor"],
    ...context.native,
  });
}

/** The files of an LV2 bundle, by their path in it. */
export async function makeBundle(context: BundleContext): Promise<BundlePart["files"]> {
  const { built, variants } = context;
  const limits = await measureLimits(built);
  const [binary, ...parts] = await Promise.all([
    linkPlugin(context),
    presetsBundlePart(context),
    editorBundlePart(context),
  ]);
  const plugins = variants.map(({ uri }) =>
    resource(iri(uri), [
      ["a", "lv2:Plugin"],
      ["lv2:binary", "<plugin.so>"],
      ...versionStatements(context),
      ["rdfs:seeAlso", "<plugin.ttl>"],
    ]),
  );
  return {
    "manifest.ttl": turtleDocument([...plugins, ...parts.flatMap(({ manifest }) => manifest)]),
    "plugin.ttl": pluginTurtle(
      context,
      limits,
      parts.flatMap(({ statements }) => statements ?? []),
    ),
    "plugin.so": binary,
    ...(await noticeFiles(built.info.hasEditor)),
    ...Object.fromEntries(parts.flatMap(({ files }) => Object.entries(files))),
  };
}

async function measureLimits({ bytes }: BuiltModule): Promise<Limits> {
  const module = await PluginModule.fromBytes(bytes);
  for (let i = 0; ; i++) {
    try {
      const { maxLatency, queueCapacity } = startTrial(module, { sampleRate: RATES[i] });
      return { maxLatency, queueBytes: queueCapacity };
    } catch (error) {
      if (!(error instanceof TrapError) || i === RATES.length - 1) throw error;
    }
  }
}
