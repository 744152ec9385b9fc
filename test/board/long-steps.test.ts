import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { promoteCandidates } from "../../src/board/identity/candidates/decide.ts";
import { storeClaim } from "../../src/board/store-claim.ts";
import { addCandidates, addFodder, addMemo, addNode, exportBoard, ingest, listNodes } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";

const range = (count) => Array.from({ length: count }, (_, at) => at);

describe("promoting candidates with more claims than one transaction takes", () => {
  const CLAIMS = 1300;
  const NAMES =
    "Ada Marlock, Ben Tarrow, Cy Dunn, Di Frome, Eli Gant, Fay Holt, Gus Irwin, Hal Joyce, Ida Kemp, Jo Lund".split(
      ", ",
    );
  const counts = (board) =>
    ["nodes", "memos", "held_statements"].map((it) => board.db.value(`SELECT count(*) FROM ${it}`));

  async function meetings() {
    const board = await newBoard();
    const { fodderId, text } = await addFodder(board, {
      url: "file:minutes.txt",
      text: `Present: ${NAMES.join(", ")}.`,
    });
    const said = { stance: "stated", fodderId, quotes: [{ start: 0, end: text.length }], madeBy: "person" };
    const targets = NAMES.map((name) => ({ name }));
    board.db.write(() => range(CLAIMS).map((at) => storeClaim(board, { ...said, targets, meta: { kind: "met", at } })));
    return board;
  }

  it("keeps the first when it is stopped, and the same call does the rest", async () => {
    const board = await meetings();
    const stop = new AbortController();
    const events = [];
    const onProgress = (progress) => events.push(progress) && stop.abort();
    await expect(promoteCandidates(board, NAMES, { signal: stop.signal, onProgress })).rejects.toThrow();
    expect(events).toMatchObject([{ step: "promote", done: 8 * CLAIMS, total: 10 * CLAIMS }]);
    expect(counts(board)).toEqual([8, 0, CLAIMS]);
    expect(board.db.column("SELECT name FROM candidates WHERE claim_count > 0").sort()).toEqual(NAMES.slice(8));

    expect((await promoteCandidates(board, NAMES)).map(({ name }) => name)).toEqual(NAMES);
    expect(counts(board)).toEqual([10, CLAIMS, 0]);
  });

  it("promotes none if the last is refused", async () => {
    const board = await meetings();
    for (const nodeId of ["one", "other"]) addNode(board, { name: "Kit Moss", nodeId });
    addCandidates(board, ["Kit Moss"], { skipKnownNodes: false });
    await expect(promoteCandidates(board, [...NAMES, "Kit Moss"])).rejects.toMatchObject({ code: "ambiguous" });
    expect(listNodes(board).map(({ name }) => name)).toEqual(["Kit Moss", "Kit Moss"]);
    expect(counts(board)).toEqual([2, 0, CLAIMS]);
  });
});

it("shows how far the grouping and ranking of many candidates has come", async () => {
  const board = await newBoard();
  addCandidates(
    board,
    range(600).map((at) => `desk${at}@firm.example`),
  );
  const events = [];
  const onProgress = ({ step, done, total }) => events.push(`${step} ${done}/${total}`);
  await operate(board.dir, "triage", { queue: "unpromotedCandidates" }, { onProgress });
  expect(events).toEqual(
    ["index", "group", "rank"].flatMap((it) => [500, 600].map((n) => `${it} candidates ${n}/600`)),
  );
});

it.each([
  ["graphml", 3],
  ["csv", 6],
  ["markdown", 6],
])("an export as %s says how much there is to do", async (format, total) => {
  const board = await newBoard();
  const targetNodeIds = ["Ada Marlock", "Ben Tarrow"].map((name) => addNode(board, { name }).nodeId);
  for (const amount of range(3)) addMemo(board, { targetNodeIds, meta: { kind: "paid", amount } });
  const totals = new Set();
  await exportBoard(board, { format, out: join(scratchFolder(), "out"), onProgress: (it) => totals.add(it.total) });
  expect([...totals].at(-1)).toBe(total);
});

it("leaves the finding of mentions to the first step that reads them", async () => {
  const board = await newBoard();
  addNode(board, { name: "Ada Marlock" });
  const path = join(scratchFolder(), "note.txt");
  writeFileSync(path, "Ada Marlock signed the lease in March.");
  await ingest(board, [path]);
  expect(board.db.column("SELECT node_id FROM mentions")).toEqual([]);
  const { output } = await operate(board.dir, "sql", { query: "select node_id from MENTIONS" });
  expect(output.rows).toEqual([["ada-marlock"]]);
});
