import type { Command } from "commander";
import type { LayoutInfo } from "../../runtime/info.js";
import type { PluginModule } from "../../runtime/plugin-module.js";

const EXAMPLES = `
Examples:
  plugwright info my-delay
  plugwright info dist/my-delay.wasm --json`;

export function register(program: Command): void {
  program
    .command("info")
    .description("show a plugin's layouts, parameters, properties and presets")
    .argument("[plugin]", "a project folder or a built .wasm", ".")
    .option("--json", "print all of it as JSON")
    .addHelpText("after", EXAMPLES)
    .action(async (path: string, { json }: { json?: boolean }) => {
      const { openPlugin } = await import("../../build/load.js");
      const plugin = await openPlugin(path, { editor: json });
      const plain = (_: string, value: unknown): unknown => (value instanceof Uint8Array ? [...value] : value);
      console.log(json ? JSON.stringify(plugin.info, plain, 2) : summary(plugin));
    });
}

function describeLayout({ inputs, outputs, sideChain }: LayoutInfo): string {
  return `${inputs} in, ${outputs} out${sideChain > 0 ? `, ${sideChain} side-chain` : ""}`;
}

function table(title: string, rows: string[][]): string[] {
  if (rows.length === 0) return [];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return [
    "",
    title,
    ...rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join("  ")}`.trimEnd()),
  ];
}

function summary(plugin: PluginModule): string {
  const { info } = plugin;
  const midi = [info.midiInput && "in", info.midiOutput && "out"].filter(Boolean);
  const parameters = info.parameters.map(({ id, name, kind, min, max, initial, labels }) => [
    id,
    name,
    labels?.join(" | ") ?? `${plugin.toText(id, min)} to ${plugin.toText(id, max)}`,
    kind === "output" ? "output" : `initially ${plugin.toText(id, initial)}`,
  ]);
  return [
    `${info.name} ${info.version}, by ${info.vendor} (${info.category}, ${info.license})`,
    info.uri,
    `Layouts: ${info.layouts.map(describeLayout).join("; ")}`,
    `MIDI: ${midi.join(" and ") || "none"}`,
    ...table("Parameters", parameters),
    ...table(
      "Properties",
      info.properties.map(({ id, name, type }) => [id, name, type]),
    ),
    ...table(
      "Presets",
      info.presets.map(({ name }) => [name]),
    ),
  ].join("\n");
}
