/** What the build learns from a DSP module's unoptimised code. */
export interface CallGraphFindings {
  /** A way from the audio thread to the allocator, outermost call first; or nothing. */
  allocation: Call[];
  overridesProcessAudio: boolean;
  overridesProcessMidi: boolean;
}

export interface Call {
  caller: string;
  callee: string;
  /** "file:line" */
  place?: string;
}

const AUDIO_EXPORTS = ["process", "handOver", "takeOver"];
const GROW = "memory.grow";
const ALLOCATOR = /^(~lib\/rt\/\w+\/__(new|renew|alloc|realloc|free|collect)|memory\.grow)$/;
const C_ALLOCATOR = /^(malloc|calloc|realloc|aligned_alloc|posix_memalign|free|memory\.grow)$/;

// A name stands bare, or in quotes if it has brackets.
const NAME = String.raw`\$("[^"]*"|[^\s()]+)`;
const FUNCTION = new RegExp(String.raw`^ \(func ${NAME}(.*)`);
const DIRECT_CALL = new RegExp(String.raw`\((?:return_)?call ${NAME}`);
const INDIRECT_CALL = new RegExp(String.raw`call_indirect .*\(type ${NAME}`);

function unquote(name: string): string {
  return name
    .replace(/^"|"$/g, "")
    .replace(/%([0-9A-F]{2})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** "i32 i32 → f32" from a header or a type. */
function signatureOf(text: string): string {
  const types = (keyword: string): string[] =>
    [...text.matchAll(new RegExp(String.raw`\(${keyword} (?:\$\S+ )?([^)]*)\)`, "g"))].map(([, list]) => list);
  return `${types("param").join(" ")} → ${types("result").join(" ")}`;
}

function readCalls(moduleText: string): Map<string, Call[]> {
  const types = new Map(
    [...moduleText.matchAll(/^ \(type \$(\S+) \(func(.*)/gm)].map(([, name, rest]) => [name, signatureOf(rest)]),
  );
  const elements = moduleText.match(/^ \(elem .*/gm)?.join(" ") ?? "";
  const inTable = new Set([...elements.matchAll(new RegExp(NAME, "g"))].map(([, name]) => unquote(name)));
  const signatures = new Map<string, string>();
  const calls = new Map<string, Call[]>();
  const indirect: Call[] = [];
  let caller = "";
  let place: string | undefined;
  for (const line of moduleText.split("\n")) {
    const header = FUNCTION.exec(line);
    if (header) {
      caller = unquote(header[1]);
      place = undefined;
      calls.set(caller, []);
      if (inTable.has(caller)) signatures.set(caller, signatureOf(header[2]));
    } else if (line.includes(";;@ ")) {
      // Code that was inlined from the SDK keeps the author's last line.
      const found = /;;@ (.*:\d+):\d+/.exec(line)?.[1];
      if (found && (!found.startsWith("~lib/") || !place || place.startsWith("~lib/"))) place = found;
    } else {
      const callee = line.includes(`(${GROW}`) ? GROW : DIRECT_CALL.exec(line)?.[1];
      if (callee) calls.get(caller)?.push({ caller, callee: unquote(callee), place });
      if (!/^ +\((return_)?call_indirect /.test(line)) continue;
      const signature = types.get(INDIRECT_CALL.exec(line)?.[1] ?? "");
      if (signature === undefined) throw new Error(`The call graph cannot follow ${line.trim()}`);
      indirect.push({ caller, callee: signature, place });
    }
  }
  // An indirect call may reach any function of its signature whose address is taken.
  for (const call of indirect) {
    for (const [callee, signature] of signatures)
      if (signature === call.callee) calls.get(call.caller)?.push({ ...call, callee });
  }
  return calls;
}

/** Looks for the shortest way from an audio export to the allocator, and for overrides of `Plugin`'s methods. */
export function inspectCallGraph(moduleText: string): CallGraphFindings {
  const calls = readCalls(moduleText);
  const chains = new Map<string, Call[]>();
  for (const name of AUDIO_EXPORTS) {
    const entry = new RegExp(String.raw`^ \(export "${name}" \(func ${NAME}`, "m").exec(moduleText);
    if (!entry) throw new Error(`The module does not export ${name}.`);
    chains.set(unquote(entry[1]), []);
  }
  let allocation: Call[] = [];
  for (const [name, chain] of chains) {
    if (ALLOCATOR.test(name)) {
      allocation = chain;
      break;
    }
    for (const call of calls.get(name) ?? []) if (!chains.has(call.callee)) chains.set(call.callee, [...chain, call]);
  }
  const overrides = (method: string): boolean =>
    [...calls].some(([name, made]) => name.endsWith(`/plugin/plugin/Plugin#${method}@override`) && made.length > 1);
  return {
    allocation,
    overridesProcessAudio: overrides("processAudio"),
    overridesProcessMidi: overrides("processMidi"),
  };
}

/** "~lib/array/Array<f32>#constructor" becomes "new Array". */
function shortName(name: string): string {
  const bare = name.replace(/<.*>/, "").replace(/@.*$/, "").replace(/^.*\//, "");
  return bare.replace(/^(\w+)#constructor$/, "new $1").replace(/#__set$/, "#[]=");
}

/** Where and why the audio path can allocate: the author's innermost line, and the chain from their outermost method. */
export function explainAllocation(chain: Call[]): { place: string; problem: string } {
  const isAuthors = ({ place }: Call): boolean => place !== undefined && !place.startsWith("~lib/");
  const first = Math.max(chain.findIndex(isAuthors), 0);
  const last = chain.some(isAuthors) ? chain.findLastIndex(isAuthors) : chain.length - 1;
  // C has no lines, so its calls are followed as far as the C library's allocator.
  const end = Math.max(
    last,
    chain.findIndex(({ caller, callee }) => !caller.includes("/") && C_ALLOCATOR.test(callee)),
  );
  const steps = chain.slice(first, end + 1).map(({ callee }) => shortName(callee));
  const way = [...new Set(steps)].map((step) => (/^__new/.test(step) ? "a new object" : step)).join(" → ");
  const remedy = way.endsWith("Array#[]=")
    ? "Writing to an Array can grow it; use a StaticArray, a typed array or a Channel."
    : "Allocate in prepare().";
  const method = shortName(chain[first].caller).replace(/^.*#/, "");
  return { place: chain[last].place ?? "plugin.ts:1", problem: `${method} can allocate (${way}). ${remedy}` };
}
