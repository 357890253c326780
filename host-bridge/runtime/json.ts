import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { PlugwrightError } from "./errors.js";

/** The line, from 1, of an offset into a text. */
export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

/**
 * Parses JSON that people edit by hand into a tree that knows its offsets. Comments and trailing commas are allowed.
 * Anything else wrong, a repeated key included, is refused with its line.
 */
export function parseJsonTree(text: string, name: string): Node {
  const refuse = (offset: number, problem: string): never => {
    throw new PlugwrightError(`${name}:${lineAt(text, offset)}: ${problem}.`);
  };
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(text, errors, { allowTrailingComma: true });
  } catch {
    refuse(0, "this JSON is nested too deeply");
  }
  if (errors.length > 0 || !tree) {
    const { error, offset, length } = errors[0];
    const cause = printParseErrorCode(error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    const near = length > 0 ? ` at ${JSON.stringify(text.slice(offset, offset + Math.min(length, 30)))}` : "";
    return refuse(offset, `this is not JSON: ${cause}${near}`);
  }
  for (const pending = [tree]; pending.length > 0;) {
    const { type, children = [] } = pending.pop()!;
    const keys = new Set<unknown>();
    for (const child of children) {
      const key: unknown = child.children?.[0]?.value;
      if (type === "object" && keys.size === keys.add(key).size) refuse(child.offset, `"${String(key)}" stands twice`);
      pending.push(child);
    }
  }
  return tree;
}

/** The plain value of a tree. */
export function jsonValue({ type, children = [], value }: Node): unknown {
  if (type === "array") return children.map(jsonValue);
  if (type !== "object") return value;
  return Object.fromEntries(children.map(({ children: pair = [] }) => [pair[0].value, jsonValue(pair[1])]));
}

/** Like `parseJsonTree`, for callers that need no lines. */
export function parseJson(text: string, name: string): unknown {
  return jsonValue(parseJsonTree(text, name));
}
