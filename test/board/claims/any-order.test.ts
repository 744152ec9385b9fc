import * as fc from "fast-check";
import { expect, test } from "vitest";
import { countConflicts } from "../../../src/board/review/conflicts.ts";
import { storeClaim } from "../../../src/board/store-claim.ts";
import {
  addFodder,
  addNode,
  listMemos,
  mergeNodes,
  promoteCandidate,
  unpromotedCandidates,
  verify,
} from "../../../src/index.ts";
import { filler } from "../../extract/circle.ts";
import { newBoard } from "../../support/board.ts";

const NODES = ["James Watt", "Matthew Boulton", "Doctor Small"];
const STRANGERS = ["Anna Seward", "Josiah Wedgwood", "Erasmus Darwin"];

const claims = fc.record({
  names: fc.shuffledSubarray([...NODES, ...STRANGERS], { minLength: 2, maxLength: 2 }).filter((names) => {
    // A claim between the two nodes that get merged would be refused after the merge, and stored before it.
    return !(names.includes(NODES[1]) && names.includes(NODES[2]));
  }),
  meta: fc.record(
    {
      kind: fc.constantFrom("paid", "friend_of", "married"),
      summary: fc.constantFrom("One.", "Two."),
      date: fc.constantFrom("1770", "1771"),
    },
    { requiredKeys: ["kind"], noNullPrototype: true },
  ),
  stance: fc.constantFrom("stated", "stated", "stated", "denied"),
  source: fc.nat(2),
  start: fc.nat(3),
});

async function play(steps) {
  const board = await newBoard();
  for (const name of NODES) addNode(board, { name });
  const sources = [];
  for (const at of [0, 1, 2]) sources.push(await addFodder(board, { url: `notes:${at}`, text: filler(at, 4) }));
  for (const step of steps) {
    if (step === "merge") mergeNodes(board, "matthew-boulton", "doctor-small");
    else if (step === "add") addNode(board, { name: STRANGERS[0] });
    else if (step === "promote") {
      const isWaiting = unpromotedCandidates(board).items.some(({ name }) => name === STRANGERS[1]);
      if (isWaiting) promoteCandidate(board, STRANGERS[1]);
      else addNode(board, { name: STRANGERS[1] });
    } else {
      const { names, meta, stance, source, start } = step;
      const quotes = [{ start: start * 10, end: start * 10 + 9 }];
      storeClaim(board, {
        targets: names.map((name) => ({ name })),
        meta,
        stance,
        fodderId: sources[source].fodderId,
        quotes,
        madeBy: "agent",
      });
    }
  }
  expect((await verify(board)).problems).toEqual([]);
  const distinct = (items) => [...new Set(items.map((item) => JSON.stringify(item)))].sort();
  const memos = listMemos(board).map(({ createdAt, statements, evidence, fodderIds, ...memo }) => ({
    ...memo,
    evidence: distinct(evidence),
    statements: distinct(statements.map(({ statementId, ...statement }) => statement)),
  }));
  const stored = board.db.all("SELECT memo_id, source_count, meta FROM memos ORDER BY memo_id");
  const waiting = unpromotedCandidates(board).items.map(({ name }) => name);
  return { memos, stored, waiting, conflicts: countConflicts(board) };
}

test.each([1, 2, 3, 4])(
  "any order of statements, merges and promotions gives the same board (seed %i)",
  async (seed) => {
    const steps = [...(await fc.sample(claims, { numRuns: 60, seed })), "merge", "add", "promote"];
    const orders = await fc.sample(fc.shuffledSubarray(steps, { minLength: steps.length }), { numRuns: 3, seed });
    const expected = await play(steps);

    for (const order of [steps.toReversed(), ...orders]) expect(await play(order)).toEqual(expected);

    expect(expected.memos.filter(({ statements }) => statements.length > 1).length).toBeGreaterThan(1);
    expect(expected.waiting).toEqual([STRANGERS[2]]);
    expect(expected.stored.map((row) => row.source_count)).toEqual(expected.memos.map((memo) => memo.sourceCount));
    for (const { meta, statements } of expected.memos.filter(({ grouping }) => grouping !== "once")) {
      expect(statements.map((statement) => JSON.parse(statement).meta)).toContainEqual(meta);
    }
  },
);
