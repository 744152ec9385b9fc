import { defineConfig } from "vitest/config";

// The install tests take minutes and need the npm registry, so they have a command of their own.
export default defineConfig(({ mode }) => ({
  test: {
    include: mode === "install" ? ["test/install/*.test.ts"] : ["test/**/*.test.ts"],
    exclude: mode === "install" ? [] : ["test/install/**"],
    globalSetup: "test/support/build-first.ts",
    setupFiles: "test/support/isolate.ts",
    reporters: process.env.CI ? ["default", "./test/support/no-skips.ts"] : ["default"],
    maxWorkers: "100%",
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
}));
