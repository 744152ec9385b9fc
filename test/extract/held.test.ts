import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addFodder, addNode, extractMemos, listMemos, unpromotedCandidates, verify } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { serveModel } from "../support/model-server.ts";
import { operate } from "../support/operations.ts";
import { numberOf } from "../support/reading-model.ts";
import { scratchFolder } from "../support/scratch.ts";
import { circleBoard } from "./circle.ts";

const TEXT =
  "James Watt met Matthew Boulton.[12] John Roebuck owned the ironworks. He paid Watt's debts. Anna Seward knew Roebuck and Boulton.";

function reading({ user }) {
  const memo = (words, targets, kind) => ({
    sentences: [numberOf(user, words)],
    targets,
    kind,
    stance: "stated",
    fields: [],
  });
  const candidate = (name) => ({ name, kind: "person", sentence: numberOf(user, name) });
  return {
    memos: [
      memo("He paid", ["John Roebuck", "James Watt"], "paid"),
      memo("Anna Seward", ["Anna Seward", "John Roebuck"], "knew"),
      memo("He paid", ["Joseph Black", "James Watt"], "paid"),
    ],
    candidates: [
      candidate("Anna Seward"),
      candidate("John Roebuck"),
      { name: "Joseph Black", kind: "person", sentence: 1 },
    ],
  };
}

async function readBoard() {
  const model = await serveModel(reading);
  const board = await circleBoard([TEXT]);
  const result = await operate(board.dir, "extract", { solo: true });
  return { board, model, result };
}

test("claims about strangers are held, ranked and shown, and appear in no query", async () => {
  const { board, model, result } = await readBoard();

  expect(result.output).toMatchObject({ memos: 0, held: 2, refusedMemos: [{ memo: 3, reason: "target_not_named" }] });
  expect(result.text).toMatch(/Memo 3 \(paid: Joseph Black, James Watt; sentences \d\)/);
  expect(model.prompts[0].user).toContain("Boulton.{note 12}");
  expect(listMemos(board)).toEqual([]);
  const ranked = (options) =>
    unpromotedCandidates(board, options).items.map(({ name, claimCount }) => [name, claimCount]);
  expect(ranked({})).toEqual([
    ["John Roebuck", 2],
    ["Anna Seward", 1],
  ]);
  expect(ranked({ kind: "paid" })).toEqual([["John Roebuck", 1]]);
  expect(ranked({ focus: ["Watt"] })).toEqual([["John Roebuck", 1]]);
  expect((await operate(board.dir, "triage", { queue: "unpromotedCandidates" })).text).toContain(
    "John Roebuck → James Watt: paid",
  );
});

test.each([
  ["promoting", "promote", { names: ["John Roebuck"] }, "john-roebuck"],
  ["adding a node", "add", { names: ["john roebuck"] }, "john-roebuck"],
  ["attaching an alias", "promote", { names: ["John Roebuck"], aliasOf: "William Small" }, "william-small"],
])(
  "%s makes the held claim a memo with its context, and the passage is not sent again",
  async (_how, name, input, nodeId) => {
    const { board, model } = await readBoard();
    const calls = model.prompts.length;

    await operate(board.dir, name, input);
    await extractMemos(board, { solo: true });

    expect(model.prompts).toHaveLength(calls);
    expect(listMemos(board)).toMatchObject([
      {
        targetNodeIds: [nodeId, "james-watt"],
        evidence: [
          { quote: "He paid Watt's debts." },
          { quote: expect.stringContaining("John Roebuck owned"), context: true },
        ],
      },
    ]);
    expect(unpromotedCandidates(board).items).toMatchObject([{ name: "Anna Seward", claimCount: 1 }]);
    expect((await verify(board)).problems).toEqual([]);
  },
);

test("the dump carries held claims, but not those on a private node", async () => {
  const { board } = await readBoard();
  const out = join(scratchFolder(), "board.jsonl");
  await operate(board.dir, "export", { format: "jsonl", out });
  const copy = await newBoard();
  await operate(copy.dir, "import", { path: out });
  await operate(copy.dir, "promote", { names: ["John Roebuck", "Anna Seward"] });
  expect(listMemos(copy)).toHaveLength(2);

  addNode(board, { name: "James Watt", private: true });
  await operate(board.dir, "export", { format: "jsonl", out });
  expect(readFileSync(out, "utf8")).not.toContain("james-watt");
  expect(unpromotedCandidates(board, { includePrivate: false, kind: "paid" }).items).toEqual([]);
});

test("purging a source leaves nothing of its held claims", async () => {
  const { board } = await readBoard();
  await operate(board.dir, "remove", { ids: ["https://example.org/0"], purge: true, yes: true });
  expect(readFileSync(join(board.dir, "corkboard.db"), "latin1")).not.toMatch(/roebuck/i);
});

test("a passage is read again for a node that was removed and has come back", async () => {
  const { board, model } = await readBoard();
  const calls = model.prompts.length;
  await operate(board.dir, "remove", { ids: ["james-watt"], yes: true });
  addNode(board, { name: "James Watt" });
  expect(await extractMemos(board, { solo: true })).toMatchObject({ held: 1, calls: 0, cachedCalls: calls });
});

test("a board with no nodes is priced first, and then read whole", async () => {
  const memos = [{ sentences: [1], targets: ["Anna Seward", "Erasmus Darwin"], kind: "knew" }];
  const candidates = memos[0].targets.map((name) => ({ name, kind: "person", sentence: 1 }));
  const model = await serveModel(() => ({ memos, candidates }));
  const board = await newBoard();
  await addFodder(board, { url: "notes:1", text: "Anna Seward knew Erasmus Darwin at Lichfield." });

  expect((await operate(board.dir, "extract")).text).toMatch(/1 call.*Run extract again/s);
  expect(model.requests).toEqual([]);
  expect(await extractMemos(board)).toMatchObject({ calls: 1, held: 1 });
  await operate(board.dir, "promote", { names: memos[0].targets });
  expect(await extractMemos(board)).toMatchObject({ calls: 0, cachedCalls: 0 });
  expect(listMemos(board)).toHaveLength(1);
});

test("a relative's name nearby does not pass for a stranger's", async () => {
  const board = await circleBoard(["James Watt met Matthew Boulton. Charles Keir wrote to James Watt."]);
  const { ticket } = (await extractMemos(board, { handOff: true })).handOff;
  const names = ["Charles Keir", "Mrs. Keir"];
  const reply = {
    memos: names.map((name) => ({ sentences: [2], targets: [name, "James Watt"], kind: "wrote_to" })),
    candidates: names.map((name) => ({ name, sentence: 2 })),
  };
  expect(await extractMemos(board, { ticket, reply })).toMatchObject({ held: 1, refusedMemos: [{ memo: 2 }] });
});

test("a hand-off gives its instructions once", async () => {
  const board = await circleBoard(["James Watt met Matthew Boulton.", "William Small taught Thomas Jefferson."]);
  const first = await operate(board.dir, "extract", { handOff: true, nodeIds: ["James Watt"] });
  const { ticket, instructions } = first.output.handOff;
  const second = await operate(board.dir, "extract", { handOff: true, ticket, reply: { memos: [] } });
  expect(first.text).toContain(instructions);
  expect(second.text).toContain("Jefferson");
  expect(second.text.length).toBeLessThan(600);
});
