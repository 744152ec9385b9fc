import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it, vi } from "vitest";
import { Database } from "../../src/board/sqlite.ts";
import { addFodder, addMemo, addNode, listMemos, writeViewer } from "../../src/index.ts";
import { linksOf } from "../../src/viewer/links.ts";
import { Outline } from "../../src/viewer/outline.ts";
import { viewerData } from "../../src/viewer/viewer-data.ts";
import { newBoard } from "../support/board.ts";

const NAMES = ["Ada Marlock", "Ben Tarrow", "Cy Dunn", "Di Frome"];
const STANCES = ["stated", "stated", "alleged", "denied", "stated"];

/** More memos than two batches hold, from three sources. */
async function ledgers(padding = "") {
  const board = await newBoard();
  for (const name of NAMES) addNode(board, { name });
  for (const book of [0, 1, 2]) {
    const entries = Array.from({ length: 150 }, (_, at) => {
      const targetNodeIds = [NAMES[at % 3], NAMES[(at % 3) + 1]];
      return { targetNodeIds, amount: book * 1000 + at, stance: STANCES[at % 5] };
    });
    const lineOf = ({ targetNodeIds, amount }) => `${targetNodeIds.join(" paid ")} £${amount} in book ${book}.`;
    const text = entries.map(lineOf).join("\n\n") + padding;
    const { fodderId } = await addFodder(board, { url: `file:${book}.txt`, text });
    for (const { amount, ...entry } of entries) {
      const evidence = [{ fodderId, quote: lineOf({ amount, ...entry }) }];
      addMemo(board, { ...entry, meta: { kind: "paid", amount }, evidence });
    }
  }
  return board;
}

it.each([
  ["json", ""],
  ["gzip", `\n\n${"Carried forward to the next page.".padEnd(999, " ").concat("\n").repeat(1400)}`],
])("a %s file holds every memo with its own quote, and each source once", async (type, padding) => {
  const board = await ledgers(padding);
  const { path, bytes, memos: count } = await writeViewer(board, { wholeSources: true });
  const html = readFileSync(path);
  const [, held] = html.toString().match(new RegExp(`<script id="data" type="application/${type}">(.*?)</script>`));
  const { memos, sources } = JSON.parse(type === "json" ? held : gunzipSync(Buffer.from(held, "base64")));
  const shown = memos.map(({ id, statements: [{ source, excerpts }] }) => [id, sources[source].id, excerpts[0].quote]);
  const stored = listMemos(board).map(({ memoId, evidence: [first] }) => [memoId, first.fodderId, first.quote]);
  expect(shown.sort()).toEqual(stored.sort());
  expect([count, sources.length, bytes]).toEqual([450, 3, html.length]);
  expect(memos.every(({ statements }) => statements[0].excerpts[0].names.length === 2)).toBe(true);
});

it("loads a long source once, however many batches cite it", async () => {
  const board = await ledgers(`\n\n${"Carried forward. ".repeat(2000)}`);
  const reads = vi.spyOn(Database.prototype, "value");
  await viewerData(board);
  expect(reads.mock.calls.filter(([sql]) => sql.startsWith("SELECT text FROM fodder"))).toHaveLength(3);
  reads.mockRestore();
});

it("an outline of the memos gives the same links as the memos", async () => {
  const { memos, sources } = await viewerData(await ledgers());
  for (const memo of memos.filter(({ targets }) => targets.includes(0))) memo.statements[0].doubt = "another person";
  const outline = new Outline();
  outline.add(memos);
  const drawn = (all) =>
    linksOf(all, sources).map(({ memos, kinds, ...link }) => ({ ...link, kinds: kinds.map(({ kind }) => kind) }));
  expect(drawn(outline.memos)).toEqual(drawn(memos));
  expect(memos.map(({ id }) => id)).toEqual(memos.map(({ id }) => id).sort());
});
