// The code in the manual. A block whose fence names a file, as in "```ts plugin.ts", belongs to its page's project.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { afterEach, expect, test } from "vitest";
import { compile, setDraftMode } from "../host-bridge/build/compile.js";
import { buildModule } from "../host-bridge/build/module.js";
import { readProject } from "../host-bridge/build/project.js";
import { sdkRoot } from "../host-bridge/build/sdk.js";
import { scratchFolder } from "../scripts/kernel.js";
import { IDENTITY, makeProject } from "./support/projects.js";

const read = (path) => readFileSync(join(sdkRoot, path), "utf8");
const pages = [
  "README.md",
  ...readdirSync(join(sdkRoot, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const blocks = pages.flatMap((page) =>
  [...read(page).matchAll(/^```(\w*) ?(.*)\n([^]*?)^```$/gm)].map(([, language, file, code]) => ({
    page,
    language,
    file,
    code,
  })),
);
const isAssembly = ({ code }) => code.includes('"plugwright/assembly"');
const isPlugin = ({ code }) => /^export default class \w+ extends Plugin/m.test(code);
const loose = blocks.filter(({ language, file }) => language === "ts" && !file);

afterEach(() => setDraftMode(false));

async function build(files) {
  setDraftMode(true);
  const folder = makeProject(files);
  return { folder, ...(await buildModule(await readProject(folder))) };
}

/** Lets code in `folder` import what an author has installed. */
function install(folder) {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(sdkRoot, join(folder, "node_modules/plugwright"));
  for (const name of ["vitest", "@webaudiomodules"])
    symlinkSync(join(sdkRoot, "node_modules", name), join(folder, "node_modules", name));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
}

test("no block is in a language that goes unchecked", () => {
  expect(blocks.filter(({ language }) => !["", "sh", "csv", "json", "c", "ts"].includes(language))).toEqual([]);
  expect(blocks.filter(({ language, file }) => language === "c" && !file)).toEqual([]);
  for (const { language, code } of blocks) if (language === "json") expect(JSON.parse(code)).toBeTypeOf("object");
});

test("the README's plugin is the gain example", () => {
  expect(loose[0].code).toBe(read("examples/gain/plugin.ts"));
});

test.each(loose.filter(isPlugin))("a plugin in $page builds: %#", async ({ code }) => {
  const { info } = await build({ "plugin.ts": code });
  expect(info.layouts.length).toBeGreaterThan(0);
});

test.each(pages.filter((page) => blocks.some((block) => block.page === page && block.file)))(
  "the project in %s builds, and passes its test",
  async (page) => {
    const files = Object.fromEntries(
      blocks.filter((block) => block.page === page && block.file).map(({ file, code }) => [file, code]),
    );
    const hasEditor = "editor.ts" in files;
    const { folder, info } = await build({
      "plugin.json": JSON.stringify({ ...IDENTITY, editor: hasEditor }),
      "plugin.ts": loose[0].code,
      ...files,
    });
    expect(info.hasEditor).toBe(hasEditor || "plugin.json" in files);
    if (!existsSync(join(folder, "tests"))) return;
    install(folder);
    const { status, stdout } = spawnSync(join(sdkRoot, "node_modules/.bin/vitest"), ["run"], {
      cwd: folder,
      encoding: "utf8",
    });
    expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringContaining("1 passed") });
  },
);

/** The compiler only looks at what is used, so each block's functions are exported and its classes are constructed. */
test("the parts of editors compile", async () => {
  const parts = loose.filter((block) => isAssembly(block) && !isPlugin(block));
  const generated = {};
  let entry = 'export * from "plugwright/assembly/abi/editor";\nimport { Editor } from "plugwright/assembly";\n';
  entry += 'import { startEditor } from "plugwright/assembly/abi/editor-start";\n';
  entry += "export function open(editor: Editor): void { startEditor(editor); }\n";
  parts.forEach(({ code }, i) => {
    const uses = [...code.matchAll(/^export class (\w+) extends (\w+)/gm)].map(([, name, base]) => {
      const parameter = base.endsWith("Control") ? "changetype<TheParam>(0)" : "";
      return `export function make${name}(): ${name} { return new ${name}(${parameter}); }\n`;
    });
    generated[`part${i}.ts`] = `import { Param as TheParam } from "plugwright/assembly";\n${code}${uses.join("")}`;
    entry += `export * from "./part${i}";\n`;
  });
  setDraftMode(true);
  const { wasm } = await compile({
    root: scratchFolder(),
    entry: "all.ts",
    generated: { ...generated, "all.ts": entry },
  });
  const exported = WebAssembly.Module.exports(new WebAssembly.Module(wasm)).map(({ name }) => name);
  expect(exported).toEqual(expect.arrayContaining(["makeBadge", "makeBar", "tiltDisplay", "lightAPlate", "brand"]));
});

test("the code for Node and browsers has the right types", () => {
  const folder = scratchFolder();
  install(folder);
  const scripts = blocks.filter((block) => block.language === "ts" && !isAssembly(block));
  const paths = scripts.map(({ page, code }, i) => {
    const path = join(folder, `${page.replace(/\W/g, "-")}-${i}.ts`);
    writeFileSync(path, code);
    return path;
  });
  const options = { strict: true, noEmit: true, skipLibCheck: true, types: [] };
  const program = ts.createProgram(paths, {
    ...options,
    module: ts.ModuleKind.Preserve,
    target: ts.ScriptTarget.ES2022,
  });
  expect(paths.length).toBeGreaterThan(5);
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}))).toBe("");
});

test("every link leads to a file, and to a heading in it", () => {
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, anchor]) => {
      const path = file ? join(dirname(page), file) : page;
      return existsSync(join(sdkRoot, path)) && (!anchor || anchorsOf(path).includes(anchor))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});
