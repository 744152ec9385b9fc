import * as fc from "fast-check";
import { expect, it } from "vitest";
import { aliasesOf, askWhichItem, setQid } from "../../../src/board/identity/aliases.ts";
import { refreshMemo } from "../../../src/board/memo-groups.ts";
import { getNode } from "../../../src/board/node-list.ts";
import { refreshSearchQueue } from "../../../src/board/search/ranking.ts";
import { recordSearch } from "../../../src/board/search/searched.ts";
import { pairOf } from "../../../src/board/search/target.ts";
import { storeStatement } from "../../../src/board/statements.ts";
import { importBoardDump } from "../../../src/export/board-dump.ts";
import {
  addFodder,
  addMemo,
  addNode,
  coverage,
  extractMemos,
  fodderUnfetched,
  listMemos,
  listNodes,
  markDistinct,
  mergeNodes,
  pairsWithoutFodder,
  unmergeNode,
  verify,
} from "../../../src/index.ts";
import { newBoard } from "../../support/board.ts";
import { operate } from "../../support/operations.ts";
import { snapshotOf } from "../../support/snapshot.ts";

const NODES = [
  { nodeId: "byron", name: "Lord Byron", aliases: ["Albé"], meta: { born: 1788 } },
  { nodeId: "gordon", name: "George Gordon", aliases: ["Albé", "Noel"], meta: { born: 1787, died: 1824 } },
  { nodeId: "mary", name: "Mary Shelley", meta: { died: 1851 } },
  { nodeId: "godwin", name: "Mary Godwin", aliases: ["Mary Shelley"] },
  { nodeId: "claire", name: "Claire Clairmont", private: true },
  { nodeId: "namesake", name: "Mary Godwin", meta: { born: 1759 } },
  { nodeId: "polidori", name: "John Polidori" },
];
const IDS = NODES.map(({ nodeId }) => nodeId);
const SENTENCES = [
  "Lord Byron hired John Polidori in April.",
  "George Gordon hired John Polidori as his physician.",
  "Mary Shelley travelled with Claire Clairmont and met Lord Byron.",
  "Mary Godwin copied poems for George Gordon.",
];

function review(board, memoId, state) {
  board.db.run(
    `INSERT INTO reviews (statement_id, state, reviewed_by, reviewed_at)
     SELECT statement_id, ?, 'person', '2020-01-01T00:00:00.000Z' FROM statements WHERE memo_id = ?`,
    ...[state, memoId],
  );
  refreshMemo(board, memoId);
}

async function circle() {
  const board = await newBoard();
  for (const node of NODES) addNode(board, node);
  const sources = [];
  for (const [at, text] of SENTENCES.entries()) sources.push(await addFodder(board, { url: `file:${at}.txt`, text }));
  const claim = (kind, targetNodeIds, at) => {
    const evidence = [{ fodderId: sources[at].fodderId, quote: SENTENCES[at] }];
    if (kind !== "married") return addMemo(board, { targetNodeIds, meta: { kind }, evidence });
    // What a schema that marks the kind as symmetric would store.
    const quotes = [{ start: 0, end: SENTENCES[at].length, quote: SENTENCES[at] }];
    const said = { targetNodeIds, meta: { kind }, keys: { kind }, fodderId: sources[at].fodderId, quotes };
    return storeStatement(board, { ...said, stance: "stated", symmetric: true, madeBy: "person" });
  };
  return { board, claim };
}

const claimsOf = (board) => listMemos(board).filter(({ lead }) => !lead);

async function pictureOf(board) {
  const { queues, memos, leads } = await coverage(board);
  refreshSearchQueue(board);
  const snapshot = await snapshotOf(board);
  // Notes to work something out again, which are not part of what the board knows.
  const memo_checks = snapshot.memo_checks.map(({ memo_id, topic, misfit }) => `${memo_id} ${topic} ${misfit}`).sort();
  const searches = snapshot.searches.map(({ stale: _, ...search }) => search);
  return { ...snapshot, memo_checks, searches, queues, counts: [memos, leads], listed: listNodes(board) };
}

