import * as fc from "fast-check";
import { expect, test } from "vitest";
import { findHits } from "../../src/board/find-hits.ts";
import { storeInBatch, storeSource } from "../../src/board/fodder.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";

async function boardWith(...sources) {
  const board = await newBoard();
  for (const [at, source] of sources.entries()) {
    storeSource(board, { url: `file:${at}`, via: "added", bytes: Buffer.from(source.text), ...source });
  }
  const find = async (input, host) => (await operate(board.dir, "find", input, host)).output;
  return { board, find, quotes: async (query, more) => (await find({ query, ...more })).items.map((hit) => hit.quote) };
}

const TEXT =
  "CHAPTER II\n\nVoss quarrels with Hale. They left the quarry.\n\nHale quarrelled again. The quarrel ended.";

test("every hit has its sentence and location, in pages with a total", async () => {
  const { find } = await boardWith({ text: TEXT });
  const first = await find({ query: "quarrel", limit: 2 });
  expect(first).toMatchObject({ total: 3, next: "2" });
  expect(
    first.items.map(({ start, end, quote, location }) => [TEXT.slice(start, end) === quote, quote, location]),
  ).toEqual([
    [true, "Voss quarrels with Hale.", "Chapter II, para. 1"],
    [true, "Hale quarrelled again.", "Chapter II, para. 2"],
  ]);
  expect(await find({ query: "quarrel", after: "2" })).toEqual({
    items: [expect.objectContaining({ quote: "The quarrel ended." })],
    total: 3,
  });
});

test("words share a sentence, phrases keep their order, and OR and exact work", async () => {
  const { quotes } = await boardWith({ text: TEXT });
  expect(await quotes("quarrel voss")).toEqual(["Voss quarrels with Hale."]);
  expect(await quotes('"hale quarrels"')).toEqual(["Hale quarrelled again."]);
  expect(await quotes("quarry OR ended")).toEqual(["They left the quarry.", "The quarrel ended."]);
  expect(await quotes("quarrel", { exact: true })).toEqual(["The quarrel ended."]);
  expect(await quotes('"again. The"')).toEqual(["Hale quarrelled again. The quarrel ended."]);
});

test.each([
  ["en", "marry", "married"],
  ["en", "marries", "marry"],
  ["en", "paying", "pays"],
  ["en", "used", "using"],
  ["en", "sue", "sued"],
  ["en", "die", "died"],
  ["en", "Bronte", "BRONTË’s"],
  ["de-AT", "Haus", "Häusern"],
  ["fr", "épouser", "épousée"],
  ["es", "pagar", "pagaron"],
  ["ru", "ссора", "ссорами"],
  ["ru", "новый", "нового"],
  ["zh", "北京", "他在北京住"],
])("in %s, %s finds %s", async (language, query, text) => {
  expect(await (await boardWith({ text, language }, { text: "other" })).quotes(query)).toEqual([text]);
});

test("an agent neither sees nor counts private hits", async () => {
  const { find } = await boardWith({ text: "A quarrel." }, { text: "A secret quarrel.", private: true });
  expect((await find({ query: "quarrel" })).total).toBe(2);
  expect(await find({ query: "quarrel" }, { caller: "agent" })).toMatchObject({
    total: 1,
    items: [{ quote: "A quarrel." }],
  });
  await expect(find({ query: "quarrel", fodderId: "file:1" }, { caller: "agent" })).rejects.toThrow(/no source/);
});

test("sources stored in a batch are found, but for one that was rolled back", async () => {
  const { board, quotes } = await boardWith();
  const store = (text) => storeSource(board, { url: `file:${text}`, via: "added", bytes: Buffer.from(text), text });
  storeInBatch(board, () => {
    store("A quarrel.");
    board.db.rehearse(() => store("A lost quarrel."));
  });
  store("A later quarrel.");
  expect(await quotes("quarrel")).toEqual(["A quarrel.", "A later quarrel."]);
  expect(board.db.value("SELECT count(*) FROM fodder_fts")).toBe(2);
});

test("any query gives exact quotes or a clear refusal", async () => {
  const { board } = await boardWith({ text: TEXT });
  const piece = fc.oneof(
    fc.constantFrom('"', " OR ", "hale", "quarrel", "*", "(", " NEAR "),
    fc.string({ unit: "binary" }),
  );
  const check = async (pieces) => {
    const found = await findHits(board, pieces.join(""), { offset: 0, limit: 9, includePrivate: true }).catch((e) => e);
    if (found instanceof Error) expect(found.code).toBe("invalid_input");
    else for (const hit of found.hits) expect(TEXT.slice(hit.start, hit.end)).toBe(hit.quote);
  };
  await fc.assert(fc.asyncProperty(fc.array(piece, { maxLength: 4 }), check), { seed: 1, numRuns: 200 });
});
