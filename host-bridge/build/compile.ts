import { join, relative, resolve, sep } from "node:path";
import type { DiagnosticMessage } from "assemblyscript/asc";
import type binaryen from "assemblyscript/binaryen";
import { decodeText } from "../runtime/text.js";
import { digest, filesAreUnchanged, readCache, readIfPresent, writeCache } from "./cache.js";
import { CompileError } from "./compile-error.js";
import { sdkPackage, sdkRoot } from "./sdk.js";

export interface CompileRequest<Findings> {
  /** The folder that file names, in messages too, are relative to. */
  root: string;
  entry: string;
  /** Sources that exist only for this compilation, by their path from the root. */
  generated?: Record<string, string>;
  /** A module from `compileC` to merge in. */
  c?: Uint8Array;
  /** Gets each file that is not the SDK's, and may throw a `CompileError`. */
  checkSource?: (text: string, file: string) => void;
  /** Reads the module as text, before optimisation and with `;;@ file:line:column` comments. Returns plain JSON. */
  inspect?: (moduleText: string) => Findings;
}

export interface Compiled<Findings> {
  wasm: Uint8Array<ArrayBuffer>;
  sourceMap: string;
  findings: Findings;
  /** The absolute paths of the files that were read. */
  sources: string[];
  /** Whether nothing had changed, so that the compiler did not run. */
  fromCache: boolean;
}

interface CacheEntry<Findings> {
  digests: Record<string, string>;
  wasm: string;
  sourceMap: string;
  findings: Findings;
}

const SDK_PREFIX = "node_modules/plugwright/";

/** The last draft of each entry, in a thread that makes drafts. */
let drafts: Map<string, { key: string; text: string }> | undefined;

/**
 * Makes this thread's compilations drafts: unoptimised, which takes a fifth of the time and gives the same samples and
 * pixels. They stay out of the disk's cache, so the first one always warms the compiler for the next.
 */
export function setDraftMode(isOn: boolean): void {
  drafts = isOn ? new Map() : undefined;
}

/** Compiles AssemblyScript with the options of `asconfig.json`. "plugwright/assembly" is always this package's. */
export async function compile<Findings = undefined>(request: CompileRequest<Findings>): Promise<Compiled<Findings>> {
  const root = resolve(request.root);
  const { entry, generated, inspect, c = "" } = request;
  const key = digest(JSON.stringify([sdkRoot, sdkPackage, root, entry, generated, inspect?.name]), c);
  const stored = drafts ? drafts.get(entry)?.key === key && drafts.get(entry)?.text : await readCache(key);
  const previous = stored ? (JSON.parse(stored.toString()) as CacheEntry<Findings>) : undefined;
  const fromCache = previous !== undefined && filesAreUnchanged(previous.digests);
  const result = fromCache ? previous : await runCompiler({ ...request, root });
  if (!fromCache && drafts) drafts.set(entry, { key, text: JSON.stringify(result) });
  else if (!fromCache) await writeCache(key, JSON.stringify(result));
  return {
    wasm: new Uint8Array(Buffer.from(result.wasm, "base64")),
    sourceMap: result.sourceMap,
    findings: result.findings,
    sources: Object.keys(result.digests),
    fromCache,
  };
}

async function runCompiler<Findings>(request: CompileRequest<Findings>): Promise<CacheEntry<Findings>> {
  const { root, entry, generated = {}, inspect } = request;
  const { default: asc } = await import("assemblyscript/asc");
  const result = { digests: {}, wasm: "", sourceMap: "" } as CacheEntry<Findings>;
  const problems: DiagnosticMessage[] = [];
  const texts = new Map<string, string>();
  const options = ["--baseDir", root, "--config", `${SDK_PREFIX}asconfig.json`, "-o", "module.wasm", "--sourceMap"];
  if (drafts) options.push("--optimizeLevel", "0");
  const merger = request.c && new (await import("./c/merge.js")).CMerger(request.c);
  const { error } = await asc.main([entry, ...options, ...(merger?.options ?? [])], {
    stdout: asc.createMemoryStream(),
    stderr: asc.createMemoryStream(),
    readFile(name, base) {
      const local = relative(root, resolve(base, name)).replaceAll(sep, "/");
      if (Object.hasOwn(generated, local)) return generated[local];
      const path = local.startsWith(SDK_PREFIX) ? join(sdkRoot, local.slice(SDK_PREFIX.length)) : join(root, local);
      const bytes = readIfPresent(path);
      if (!bytes) return null;
      result.digests[path] = digest(bytes);
      const text = decodeText(bytes, local);
      if (!local.startsWith(SDK_PREFIX)) request.checkSource?.(text, local);
      texts.set(local.replace(/^.*node_modules\//, "~lib/"), text);
      return text;
    },
    writeFile(name, contents) {
      if (name.endsWith(".map")) result.sourceMap = contents as string;
      else result.wasm = Buffer.from(contents).toString("base64");
    },
    reportDiagnostic: (diagnostic) => void problems.push(diagnostic),
    transforms: [
      {
        afterCompile(module: binaryen.Module): void {
          merger?.mergeInto(module);
          if (inspect) result.findings = inspect(module.emitText());
        },
      } as never,
    ],
  });
  merger?.dispose();
  if (error) throw error instanceof CompileError ? error : describeProblems(problems, texts, error);
  return result;
}

const ERROR_CATEGORY = 3;

/** What to add where the compiler's message and the line show a habit from TypeScript. */
const HINTS: [cause: string, sign: RegExp, hint: string][] = [
  ["Identifier expected", /\bdefault\s*:/, " A parameter's default is called initial."],
  ["Type expected", /^(\w+ )*\w+ *=/, " A field needs its type, as in gain: GainParam = new GainParam(…)."],
  ["Overload signatures must all be", /natural(Width|Height)/, " Write protected before it."],
];

function describeProblems(diagnostics: DiagnosticMessage[], texts: Map<string, string>, fallback: Error): CompileError {
  const problems = diagnostics
    .filter(({ category }) => category === ERROR_CATEGORY)
    .map(({ message, range }) => {
      const file = range?.source.normalizedPath ?? "";
      const text = texts.get(file);
      if (!range || text === undefined) return { text: file ? `${file}: ${message}` : message };
      const before = text.slice(0, range.start).split("\n");
      const line = before.length;
      const column = before[line - 1].length + 1;
      const code = text.split("\n")[line - 1].trim();
      const [, , hint = ""] = HINTS.find(([cause, sign]) => message.startsWith(cause) && sign.test(code)) ?? [];
      return { text: `${file}:${line}:${column}: ${message}${hint}\n    ${code}`, location: { file, line } };
    });
  const lines = new Set(problems.map(({ text }) => text));
  return new CompileError([...lines].join("\n") || fallback.message, problems[0]?.location);
}
