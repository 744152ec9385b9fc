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

test("opposite directions stand side by side with their quotes, until one is rejected", async () => {
  const { board, says, run, waiting } = await lunarBoard(withSchema);
  await says("Small taught Watt.", [SMALL, WATT], { kind: "taught" });
  const wrong = await says("Watt taught Small.", [WATT, SMALL], { kind: "taught" });
  await says("Watt met Boulton.", [WATT, BOULTON], { kind: "met" });
  await says("Boulton met Watt.", [BOULTON, WATT], { kind: "met" });
  const { text, output } = await run("triage", conflicts);
  expect(output.items).toHaveLength(1);
  expect(text).toMatch(/• William Small → James Watt\n +“Small taught Watt.”/);
  expect(text).toMatch(/• James Watt → William Small\n +“Watt taught Small.”/);
  expect(listMemos(board)).toHaveLength(3);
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

test("sources of one memo that differ in a field mark it, and one of them can be rejected alone", async () => {
  const { board, says, run, waiting } = await lunarBoard(withSchema);
  const wrong = await says("They met in 1786.", [WATT, BOULTON], { kind: "met", year: 1786, summary: "Met late." });
  await run("review", { memoIds: [wrong.memoId], accept: true });
  await says("They met in 1768.", [BOULTON, WATT], { kind: "met", year: 1768, summary: "Met early." });
  expect(await waiting("conflicts")).toBe(1);
  expect((await run("triage", conflicts)).text).toMatch(/year: 1786\n.*1786.*accepted.*\n.*year: 1768\n/);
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
  [["1816", "1816-05", "1816-05-27"], false],
  [["1816", "1816-05", "1816-06"], true],
  [["Geneva", "geneva, Switzerland"], false],
  [["$1,000", "$1000"], false],
  [["$1000", "£1000"], true],
  [["1", "1.5"], true],
  [[1816, "1816", null], false],
  [[true, false], true],
  [["They met by the lake in the summer of that year", "The two poets were introduced at an inn near the town"], false],
])("the values %j disagree: %s", (values, disagree) => {
  expect(disputedFields(values.map((value) => ({ value })))).toEqual(disagree ? ["value"] : []);
});

test("free-form memos conflict only when they share something", async () => {
  const { says, waiting } = await lunarBoard();
  await says("They were friends.", [WATT, SMALL], { relation: "friend" });
  await says("He was his doctor.", [WATT, SMALL], { relation: "doctor" });
  expect(await waiting("conflicts")).toBe(0);
  await says("Partners from 1775.", [WATT, BOULTON], { relation: "partner", year: 1775 });
  await says("Partners from 1774.", [WATT, BOULTON], { relation: "partner", year: 1774 });
  expect(await waiting("conflicts")).toBe(1);
});

test("what a private source says is not shown to an agent, even as a disagreement", async () => {
  const { says, run } = await lunarBoard();
  await says("They met in 1768.", [WATT, BOULTON], { kind: "met", year: 1768 });
  await says("They met in 1759.", [WATT, BOULTON], { kind: "met", year: 1759 }, { private: true });
  expect((await run("triage", conflicts)).output.items).toHaveLength(1);
  expect((await run("triage", conflicts, { caller: "agent" })).output.items).toEqual([]);
  expect((await run("memos", {}, { caller: "agent" })).text).not.toContain("disagree");
});

test("a merge can bring a conflict, and its undoing takes it away", async () => {
  const { says, run, waiting } = await lunarBoard();
  await says("Watt met Boulton in 1768.", [WATT, BOULTON], { kind: "met", year: 1768 });
  await says("Watt met Small in 1767.", [WATT, SMALL], { kind: "met", year: 1767 });
  await run("merge", { keep: BOULTON, drop: SMALL });
  expect(await waiting("conflicts")).toBe(1);
  await run("unmerge");
  expect(await waiting("conflicts")).toBe(0);
});

test("after any memos and reviews the kept count is the true one, and accepting everything drains it", async () => {
  const { board, run, waiting } = await lunarBoard();
  const step = fc.record({
    targetNodeIds: fc.shuffledSubarray([WATT, BOULTON, SMALL], { minLength: 2, maxLength: 2 }),
    meta: fc.record({ kind: fc.constantFrom("met", "paid"), year: fc.integer({ min: 1760, max: 1790 }) }),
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
