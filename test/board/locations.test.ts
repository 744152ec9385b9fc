import { expect, test } from "vitest";
import { storeSource } from "../../src/board/fodder.ts";
import { locate } from "../../src/board/locations.ts";
import { textOfPage } from "../../src/import/documents/add-fodder.ts";
import { readPage } from "../../src/read/read-page.ts";
import { Fetched } from "../../src/scrape/outcome.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";

const prose = (word) => `The ${word} came into the harbour that morning, and nobody there had expected it.`;

async function stored(source) {
  const board = await newBoard();
  const { fodderId } = storeSource(board, { url: "file:a", via: "added", bytes: Buffer.from(source.text), ...source });
  const offset = (word) => source.text.indexOf(word);
  return { board, fodderId, offset, at: (word) => locate(board, fodderId, offset(word)).location };
}
const read = async (text, url) => textOfPage(await readPage(Buffer.from(text), { url }));

const BOOK = [
  ...["CONTENTS.", "CHAPTER I. AT HOME", "CHAPTER II. AT SEA", "PREFACE.", prose("brig")],
  ...["CHAPTER I.", "AT HOME.", prose("ketch"), "Chapter 11 was what saved the yard.", prose("sloop")],
  ...["CHAPTER  II.", "EPILOGUE.", prose("yawl"), "BOOK I. After line 21 stood these words.", prose("dhow")],
  ...["APPENDIX.", prose("barge"), "FOOTNOTES:", `[7] ${prose("punt")}`],
].join("\n\n");

test.each([
  ["as it is", async () => ({ text: BOOK })],
  ["with CRLF", async () => ({ text: BOOK.replaceAll("\n", "\r\n") })],
  ["from a file", () => read(BOOK, "book.txt")],
])("a book given %s is cited by chapter and paragraph", async (_, source) => {
  const { at } = await stored(await source());
  expect(["AT SEA", "brig", "ketch", "sloop", "yawl", "dhow", "barge", "punt"].map(at)).toEqual([
    ...["Contents", "Preface, para. 1", "Chapter I, para. 1", "Chapter I, para. 3", "Chapter II, para. 1"],
    ...["Chapter II, para. 3", "Appendix, para. 1", "note 7"],
  ]);
});

test("what follows a contents page with no heading is in no chapter", async () => {
  const text = ["Chapter 1: Home", "Chapter 2: Sea", prose("brig"), "Chapter 1: Home", prose("yawl")].join("\n\n");
  expect(["brig", "yawl"].map((await stored({ text })).at)).toEqual(["para. 3", "Chapter 1, para. 1"]);
});

test("a long chapter after which the numbers skip is not named", async () => {
  const text = ["CHAPTER I", prose("brig").repeat(300), "CHAPTEK II", prose("yawl"), "CHAPTER III", prose("dhow")];
  const { at } = await stored({ text: text.join("\n\n") });
  expect(["yawl", "dhow"].map(at)).toEqual(["para. 4", "Chapter III, para. 1"]);
});

test("parts and headings are named, and a heading of a chapter's rank ends it", async () => {
  const text = ["# Book II", "## Chapter One", prose("brig"), "### Tides", prose("yawl"), "## Thanks", prose("dhow")];
  const { at } = await stored(await read(text.join("\n\n"), "a.md"));
  expect(["brig", "yawl", "dhow"].map(at)).toEqual([
    "Book II, Chapter One, para. 1",
    "Book II, Chapter One, Tides, para. 1",
    "Thanks, para. 1",
  ]);
});

test("pages, lines, notes and OCR come from the structure", async () => {
  const marks = [
    { start: 0, unit: "line", label: "4" },
    { start: 4, unit: "line", label: "" },
    { start: 8, unit: "note", label: "3", page: 1 },
  ];
  const structure = { marks, ocr: { pages: [2], doubtful: [] } };
  const { at, board, fodderId, offset } = await stored({ text: "one two six", pageStarts: [0, 4], structure });
  expect(["one", "two", "six"].map(at)).toEqual(["p. 1, line 4", "p. 2", "p. 1, note 3"]);
  expect(["one", "two", "six"].map((word) => locate(board, fodderId, offset(word)).ocr)).toEqual([
    undefined,
    true,
    undefined,
  ]);
});

test("a source that is stored again gains its structure", async () => {
  const { at, board } = await stored({ text: "one" });
  expect(at("one")).toBe("para. 1");
  const structure = { marks: [{ start: 0, unit: "time", label: "00:01:05" }] };
  storeSource(board, { url: "file:a", via: "added", text: "one", bytes: Buffer.from("one"), structure });
  expect(at("one")).toBe("00:01:05");
});

test("a page keeps its structure and publisher in the cache and between workers", async () => {
  const html = `<meta property="og:site_name" content="The Courier"><h1>Tides</h1><p>${prose("brig")}</p>`;
  const page = { ...(await readPage(Buffer.from(html), { url: "a.html" })), wordBoxes: [Uint32Array.of(4, 9)] };
  const sent = JSON.stringify({ status: "ok", url: "u", page, via: "http", notes: [], steps: [] });
  expect(page.publisher).toBe("The Courier");
  expect(Fetched.parse(JSON.parse(sent)).page).toEqual(page);
});

test("a Gutenberg book has the year and publisher of its title page, and edit sets them", async () => {
  const front = ["Title: Tides", "Release Date: May 1, 2007", "*** START OF THE PROJECT GUTENBERG EBOOK TIDES ***"];
  const title = ["HALE AND SONS", "1790", "BY ANN VOSS", "BOSTON:\nMARSH BROTHERS.\n1890.", "Copyright, 1884"];
  const { board, fodderId } = await stored(await read([...front, ...title, BOOK].join("\n\n"), "a.txt"));
  const { output } = await operate(board.dir, "source", { fodderId });
  expect(output).toMatchObject({ publisher: "MARSH BROTHERS", publishedAt: "1890" });
  const edit = async (change) => (await operate(board.dir, "edit", { id: fodderId, ...change })).output.source;
  expect((await edit({ publisher: "Marsh" })).publisher).toBe("Marsh");
  expect(await edit({ date: "1884" })).toMatchObject({ publisher: "Marsh", publishedAt: "1884" });
  expect((await edit({ publisher: "" })).publisher).toBeUndefined();
});
