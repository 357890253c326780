// The snapshots are a promise: a release may add to them, and may neither change nor remove a line.
import { join } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { sdkRoot } from "../../host-bridge/build/sdk.js";
import { plugwright } from "../support/cli.js";
import { ENTRY_POINTS, itemsOf, textOf } from "./surface.js";

describe.each(Object.keys(ENTRY_POINTS))("%s", (entryPoint) => {
  const items = itemsOf(entryPoint);

  test("exports what was promised", () =>
    expect(items.map(textOf).join("\n")).toMatchFileSnapshot(`snapshots/${entryPoint}.txt`));

  test("has a doc comment on every export", () => {
    expect(items.filter(({ isExported, doc }) => isExported && doc === "").map(({ name }) => name)).toEqual([]);
  });
});

test.each([
  ["node", "index.js"],
  ["browser", "browser.js"],
  ["graphics", "graphics.js"],
  ["web", "web/index.js"],
])("%s has at run time the values that it declares", async (entryPoint, file) => {
  const declared = itemsOf(entryPoint).flatMap(({ name, isValue }) => (isValue ? [name] : []));
  expect(Object.keys(await import(join(sdkRoot, "dist", file))).sort()).toEqual(declared.sort());
});

test("no hidden member of a class that authors can extend could clash with theirs", () => {
  const clashing = itemsOf("assembly").flatMap(({ name, declarations: [declared] }) => {
    if (!ts.isClassDeclaration(declared) || name.endsWith("Options")) return [];
    const path = declared.getSourceFile().fileName.replace("/dist/assembly/", "/assembly/").replace(".d.ts", ".ts");
    const file = ts.createSourceFile(path, ts.sys.readFile(path)!, ts.ScriptTarget.Latest, true);
    const source = file.statements.filter(ts.isClassDeclaration).find((it) => it.name!.text === name)!;
    const isFinal = ts.getDecorators(source)?.some((decorator) => decorator.getText() === "@final");
    const constructor = source.members.find(ts.isConstructorDeclaration);
    const fields = constructor?.parameters.filter((it) => ts.isParameterPropertyDeclaration(it, constructor)) ?? [];
    return [...source.members, ...fields]
      .filter((member) => {
        const isPrivate = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private;
        const isInternal = member.getFullText().slice(0, member.getLeadingTriviaWidth()).includes("@internal");
        return member.name && (isInternal || (isPrivate && !isFinal)) && !member.name.getText().startsWith("$");
      })
      .map((member) => `${name}.${member.name!.getText()}`);
  });
  expect(clashing).toEqual([]);
});

test("the command line takes what was promised, and each command's help has examples", async () => {
  const commands = [...plugwright(["--help"]).stdout.matchAll(/^ {2}(?!help)([a-z]+) /gm)].map(([, name]) => name);
  const lines = commands.flatMap((command) => {
    const help = plugwright([command, "--help"]).stdout;
    expect(help).toContain(`Examples:\n  plugwright ${command}`);
    return [help.split("\n")[0], ...help.match(/^ {2}-\S+(?: \S+)*/gm)!];
  });
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("snapshots/cli.txt");
});
