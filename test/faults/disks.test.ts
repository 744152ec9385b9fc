import { spawnSync } from "node:child_process";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { packagePath } from "../../src/config/package.ts";
import { addNode, Corkboard, coverage, extractMemos, getFodder, listMemos, verify } from "../../src/index.ts";
import { circleBoard, filler, longTexts } from "../extract/circle.ts";
import { newBoard } from "../support/board.ts";
import { cliJson, start } from "../support/cli.ts";
import { serveModel } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { readPlainly } from "../support/reading-model.ts";
import { scratchFolder } from "../support/scratch.ts";

const canMount = spawnSync("unshare", ["-rm", "true"]).status === 0;
const NO_MOUNTS = "needs Linux's unshare, to make a real full or read-only disk";

/** Runs a script in a mount namespace of its own. `step NAME ARGS…` runs the CLI and reports under that name. */
async function withOwnMounts(cwd: string, script: string): Promise<Record<string, string>> {
  const step = 'step() { echo "@@$1"; shift; "$NODE" "$CLI" "$@" 2>&1; echo "exit $?"; }';
  const env = { NODE: process.execPath, CLI: packagePath("dist/cli.js") };
  const { stdout, stderr } = await start("unshare", ["-rm", "sh", "-c", `${step}\n${script}`], { cwd, env }).finished;
  expect(stderr).not.toContain("mount");
  return Object.fromEntries(stdout.split("@@").map((part) => [part.split("\n")[0], part]));
}

async function findings(dir: string) {
  const { checks } = (await operate(dir, "doctor")).output;
  return Object.fromEntries(checks.map(({ name, status, detail }) => [name, `${status}: ${detail}`]));
}

it("on a full disk says so, loses nothing, and goes on when there is room", async ({ skip }) => {
  skip(!canMount, NO_MOUNTS);
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "first.txt"), "James Watt met Matthew Boulton.");
  writeFileSync(join(cwd, "long.txt"), filler(1, 3000));

  const said = await withOwnMounts(
    cwd,
    `mkdir disk; mount -t tmpfs -o size=8m tmpfs disk; cd disk
     step init init .; step first ingest ../first.txt
     cat /dev/zero > ballast 2>/dev/null
     step add add "James Watt"; step doctor doctor
     truncate -s -400K ballast; step long ingest ../long.txt
     rm ballast; step again ingest ../long.txt ../first.txt; step verify verify`,
  );

  expect(said.add).toMatch(/the disk is full.*exit 1/s);
  expect(said.doctor).toMatch(/PROBLEM +disk: The disk is full.*exit 1/s);
  expect(said.long).toMatch(/the disk is full.*exit 1/s);
  expect(said.again).toMatch(/Added 1 document, 1 already on the board.*exit 0/s);
  expect(said.verify).toContain("exit 0");
});

it("on a read-only disk can be looked at, and refuses changes before spending", async ({ skip }) => {
  skip(!canMount, NO_MOUNTS);
  const board = await circleBoard(["James Watt met Matthew Boulton."]);
  await extractMemos(board);
  addNode(board, { name: "Not Yet Indexed" });
  const model = await serveModel(readPlainly);

  const said = await withOwnMounts(
    scratchFolder(),
    `mkdir disk; mount --bind "${board.dir}" disk; mount -o remount,bind,ro disk; cd disk
     step memos memos; step triage triage; step verify verify; step view view --out ../board.html
     step add add "Anna Seward"; step extract extract; step doctor doctor`,
  );

  expect(said.memos).toMatch(/James Watt met Matthew Boulton.*exit 0/s);
  for (const looking of [said.triage, said.verify, said.view]) expect(looking).toContain("exit 0");
  for (const changing of [said.add, said.extract, said.doctor]) expect(changing).toMatch(/read-only.*exit 1/s);
  expect(model.requests).toEqual([]);
});

it("doctor finds a missing blob and a damaged cache, and neither stops the work", async () => {
  await serveModel(readPlainly);
  const board = await circleBoard(longTexts(1));
  await extractMemos(board);
  expect(Object.values(await findings(board.dir)).filter((finding) => finding.startsWith("problem"))).toEqual([]);

  rmSync(join(board.dir, "blobs", getFodder(board, "https://example.org/0").sha256));
  const entries = readdirSync(join(board.dir, "caches"), { recursive: true }).filter((name) => name.endsWith(".json"));
  for (const name of entries) writeFileSync(join(board.dir, "caches", name), '"half an ent');
  board.db.exec("DELETE FROM readings; INSERT INTO unindexed SELECT fodder_id FROM fodder");

  expect(await findings(board.dir)).toMatchObject({
    contents: expect.stringMatching(/^problem: .*blobs\/\w+ is missing/),
    caches: expect.stringMatching(/^warning: 1 entry damaged/),
  });
  expect(await extractMemos(board)).toMatchObject({ calls: 1, cachedCalls: 0, left: 0 });
  rmSync(join(board.dir, "caches"), { recursive: true });
  expect(listMemos(board)).toHaveLength(1);
  expect((await findings(board.dir)).caches).toMatch(/^ok/);
});

it("doctor names the line of a broken schemas.ts or config.toml, and a damaged database", async () => {
  const { dir, db } = await newBoard({
    config: '[schemas]\nmemo = "schemas:Memo"',
    schemas: "\nexport const Memo = {;",
  });
  expect((await findings(dir)).schemas).toMatch(/^problem: .*schemas\.ts, line 2/);

  writeFileSync(join(dir, "config.toml"), "[budget]\n\nmax_usd = = 5");
  expect(await findings(dir)).toMatchObject({
    node: expect.stringMatching(/^ok/),
    sqlite: expect.stringMatching(/^ok/),
    board: expect.stringMatching(/^problem: .*config\.toml, line 3/),
  });

  db.exec("PRAGMA wal_checkpoint(TRUNCATE)");
  writeFileSync(join(dir, "corkboard.db"), "x".repeat(5000));
  expect((await findings(dir)).board).toMatch(/^problem: .*damaged.*backup/);
});

it("a backup taken during a write holds whole changes only, and opens as a board", async () => {
  const board = await circleBoard(["James Watt met Matthew Boulton."]);
  await extractMemos(board);
  const out = join(scratchFolder(), "copy");
  board.db.exec("BEGIN IMMEDIATE");
  addNode(board, { name: "Half Written" });

  await cliJson(["backup", "--out", out], { cwd: board.dir });
  const { path } = await cliJson(["backup"], { cwd: board.dir });
  board.db.exec("COMMIT");

  const copy = await Corkboard.open(out);
  expect([await verify(copy), await coverage(copy)]).toMatchObject([{ ok: true }, { nodes: 4, memos: 1, maxUsd: 5 }]);
  copy.close();
  expect((await findings(board.dir)).backups).toContain(path.split("/").at(-1));
  await expect(operate(board.dir, "backup", { out })).rejects.toThrow(/already exists/);
});
