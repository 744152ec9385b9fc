import { expect, it } from "vitest";
import { leadWeights } from "../../src/analysis/lead-weights.ts";
import {
  addFodder,
  addNode,
  extractMemos,
  findCommunities,
  listMemos,
  listNeighbours,
  promoteCandidate,
  rejectCandidates,
  unpromotedCandidates,
  verify,
} from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { filler } from "./circle.ts";

const extract = (board) => extractMemos(board, { model: "co-mention" });
const namesOn = (board, options?) => unpromotedCandidates(board, options).items.map(({ name }) => name);

async function boardWith(texts, names = []) {
  const board = await newBoard();
  for (const name of names) addNode(board, { name, meta: { kind: "person" } });
  for (const [at, text] of texts.entries()) await addFodder(board, { url: `https://example.org/${at}`, text });
  return board;
}

const NEWS = [
  "Helen Okafor hired Peter Lindqvist in Lisbon last May. Okafor said that he was the best engineer she knew.",
  "The court heard that Helen Okafor had paid the bill herself. Her lawyer, Martin Gallagher, did not deny it.",
];

it("proposes ranked names with quotes on a board with no nodes, and promoting them gives a graph", async () => {
  const board = await boardWith(NEWS);
  expect(await extract(board)).toMatchObject({ candidates: 3, memos: 0 });
  const [first, ...others] = unpromotedCandidates(board).items;
  expect(first).toMatchObject({ name: "Helen Okafor", kind: "person", sourceCount: 2, mentionCount: 3 });
  expect(first.quotes.map(({ quote }) => quote)).toContain(
    "The court heard that Helen Okafor had paid the bill herself.",
  );
  expect(others.map(({ name }) => name).sort()).toEqual(["Martin Gallagher", "Peter Lindqvist"]);

  for (const name of ["Helen Okafor", "Peter Lindqvist"]) promoteCandidate(board, name);
  expect(await extract(board)).toMatchObject({ candidates: 0, memos: 1 });
  expect(await verify(board)).toMatchObject({ ok: true });
});

it("scans each source once, and does not propose a node or bring back a rejected name", async () => {
  const board = await boardWith(NEWS, ["Helen Okafor"]);
  await extract(board);
  expect(unpromotedCandidates(board).items).toContainEqual(
    expect.objectContaining({ name: "Peter Lindqvist", linkedNodeIds: ["helen-okafor"] }),
  );
  rejectCandidates(board, ["Martin Gallagher"]);
  await addFodder(board, {
    url: "https://example.org/new",
    text: "Martin Gallagher wrote to Susan Whitlock about it.",
  });
  const totals = [];
  const onProgress = ({ step, total }) => step === "extract" && totals.push(total);
  await extractMemos(board, { model: "co-mention", onProgress });
  expect(totals).toEqual([1]);
  expect(namesOn(board).sort()).toEqual(["Peter Lindqvist", "Susan Whitlock"]);
});

it("proposes no short form that could be several people's, nor a forename alone", async () => {
  const board = await boardWith([
    "Thomas Brandt and Henry Brandt were brothers. It is said that Brandt died poor. I asked Kevin about it.",
  ]);
  await extract(board);
  expect(namesOn(board).sort()).toEqual(["Henry Brandt", "Thomas Brandt"]);
});

it("proposes no address, half of a name, or place", async () => {
  const board = await boardWith([
    "Helen Okafor@NORLAND wrote from Florence to Whitlock, Susan D. about the loan, and said that Florence was hot.",
  ]);
  await extract(board);
  expect(namesOn(board).filter((name) => /@|D\.$|Florence/.test(name))).toEqual([]);
});

it("keeps a name from a private source private", async () => {
  const board = await boardWith([]);
  await addFodder(board, { url: "https://example.org/secret", text: NEWS[0], private: true });
  await extract(board);
  expect(namesOn(board)).toContain("Helen Okafor");
  expect(namesOn(board, { includePrivate: false })).toEqual([]);
});

it("takes neither leads nor candidates from an index", async () => {
  const entries = ["Alder, Ann, 12, 45", "Birch, Bo, 7, 19", "Gallagher, Martin, 33", "Lindqvist, Peter, 8, 90"];
  const more = ["Okafor, Helen, 3, 14; meets Bo Birch, 15; and Ann Alder, 16", "Whitlock, Susan, 61, 62"];
  const board = await boardWith(
    [`${filler(1, 40)}\n\nINDEX\n\n${[...entries, ...more].join("\n\n")}`],
    ["Ann Alder", "Bo Birch"],
  );
  expect(await extract(board)).toMatchObject({ candidates: 0, memos: 0 });
});

it("quotes the sentence in which one does something to the other", async () => {
  const text =
    "Ann Alder and Bo Birch were both in the room. Much later, when it was over, Ann Alder rescued Bo Birch.";
  const board = await boardWith([text], ["Ann Alder", "Bo Birch"]);
  await extract(board);
  expect(listMemos(board)[0].evidence.map(({ quote }) => quote)).toEqual([
    "Much later, when it was over, Ann Alder rescued Bo Birch.",
  ]);
});

const PEOPLE = ["Ann Alder", "Bo Birch", "Cy Cedar", "Dee Dogwood"];
const friends = (a, b, seed) =>
  Array.from({ length: 6 }, (_, at) => `${a} dined with ${b}. ${filler(seed + at, 4)}`).join("\n\n");
const lists = [1, 2, 3].map(
  (seed) => `${filler(seed, 5)} The guests were Bo Birch, Cy Cedar, Ann Alder, Dee Dogwood and others.`,
);

it("weighs friends in one source above names listed together in three", async () => {
  const board = await boardWith(
    [friends("Ann Alder", "Bo Birch", 10), friends("Cy Cedar", "Dee Dogwood", 20), ...lists],
    PEOPLE,
  );
  await extract(board);
  expect(listNeighbours(board, "Cy Cedar")[0].name).toBe("Dee Dogwood");
  expect((await findCommunities(board)).map(({ nodeIds }) => nodeIds.toSorted()).sort()).toEqual([
    ["ann-alder", "bo-birch"],
    ["cy-cedar", "dee-dogwood"],
  ]);
});

it("gives a lead no more weight for a copy, nor for a source that the caller may not see", async () => {
  const text = friends("Ann Alder", "Bo Birch", 10);
  const board = await boardWith([text], PEOPLE);
  const weight = async (includePrivate) => {
    await extract(board);
    return [...leadWeights(board, { includePrivate }).values()][0];
  };
  const before = await weight(true);
  await addFodder(board, { url: "https://example.org/copy", text });
  await addFodder(board, { url: "https://example.org/own", text: friends("Ann Alder", "Bo Birch", 30), private: true });
  expect(await weight(false)).toBe(before);
  expect(await weight(true)).toBeGreaterThan(before);
});
