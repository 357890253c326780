// Ardour saves a plugin's properties in SESSION/plugins/ID/stateN/state.ttl, and its ports in SESSION/NAME.ardour.
import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { PortValue } from "./turtle-reader.js";

function attribute(tag: string, name: string): string {
  return new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1] ?? "";
}

/** The ports that go with a `state.ttl`, from the last saved snapshot that uses it. The path must be absolute. */
export async function portsInArdourSession(statePath: string): Promise<PortValue[] | undefined> {
  const stateFolder = dirname(statePath);
  const id = basename(dirname(stateFolder));
  const plugins = dirname(dirname(stateFolder));
  if (basename(plugins) !== "plugins" || !/^\d+$/.test(id)) return undefined;

  const names = (await readdir(dirname(plugins))).filter((name) => name.endsWith(".ardour"));
  const paths = names.map((name) => join(dirname(plugins), name));
  const snapshots = await Promise.all(paths.map(async (path) => ({ path, time: (await stat(path)).mtimeMs })));
  for (const { path } of snapshots.sort((a, b) => b.time - a.time)) {
    const processors = (await readFile(path, "utf8")).split(/(?=<Processor\s)/);
    const own = processors.find((processor) => attribute(processor, "id") === id);
    const element = /<lv2\s[^]*?<\/lv2>/.exec(own ?? "")?.[0] ?? "";
    if (attribute(element, "state-dir") !== basename(stateFolder)) continue;
    return (element.match(/<Port\s[^>]*>/g) ?? []).map((tag) => [attribute(tag, "symbol"), attribute(tag, "value")]);
  }
  return undefined;
}
