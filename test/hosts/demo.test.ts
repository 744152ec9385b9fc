import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { cli, cliJson, start } from "../support/cli.ts";
import { serveModel } from "../support/model-server.ts";
import { scratchFolder } from "../support/scratch.ts";

it("shows each command and the quoted memos, spends nothing even with a key, and can be run again", async () => {
  const model = await serveModel(() => "{}");
  const cwd = scratchFolder();
  const dir = join(cwd, "corkboard-demo");

  const { code, stdout } = await cli(["demo"], { cwd });
  const first = await cliJson(["coverage", dir]);

  expect(code).toBe(0);
  expect(stdout).toMatch(/\$ corkboard ingest .*\$ corkboard extract .*“Watt moved to Birmingham in 1774/s);
  expect(stdout).toMatch(/new candidates.*matthew-boulton: Matthew Boulton.*\$ corkboard promote .*new leads/s);
  expect(stdout).not.toContain("warning");
  expect(existsSync(stdout.trim().match(/\S+corkboard\.html$/)[0])).toBe(true);
  expect(model.requests).toEqual([]);
  expect(existsSync((await cliJson(["demo"], { cwd })).viewer)).toBe(true);
  expect(await cliJson(["coverage", dir])).toEqual(first);
});

it("will not move into a folder that holds something else", async () => {
  const dir = scratchFolder();
  writeFileSync(join(dir, "notes.txt"), "mine");
  expect(await cli(["demo", dir])).toMatchObject({ code: 1, stderr: expect.stringContaining("is not empty") });
});

it("runs under Bun on bun:sqlite, and its board opens under Node", async () => {
  const [cwd, other] = [scratchFolder(), scratchFolder()];
  const memosIn = async (folder: string) =>
    (await cliJson(["memos", "--board", join(folder, "corkboard-demo")])).items.map(({ createdAt, ...memo }) => memo);

  const underBun = await start(packagePath("node_modules/.bin/bun"), [packagePath("dist/cli.js"), "demo"], { cwd })
    .finished;
  await cli(["demo"], { cwd: other });

  expect(underBun, underBun.stderr).toMatchObject({ code: 0 });
  expect(await cliJson(["verify", "corkboard-demo"], { cwd })).toMatchObject({ ok: true });
  expect(await memosIn(cwd)).toEqual(await memosIn(other));
});
