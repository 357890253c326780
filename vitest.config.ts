import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    globalSetup: ["tests/support/temporary-folder.ts"],
    setupFiles: ["tests/support/setup.ts"],
    // The first test to need a plugin compiles it, to wasm and then to machine code.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
    // A worker that lives on keeps the compiler warm, which makes each compilation several times quicker.
    isolate: false,
  },
});
