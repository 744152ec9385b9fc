import { join } from "node:path";
import { beforeAll } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { scratchFolder } from "../support/scratch.ts";
import { MINUTES, run, testInstallsFrom } from "./installs.ts";

const source = { npm: "", pi: "" };

beforeAll(async () => {
  const folder = scratchFolder();
  const printed = await run("npm", ["pack", "--silent", "--pack-destination", folder], { cwd: packagePath() });
  source.npm = join(folder, printed.trim().split("\n").at(-1));
  source.pi = `npm:corkboard@file:${source.npm}`;
}, 3 * MINUTES);

testInstallsFrom(source);
