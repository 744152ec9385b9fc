import { expect, it } from "vitest";
import { clashesOf } from "../../../src/board/identity/candidates/clashes.ts";
import { fullNameInSource } from "../../../src/board/identity/candidates/full-name.ts";
import { refreshIndex } from "../../../src/board/mention-index.ts";
import {
  addCandidates,
  addFodder,
  addMemo,
  addNode,
  extractMemos,
  listMemos,
  mergeNodes,
  possibleDuplicates,
  unpromotedCandidates,
  verify,
} from "../../../src/index.ts";
import { newBoard } from "../../support/board.ts";
import { operate } from "../../support/operations.ts";

const store = async (board, url, text, more = {}) =>
  (await addFodder(board, { url: `file:${url}`, text, ...more })).fodderId;
const linksOf = (board) =>
  listMemos(board)
    .map(({ targetNodeIds }) => targetNodeIds.toSorted().join(" "))
    .sort();
const namedIn = (board, fodderId) =>
  board.db.column("SELECT node_id || iif(open, '?', '') FROM mentions WHERE fodder_id = ? ORDER BY 1", fodderId);

async function twoHales() {
  const board = await newBoard();
  for (const name of ["Tom Hale", "Anna Voss", "Ruth Oakes"]) addNode(board, { name, meta: { kind: "person" } });
  const banker = await store(board, "a", "That year Tom Hale lent money to Anna Voss.");
  const nurse = await store(board, "b", "That night Tom Hale nursed Ruth Oakes, and Hale stayed.");
  addMemo(board, {
    targetNodeIds: ["tom-hale", "ruth-oakes"],
    meta: { kind: "nursed" },
    evidence: [{ fodderId: nurse, quote: "Tom Hale nursed Ruth Oakes" }],
  });
  return { board, banker, nurse };
}

it("moves what some sources say to a namesake, and keeps each source's mentions with its own node", async () => {
  const { board, banker, nurse } = await twoHales();
  const { output, text } = await operate(board.dir, "split", { nodeId: "Tom Hale", fodderIds: [nurse] });
  expect(output).toMatchObject({
    node: { nodeId: "tom-hale-2", name: "Tom Hale", meta: { kind: "person" } },
    memoIds: [expect.any(String)],
  });
  expect(text).toContain("Moved 1 source from tom-hale to tom-hale-2, with 1 memo.");
  const later = await store(board, "c", "Long after, Tom Hale wrote to Anna Voss.");
  await extractMemos(board, { model: "co-mention" });

  expect([...new Set(linksOf(board))]).toEqual(["anna-voss tom-hale", "ruth-oakes tom-hale-2"]);
  expect([banker, nurse, later].map((id) => namedIn(board, id))).toEqual([
    ["anna-voss", "tom-hale"],
    ["ruth-oakes", "tom-hale-2"],
    ["anna-voss", "tom-hale-2?", "tom-hale?"],
  ]);
  expect(possibleDuplicates(board).items).toEqual([]);
  expect((await verify(board)).problems).toEqual([]);

  await operate(board.dir, "split", { nodeId: "tom-hale", fodderIds: [later], to: "tom-hale-2" });
  expect(namedIn(board, later)).toEqual(["anna-voss", "tom-hale-2"]);
  await operate(board.dir, "split", { nodeId: "tom-hale-2", fodderIds: [nurse], to: "tom-hale" });
  expect(namedIn(board, nurse)).toEqual(["ruth-oakes", "tom-hale"]);
  mergeNodes(board, "tom-hale", "tom-hale-2");
  await refreshIndex(board);
  expect(namedIn(board, later)).toEqual(["anna-voss", "tom-hale"]);
});

it("refuses a source that does not speak of the node, and changes nothing", async () => {
  const { board, banker, nurse } = await twoHales();
  const splitting = operate(board.dir, "split", { nodeId: "ruth-oakes", fodderIds: [nurse, banker] });
  await expect(splitting).rejects.toMatchObject({ code: "invalid_input", message: expect.stringContaining(banker) });
  expect(linksOf(board)).toEqual(["ruth-oakes tom-hale"]);
});

