import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { Database } from "../../src/board/sqlite.ts";
import { packagePath } from "../../src/config/package.ts";
import { Corkboard, listMemos, verify } from "../../src/index.ts";
import { canonicalJson, contentId } from "../../src/text/hash.ts";
import { start } from "../support/cli.ts";
import { serveModel } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";
import { contentsOf } from "./contents.ts";

const TARGETS = ["james-watt", "matthew-boulton"];

/** Writes a memo as format 1 did: all its statements under one id, with the latest review on the memo. */
function writeMemo(db: Database, keys, statements) {
  const claim = canonicalJson({ keys, stance: "stated", symmetric: false, lead: false });
  const memoId = contentId("m", claim, TARGETS);
  const [targets, at] = [JSON.stringify(TARGETS), "2026-01-01T00:00:00.000Z"];
  for (const { review, ...fields } of statements) {
    const [id, meta] = [contentId("s", claim, fields), JSON.stringify({ kind: keys.kind, ...fields })];
    db.run(
      "INSERT INTO statements VALUES (?, ?, NULL, ?, ?, 'stated', ?, 0, 0, 0, 'person', ?)",
      id,
      memoId,
      targets,
      meta,
      claim,
      at,
    );
    if (review) db.run("INSERT INTO reviews VALUES (NULL, ?, ?, NULL, 'person', ?)", id, review, at);
  }
  db.run(
    "INSERT INTO memos VALUES (?, ?, ?, '{}', 'stated', 0, 0, 0, 0, 'person', ?, NULL, 'person', ?, ?, ?, '[\"date\"]')",
    ...[memoId, keys.kind, targets, statements[0].review ?? "unreviewed", at, at, at],
  );
  return memoId;
}

function oldBoard() {
  const dir = scratchFolder();
  cpSync("test/fixtures/boards/format-1/board", dir, { recursive: true });
  return dir;
}

it("a board of format 1 has its events parted, and keeps its ids and verdicts", async () => {
  const dir = oldBoard();
  const db = new Database(join(dir, "corkboard.db"));
  const gifts = writeMemo(db, { kind: "supported" }, [
    { summary: "A gift.", date: "1775", review: "accepted" },
    { summary: "A stay.", date: "1780", review: "accepted" },
    { summary: "An annuity." },
  ]);
  const letters = writeMemo(db, { kind: "wrote_to" }, [
    { summary: "Misread.", review: "rejected" },
    { summary: "Later." },
  ]);
  const apart = writeMemo(db, { kind: "mentored", $apart: "f_1" }, [{ summary: "Wrong.", review: "rejected" }]);
  const tie = writeMemo(db, { kind: "mentored" }, [{ summary: "Right." }, { summary: "Also right.", date: "1770" }]);
  db.close();

  const board = await Corkboard.open(dir);
  onTestFinished(() => board.close());

  const states = (kind) =>
    listMemos(board, { kind, nodeIds: TARGETS, includeRejected: true })
      .map(({ meta, review }) => `${meta.summary} ${review.state}`)
      .sort();
  expect(states("supported")).toEqual(["A gift. accepted", "A stay. accepted", "An annuity. unreviewed"]);
  expect(states("wrote_to")).toEqual(["Later. rejected", "Misread. rejected"]);
  expect(states("mentored")).toEqual(["Also right. unreviewed", "Wrong. rejected"]);
  for (const [memoId, summary] of [
    [gifts, "A gift."],
    [letters, "Misread."],
    [apart, "Wrong."],
    [tie, "Also right."],
  ]) {
    expect((await operate(dir, "memos", { memoIds: [memoId] })).output.items).toMatchObject([{ meta: { summary } }]);
  }
  expect((await operate(dir, "coverage")).output.queues.conflicts).toBe(0);
  expect((await verify(board)).problems).toEqual([]);
});

it("what format 1 read is read again only on request, and triage says what that would cost", async () => {
  const model = await serveModel(() => ({ memos: [] }));
  const dir = oldBoard();
  await operate(dir, "trust");
  const offer = async () => (await operate(dir, "triage")).output.steps.find(({ step }) => step === "extract --reread");
  const about = { nodeIds: ["Thomas Jefferson"], solo: false };

  expect((await offer()).why).toMatch(/claims about everyone else, for about \$0\.\d+/);
  await operate(dir, "extract", about);
  expect(model.requests).toEqual([]);

  expect((await operate(dir, "extract", { ...about, reread: true })).output.calls).toBe(1);
  expect((await operate(dir, "extract", { ...about, reread: true })).output).toMatchObject({
    calls: 0,
    cachedCalls: 0,
  });
  expect(await offer()).toBeUndefined();
});

it("a migration that is killed at any point loses nothing", { timeout: 180_000 }, async () => {
  const open = (dir, DIE_AT = "") => {
    const args = ["--import", packagePath("test/faults/die-at.mjs"), packagePath("dist/cli.js"), "nodes"];
    return start(process.execPath, args, { cwd: dir, env: { DIE_AT } }).finished;
  };
  const contentsIn = async (dir) => {
    const board = await Corkboard.open(dir);
    onTestFinished(() => board.close());
    expect((await verify(board)).problems).toEqual([]);
    return contentsOf(board);
  };
  const undisturbed = oldBoard();
  const effects = Number((await open(undisturbed)).stderr.match(/effects: (\d+)/)[1]);
  const expected = await contentsIn(undisturbed);

  // The first few fall in the backup and the change of tables, and the rest in the regrouping.
  for (const at of [3, 5, 6, 8, effects >> 2, effects >> 1, effects - 1]) {
    const dir = oldBoard();
    expect((await open(dir, String(at))).code, `at ${at}`).toBe(null);
    expect(await contentsIn(dir), `at ${at}`).toEqual(expected);
  }
});
