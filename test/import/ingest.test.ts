import { mkdirSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { addFodder, addNode, extractMemos, getFodder, ingest, listMemos } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";

function folderOf(files: Record<string, string | Buffer>): string {
  const folder = join(scratchFolder(), "papers");
  mkdirSync(join(folder, "old"), { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

it("reads a folder, counts what it could not, and is safe to repeat", async () => {
  const board = await newBoard();
  const folder = folderOf({
    "a.md": "# Soho\n\nThe **manufactory** opened in 1766.",
    "old/b.HTML": "<title>Engines</title><p>The first engines were set to work in 1776.</p>",
    "empty.txt": " \n",
    "tool.exe": Buffer.from("MZ\0\0"),
    "huge.txt": "",
    ".hidden.txt": "not a document",
  });
  truncateSync(join(folder, "huge.txt"), 101 * 2 ** 20);
  symlinkSync(join(folderOf({ "secret.txt": "elsewhere" }), "secret.txt"), join(folder, "link.txt"));

  const result = await ingest(board, [folder]);

  expect(result.sources).toMatchObject([
    { url: "file:papers/a.md", title: "Soho", isNew: true },
    { url: "file:papers/old/b.HTML", title: "Engines", isNew: true },
  ]);
  expect(result.failed).toEqual([
    { path: "papers/empty.txt", reason: "it holds no text" },
    { path: "papers/huge.txt", reason: expect.stringContaining("100 MiB") },
  ]);
  expect(result.skipped.map(({ path }) => path)).toEqual(["papers/link.txt", "papers/tool.exe"]);
  expect((await ingest(board, [folder])).sources.map(({ isNew }) => isNew)).toEqual([false, false]);
});

it("does not let a hard-wrapped line break a name or a sentence", async () => {
  const board = await newBoard();
  for (const name of ["Matthew Boulton", "James Watt"]) addNode(board, { name });
  const wrapped =
    "It was in the summer of the year 1768, at the Soho works, that Matthew\r\nBoulton first shook hands with the Scottish instrument maker, Mr. James\r\nWatt. They talked for days.\r\n";

  await ingest(board, [folderOf({ "a.txt": wrapped })]);
  await extractMemos(board);

  expect(listMemos(board)[0].evidence[0].quote).toBe(
    wrapped.replaceAll("\r\n", " ").replace(" They talked for days. ", ""),
  );
});

it("fills a queued URL with a saved copy", async () => {
  const board = await newBoard();
  const { fodderId, url } = await addFodder(board, { url: "https://example.org/walled" });

  await ingest(
    board,
    [join(folderOf({ "saved.html": "<p>What was behind the wall, saved by hand.</p>" }), "saved.html")],
    { url },
  );

  expect(getFodder(board, fodderId)).toMatchObject({
    status: "ok",
    via: "ingest",
    text: "What was behind the wall, saved by hand.",
  });
});

it("fails when nothing could be read, and keeps a private file's name from an agent", async () => {
  const { dir } = await newBoard();
  const folder = folderOf({ "informant.txt": "A secret." });

  expect(await operate(dir, "ingest", { paths: ["nowhere.txt"] })).toMatchObject({
    failed: true,
    text: expect.stringContaining("no such file"),
  });
  const { text, output } = await operate(dir, "ingest", { paths: [folder], private: true }, { caller: "agent" });
  expect(text + JSON.stringify(output)).not.toContain("informant");
});

it("keeps a private file private when it is met again under another name", async () => {
  const board = await newBoard();
  const folder = folderOf({ "informant.txt": "A secret.", "open.txt": "No secret." });
  await ingest(board, [join(folder, "informant.txt")], { private: true });

  const { sources } = await ingest(board, [folder]);

  expect(sources.map(({ fodderId }) => getFodder(board, fodderId).private)).toEqual([true, false]);
});

it("follows no link to a hidden file, or to the board's own", async () => {
  const board = await newBoard();
  writeFileSync(join(board.dir, ".env"), "KEY=1");
  symlinkSync(".env", join(board.dir, "a.txt"));
  symlinkSync("config.toml", join(board.dir, "b.txt"));

  expect(await ingest(board, [board.dir])).toMatchObject({ sources: [], skipped: { length: 2 } });
});
