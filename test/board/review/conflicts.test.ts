import * as fc from "fast-check";
import { expect, test } from "vitest";
import { openDisagreements } from "../../../src/board/review/conflicts.ts";
import { disputedFields } from "../../../src/board/review/disagreement.ts";
import { reviewMemo } from "../../../src/board/review/verdicts.ts";
import { addMemo, listMemos, verify } from "../../../src/index.ts";
import { SCHEMA_CONFIG, SCHEMAS } from "../../extract/circle.ts";
import { BOULTON, lunarBoard, SMALL, WATT } from "./support.ts";

const conflicts = { queue: "conflicts" };
const withSchema = { config: SCHEMA_CONFIG, schemas: SCHEMAS };

test("two who are each the other's parent stand side by side with their quotes, until one is rejected", async () => {
  const { board, says, run, waiting } = await lunarBoard();
  await says("Small fathered Watt.", [SMALL, WATT], { kind: "parent_of" });
  const wrong = await says("Watt fathered Small.", [WATT, SMALL], { kind: "parent_of" });
  await says("Watt wrote to Boulton.", [WATT, BOULTON], { kind: "wrote_to" });
  await says("Boulton wrote back.", [BOULTON, WATT], { kind: "wrote_to" });
  const { text, output } = await run("triage", conflicts);
  expect(output.items).toHaveLength(1);
  expect(text).toMatch(/• William Small → James Watt\n +“Small fathered Watt.”/);
  expect(text).toMatch(/• James Watt → William Small\n +“Watt fathered Small.”/);
  expect(listMemos(board)).toHaveLength(4);
  await run("review", { memoIds: [wrong.memoId], reject: true });
  expect(await waiting("conflicts")).toBe(0);
  await run("review", { memoIds: [wrong.memoId], undo: true });
  expect(await waiting("conflicts")).toBe(1);
});

test("a denial conflicts with the claim until both are accepted, and one more source changes nothing", async () => {
  const { says, run, waiting } = await lunarBoard(withSchema);
  const claim = await says("Small taught Watt Latin.", [SMALL, WATT], { kind: "taught", subject: "Latin" });
  const denial = await says("Small never taught Watt.", [SMALL, WATT], { kind: "taught" }, { stance: "denied" });
  expect((await run("triage", conflicts)).text).toContain(`(${denial.memoId}, DENIED)`);
  await run("review", { memoIds: [claim.memoId], accept: true });
  expect(await waiting("conflicts")).toBe(1);
  await run("review", { memoIds: [denial.memoId], accept: true });
  await says("Watt had Latin from Small.", [SMALL, WATT], { kind: "taught", subject: "Latin" });
  expect(await waiting("conflicts")).toBe(0);
});

test("sources of one memo that give a once-only fact two dates mark it, and one of them can be rejected alone", async () => {
  const { board, says, run, waiting } = await lunarBoard();
  const wrong = await says("They met in 1786.", [WATT, BOULTON], { kind: "founded", year: 1786, summary: "Met late." });
  await run("review", { memoIds: [wrong.memoId], accept: true });
  await says("They met in 1768.", [WATT, BOULTON], { kind: "founded", year: 1768, summary: "Met early." });
  expect(await waiting("conflicts")).toBe(1);
  expect((await run("triage", conflicts)).text).toMatch(/year: 1768\n.*\n.*year: 1786\n.*1786.*accepted/);
  expect((await run("memos")).text).toContain("sources disagree on year");

  const { output } = await run("review", { memoIds: [wrong.memoId], fodderId: wrong.fodderId, reject: true });
  expect(listMemos(board)).toMatchObject([{ memoId: wrong.memoId, meta: { year: 1768 }, sourceCount: 1 }]);
  expect(await waiting("conflicts")).toBe(0);
  addMemo(board, { targetNodeIds: [WATT, BOULTON], meta: wrong.meta, evidence: wrong.evidence });
  expect(listMemos(board)[0].disputed).toBeUndefined();

  await run("review", { memoIds: [output.memos[0].memoId], undo: true });
  expect(listMemos(board, { includeRejected: true })).toMatchObject([{ disputed: ["year"], sourceCount: 2 }]);
  expect((await verify(board)).ok).toBe(true);
});

