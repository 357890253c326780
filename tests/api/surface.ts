// The public API as its type declarations give it.
import { join } from "node:path";
import ts from "typescript";
import { sdkRoot } from "../../host-bridge/build/sdk.js";

const dist = join(sdkRoot, "dist");
const printer = ts.createPrinter({ removeComments: true });

export const ENTRY_POINTS = {
  assembly: "assembly/index.d.ts",
  node: "index.d.ts",
  browser: "browser.d.ts",
  graphics: "graphics.d.ts",
  web: "web/index.d.ts",
};

export interface Item {
  name: string;
  /** False for a type that only a signature or a base class names. */
  isExported: boolean;
  /** Whether the entry point gives a value, and not only a type. */
  isValue: boolean;
  doc: string;
  declarations: ts.Declaration[];
}

const program = ts.createProgram(
  Object.values(ENTRY_POINTS).map((file) => join(dist, file)),
  { noLib: true, types: [], module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler },
);
const checker = program.getTypeChecker();
const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const isOurs = (node) =>
  node.getSourceFile().fileName.startsWith(dist) && (ts.isSourceFile(node.parent) || ts.isVariableDeclaration(node));

/** An entry point's exports by name, and then every type of ours that they lead to. */
export function itemsOf(entryPoint: keyof typeof ENTRY_POINTS) {
  const exports = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(join(dist, ENTRY_POINTS[entryPoint]))!)!,
  );
  const items = new Map<ts.Symbol, Item>();
  const add = (symbol, name, isExported, isValue) => {
    const doc = ts.displayPartsToString(symbol.getDocumentationComment(checker));
    items.set(symbol, { name, isExported, isValue, doc, declarations: symbol.declarations ?? [] });
  };
  for (const symbol of exports) {
    const isValue =
      (resolved(symbol).flags & ts.SymbolFlags.Value) !== 0 &&
      !ts.isTypeOnlyImportOrExportDeclaration(symbol.declarations![0]);
    add(resolved(symbol), symbol.name, true, isValue);
  }
  const visit = (node) => {
    const found = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const symbol = found && resolved(found);
    if (symbol && !items.has(symbol) && symbol.declarations?.some(isOurs)) add(symbol, symbol.name, false, false);
    ts.forEachChild(node, visit);
  };
  for (const { declarations } of items.values()) declarations.forEach(visit);
  return [...items.values()].sort((a, b) => +b.isExported - +a.isExported || (a.name < b.name ? -1 : 1));
}

export function textOf({ name, isExported, isValue, declarations }: Item) {
  const text = declarations
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .join("\n")
    .replace(/^(export )?(declare )?/gm, "")
    .replace(/^ +private .*\n/gm, "");
  return `// ${name}: ${isValue ? "exported" : isExported ? "exported as a type" : "reachable"}\n${text}\n`;
}
