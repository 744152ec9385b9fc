import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Database } from "../../../src/board/sqlite.ts";
import {
  addFodder,
  addNode,
  batchFetch,
  coverage,
  extractMemos,
  listMemos,
  listNodes,
  searchPairs,
  verify,
} from "../../../src/index.ts";
import { filler } from "../../extract/circle.ts";
import { boardWithWeb } from "../../search/pairs/support.ts";
import { cli, cliJson } from "../../support/cli.ts";
import { serveModel } from "../../support/model-server.ts";
import { operate } from "../../support/operations.ts";
import { readPlainly } from "../../support/reading-model.ts";
import { BOULTON, lunarBoard, SMALL, WATT } from "./support.ts";

const MARKER = "Zqxwvutsrp";

/** The full-text index drops the letters that a word shares with the one before, so its first are left out. */
function filesHoldingMarker(dir) {
  return readdirSync(dir, { recursive: true }).filter((name) => {
    const path = join(dir, name);
    return statSync(path).isFile() && readFileSync(path, "latin1").toLowerCase().includes(MARKER.slice(2));
  });
}

test("remove first says what depends on a source, and changes nothing until it is confirmed", async () => {
  const { board, says, run } = await lunarBoard();
  const shared = await says("Watt met Boulton.", [WATT, BOULTON], { kind: "met" });
  await says("Boulton was met by Watt.", [WATT, BOULTON], { kind: "met" });
  await run("review", { memoIds: [shared.memoId], reject: true });
  const told = await cli(["remove", shared.url], { cwd: board.dir });
  expect(told.stdout).toContain(`1 memo left with other sources only: ${shared.memoId}`);
  expect(told.stdout).toContain("Nothing was changed");
  expect((await coverage(board)).fodder).toBe(2);

  expect(await cliJson(["remove", shared.fodderId, "--yes"], { cwd: board.dir })).toMatchObject({ removed: true });
  expect(listMemos(board, { includeRejected: true })).toMatchObject([
    { sourceCount: 1, review: { state: "rejected" } },
  ]);
  expect(readdirSync(join(board.dir, "blobs"))).toHaveLength(1);
  expect((await run("remove", { ids: [shared.url], yes: true })).text).toContain("already off the board");
  expect((await verify(board)).problems).toEqual([]);
});

test("a copy of a removed source keeps its bytes, and is read in its place", async () => {
  const { board, run } = await lunarBoard();
  const text = `James Watt met Matthew Boulton. ${filler(1, 9)}`;
  const first = await addFodder(board, { url: "https://example.org/a", text });
  const copy = await addFodder(board, { url: "https://example.net/b", text });
  await extractMemos(board);
  const { output } = await run("remove", { ids: [first.fodderId], yes: true });
  expect(output.sources[0].copies).toEqual([copy.fodderId]);
  await extractMemos(board);
  expect(listMemos(board)).toMatchObject([{ fodderIds: [copy.fodderId] }]);
  expect((await verify(board)).problems).toEqual([]);
});

test("removing a node takes the nodes merged into it and their memos, and adding it again finds its links again", async () => {
  const { board, says, run } = await lunarBoard();
  addNode(board, { name: "Jamie Watt" });
  await says("Jamie Watt met Matthew Boulton.", ["jamie-watt", BOULTON], { kind: "met" });
  await says("James Watt paid William Small.", [WATT, SMALL], { kind: "paid" });
  const kept = await says("Boulton knew Small.", [BOULTON, SMALL], { kind: "knew" });
  await extractMemos(board);
  await run("merge", { keep: WATT, drop: "jamie-watt" });
  await expect(run("remove", { ids: ["jamie-watt"], yes: true })).rejects.toThrow(`is merged into "${WATT}"`);

  const { output } = await run("remove", { ids: ["James Watt"], yes: true });
  expect(output.nodes).toMatchObject([{ nodeId: WATT, mergedIds: ["jamie-watt"], sources: 2 }]);
  expect(listNodes(board).map(({ nodeId }) => nodeId)).toEqual([BOULTON, SMALL]);
  expect(listMemos(board).filter(({ lead }) => !lead)).toMatchObject([{ memoId: kept.memoId }]);
  await expect(run("unmerge")).rejects.toThrow("no merge to undo");
  expect((await verify(board)).problems).toEqual([]);
  const tables = board.db.column(
    "SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table' AND name <> 'runs'",
  );
  expect(
    tables.filter((table) => /jam(es|ie)-watt/.test(JSON.stringify(board.db.all(`SELECT * FROM ${table}`)))),
  ).toEqual([]);

  addNode(board, { name: "James Watt" });
  await extractMemos(board);
  expect(listMemos(board, { nodeIds: [WATT, SMALL] })).toHaveLength(1);
});

