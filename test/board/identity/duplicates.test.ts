import { expect, it } from "vitest";
import { setQid } from "../../../src/board/identity/aliases.ts";
import { removeNode } from "../../../src/board/remove/node.ts";
import {
  addMemo,
  addNode,
  coverage,
  listNodes,
  mergeNodes,
  possibleDuplicates,
  unmergeNode,
} from "../../../src/index.ts";
import { newBoard } from "../../support/board.ts";
import { operate } from "../../support/operations.ts";

async function boardOf(...nodes) {
  const board = await newBoard();
  for (const node of nodes) addNode(board, typeof node === "string" ? { name: node } : node);
  return board;
}
const pairsOf = (board, options?) =>
  possibleDuplicates(board, options).items.map(({ nodes }) => nodes.map(({ nodeId }) => nodeId).join(" "));
const countOf = async (board) => (await coverage(board)).queues.possible_duplicates;

it("lists likely pairs first, with the reason, and merges nothing", async () => {
  const board = await boardOf(
    ...["Percy Bysshe Shelley", "Shelley, Percy B.", "William Godwin", "Bill Godwin", "John Keats"],
    ...["Henry Ford II", "Henry Ford III", "East India Company", "EIC"],
    { name: "Mary Shelley", aliases: ["Shelley", "Mary Godwin"] },
    { name: "Harriet Shelley", aliases: ["Shelley"] },
    "Mary Godwin",
    { name: "John Murray", meta: { kind: "person" } },
    { name: "John Murray", nodeId: "firm", meta: { kind: "organization" } },
  );
  for (const poet of ["percy-bysshe-shelley", "shelley-percy-b"]) {
    addMemo(board, { targetNodeIds: [poet, "john-keats"], meta: { kind: "met" } });
  }

  expect(pairsOf(board)).toEqual([
    "percy-bysshe-shelley shelley-percy-b",
    "mary-godwin mary-shelley",
    "bill-godwin william-godwin",
    "east-india-company eic",
  ]);
  expect(await countOf(board)).toBe(4);
  const { text, output } = await operate(board.dir, "triage", { queue: "possible_duplicates", limit: 1 });
  expect(text).toContain('same: "B" is the initial of "Bysshe"; both are linked to john-keats');
  expect(pairsOf(board, { after: output.next })).toHaveLength(3);
  expect(() => pairsOf(board, { after: "page 2" })).toThrow(expect.objectContaining({ code: "invalid_input" }));
  expect(listNodes(board)).toHaveLength(14);
});

it.each(["elder", "twin"])("names shared neighbours by public memos only, when %s has more links", async (famous) => {
  const twins = ["elder", "twin"].map((nodeId) => ({ name: "William Godwin", nodeId }));
  const board = await boardOf(...twins, "Ada", "Zoe", "Keats", "Hunt", "Byron", { name: "Claire", private: true });
  const link = (...targetNodeIds) => addMemo(board, { targetNodeIds, meta: { kind: "met" } }).memoId;
  link("elder", "twin");
  link("elder", "twin", "zoe");
  for (const friend of ["ada", "claire"]) for (const { nodeId } of twins) link(friend, nodeId);
  for (const friend of ["keats", "hunt", "byron"]) link(famous, friend);
  link("keats", "claire", famous === "elder" ? "twin" : "elder");
  await operate(board.dir, "review", { memoIds: [link("hunt", "elder", "twin")], state: "rejected" });

  expect(possibleDuplicates(board).items.map(({ sharedNodeIds }) => sharedNodeIds)).toEqual([["ada", "zoe"]]);
});

it("leaves near misses out", async () => {
  const board = await boardOf("James Wilson", "James Watson", "Acme Fund", "Acme Fund II");
  expect(pairsOf(board)).toEqual([]);
});

it("changes one of two namesakes only by its id, and names no private one", async () => {
  const elder = { name: "William Godwin", meta: { born: 1756 } };
  const board = await boardOf(elder, { name: "William Godwin", nodeId: "secret-son", private: true });
  const before = listNodes(board);

  for (const change of [{ aliases: ["Mr. Godwin"] }, { meta: { born: 1803 } }, { ...elder, private: true }]) {
    expect(() => addNode(board, { name: "william godwin", ...change })).toThrow(
      expect.objectContaining({
        code: "ambiguous",
        message: expect.stringContaining("william-godwin, a private node"),
      }),
    );
  }
  expect(addNode(board, elder).nodeId, "a repeat").toBe("william-godwin");
  expect(listNodes(board)).toEqual(before);
  expect(addNode(board, { ...elder, nodeId: "william-godwin", aliases: ["Mr. Godwin"] }).aliases).toHaveLength(1);
});

it("drains by merging and by saying that nodes differ, which holds through later merges", async () => {
  const namesakes = ["elder", "younger"].map((nodeId) => ({ name: "William Godwin", nodeId }));
  const board = await boardOf(...namesakes, "Bill Godwin");
  expect(await countOf(board)).toBe(3);

  const { output } = await operate(board.dir, "distinct", { names: ["elder", "younger"] });
  expect(output.left).toBe(2);
  mergeNodes(board, "bill-godwin", "younger");
  addNode(board, { name: "William Godwin", nodeId: "elder", aliases: ["W. Godwin"] });
  expect(await countOf(board)).toBe(0);
  const again = operate(board.dir, "distinct", { names: ["younger", "bill-godwin"] });
  await expect(again).rejects.toThrow("`unmerge` them first");

  unmergeNode(board);
  expect(pairsOf(board)).toEqual(["bill-godwin elder", "bill-godwin younger"]);
});

it("forgets a removed node, and those merged into it", async () => {
  const board = await boardOf("William Godwin", "Bill Godwin", "Will Godwin");
  await operate(board.dir, "distinct", { names: ["william-godwin", "bill-godwin"] });
  removeNode(board, mergeNodes(board, "will-godwin", "bill-godwin").node);
  expect(await countOf(board)).toBe(0);
  addNode(board, { name: "Bill Godwin" });
  expect(await countOf(board)).toBe(1);
});

it("follows Wikidata items, and hides private nodes from an agent", async () => {
  const board = await boardOf("Mark Twain", "Samuel Clemens", "John Adams", "John Quincy Adams", {
    name: "Sam Clemens",
    private: true,
  });
  expect(await countOf(board)).toBe(2);
  const items = { "mark-twain": "Q1", "samuel-clemens": "Q1", "john-adams": "Q2", "john-quincy-adams": "Q3" };
  for (const [nodeId, qid] of Object.entries(items)) setQid(board, nodeId, qid);

  expect(pairsOf(board)).toEqual(["mark-twain samuel-clemens", "sam-clemens samuel-clemens"]);
  const { output } = await operate(board.dir, "triage", { queue: "possible_duplicates" }, { caller: "agent" });
  expect(output.items).toMatchObject([{ reason: "both are Q1 in Wikidata" }]);
});

it("grows with the number of namesakes, not with its square", async () => {
  const board = await boardOf(
    ...Array.from({ length: 200 }, (_, at) => ({ name: "John Smith", nodeId: `smith-${at}` })),
  );
  const count = await countOf(board);
  expect(count).toBeGreaterThan(200);
  expect(count).toBeLessThan(200 * 50);
});