it("moves memos, mentions, aliases, searches and wanted pages, and the old id still resolves", async () => {
  const { board, claim } = await circle();
  claim("hired", ["byron", "polidori"], 0);
  review(board, claim("hired", ["gordon", "polidori"], 1).memoId, "accepted");
  await addFodder(board, { url: "https://example.org/gordon", targetNodeIds: ["gordon"] });
  recordSearch(board, { a: "gordon", b: "" }, "web");

  const { output, text } = await operate(board.dir, "merge", { keep: "Lord Byron", drop: "George Gordon" });

  expect(output).toMatchObject({ mergedId: "gordon", memos: 1, differing: ["born"] });
  expect(output.node).toMatchObject({ nodeId: "byron", meta: { born: 1788, died: 1824 } });
  expect(text).toContain("`unmerge gordon`");
  expect(aliasesOf(board, "byron").map(Object.values).join(" ")).toBe("Albé,person George Gordon,merge Noel,person");
  expect(claimsOf(board)).toMatchObject([
    { targetNodeIds: ["byron", "polidori"], sourceCount: 2, review: { state: "accepted" } },
  ]);
  expect(board.db.column("SELECT node_id FROM mentions WHERE node_id IN ('byron', 'gordon')")).toEqual(
    Array(4).fill("byron"),
  );
  expect((await fodderUnfetched(board)).items[0].nodeIds).toEqual(["byron"]);
  const toSearch = JSON.stringify((await pairsWithoutFodder(board)).items);
  expect([toSearch.includes('["polidori"]'), toSearch.includes('["byron"]')]).toEqual([true, false]);
  expect(addMemo(board, { targetNodeIds: ["gordon"], meta: { kind: "poet" } }).targetNodeIds).toEqual(["byron"]);
  expect(addNode(board, { name: "George Gordon", nodeId: "gordon" }).nodeId).toBe("byron");
  expect((await verify(board)).problems).toEqual([]);
  expect((await operate(board.dir, "merge", { keep: "byron", drop: "gordon" })).output.alreadyMerged).toBe(true);
});

it("keeps two claims apart when their order or stance differs, and warns of what the merge casts doubt on", async () => {
  const { board, claim } = await circle();
  claim("hired", ["byron", "polidori"], 0);
  claim("hired", ["polidori", "gordon"], 1);
  addMemo(board, { targetNodeIds: ["gordon", "polidori"], meta: { kind: "hired" }, stance: "denied" });
  review(board, claim("hired", ["gordon", "polidori"], 1).memoId, "rejected");
  addMemo(board, { targetNodeIds: ["byron", "gordon"], meta: { kind: "cousin" } });

  const { selfLinks, mixedReviews } = mergeNodes(board, "byron", "gordon");

  expect(
    claimsOf(board)
      .map(({ stance, targetNodeIds }) => `${stance} ${targetNodeIds}`)
      .sort(),
  ).toEqual(["denied byron,polidori", "stated byron", "stated byron,polidori", "stated polidori,byron"]);
  expect([selfLinks.length, mixedReviews.length]).toEqual([1, 1]);
});

it("joins symmetric memos whichever way round they were said", async () => {
  const { board, claim } = await circle();
  claim("married", ["byron", "godwin"], 0);
  claim("married", ["godwin", "gordon"], 3);
  mergeNodes(board, "gordon", "byron");
  expect(claimsOf(board)).toMatchObject([{ targetNodeIds: ["godwin", "gordon"], sourceCount: 2 }]);
});

it("makes a node private with the one merged into it, and keeps private what was made so since", async () => {
  const { board, claim } = await circle();
  claim("met", ["mary", "byron"], 2);
  const agent = { caller: "agent" };
  const refused = operate(board.dir, "merge", { keep: "mary", drop: "claire" }, agent);
  await expect(refused).rejects.toMatchObject({ code: "not_found" });

  expect(mergeNodes(board, "mary", "claire").node.private).toBe(true);
  expect(listMemos(board, { includePrivate: false })).toEqual([]);
  await expect(operate(board.dir, "unmerge", {}, agent)).rejects.toMatchObject({ code: "not_found" });
  expect(unmergeNode(board)).toMatchObject({ node: { private: true }, from: { private: false } });
  expect(listMemos(board, { includePrivate: false })).toHaveLength(1);

  mergeNodes(board, "byron", "gordon");
  addNode(board, { name: "Lord Byron", private: true });
  expect(unmergeNode(board, "gordon")).toMatchObject({ node: { private: true }, from: { private: true } });
});

