import { sdkPackage } from "../sdk.js";

/** What sets one kind of new project apart. */
export interface Template {
  category: string;
  files: Record<string, string>;
}

export function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function preset(name: string, parameters: Record<string, number | string>): string {
  return json({ format: "plugwright-state", version: 1, name, parameters });
}

/** The files that every new project has. `sdk` is the version of Plugwright, as npm takes it. */
export function commonFiles(packageName: string, sdk: string): Record<string, string> {
  return {
    "package.json": json({
      name: packageName,
      private: true,
      type: "module",
      scripts: {
        build: "plugwright build",
        preview: "plugwright preview",
        validate: "plugwright validate",
        test: "vitest run",
      },
      devDependencies: {
        assemblyscript: sdkPackage.dependencies.assemblyscript,
        plugwright: sdk,
        vitest: sdkPackage.devDependencies.vitest,
      },
    }),
    // The plugin is AssemblyScript and its tests are TypeScript, so each has a configuration of its own.
    "tsconfig.json": json({
      extends: "assemblyscript/std/assembly.json",
      compilerOptions: { module: "preserve", noEmit: true, skipLibCheck: true },
      exclude: ["tests", "dist", "node_modules"],
    }),
    "tests/tsconfig.json": json({
      compilerOptions: { target: "es2022", module: "nodenext", strict: true, noEmit: true, skipLibCheck: true },
    }),
    ".gitignore": "node_modules\ndist\n",
  };
}
