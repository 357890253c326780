// The merged module has one memory: C's stack, C's data, AssemblyScript's data, and the heap that both allocate from.
// It has one table too, with C's function pointers first.
import binaryen from "assemblyscript/binaryen";
import { CompileError } from "../compile-error.js";

/** Binaryen's declarations lack these. */
interface Module extends binaryen.Module {
  getNumDataSegments(): number;
  getDataSegmentInfo(segment: binaryen.DataSegmentRef): { offset: number; data: ArrayBuffer };
}

/** The name of a module's first memory and of its first table. */
const FIRST = "0";
const LIBRARY_EXPORTS = ["cAllocate", "cRelease"];
const TYPE_NAMES = new Map(
  (["i32", "i64", "f32", "f64", "v128"] as const).map((name) => [binaryen[name], name] as const),
);

function list<Item>(count: number, itemAt: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => itemAt(index));
}

function functionsOf(module: binaryen.Module): binaryen.FunctionInfo[] {
  return list(module.getNumFunctions(), (i) => binaryen.getFunctionInfo(module.getFunctionByIndex(i)));
}

function exported(module: binaryen.Module, name: string, kind: binaryen.ExternalKinds): string | undefined {
  const found = module.getExport(name);
  const info = found ? binaryen.getExportInfo(found) : undefined;
  return info?.kind === kind ? info.value : undefined;
}

function signatureOf({ params, results }: binaryen.FunctionInfo): string {
  const names = (type: binaryen.Type): string[] => binaryen.expandType(type).map((it) => TYPE_NAMES.get(it) ?? "?");
  return `(${names(params).join(", ")}): ${names(results).join(", ") || "void"}`;
}

/** Gives `module` a function like `like`, which only calls `callee`. The optimiser inlines it. */
function addForwarder(module: binaryen.Module, like: binaryen.FunctionInfo, callee: string): void {
  const values = binaryen.expandType(like.params).map((type, i) => module.local.get(i, type));
  module.addFunction(like.name, like.params, like.results, [], module.call(callee, values, like.results));
}

/** Puts a linked C module into an AssemblyScript one, before that is checked and optimised. */
export class CMerger {
  private readonly c: Module;
  private readonly pointers: string[];

  constructor(wasm: Uint8Array) {
    const c = binaryen.readBinaryWithFeatures(wasm, binaryen.Features.All) as Module;
    const elements = list(c.getNumElementSegments(), (i) => c.getElementSegmentByIndex(i));
    this.c = c;
    this.pointers = elements.flatMap((segment) => binaryen.getElementSegmentInfo(segment).data);
  }

  /** The compiler's options that leave room for the C. */
  get options(): string[] {
    const { init } = binaryen.getGlobalInfo(
      this.c.getGlobal(exported(this.c, "__heap_base", binaryen.ExternalGlobal)!),
    );
    const { value } = binaryen.getExpressionInfo(init) as binaryen.ConstInfo;
    return ["--memoryBase", String(value), "--tableBase", String(1 + this.pointers.length)];
  }

  /** `module` must export what `abi/c-library.ts` does. */
  mergeInto(module: binaryen.Module): void {
    const declared = functionsOf(module).filter((it) => it.module);
    this.copyData(module);
    this.copyCode(module);
    for (const declaration of declared) this.bind(module, declaration);
    for (const name of LIBRARY_EXPORTS) module.removeExport(name);
    // A C function that nothing calls may use what no host offers.
    module.runPasses(["remove-unused-module-elements"]);
    // As without C: the lowest kilobyte is only reached by a stack that overflows.
    binaryen.setLowMemoryUnused(true);
  }

  dispose(): void {
    this.c.dispose();
  }

  private copyData(module: binaryen.Module): void {
    const { c } = this;
    const segments = [c, module as Module]
      .flatMap((from) => list(from.getNumDataSegments(), (i) => from.getDataSegmentInfo(from.getDataSegmentByIndex(i))))
      .map(({ offset, data }) => ({ offset: module.i32.const(offset), data: new Uint8Array(data) }));
    const { initial, max } = module.getMemoryInfo();
    module.setMemory(initial, max ?? -1, null, segments, false, false, FIRST);
    for (const global of list(c.getNumGlobals(), (i) => binaryen.getGlobalInfo(c.getGlobalByIndex(i))))
      module.addGlobal(global.name, global.type, global.mutable, module.copyExpression(global.init));
  }

  /** No name can clash: AssemblyScript's have a "/" or a "~". */
  private copyCode(module: binaryen.Module): void {
    for (const it of functionsOf(this.c)) {
      if (!it.module) module.addFunction(it.name, it.params, it.results, it.vars, module.copyExpression(it.body));
      else if (it.module !== "plugwright")
        module.addFunctionImport(it.name, it.module, it.base!, it.params, it.results);
      else addForwarder(module, it, exported(module, it.base!, binaryen.ExternalFunction)!);
    }
    if (this.pointers.length > 0) module.addActiveElementSegment(FIRST, "c", this.pointers, module.i32.const(1));
  }

  /** Makes a `declare function` call the C function of its name. Without one, it stays an import. */
  private bind(module: binaryen.Module, declaration: binaryen.FunctionInfo): void {
    const name = declaration.module !== "env" && exported(this.c, declaration.base!, binaryen.ExternalFunction);
    if (!name) return;
    const [declared, defined] = [declaration, binaryen.getFunctionInfo(this.c.getFunction(name))].map(signatureOf);
    if (declared !== defined) {
      const file = declaration.name.replace(/\/[^/]*$/, ".ts");
      throw new CompileError(
        `${file}: ${declaration.base} is declared as ${declared}, but in C it is ${defined}. Pointers count as i32.`,
        { file, line: 1 },
      );
    }
    module.removeFunction(declaration.name);
    addForwarder(module, declaration, name);
  }
}
