import * as fc from "fast-check";
import { expect, test } from "vitest";
import { recordSearch, recordSearchFailure } from "../../../src/board/search/searched.ts";
import { pairOf } from "../../../src/board/search/target.ts";
import { addFodder, addMemo, addNode, coverage, pairsWithoutFodder } from "../../../src/index.ts";
import { newBoard } from "../../support/board.ts";
import { operate } from "../../support/operations.ts";
import { addNodes, queued } from "./support.ts";

const link = (board, ...targetNodeIds) => addMemo(board, { targetNodeIds, meta: { kind: "knew" } });
const searchAlone = (board, nodeIds) => nodeIds.map((a) => recordSearch(board, { a, b: "" }, "web"));

test("a small board queues each node, then every pair that nothing connects", async () => {
  const board = await newBoard();
  addNodes(board, 4);
  await addFodder(board, { url: "note:1", text: "Ann00 Test00 wrote to Ann03 Test03." });
  link(board, "n02", "n03");
  expect(await queued(board)).toEqual(["n00", "n01", "n02", "n03", "n00+n02", "n00+n01", "n01+n02", "n01+n03"]);
  expect((await coverage(board)).queues.pairsWithoutFodder).toBe(8);
  expect((await operate(board.dir, "triage", { queue: "pairsWithoutFodder" })).text).toContain(
    "n00 + n02: 1 shared neighbour",
  );
});

test("a large board queues only pairs with a reason, best first, and counts the rest", async () => {
  const board = await newBoard();
  const ids = addNodes(board, 40);
  for (const shared of ["n10", "n11"]) for (const id of ["n01", "n02"]) link(board, id, shared);
  link(board, "n20", "n21");
  link(board, "n21", "n22");
  expect(await queued(board)).toEqual(ids);
  searchAlone(board, ids);
  expect(await queued(board)).toEqual(["n01+n02", "n10+n11", "n20+n22"]);
  expect((await pairsWithoutFodder(board)).leftOut).toBe(780 - 6 - 3);
  await expect(pairsWithoutFodder(board, { all: true })).rejects.toMatchObject({ code: "too_many_pairs" });
  const all = await queued(board, { acceptNSquared: true, limit: 97 });
  expect([all[0], new Set(all).size, all.length]).toEqual(["n01+n02", 774, 774]);
});

test("two nodes named far apart in one public source are a reason, in a private one they are not", async () => {
  const board = await newBoard();
  searchAlone(board, addNodes(board, 40));
  const between = Array.from({ length: 60 }, (_, day) => `Rain fell on day ${day}, all along the coast.`).join("\n\n");
  const text = (a, b) => `The weather.\n\n${between}\n\n${a} sailed.\n\n${between}\n\n${b} stayed.`;
  await addFodder(board, { url: "note:1", text: text("Ann05 Test05", "Ann06 Test06") });
  await addFodder(board, { url: "note:2", text: text("Ann07 Test07", "Ann08 Test08"), private: true });
  expect((await pairsWithoutFodder(board)).items).toEqual([
    { nodeIds: ["n05", "n06"], query: '"Ann05 Test05" "Ann06 Test06"', reason: "named apart in 1 source" },
  ]);
});

test("a focus comes first, with all of its open pairs", async () => {
  const board = await newBoard();
  addNodes(board, 40);
  link(board, "n30", "n31");
  link(board, "n31", "n32");
  const items = await queued(board, { focus: ["Ann30 Test30"], limit: 7 });
  expect(items.slice(0, 3)).toEqual(["n30", "n30+n32", "n00+n30"]);
  expect(items).toHaveLength(40 + 38);
  expect((await pairsWithoutFodder(board, { focus: ["n30"] })).leftOut).toBe(780 - 2 - 38);
});

test("a hub's thousands of possible pairs cost at most three searches a node", async () => {
  const board = await newBoard();
  const ids = addNodes(board, 60);
  for (const id of ids.slice(1)) link(board, "n00", id);
  let searches = 0;
  for (let items = await queued(board); items.length > 0; items = await queued(board)) {
    for (const [a, b = ""] of items.map((item) => item.split("+"))) recordSearch(board, { a, b }, "web");
    searches += items.length;
  }
  expect(searches).toBe(60 + 3 * 59);
});

test("bad paging and unknown nodes are named", async () => {
  const board = await newBoard();
  addNode(board, { name: "Hidden Person", private: true });
  await expect(pairsWithoutFodder(board, { after: "nonsense" })).rejects.toThrow(/`next` of an earlier page/);
  await expect(pairsWithoutFodder(board, { limit: 0 })).rejects.toMatchObject({ code: "invalid_input" });
  const asAgent = { focus: ["hidden-person"], includePrivate: false };
  await expect(pairsWithoutFodder(board, asAgent)).rejects.toMatchObject({ code: "not_found" });
});

test("whatever happens to a board, its queue and counts agree with a plain reckoning", async () => {
  const node = fc.integer({ min: 0, max: 5 }).map((number) => `n0${number}`);
  const step = fc.tuple(fc.constantFrom("link", "search", "local", "fail", "hide", "show", "drop", "add"), node, node);
  const property = fc.asyncProperty(fc.array(step, { minLength: 15, maxLength: 25 }), async (steps) => {
    const board = await newBoard();
    // Around the size at which a board stops being small.
    addNodes(board, 32);
    const searched = new Set();
    for (const [action, one, other] of steps) {
      const subject = one === other ? { a: one, b: "" } : pairOf(one, other);
      const exists = (id) => board.db.value("SELECT 1 FROM nodes WHERE node_id = ?", id);
      if (action === "add") addNodes(board, 1, Number(one.slice(1)));
      if (!exists(one) || !exists(other)) continue;
      if (action === "link" && one !== other) link(board, one, other);
      if (action === "search" || action === "local") recordSearch(board, subject, action === "local" ? action : "web");
      if (action === "search") searched.add([subject.a, subject.b].filter(Boolean).join("+"));
      if (action === "fail") recordSearchFailure(board, subject);
      if (action === "hide" || action === "show") {
        board.db.run("UPDATE nodes SET private = ? WHERE node_id = ?", Number(action === "hide"), one);
      }
      if (action === "drop") {
        board.db.run("DELETE FROM memos WHERE memo_id IN (SELECT memo_id FROM memo_targets WHERE node_id = ?)", one);
        board.db.run("DELETE FROM nodes WHERE node_id = ?", one);
        for (const key of searched) if (key.includes(one)) searched.delete(key);
      }
      await coverage(board);
    }
    const ids = board.db.column("SELECT node_id FROM nodes WHERE private = 0 ORDER BY 1");
    const answered = board.db.column("SELECT node_a || '+' || node_b FROM pairs");
    const open = ids
      .flatMap((a, index) => [a, ...ids.slice(index + 1).map((b) => `${a}+${b}`)])
      .filter((key) => !searched.has(key) && !answered.includes(key));
    expect((await queued(board, { acceptNSquared: true, focus: ["n10"], limit: 130 })).sort()).toEqual(open.sort());
    const ranked = await queued(board);
    expect(open).toEqual(expect.arrayContaining(ranked));
    expect((await coverage(board)).queues.pairsWithoutFodder).toBe(ranked.length);
    expect((await pairsWithoutFodder(board)).leftOut).toBe(open.length - ranked.length);
  });
  await fc.assert(property, { numRuns: 10 });
});