it("unmerges after later work, which stays, and names the memos that may belong to the other", async () => {
  const { board, claim } = await circle();
  const earlier = claim("copied", ["godwin", "gordon"], 3);
  mergeNodes(board, "byron", "gordon");
  claim("met", ["mary", "byron"], 2);
  const doubtful = claim("hired", ["gordon", "polidori"], 1);
  addNode(board, { name: "Lord Byron", aliases: ["Childe Harold"], meta: { died: 1825 } });
  await operate(board.dir, "aliases", { names: ["byron"], remove: ["Noel"] });
  mergeNodes(board, "polidori", "byron");
  expect(getNode(board, "gordon").nodeId).toBe("polidori");
  unmergeNode(board, "Lord Byron");
  expect(getNode(board, "byron").aliases).not.toContain("Noel");

  const { output } = await operate(board.dir, "unmerge", { nodeId: "gordon" });

  expect(output.node).toEqual({ ...NODES[1], private: false });
  expect(output.from).toMatchObject({ aliases: ["Albé", "Childe Harold"], meta: { born: 1788, died: 1825 } });
  expect(output.toReview).toEqual([doubtful.memoId]);
  expect(claimsOf(board)).toHaveLength(3);
  expect(claimsOf(board)).toContainEqual(earlier);
});

it("takes no field that the schema refuses", async () => {
  const schemas = `import { z } from "zod";
    export const NodeMeta = z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("person"), born: z.number().optional() }),
      z.object({ kind: z.literal("firm"), founded: z.number().optional() })]);`;
  const board = await newBoard({ schemas, config: '[schemas]\nnode = "schemas:NodeMeta"\n' });
  addNode(board, { name: "John Murray", meta: { kind: "person" } });
  addNode(board, { name: "Murray's", meta: { kind: "firm", founded: 1768 } });
  const { node, differing } = mergeNodes(board, "john-murray", "murrays");
  expect([node.meta, differing]).toEqual([{ kind: "person" }, ["kind", "founded"]]);
});

it("says what is wrong with a merge or an unmerge that cannot be made", async () => {
  const { board } = await circle();
  const failure = (code, words) => expect.objectContaining({ code, message: expect.stringContaining(words) });
  expect(() => mergeNodes(board, "byron", "Lord Byron")).toThrow(failure("invalid_input", "Name two nodes"));
  expect(() => mergeNodes(board, "mary", "Mary Godwin")).toThrow(failure("ambiguous", "godwin, namesake"));
  expect(() => mergeNodes(board, "mary", "keats")).toThrow(failure("not_found", "keats"));
  expect(() => unmergeNode(board)).toThrow(failure("not_found", "no merge"));
  expect(() => unmergeNode(board, "mary")).toThrow(failure("not_found", "not part of any merge"));
  mergeNodes(board, "mary", "godwin");
  mergeNodes(board, "mary", "namesake");
  expect(() => unmergeNode(board, "mary")).toThrow(failure("ambiguous", "godwin, namesake"));
});

const id = fc.constantFrom(...IDS);
const two = fc.uniqueArray(id, { minLength: 2, maxLength: 2 });