test("an agent cannot purge, nor remove what a private memo rests on, nor learn of a removed private node", async () => {
  const { board, says, run } = await lunarBoard();
  const agent = { caller: "agent" };
  const { fodderId } = await says("Watt met Boulton.", [WATT, BOULTON], { kind: "met" });
  await run("edit", { id: WATT, private: true });
  await expect(run("remove", { ids: [fodderId], yes: true, purge: true }, agent)).rejects.toThrow(
    "Only the user can purge",
  );
  await expect(run("remove", { ids: [BOULTON], yes: true }, agent)).rejects.toMatchObject({ code: "forbidden" });
  expect(listMemos(board)).toHaveLength(1);
  await run("remove", { ids: [WATT], yes: true });
  expect(JSON.stringify((await run("runs tail", { limit: 99 }, agent)).output)).not.toMatch(/watt/i);
});

async function boardWithMarkedPage() {
  const article = (sentence, seed) =>
    `<title>${sentence}</title><article><p>${sentence} ${filler(seed, 40)}</p></article>`;
  const pages = {
    [`/${MARKER}`]: article(`James Watt met Matthew Boulton at ${MARKER}. Then James Watt paid Ann ${MARKER}.`, 1),
    "/other": article("Matthew Boulton taught James Watt.", 2),
  };
  await serveModel((request) => {
    const reply = readPlainly(request);
    const refused = { sentences: [1], targets: [MARKER, "James Watt"], kind: "met", fields: [] };
    const memos = reply.memos.map((memo) =>
      memo.kind === "met" ? { ...memo, fields: [{ name: "place", value: MARKER }] } : memo,
    );
    return { ...reply, memos: [...memos, refused] };
  });
  const { board, server } = await boardWithWeb(() => Object.keys(pages), { pages });
  for (const name of ["James Watt", "Matthew Boulton"]) addNode(board, { name });
  await searchPairs(board);
  await batchFetch(board);
  await extractMemos(board);
  const url = `${server.url}/${MARKER}`;
  const run = (name, input = {}) => operate(board.dir, name, input);
  await run("scrape", { urls: [url] });
  await run("reject", { names: [`Ann ${MARKER}`] });
  await run("edit", { id: url, title: "A page" });
  return { board, url, run };
}

test("a purge leaves no byte of a source in the folder, names the backup that has it, and no search brings it back", async () => {
  const { board, url, run } = await boardWithMarkedPage();
  const backup = (await run("backup")).output.path.slice(board.dir.length + 1);
  const before = filesHoldingMarker(board.dir).join();
  for (const place of ["corkboard.db-wal", "blobs", "caches/answers", "caches/search"]) expect(before).toContain(place);

  const { stdout, code } = await cli(["remove", url, "--purge", "--yes"], { cwd: board.dir });
  expect(code).toBe(0);
  expect(stdout).toContain(`The backup ${backup} still holds it.`);
  expect(filesHoldingMarker(board.dir)).toEqual([backup]);
  expect((await verify(board)).problems).toEqual([]);
  expect(listMemos(board).map(({ meta }) => meta.kind)).toEqual(["taught"]);

  addNode(board, { name: "William Small" });
  expect(await searchPairs(board)).toMatchObject({ newSources: 0, toFetch: 0, searches: { length: 3 } });
  expect(await addFodder(board, { url })).toMatchObject({ status: "pending" });
});

test("a source that was removed earlier can still be purged, and a reader that holds the log is reported", async () => {
  const { board, url, run } = await boardWithMarkedPage();
  await run("remove", { ids: [url], yes: true });
  const reader = new Database(join(board.dir, "corkboard.db"));
  reader.exec("BEGIN; SELECT count(*) FROM fodder");
  expect(await run("remove", { ids: [url], yes: true, purge: true })).toMatchObject({
    failed: true,
    text: expect.stringContaining("Close it and purge again"),
  });
  reader.close();
  expect((await run("remove", { ids: [url], yes: true, purge: true })).failed).toBe(false);
  expect(filesHoldingMarker(board.dir)).toEqual([]);
});
