// Builds dist/. It needs only run-time dependencies, because `pi install git:…` runs it without the others.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";

const sources = readdirSync("src", { recursive: true, encoding: "utf8" }).map((file) => join("src", file));
/** @param {string} suffix */
const entriesEnding = (suffix) =>
  Object.fromEntries(sources.filter((file) => file.endsWith(suffix)).map((file) => [basename(file, suffix), file]));

rmSync("dist/chunks", { recursive: true, force: true });

// NAME.entry.ts is a program, worker thread or child process, and becomes dist/NAME.js.
await build({
  entryPoints: { index: "src/index.ts", ...entriesEnding(".entry.ts") },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
});

// NAME.browser.ts runs in a page, and becomes dist/browser/NAME.js with its libraries and styles built in.
await build({
  entryPoints: entriesEnding(".browser.ts"),
  outdir: "dist/browser",
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
});

execFileSync(process.execPath, ["dist/write-manifest.js"], { stdio: "inherit" });

const tsc = "node_modules/typescript/bin/tsc";
if (process.argv.includes("--types") && existsSync(tsc)) {
  rmSync("dist/types", { recursive: true, force: true });
  execFileSync(process.execPath, [tsc, "--project", "tsconfig.types.json"], { stdio: "inherit" });
}