it("makes a private node of someone whom only private sources name", async () => {
  const { board } = await twoHales();
  const diary = await store(board, "d", "Today Tom Hale came to tea.", { private: true });
  const { output } = await operate(board.dir, "split", {
    nodeId: "tom-hale",
    fodderIds: [diary],
    name: "Thomas R. Hale",
  });
  expect(output.node).toMatchObject({ nodeId: "thomas-r-hale", private: true });
});

async function sighted(board, name, quote, publishedAt = null) {
  const fodderId = await store(board, `${board.db.value("SELECT count(*) FROM fodder")}`, quote);
  board.db.run("UPDATE fodder SET published_at = ? WHERE fodder_id = ?", publishedAt, fodderId);
  const [candidate] = addCandidates(board, [{ name, kind: "person", fodderId, quote }]);
  return { fodderId, candidate };
}

it.each([
  ["Tom Hale, 34, was held.", "Tom Hale, 71, was knighted.", /^born about 1949 in \S+, but born about 1986 in/],
  ["Tom Hale (1750–1820) sailed.", "In 1994 Tom Hale was elected.", /^born about 1750 in \S+, but active in 1994 in/],
  ["In 1801 Tom Hale sailed.", "In 1994 Tom Hale was elected.", /^active in 1801/],
  [
    "Tom Hale, a nurse at Leeds Infirmary, spoke.",
    "Tom Hale, finance director of Calder Ltd, spoke.",
    /Leeds Infirmary/,
  ],
  ["Tom Hale, 34, was held.", "The 35-year-old Tom Hale was freed.", /^$/],
  ["In 1801 Tom Hale sailed.", "In 1994 a statue of Tom Hale was put up.", /^$/],
  ["Tom Hale, director of Calder, spoke.", "Tom Hale works for Calder Ltd.", /^$/],
])("flags one name whose facts clash: %s %s", async (first, second, flag) => {
  const board = await newBoard();
  await sighted(board, "Tom Hale", first, "2020-03-01");
  const { candidate } = await sighted(board, "Tom Hale", second, "2020-09-01");
  expect(clashesOf(board, [candidate], true).join("; ")).toMatch(flag);
});

it("keeps apart names whose facts clash, and a surname that another source uses too", async () => {
  const board = await newBoard();
  await sighted(board, "Thomas Hale", "Thomas Hale (1750–1820) sailed.");
  await sighted(board, "Tom Hale", "Tom Hale (born 1961) flew.");
  const { fodderId } = await sighted(board, "Anna Voss", "Anna Voss came, and Voss left.");
  addCandidates(board, [{ name: "Voss", kind: "person", fodderId }]);
  const grouped = () => unpromotedCandidates(board).items.flatMap(({ otherNames }) => otherNames);
  expect(grouped()).toEqual(["Voss"]);
  await sighted(board, "Voss", "Some other Voss was there.");
  expect(grouped()).toEqual([]);
});

it("files a surname under the full name that its own source gives", async () => {
  const board = await newBoard();
  const sources = [
    await sighted(board, "Anna Voss", "Anna Voss came."),
    await sighted(board, "Peter Voss", "Peter Voss and Ida Voss came."),
  ];
  const filed = () =>
    sources.map(({ fodderId }) => fullNameInSource(board, { name: "Voss", kind: "person" }, fodderId));
  expect(filed()).toEqual(["Anna Voss", "Peter Voss"]);
  addCandidates(board, [{ name: "Ida Voss", kind: "person", fodderId: sources[1].fodderId }]);
  expect(filed()).toEqual(["Anna Voss", "Voss"]);
});

it.each([
  ["Thomas Hale", "Miss Hale"],
  ["Isabel Hale", "Mr. Hale"],
  ["Isabel Hale", "Miss Hale"],
  ["Isabel Hale", "Mrs. Hale"],
  ["Eliza", "Eliza (aunt of Fanny)"],
])("does not take %s for %s, who may be a relative", async (full, name) => {
  const board = await newBoard();
  const { fodderId } = await sighted(board, full, `${full} came with ${name}.`);
  expect(fullNameInSource(board, { name, kind: "person" }, fodderId)).toBe(name);
  addCandidates(board, [{ name, kind: "person", fodderId }]);
  expect(unpromotedCandidates(board).items).toHaveLength(2);
});
