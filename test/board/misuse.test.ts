import { expect, it } from "vitest";
import { z } from "zod";
import { latestRuns, logRun } from "../../src/board/runs.ts";
import * as library from "../../src/index.ts";
import { validate } from "../../src/text/validate.ts";
import { newBoard } from "../support/board.ts";

const { Corkboard, addFodder, addMemo, addNode, extractMemos, getFodder, ingest, listNodes } = library;

const mistakes = {
  "no folder": () => Corkboard.create(),
  "a folder that is null": () => Corkboard.open(null),
  "a record in place of its id": (board) => getFodder(board, { fodderId: "f_1" }),
  "one path in place of a list": (board) => ingest(board, "notes.txt"),
  "a misspelt `private`": (board) => ingest(board, [], { privat: true }),
  "a cap that is NaN": (board) => extractMemos(board, { maxUsd: Number.NaN }),
  "a controller in place of its signal": (board) => extractMemos(board, { signal: new AbortController() }),
  "a misspelt cap": (board) => library.searchPairs(board, { maxUSD: 0 }),
  "a limit that is NaN": (board) => library.pairsWithoutMemos(board, { limit: Number.NaN }),
  "a negative limit": (board) => library.nodesMissingAliases(board, { limit: -1 }),
  "one alias in place of a list": () => library.selectPassages("Byron", [{ name: "Lord Byron", aliases: "Byron" }]),
};

it("a script's mistakes are refused with a code", async () => {
  const board = await newBoard();
  for (const [mistake, call] of Object.entries(mistakes)) {
    await expect((async () => call(board))(), mistake).rejects.toMatchObject({ code: "invalid_input" });
  }
});

it("a closed board says so, and may be closed again", async () => {
  const board = await newBoard();
  board.close();
  board.close();
  expect(() => listNodes(board)).toThrow(/board is closed/);
  expect(() => addNode(board, { name: "Ada" })).toThrow(/board is closed/);
});

it("a quote cannot hold half of a character", async () => {
  const board = await newBoard();
  const { nodeId } = addNode(board, { name: "Ada" });
  const { fodderId } = await addFodder(board, { url: "notes:1", text: "😀 Ada 😀" });
  for (const quote of ["\ude00 Ada", "Ada \ud83d"]) {
    expect(() => addMemo(board, { targetNodeIds: [nodeId], evidence: [{ fodderId, quote }] })).toThrow(/is not in/);
  }
});

it("an error names no private node, and suggests no unlike one", async () => {
  const board = await newBoard();
  addNode(board, { name: "Joseph Black", nodeId: "n1", private: true });
  addNode(board, { name: "James Watt" });
  expect(() => addNode(board, { name: "Other", nodeId: "n1" })).toThrow(/belongs to another node/);
  expect(() => addMemo(board, { targetNodeIds: ["Nightjar"] })).toThrow(/Add it first/);
});

it("the audit log does not hold the board's own path", async () => {
  const board = await newBoard();
  logRun(board, { step: "edit", action: "add", error: `${board.dir}/schemas.ts is broken`, detail: { in: board.dir } });
  expect(latestRuns(board, { limit: 1 })).toMatchObject([{ error: "schemas.ts is broken", detail: { in: "." } }]);
});

it("a stored schema says what is wrong for the kind that was meant", () => {
  const kinds = [z.object({ kind: z.literal("met"), year: z.int() }), z.object({ kind: z.literal("paid") })];
  const stored = z.fromJSONSchema(z.toJSONSchema(z.discriminatedUnion("kind", kinds)));
  expect(() => validate(stored, { kind: "saw" }, "It")).toThrow(/kind: expected one of met, paid/);
  expect(() => validate(stored, { kind: "met", year: "x" }, "It")).toThrow(/year: .*number/);
});
