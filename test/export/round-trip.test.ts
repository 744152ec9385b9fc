import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { addCandidates } from "../../src/board/candidates.ts";
import { Corkboard } from "../../src/board/corkboard.ts";
import { listMemos } from "../../src/board/memo-list.ts";
import { RECORD_TABLES, SUMMARY_TABLES } from "../../src/board/query/tables.ts";
import { verify } from "../../src/board/verify.ts";
import { importBoardDump } from "../../src/export/board-dump.ts";
import { exportBoard } from "../../src/export/export-board.ts";
import { addFodder } from "../../src/import/documents/add-fodder.ts";
import { newBoard } from "../support/board.ts";
import { cli, cliJson } from "../support/cli.ts";
import { harbourBoard } from "../support/harbour.ts";
import { scratchFolder } from "../support/scratch.ts";
import { snapshotOf } from "../support/snapshot.ts";

async function dumpOf(board, includePrivate = true) {
  const out = join(scratchFolder(), "board.jsonl");
  await exportBoard(board, { format: "jsonl", out, includePrivate });
  return out;
}

async function opened(dir) {
  const board = await Corkboard.open(dir);
  onTestFinished(() => board.close());
  return board;
}

it("every table is exported, or can be worked out again, or is work in hand", async () => {
  const derived =
    /^(sqlite_|fodder_fts|unkeyed_|(node_keys|candidate_(keys|members|ranks|kind_ranks|links)|ungrouped_candidates|unranked_groups|duplicates|tallies|fingerprints|unindexed|memo_checks|conflicts|passages|co_mentions|pairs|search_queue|kept_memo_ids|unchecked|held_targets|word_boxes|sources_to_reread|quoted_sources)$)/;
  const inHand = ["board_info", "leases", "reservations", "batches", "hand_offs", "search_wait", "file_problems"];
  const known = [...[...RECORD_TABLES, ...SUMMARY_TABLES].map(({ name }) => name), ...inHand];
  const tables = (await newBoard()).db.column<string>("SELECT name FROM sqlite_schema WHERE type = 'table'");
  expect(tables.filter((name) => !known.includes(name) && !derived.test(name))).toEqual([]);
});

it("gives an equal board, and adds nothing the second time", async () => {
  const { board } = await harbourBoard();
  await addFodder(board, {
    url: "https://a.example/page",
    bytes: Buffer.from("<p>Ann Alder\u2028sailed \u{1F30A}.</p>"),
  });
  await addFodder(board, { url: "https://a.example/page", text: "Ann Alder stayed at home." });
  await addFodder(board, { url: "https://a.example/later", targetNodeIds: ["bo"] });
  addCandidates(board, [{ name: "Fay Fir", kind: "person" }]);
  const [file, copy] = [await dumpOf(board), await newBoard()];

  await importBoardDump(copy, file);

  expect(await snapshotOf(copy)).toEqual(await snapshotOf(board));
  expect(listMemos(copy, { includeRejected: true })).toEqual(listMemos(board, { includeRejected: true }));
  expect((await verify(copy)).problems).toEqual([]);
  expect(Object.values((await importBoardDump(copy, file)).added)).toEqual([0, 0, 0, 0, 0]);
});

it("works from the command line, on the demo board", async () => {
  const cwd = scratchFolder();
  await cli(["demo", "first"], { cwd });
  await cliJson(["export", "--board", "first", "--format", "jsonl", "--out", "board.jsonl"], { cwd });
  await cliJson(["init", "second"], { cwd });

  await cliJson(["import", "board.jsonl", "--board", "second"], { cwd });

  const [first, second] = [await opened(join(cwd, "first")), await opened(join(cwd, "second"))];
  expect(listMemos(first).length).toBeGreaterThan(10);
  expect(await snapshotOf(second)).toEqual(await snapshotOf(first));
});

it("a dump without its private parts is a sound board", async () => {
  const copy = await newBoard();
  await importBoardDump(copy, await dumpOf((await harbourBoard()).board, false));
  expect((await verify(copy)).problems).toEqual([]);
  expect(listMemos(copy)).toHaveLength(8);
});

it.each([
  ["with Windows line ends and a mark", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}\r\n`],
  ["as UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
])("reads a dump saved %s", async (_how, resave) => {
  const { board } = await harbourBoard();
  const [file, copy] = [await dumpOf(board), await newBoard()];
  writeFileSync(file, resave(readFileSync(file, "utf8")));
  await importBoardDump(copy, file);
  expect(await snapshotOf(copy)).toEqual(await snapshotOf(board));
});

it.each([
  ["cut short", (text) => text.slice(0, text.lastIndexOf('{"end"')), /ends too early/],
  ["with an altered source", (text) => text.replace("Monday. Cy", "Sunday. Cy"), /line \d+: the text .* its hash/],
  [
    "with an altered quote",
    (text) => text.replace('"quote":"Cy Cedar owned', '"quote":"Cy Cedar stole'),
    /is not what/,
  ],
  ["from a later version", (text) => text.replace('"format":1', '"format":99'), /Update corkboard/],
])("refuses a dump %s, and stores none of it", async (_how, change, message) => {
  const [file, copy] = [await dumpOf((await harbourBoard()).board), await newBoard()];
  const before = await snapshotOf(copy);
  writeFileSync(file, change(readFileSync(file, "utf8")));

  await expect(importBoardDump(copy, file)).rejects.toThrow(message);

  expect(await snapshotOf(copy)).toEqual(before);
});
