import { defineConfig } from "vitest/config";

// These take minutes, and need the npm registry or a model, so each has a command of its own.
const APART = ["install", "live-model"];

export default defineConfig(({ mode }) => ({
  test: {
    include: APART.includes(mode) ? [`test/${mode}/*.test.ts`] : ["test/**/*.test.ts"],
    exclude: APART.includes(mode) ? [] : APART.map((folder) => `test/${folder}/**`),
    globalSetup: "test/support/build-first.ts",
    setupFiles: "test/support/isolate.ts",
    reporters: process.env.CI ? ["default", "./test/support/no-skips.ts"] : ["default"],
    maxWorkers: "100%",
    testTimeout: 60_000,
    // The install tests leave gigabytes of packages to delete.
    hookTimeout: mode === "install" ? 300_000 : 60_000,
  },
}));
