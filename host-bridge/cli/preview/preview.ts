import { resolve } from "node:path";
import { readPageAssets } from "../../build/web.js";
import { pageShell } from "../../web/shell.js";
import { Builder, type BuildOutcome } from "./builder.js";
import { PreviewServer } from "./http.js";
import type { BuildStatus } from "../../web/page/status.js";
import { ProjectWatcher } from "./watcher.js";

export interface PreviewOptions {
  /** The first to try. */
  port: number;
  /** Whether builds are optimised as a release is, which takes several times as long. */
  optimize: boolean;
  log(line: string): void;
}

export interface Preview {
  url: string;
  close(): Promise<void>;
}

type Part = "sound" | "editor";

/** Serves a project's preview, and builds it again at each save: first the sound, and then the editor. */
export async function startPreview(folder: string, { port, optimize, log }: PreviewOptions): Promise<Preview> {
  const server = new PreviewServer();
  server.files.set("index.html", pageShell("Plugwright", "preview.js"));
  for (const [name, content] of Object.entries(await readPageAssets("preview.js"))) server.files.set(name, content);
  const url = await server.start(port);

  const digests: Pick<BuildStatus, Part> = {};
  const problems: Partial<Record<Part, BuildStatus["problem"]>> = {};
  let savedAt = performance.now();
  const publish = (): void => {
    const building = builders.sound.isBusy ? "sound" : builders.editor.isBusy ? "editor" : undefined;
    server.publish({ ...digests, building, problem: problems.sound ?? problems.editor });
  };
  const onOutcome = (part: Part, outcome: BuildOutcome): void => {
    if ("problem" in outcome) {
      // The editor's build includes the sound's, and may have met the same mistake.
      const { message } = outcome.problem;
      if (message !== problems.sound?.message && message !== problems.editor?.message) log(message);
      problems[part] = outcome.problem;
    } else {
      const isNews = problems[part] !== undefined || outcome.digest !== digests[part];
      if (isNews) log(`Built the ${part} in ${((performance.now() - savedAt) / 1000).toFixed(2)} s.`);
      // What the editor's build said of an older source no longer holds.
      problems[part] = problems.editor = undefined;
      digests[part] = outcome.digest;
      server.files.set(`${part}.wasm`, outcome.bytes);
      watcher.include(outcome.sources);
      if (part === "sound" && !builders.sound.isBusy) builders.editor.request();
    }
    publish();
  };
  const builders = {
    sound: new Builder({ folder, editor: false, optimize }, (outcome) => onOutcome("sound", outcome)),
    editor: new Builder({ folder, editor: true, optimize }, (outcome) => onOutcome("editor", outcome)),
  };
  const rebuild = (): void => {
    savedAt = performance.now();
    builders.sound.request();
    publish();
  };
  const watcher = new ProjectWatcher(resolve(folder), rebuild, log);
  rebuild();

  return {
    url,
    async close() {
      watcher.close();
      await Promise.all([builders.sound.close(), builders.editor.close(), server.close()]);
    },
  };
}
