// Declarations of "plugwright/assembly" for authors' editors, which read AssemblyScript as TypeScript.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { sdkRoot } from "../host-bridge/build/sdk.js";

/** AssemblyScript makes such a class from an object literal, in which any field may be left out. */
function takesLiterals({
  members,
  heritageClauses,
  modifiers = ts.factory.createNodeArray(),
}: ts.ClassDeclaration): boolean {
  const isAbstract = modifiers.some(({ kind }) => kind === ts.SyntaxKind.AbstractKeyword);
  return !isAbstract && !heritageClauses && !members.some(ts.isConstructorDeclaration);
}

/** What `object[index]` gives, if the class overloads that. */
function elementType({ members }: ts.ClassDeclaration, file: ts.SourceFile): string | undefined {
  const isIndexer = (method: ts.MethodDeclaration): boolean =>
    ts.getDecorators(method)?.some((decorator) => decorator.getText(file) === '@operator("[]")') ?? false;
  return members.filter(ts.isMethodDeclaration).find(isIndexer)?.type?.getText(file);
}

/** Writes them without what is marked internal, with every option optional and with `[]` where it is overloaded. */
export function writeAssemblyTypes(outDir: string): void {
  const rootDir = join(sdkRoot, "assembly");
  const program = ts.createProgram([join(rootDir, "index.ts")], {
    rootDir,
    outDir,
    types: [],
    noLib: true,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    stripInternal: true,
  });
  const classesOf = (file: ts.SourceFile): ts.ClassDeclaration[] => file.statements.filter(ts.isClassDeclaration);
  const records = program.getSourceFiles().flatMap(classesOf).filter(takesLiterals);
  const recordParameter = new RegExp(
    String.raw`(?<=\w\??: )(${records.map(({ name }) => name!.text).join("|")})(?=[,)])`,
    "g",
  );

  const { diagnostics } = program.emit(undefined, (path, emitted, _mark, _onError, [{ fileName }] = []) => {
    const file = program.getSourceFile(fileName)!;
    let text = emitted.replace(/\b(constructor|set[A-Z]\w*)\(.*/g, (signature) =>
      signature.replace(recordParameter, "{ [Field in keyof $1]?: $1[Field] }"),
    );
    // The marks of an unused parameter and of a private field are nothing to callers.
    text = text.replace(/(?<=[(,]\s*)[_$](?=\w+\??: )/g, "");
    for (const declaration of classesOf(file)) {
      const type = elementType(declaration, file);
      if (type)
        text = text.replace(
          new RegExp(String.raw`declare class ${declaration.name!.text}\b.*`),
          `$&\n    [index: number]: ${type};`,
        );
    }
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
}