test.each([
  ["date", ["1816", "1816-05", "1816-05-27"], false],
  ["date", ["1816", "1816-05", "1816-06"], true],
  ["date", ["1816", "spring 1816"], false],
  ["year", [1816, "1816", null], false],
  ["year", [1816, 1817], true],
  ["place", ["Geneva", "Switzerland"], false],
  ["amount", ["1000", "2000"], false],
])("a once-only fact's %s of %j is disputed: %s", (field, values, disagree) => {
  expect(disputedFields(values.map((value) => ({ [field]: value })))).toEqual(disagree ? [field] : []);
});

test.each([
  ["two visits", { kind: "met", date: "1768" }, { kind: "met", date: "1769" }, "stated", 0],
  ["two moments of a tie", { kind: "friend_of", date: "1768" }, { kind: "friend_of", date: "1790" }, "stated", 0],
  ["kindless notes", { relation: "partner", year: 1775 }, { relation: "partner", year: 1774 }, "stated", 0],
  ["a payment, and a denial of another", { kind: "paid", date: "1768" }, { kind: "paid", date: "1770" }, "denied", 0],
  ["a payment, and a denial of it", { kind: "paid", date: "1768-05" }, { kind: "paid", date: "1768" }, "denied", 1],
  ["a payment, and a denial of any", { kind: "paid", date: "1768" }, { kind: "paid" }, "denied", 1],
  [
    "a tie, and its denial after it ended",
    { kind: "owned", until: "1770" },
    { kind: "owned", date: "1780" },
    "denied",
    0,
  ],
  [
    "a tie, and its denial while it held",
    { kind: "owned", from: "1770" },
    { kind: "owned", date: "1780" },
    "denied",
    1,
  ],
])("%s: conflicts", async (_name, first, second, stance, count) => {
  const { says, waiting } = await lunarBoard();
  await says("One account.", [WATT, BOULTON], first);
  await says("Another account.", [WATT, BOULTON], second, { stance });
  expect(await waiting("conflicts")).toBe(count);
});

test("what a private source says is not shown to an agent, even as a disagreement", async () => {
  const { says, run } = await lunarBoard();
  await says("They married in 1768.", [WATT, BOULTON], { kind: "married", year: 1768 });
  await says("They married in 1759.", [WATT, BOULTON], { kind: "married", year: 1759 }, { private: true });
  expect((await run("triage", conflicts)).output.items).toHaveLength(1);
  expect((await run("triage", conflicts, { caller: "agent" })).output.items).toEqual([]);
  expect((await run("memos", {}, { caller: "agent" })).text).not.toContain("disagree");
});

test("a merge can bring a conflict, and its undoing takes it away", async () => {
  const { says, run, waiting } = await lunarBoard();
  await says("Watt married Boulton in 1768.", [WATT, BOULTON], { kind: "married", year: 1768 });
  await says("Watt married Small in 1767.", [WATT, SMALL], { kind: "married", year: 1767 });
  await run("merge", { keep: BOULTON, drop: SMALL });
  expect(await waiting("conflicts")).toBe(1);
  await run("unmerge");
  expect(await waiting("conflicts")).toBe(0);
});

test("after any memos and reviews the kept count is the true one, and accepting everything drains it", async () => {
  const { board, run, waiting } = await lunarBoard();
  const step = fc.record({
    targetNodeIds: fc.shuffledSubarray([WATT, BOULTON, SMALL], { minLength: 2, maxLength: 2 }),
    meta: fc.record({ kind: fc.constantFrom("married", "paid"), year: fc.integer({ min: 1760, max: 1790 }) }),
    stance: fc.constantFrom("stated", "alleged", "denied"),
    state: fc.constantFrom(undefined, "accepted", "rejected"),
  });
  for (const { state, ...memo } of await fc.sample(step, { numRuns: 150, seed: 6 })) {
    const { memoId } = addMemo(board, memo);
    if (state) reviewMemo(board, memoId, { state });
    const topics = board.db.column("SELECT DISTINCT topic FROM memo_checks");
    expect(await waiting("conflicts")).toBe(topics.filter((topic) => openDisagreements(board, topic, true)[0]).length);
  }
  expect(await waiting("conflicts")).toBeGreaterThan(1);
  for (let left = await waiting("conflicts"); left > 0; left--) {
    const { output } = await run("triage", { ...conflicts, limit: 1 });
    await run("review", { memoIds: output.items[0].memoIds, accept: true });
  }
  expect(await waiting("conflicts")).toBe(0);
});
