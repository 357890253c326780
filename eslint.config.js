import js from "@eslint/js";
import tseslint from "typescript-eslint";

const assemblyScript = ["assembly/**/*.ts", "examples/**/*.ts", "**/*.as.ts", "tests/fixtures/**/*.ts"];

/** TypeScript's grammar has no decorators on functions, variables and enums: blank them, keeping every position. */
const assemblyScriptParser = {
  meta: { name: "assemblyscript" },
  parseForESLint: (text, options) =>
    tseslint.parser.parseForESLint(
      text.replace(/@(?:inline|lazy|global|external\([^)]*\))(?=\s)/g, (found) => " ".repeat(found.length)),
      options,
    ),
};

const forbid = (files, folders, more = []) => ({
  files,
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [{ regex: `^(\\.\\./)+(${folders.join("|")})(/|$)`, message: "Imports point one way." }, ...more],
      },
    ],
  },
});

export default tseslint.config(
  { ignores: ["**/dist/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] } },
  {
    files: ["host-bridge/**/*.ts", "scripts/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: assemblyScript,
    languageOptions: { parser: assemblyScriptParser },
    // AssemblyScript has 64-bit integer literals, and `Object` is the base of its classes.
    rules: { "no-loss-of-precision": "off", "@typescript-eslint/no-wrapper-object-types": "off" },
  },
  forbid(["assembly/dsp/**", "assembly/codecs/**", "assembly/graphics/**"], ["plugin", "ui", "abi"]),
  forbid(["assembly/plugin/**"], ["ui", "graphics", "abi"]),
  forbid(["assembly/ui/**"], ["abi"]),
  forbid(
    ["host-bridge/runtime/**"],
    ["state", "render", "web", "build", "cli"],
    [{ regex: "^node:", message: "The runtime also runs in an AudioWorklet." }],
  ),
  forbid(["host-bridge/state/**"], ["render", "web", "build", "cli"]),
  forbid(["host-bridge/render/**"], ["web", "build", "cli"]),
  forbid(["host-bridge/web/**"], ["build", "cli"]),
  forbid(["host-bridge/build/**"], ["cli"]),
  forbid(["examples/**"], ["assembly"]),
);