it("gives back the first board after any run of merges, undone in any order", { timeout: 120_000 }, async () => {
  const memo = fc.record({
    targets: fc.uniqueArray(id, { minLength: 1, maxLength: 3 }),
    kind: fc.constantFrom("hired", "married"),
    source: fc.nat(SENTENCES.length - 1),
    state: fc.constantFrom(undefined, "accepted", "rejected"),
  });
  const step = fc.oneof({ weight: 3, arbitrary: two }, { weight: 1, arbitrary: fc.nat() });
  const searches = fc.array(fc.tuple(id, id, fc.constantFrom("web", "local")));
  const property = fc.asyncProperty(
    fc.array(memo, { minLength: 4, maxLength: 12 }),
    searches,
    fc.array(step, { minLength: 3, maxLength: 12 }),
    fc.array(fc.nat(), { minLength: IDS.length, maxLength: IDS.length }),
    async (memos, searches, steps, undoOrder) => {
      const { board, claim } = await circle();
      await extractMemos(board);
      for (const { kind, targets, source, state } of memos) {
        const { memoId } = claim(kind, targets, source);
        if (state) review(board, memoId, state);
      }
      for (const [a, b, where] of searches) recordSearch(board, a === b ? { a, b: "" } : pairOf(a, b), where);
      setQid(board, "gordon", "Q5679");
      askWhichItem(board, "godwin", [{ qid: "Q1", label: "Mary Godwin", description: "writer" }]);
      markDistinct(board, ["godwin", "namesake"]);
      const first = await pictureOf(board);

      const merged = [];
      const undo = (pick) => merged.length > 0 && unmergeNode(board, merged.splice(pick % merged.length, 1)[0]);
      for (const step of steps) {
        if (typeof step === "number") undo(step);
        else if (getNode(board, step[0]).nodeId !== getNode(board, step[1]).nodeId) {
          merged.push(mergeNodes(board, step[0], step[1]).mergedId);
        }
        expect(getNode(board, "claire").private).toBe(true);
      }
      expect((await coverage(board)).nodes).toBe(IDS.length - merged.length);
      expect((await verify(board)).problems).toEqual([]);
      for (const pick of undoOrder) undo(pick);

      expect(await pictureOf(board)).toEqual(first);
    },
  );
  await fc.assert(property, { numRuns: 30 });
});

it("after later work, gives the board that the work alone would have made", { timeout: 120_000 }, async () => {
  const property = fc.asyncProperty(
    fc.array(two, { minLength: 1, maxLength: 5 }),
    fc.boolean(),
    async (merges, newestFirst) => {
      const [tangled, plain] = [await circle(), await circle()];
      const merged = [];
      for (const { claim } of [tangled, plain]) claim("hired", ["gordon", "polidori"], 1);
      for (const [at, pair] of merges.entries()) {
        const [keep, drop] = pair.map((nodeId) => getNode(tangled.board, nodeId).nodeId);
        if (keep !== drop) merged.push(mergeNodes(tangled.board, keep, drop).mergedId);
        for (const { board } of [tangled, plain]) {
          const text = `George Gordon wrote to Mary Shelley on day ${at}.`;
          const { fodderId } = await addFodder(board, { url: `file:later-${at}.txt`, text });
          addNode(board, {
            nodeId: keep,
            name: getNode(board, keep).name,
            aliases: [`Pen Name ${at}`],
            meta: { [at]: at },
          });
          addMemo(board, { targetNodeIds: [keep], meta: { kind: "wrote" }, evidence: [{ fodderId, quote: text }] });
          await coverage(board);
        }
      }
      for (const nodeId of newestFirst ? merged.toReversed() : merged) unmergeNode(tangled.board, nodeId);
      expect(await pictureOf(tangled.board)).toEqual(await pictureOf(plain.board));
    },
  );
  await fc.assert(property, { numRuns: 10 });
});

it("can be undone on a board made from its export", async () => {
  const { board, claim } = await circle();
  claim("hired", ["gordon", "polidori"], 1);
  const before = listNodes(board);
  mergeNodes(board, "byron", "gordon");
  const path = `${board.dir}/all.jsonl`;
  await operate(board.dir, "export", { format: "jsonl", out: path, includePrivate: true });
  const copy = await newBoard();
  await importBoardDump(copy, path);
  unmergeNode(copy, "gordon");
  expect(listNodes(copy)).toEqual(before);
  expect(claimsOf(copy)[0].targetNodeIds).toEqual(["gordon", "polidori"]);
});

it.each([[["byron", "gordon"]], [["byron"]], [["gordon"]]])(
  "leaves neither with the other's names or facts when its export joins a board that has %s",
  async (held) => {
    const [board, other] = [await newBoard(), await newBoard()];
    for (const node of NODES.slice(0, 2)) {
      addNode(board, node);
      if (held.includes(node.nodeId)) addNode(other, node);
    }
    const before = listNodes(board);
    mergeNodes(board, "byron", "gordon");
    const path = `${board.dir}/all.jsonl`;
    await operate(board.dir, "export", { format: "jsonl", out: path });
    await importBoardDump(other, path);
    if (!held.includes("gordon")) {
      expect(listNodes(other)).toEqual(listNodes(board));
      unmergeNode(other, "gordon");
    }
    expect(listNodes(other)).toEqual(before);
    expect((await verify(other)).ok).toBe(true);
  },
);
