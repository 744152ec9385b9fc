import { execFileSync } from "node:child_process";

/** The CLI, pi and worker threads all run from dist/, so tests must never meet a stale one. */
export default function setup() {
  execFileSync(process.execPath, ["scripts/build.mjs"], { stdio: "inherit" });
}
