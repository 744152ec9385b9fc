import { join } from "node:path";
import { afterAll, beforeAll, vi } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { start } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";
import { freePort } from "../support/server.ts";
import { MINUTES, run, testInstallsFrom } from "./installs.ts";

const source = { npm: "", pi: "" };
let daemon: ReturnType<typeof start>;

beforeAll(async () => {
  const [folder, cwd, port] = [scratchFolder(), packagePath(), await freePort()];
  await run("git", ["clone", "--quiet", "--bare", cwd, join(folder, "me/corkboard.git")], { cwd });
  const program = join((await run("git", ["--exec-path"], { cwd })).trim(), "git-daemon");
  daemon = start(program, ["--export-all", "--listen=127.0.0.1", `--port=${port}`, `--base-path=${folder}`]);
  source.npm = `git://127.0.0.1:${port}/me/corkboard.git`;
  source.pi = `git:${source.npm}`;
  await vi.waitFor(() => run("git", ["ls-remote", source.npm], { cwd }), { timeout: 20_000, interval: 200 });
}, MINUTES);

afterAll(() => void daemon?.child.kill());

testInstallsFrom(source);
