// Lets `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync("node_modules/vitest")) {
  const npmPath = process.env.npm_execpath;
  if (!npmPath) throw new Error("Run this through npm, as `npm start` or `npm test`.");
  console.error("Installing dependencies (first run only)…");
  const npm = spawnSync(process.execPath, [npmPath, "ci", "--include=dev", "--loglevel=error"], {
    stdio: "inherit",
  });
  process.exitCode = npm.status ?? 1;
}
