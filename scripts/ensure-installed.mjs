// Lets `npm start` and `npm test` work on a fresh clone, and after a pull that adds a dependency.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));

if (Object.keys({ ...dependencies, ...devDependencies }).some((name) => !existsSync(`node_modules/${name}`))) {
  const npmPath = process.env.npm_execpath;
  if (!npmPath) throw new Error("Run this through npm, as `npm start` or `npm test`.");
  console.error("Installing dependencies…");
  const npm = spawnSync(process.execPath, [npmPath, "ci", "--include=dev", "--loglevel=error"], {
    stdio: "inherit",
  });
  process.exitCode = npm.status ?? 1;
}
