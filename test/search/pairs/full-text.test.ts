import * as fc from "fast-check";
import { expect, test } from "vitest";
import { searchSources } from "../../../src/board/full-text.ts";
import { addFodder } from "../../../src/import/documents/add-fodder.ts";
import { newBoard } from "../../support/board.ts";

const options = { limit: 10, includePrivate: false };

test("finds words and phrases whatever their case, accents or script, and hides private sources", async () => {
  const board = await newBoard();
  await addFodder(board, { url: "note:1", text: "Madame de Staël received Lord\nByron at Coppet." });
  await addFodder(board, { url: "note:2", text: "Byron was a lord. 夏目漱石は正岡子規の友人だった。" });
  await addFodder(board, { url: "note:3", text: "Lord Byron owed money.", private: true });
  const urls = (query, more = {}) => searchSources(board, query, { ...options, ...more }).map(({ url }) => url);
  expect(urls("STAEL byron")).toEqual(["note:1"]);
  expect(urls('"lord byron"')).toEqual(["note:1"]);
  expect(urls("“lord byron”", { includePrivate: true }).sort()).toEqual(["note:1", "note:3"]);
  expect(urls("正岡子規")).toEqual(["note:2"]);
  expect(urls("byron zeppelin")).toEqual([]);
  expect(urls('("zeppelin" OR "coppet") byron')).toEqual(["note:1"]);
  expect(urls("coppet zeppelin", { anyTerm: true })).toEqual(["note:1"]);
  expect(urls("byron", { offset: 1 })).toEqual(urls("byron").slice(1));
});

test("cuts the snippet where the terms stand together, however deep in a book", async () => {
  const board = await newBoard();
  const filler = "The lake was calm that day. ".repeat(2000);
  const text = `Byron slept. ${filler}Polidori argued with Byron over dinner. ${filler}`;
  await addFodder(board, { url: "note:book", text });
  const [match] = searchSources(board, "byron polidori", options);
  expect(match.snippet).toContain("Polidori argued with Byron");
  expect(text.startsWith(match.snippet.slice(0, -2), match.start)).toBe(true);
});

test("any text is a safe query", async () => {
  const board = await newBoard();
  await addFodder(board, { url: "note:1", text: "near and not or" });
  const piece = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom('"', "NEAR(", "AND", "*", "title:", "\0", "-"));
  await fc.assert(
    fc.property(fc.array(piece), (parts) => searchSources(board, parts.join(" "), options).length <= 1),
    { seed: 1 },
  );
  expect(searchSources(board, "NEAR( AND NOT* ^OR", options)).toHaveLength(1);
});
