import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, it } from "vitest";
import { editSource } from "../../src/board/review/edit.ts";
import { recordSearch } from "../../src/board/search/searched.ts";
import { addFodder, addNode } from "../../src/index.ts";
import { harbourBoard, say } from "../support/harbour.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";

async function reportBoard() {
  const { board, memos } = await harbourBoard();
  const pay = (quote, date) => say(board, ["bo", "ann"], "paid", quote, { meta: { summary: quote, date } });
  await pay("Bo Birch paid Ann Alder again.", "1830");
  const first = await pay("Bo Birch paid Ann Alder £5.", "1822-03-09");
  const fodderId = board.db.value<string>("SELECT fodder_id FROM statements WHERE memo_id = ?", first);
  editSource(board, fodderId, { author: "Jo van Birch and Al Reed", date: "1901" });
  await operate(board.dir, "review", { memoIds: [first], accept: true });
  recordSearch(board, { a: "cy", b: "eve" }, "web");
  recordSearch(board, { a: "ann", b: "bo" }, "web");
  await addFodder(board, { url: "https://news.example/waiting" });
  const write = async (format, input = {}, out = join(scratchFolder(), `report.${format}`)) => {
    await operate(board.dir, "export", { format, out, ...input });
    return out;
  };
  const read = async (format, input = {}) => readFileSync(await write(format, input), "utf8");
  return { board, memos, write, read };
}

it("does not pass over sources that were never searched for its names", async () => {
  const { board, read } = await reportBoard();
  await addFodder(board, { url: "file:new.txt", text: "Ann Alder met Cy Cedar at the fair." });
  expect(await read("markdown")).toContain("have not yet been searched");

  await operate(board.dir, "triage");

  expect(await read("markdown")).not.toContain("have not yet been searched");
});

it("tells people by weight and their events by date, each with a footnote and its warnings", async () => {
  const text = await (await reportBoard()).read("markdown");

  expect(text).toMatch(/^# Bo Birch, Ann Alder, Cy Cedar and their connections$/m);
  expect([...text.matchAll(/^## (.*)/gm)].map(([, title]) => title)).toEqual([
    ...["Bo Birch", "Ann Alder", "Cy Cedar", "Dee Dogwood", "Leads", "Sources"],
    ...["Searched and not found", "Not yet read"],
  ]);
  expect([...text.matchAll(/^- \*\*([\w ]*\d{4}):/gm)].map(([, date]) => date)).toEqual([
    "May 1821",
    "9 March 1822",
    "1830",
  ]);
  const [, number] = text.match(/£5\.\[\^(\d+)\]\n/);
  const note = `\\[\\^${number}\\]: Jo van Birch and Al Reed, \\*Harbour News\\* \\(1901\\), para. 1, <https://news.example/\\S+>, accessed \\d+ \\w+ \\d{4}: “Bo Birch paid Ann Alder £5.”`;
  expect(text).toMatch(new RegExp(note));
  expect(text).toMatch(/\*\*Alleged:\*\* Acme Ropes — paid — Dee Dogwood\.\[\^\d+\] \*\\\[unreviewed/);
  expect(text).toMatch(/\*\*Denied:\*\* Ann Alder/);
  expect(text.split("## Searched")[1]).toMatch(
    /^[^-]*- Cy Cedar and Eve Elm: the web[^-]*## Not yet read.*news.example\/waiting/s,
  );
});

it("gives one person's dossier, or one path", async () => {
  const { read } = await reportBoard();
  const dossier = await read("markdown", { nodeIds: ["Cedar"] });
  expect(dossier).toMatch(/# The connections of Cy Cedar\n.*?\n## Cy Cedar\n/s);
  expect(dossier).not.toContain("taught");

  const path = await read("markdown", { from: "ann", to: "acme" });
  expect([...path.matchAll(/^###? (.* and .*)/gm)].map(([, title]) => title).slice(0, 3)).toEqual([
    "Ann Alder and Bo Birch",
    "Bo Birch and Cy Cedar",
    "Cy Cedar and Acme Ropes",
  ]);
  await expect(read("markdown", { from: "ann" })).rejects.toThrow(/both `from` and `to`/);
});

it("a Word file has real footnotes, keeps markup as text, and is not replaced once edited", async () => {
  const { board, write } = await reportBoard();
  addNode(board, { nodeId: "odd", name: "</w:t><b>Odd & Co\uffff" });
  await say(board, ["odd", "bo"], "sued", "An <i>odd</i> firm \u001b[31m sued.");
  const out = await write("docx");
  const parts = unzipSync(readFileSync(out));
  const [body, notes] = ["document", "footnotes"].map((name) => strFromU8(parts[`word/${name}.xml`]));

  expect(body).toContain("&lt;/w:t&gt;&lt;b&gt;Odd &amp; Co");
  expect(notes).toContain("An &lt;i&gt;odd&lt;/i&gt; firm");
  expect(body + notes).not.toMatch(/[\p{Cc}\uffff]/u);
  expect(notes.match(/<w:footnoteRef\/>/g).length).toBeGreaterThanOrEqual(body.match(/<w:footnoteReference /g).length);
  await write("docx", {}, out);
  const edited = strFromU8(parts["docProps/core.xml"]).replace("lastModifiedBy>corkboard", "lastModifiedBy>Jo");
  writeFileSync(out, zipSync({ ...parts, "docProps/core.xml": strToU8(edited) }));
  await expect(write("docx", {}, out)).rejects.toMatchObject({ code: "conflict" });
});

it("LibreOffice opens the Word file with its footnotes", { timeout: 180_000 }, async ({ skip }) => {
  skip(spawnSync("soffice", ["--version"]).status !== 0, "LibreOffice is not installed");
  const out = await (await reportBoard()).write("docx");
  const folder = scratchFolder();
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;

  spawnSync("soffice", [profile, "--headless", "--convert-to", "fodt", "--outdir", folder, out]);

  const notes = readFileSync(join(folder, "report.fodt"), "utf8").match(/<text:note .*?<\/text:note>/gs);
  expect(notes.filter((note) => note.includes("Bo Birch paid Ann Alder £5."))).toHaveLength(1);
});

it("csl-json lists each quoted source once, with its authors and dates", async () => {
  const items = JSON.parse(await (await reportBoard()).read("csl-json"));
  expect(new Set(items.map(({ id }) => id)).size).toBe(items.length);
  expect(items.find(({ author }) => author)).toMatchObject({
    type: "webpage",
    title: "Harbour News",
    author: [
      { family: "van Birch", given: "Jo" },
      { family: "Reed", given: "Al" },
    ],
    issued: { "date-parts": [[1901]] },
    accessed: { "date-parts": [[new Date().getUTCFullYear(), expect.any(Number), expect.any(Number)]] },
  });
});
