import { expect, it } from "vitest";
import { addFodder, findInSources } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { harbourBoard } from "../support/harbour.ts";
import { operate } from "../support/operations.ts";

it("lists and searches sources", async () => {
  const { board } = await harbourBoard();
  await addFodder(board, { url: "https://later.example/" });
  const items = async (input) => (await operate(board.dir, "sources", input)).output.items;
  expect(await items({ status: "pending" })).toMatchObject([{ url: "https://later.example/" }]);
  expect(await items({ nodeIds: ["Ann Alder", "bo"] })).toHaveLength(2);
  expect(await items({ query: '"his knots"' })).toMatchObject([
    { snippet: expect.stringContaining("learned his knots") },
  ]);
  expect(findInSources(board, "hush")).toHaveLength(2);
  expect(findInSources(board, "hush", { includePrivate: false })).toEqual([]);
  const { output } = await operate(board.dir, "sources", { query: "Birch", limit: 2 });
  expect([...output.items, ...(await items({ query: "Birch", after: output.next }))]).toEqual(
    await items({ query: "Birch" }),
  );
  await expect(items({ query: "Birch", status: "ok" })).rejects.toThrow(/covers every source/);
  await expect(operate(board.dir, "source", { fodderId: "file:leak.txt" }, { caller: "agent" })).rejects.toMatchObject({
    code: "not_found",
  });
});

it("pages through a source without splitting a character, and opens it at a quote", async () => {
  const board = await newBoard();
  const text = `x${"🪢".repeat(15_000)} She said “no  thanks” to it. ${"y ".repeat(3000)}`;
  const { fodderId } = await addFodder(board, { url: "https://long.example/", text });
  const pages = [];
  for (let offset = 0; offset < text.length; ) {
    const page = await operate(board.dir, "source", { fodderId, offset, maxChars: 1e6 }, { caller: "agent" });
    expect(page.text.length).toBeLessThan(20_000);
    expect(page.output.text.isWellFormed()).toBe(true);
    pages.push(page.output.text);
    offset = page.output.end;
  }
  expect(pages.join("")).toBe(text);

  const { output } = await operate(board.dir, "source", { fodderId, quote: 'said "no thanks"', maxChars: 10 });
  expect(text.slice(output.quoteAt.start, output.quoteAt.end)).toBe("said “no  thanks”");
  expect(output.text).toBe(" She said “no  thanks” to i");
  await expect(operate(board.dir, "source", { fodderId, quote: "yes" })).rejects.toMatchObject({
    code: "quote_not_found",
  });
});
