import { statSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";

/** The C of a project. Paths are absolute or start with "./", so that none can be taken for a flag. */
export interface CSettings {
  sources: string[];
  includes: string[];
  defines: Record<string, string>;
}

export const C_FIELDS = ["cSources", "cIncludes", "cDefines"];

/** What the fields of a `plugin.json` say of C, or nothing if they name no C file. */
export function checkCSettings(
  fields: Record<string, unknown>,
  folder: string,
  refuse: (problem: string) => never,
): CSettings | undefined {
  const paths = (key: string, kind: "file" | "folder", example: string): string[] => {
    const given = fields[key] ?? [];
    if (!Array.isArray(given) || !given.every((path) => typeof path === "string" && /^\P{Cc}+$/u.test(path)))
      return refuse(`"${key}" must be a list of ${kind}s, such as ["${example}"]`);
    const found = new Map<string, string>();
    for (const written of given as string[]) {
      const path = written.trim().replaceAll("\\", "/");
      if (kind === "file" && !path.endsWith(".c")) refuse(`"${key}" can only name .c files, not "${written}"`);
      const status = statSync(resolve(folder, path), { throwIfNoEntry: false });
      if (!(kind === "file" ? status?.isFile() : status?.isDirectory()))
        refuse(`"${key}" names "${written}", but there is no such ${kind}`);
      found.set(resolve(folder, path), isAbsolute(path) || path.startsWith("./") ? path : `./${path}`);
    }
    return [...found.values()];
  };

  const [sources, includes] = [paths("cSources", "file", "filter.c"), paths("cIncludes", "folder", "include")];
  const defines = fields.cDefines ?? {};
  const isMacro = ([name, value]: [string, unknown]): boolean =>
    /^[a-z_]\w*$/i.test(name) && (typeof value === "number" || (typeof value === "string" && !/\p{Cc}/u.test(value)));
  if (typeof defines !== "object" || Array.isArray(defines) || !Object.entries(defines).every(isMacro))
    refuse('"cDefines" must give each macro a number or one line of text, such as { "POLES": 4 }');
  const asText = Object.entries(defines).map(([name, value]) => [name, String(value)] as const);
  return sources.length > 0 ? { sources, includes, defines: Object.fromEntries(asText) } : undefined;
}
