import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { storeSource } from "../../src/board/fodder.ts";
import { getMemo } from "../../src/board/memo-list.ts";
import { getNode } from "../../src/board/node-list.ts";
import { planSourceRemoval } from "../../src/board/remove/source.ts";
import { addMemo, addNode, getFodder, ingest, listMemos } from "../../src/index.ts";
import { docx, zip } from "../read/files.ts";
import { mailbox, message, withAttachments } from "../read/mail-files.ts";
import { paragraph, run } from "../read/office-files.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";
import { scratchFolder } from "../support/scratch.ts";

function folderOf(files: Record<string, string | Uint8Array>): string {
  const folder = join(scratchFolder(), "leak");
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const urlsOf = ({ sources }) => sources.map(({ url }) => url.replace(/#\w+/, "#ID"));
const queue = async (board, name: string, options = {}) =>
  (await operate(board.dir, "triage", { queue: name }, options)).output.items;

it("makes a source of each message, attachment and file in an archive", async () => {
  const board = await newBoard();
  const files: Parameters<typeof withAttachments>[1] = [
    ["../../a.txt", "First."],
    ["a.txt", "Second."],
    ["more.zip", zip({ "in/b.docx": docx(paragraph(run("Third."))), "__MACOSX/._b.docx": "x" })],
    ["old.eml", message("Fourth."), "message/rfc822"],
  ];
  const folder = folderOf({ "box.gz": gzipSync(mailbox(withAttachments("See these.", files), message("Fifth."))) });

  const result = await ingest(board, [folder]);

  const first = "file:leak/box#ID.eml";
  expect(urlsOf(result)).toEqual([
    first,
    ...["a.txt", "a (2).txt", "more.zip/in/b.docx", "old.eml"].map((name) => `${first}/${name}`),
    first,
  ]);
  expect(getFodder(board, result.sources[3].fodderId).text).toBe("Third.");
  expect((await ingest(board, [folder])).sources.filter(({ isNew }) => isNew)).toEqual([]);
});

async function messageWithAttachments() {
  const board = await newBoard();
  const files: Parameters<typeof withAttachments>[1] = [
    ["a.txt", "The secret sum."],
    ["broken.docx", zip({ "word/document.xml": "x" }).subarray(0, 40)],
  ];
  const folder = folderOf({ "1.eml": withAttachments("See these.", files), "1.eml.txt": "Another file." });
  const { sources } = await ingest(board, [folder]);
  const idOf = (name: string) => sources.find(({ url }) => url === `file:leak/${name}`).fodderId;
  return { board, mail: idOf("1.eml"), attached: idOf("1.eml/a.txt"), other: idOf("1.eml.txt") };
}

it("makes a message's attachments private with it", async () => {
  const { board, mail, attached, other } = await messageWithAttachments();
  expect(await queue(board, "filesNotRead", { caller: "agent" })).toHaveLength(1);

  await operate(board.dir, "edit", { id: mail, private: true });

  expect([attached, other].map((id) => getFodder(board, id).private)).toEqual([true, false]);
  expect(await queue(board, "filesNotRead", { caller: "agent" })).toEqual([]);
});

it("keeps a private attachment out of a dump, also inside its message's raw bytes", async () => {
  const { board, mail, attached } = await messageWithAttachments();
  const out = join(scratchFolder(), "board.jsonl");
  const rawMessage = async () => {
    await operate(board.dir, "export", { format: "jsonl", out });
    const lines = readFileSync(out, "utf8").trim().split("\n");
    return lines.map((line) => JSON.parse(line)).find(({ table, row }) => table === "fodder" && row.fodder_id === mail)
      .bytes;
  };
  expect(await rawMessage()).toBeDefined();

  await operate(board.dir, "edit", { id: attached, private: true });

  expect(await rawMessage()).toBeUndefined();
});

it("says what of a message stays when it, or an attachment, is removed", async () => {
  const { board, mail, attached } = await messageWithAttachments();
  const plan = (id: string) => planSourceRemoval(board, getFodder(board, id), true);
  expect(plan(mail)).toMatchObject({ attachments: [attached], carriers: [] });
  expect(plan(attached)).toMatchObject({ attachments: [], carriers: [mail] });
});

it("counts a quoted reply as no second source", async () => {
  const board = await newBoard();
  const said = "Ann Lee paid Bo Chan in March.";
  const folder = folderOf({
    "1.eml": message(said),
    "2.eml": message(`I had no idea of any of that.\n\nOn 4 March, Ines Carvalho wrote:\n> ${said}`),
    "3.txt": `The ledger is clear on this point. ${said} It was never repaid.`,
  });
  const { sources } = await ingest(board, [folder]);
  const targetNodeIds = ["Ann Lee", "Bo Chan"].map((name) => addNode(board, { name }).nodeId);

  const counts = sources.map(({ fodderId }) => {
    addMemo(board, { targetNodeIds, meta: { kind: "paid" }, evidence: [{ fodderId, quote: said }] });
    return listMemos(board, { kind: "paid" })[0].sourceCount;
  });

  expect(counts).toEqual([1, 1, 2]);
});

it("knows a message again after it is read, or others are deleted", async () => {
  const board = await newBoard();
  const folder = folderOf({
    box: mailbox(message("One."), message("Two.")),
    "dir/new/1551690000.M1.host": message("Three."),
    "dir/cur/.keep": "",
    "dir/dovecot-uidlist": "3 V1",
    "dir/.Sent/cur/1551690001.M1.host:2,S": message("Four."),
    "dir/.Sent/new/.keep": "",
  });
  expect((await ingest(board, [folder])).sources).toHaveLength(4);
  writeFileSync(join(folder, "box"), mailbox(message("Two.", { Status: "RO" })));
  renameSync(join(folder, "dir/new/1551690000.M1.host"), join(folder, "dir/cur/1551690000.M1.host:2,S"));

  expect((await ingest(board, [folder])).sources.map(({ isNew }) => isNew)).toEqual([false, false, false]);
});

it("holds who wrote to whom until both are promoted, and keeps each address as an alias", async () => {
  const board = await newBoard();
  const second = {
    From: '"Carvalho, Ines" <ic@home.example>',
    To: "pavel@example.org",
    Date: "5 Mar 2019 09:00 +0000",
  };
  const { notes } = await ingest(board, [folderOf({ "1.eml": message("One."), "2.eml": message("Two.", second) })]);
  expect([notes[0], listMemos(board)]).toEqual([expect.stringContaining("2 wait"), []]);

  await operate(board.dir, "promote", { names: ["Ines Carvalho", "Pavel Dunmore"] });

  const memos = listMemos(board).sort((a, b) => a.meta.date.localeCompare(b.meta.date));
  expect(memos).toMatchObject(
    ["2019-03-04", "2019-03-05"].map((date) => ({
      targetNodeIds: ["ines-carvalho", "pavel-dunmore"],
      meta: { kind: "wrote_to", date },
    })),
  );
  expect(memos[0].evidence[0]).toMatchObject({
    quote: expect.stringMatching(/^From: Ines.*\nTo: Pavel.*\nDate: /),
    location: "headers",
  });
  expect(getNode(board, "ines-carvalho").aliases).toEqual(
    expect.arrayContaining(["ines@example.org", "ic@home.example"]),
  );
});

it.each([
  ["a mass mailing", { Cc: Array.from({ length: 10 }, (_, at) => `p${at}@example.org`).join(", ") }],
  ["a list's message", { "List-Id": "<harbour.example.org>" }],
  ["a program's message", { From: "Ines Carvalho <no-reply@example.org>" }],
  ["a draft", { "X-Unsent": "1" }],
  ["a note to oneself", { To: "ines@example.org" }],
  ["a namesake's first name", { From: "Ines <other@example.org>" }],
])("links no nodes for %s", async (_name, headers) => {
  const board = await newBoard();
  addNode(board, { name: "Ines Carvalho", aliases: ["Ines"] });
  addNode(board, { name: "Pavel Dunmore" });

  await ingest(board, [folderOf({ "1.eml": message("Hello.", headers) })]);
  await operate(board.dir, "extract", { model: "co-mention" });

  expect(listMemos(board)).toEqual([]);
});

it("says so when the schema has no kind for mail", async () => {
  const schemas = 'import { z } from "zod"; export const M = z.object({ kind: z.literal("met") });';
  const board = await newBoard({ schemas, config: '[schemas]\nmemo = "schemas:M"' });

  const { sources, notes } = await ingest(board, [folderOf({ "1.eml": message("One.") })]);

  expect([sources.length, notes]).toEqual([1, [expect.stringContaining('no kind "wrote_to"')]]);
});

it("keeps two files of one name apart, and a changed file as a new version", async () => {
  const board = await newBoard();
  const folder = folderOf({ "2018/minutes.txt": "Hired.", "2019/minutes.txt": "Audited." });
  const paths = ["2018", "2019"].map((year) => join(folder, year, "minutes.txt"));
  expect(urlsOf(await ingest(board, paths))).toEqual(["file:minutes.txt", "file:2019/minutes.txt"]);
  writeFileSync(paths[1], "Audited twice.");

  const { sources } = await ingest(board, [paths[1]]);

  expect(getFodder(board, sources[0].fodderId)).toMatchObject({ url: "file:2019/minutes.txt", version: 2 });
});

it("lists every file that was not read until it is mended, but no private one to an agent", async () => {
  const board = await newBoard();
  const struck = docx(paragraph(run("Paid."), run("Not.", "<w:strike/>")));
  const folder = folderOf({ "a.docx": struck, "b.docx": struck.subarray(0, 50), "c.exe": "MZ" });
  await ingest(board, [folder]);
  await ingest(board, [folderOf({ "secret.exe": "MZ" })], { private: true });
  const states = async () =>
    (await queue(board, "filesNotRead", { caller: "agent" })).map(({ state, path }) => `${state} ${path}`);
  expect(await states()).toEqual(["doubtful leak/a.docx", "failed leak/b.docx", "skipped leak/c.exe"]);

  writeFileSync(join(folder, "b.docx"), docx(paragraph(run("Whole."))));
  renameSync(join(folder, "c.exe"), join(folder, "c.txt"));
  await ingest(board, [folder]);

  expect(await states()).toEqual(["doubtful leak/a.docx"]);
});

it("refuses archives that nest too deep, or say that they unpack too far", async () => {
  let nested = zip({ "a.txt": "Deep." });
  for (let depth = 0; depth < 9; depth++) nested = zip({ "z.zip": nested });
  const bomb = Buffer.from(zip({ "a.txt": "Small." }));
  bomb.writeUInt32LE(2 ** 31, bomb.indexOf("PK\x01\x02") + 24);

  const { failed } = await ingest(await newBoard(), [folderOf({ "bomb.zip": bomb, "nested.zip": nested })]);

  expect(failed.map(({ reason }) => reason)).toEqual([
    expect.stringContaining("1 GiB"),
    expect.stringContaining("more than 8"),
  ]);
});

it("refuses one web address for a mailbox of many messages", async () => {
  const folder = folderOf({ box: mailbox(message("One."), message("Two.")) });
  await expect(ingest(await newBoard(), [folder], { url: "https://example.org/" })).rejects.toThrow("one saved page");
});

it("rereads what the first reader stored, as the same source and with its memos", async () => {
  const board = await newBoard();
  const srt =
    "1\n00:00:01,000 --> 00:00:02,000\nAnn Lee paid Bo Chan. I saw Marta\n\n2\n00:00:02,000 --> 00:00:03,000\nOyelaran.";
  const old = (url: string, text: string) =>
    storeSource(board, { url, text, bytes: Buffer.from(text), via: "ingest", readerVersion: "1" });
  const { fodderId } = old("file:a.srt", srt);
  old("file:box.mbox", mailbox(message("One."), message("Two.")));
  old("file:plain.txt", "Nothing to gain.");
  const targetNodeIds = ["Ann Lee", "Bo Chan"].map((name) => addNode(board, { name }).nodeId);
  const cite = (id: string) =>
    addMemo(board, {
      targetNodeIds,
      meta: { kind: "knew" },
      evidence: [{ fodderId: id, quote: "Ann Lee paid Bo Chan." }],
    });
  const { memoId } = cite(fodderId);
  expect(await queue(board, "sourcesToReread")).toHaveLength(2);

  const { output } = await operate(board.dir, "reread", {});

  expect(urlsOf(output)).toEqual(["file:a.srt", "file:box.mbox#ID.eml", "file:box.mbox#ID.eml"]);
  expect(getFodder(board, "file:a.srt")).toMatchObject({
    version: 2,
    text: "Ann Lee paid Bo Chan. I saw Marta Oyelaran.",
  });
  expect(getMemo(board, memoId).evidence).toMatchObject([{ fodderId }]);
  expect(cite(output.sources[0].fodderId).sourceCount).toBe(1);
  expect(await queue(board, "sourcesToReread")).toEqual([]);
});

it("keeps what was stored when it is cancelled, and goes on from there", async () => {
  const board = await newBoard();
  const folder = folderOf({
    box: mailbox(...Array.from({ length: 400 }, (_, at) => message(`Number ${at}.`, { To: "" }))),
  });
  const stop = new AbortController();

  const first = await ingest(board, [folder], {
    signal: stop.signal,
    onProgress: ({ done }) => done === 300 && stop.abort(),
  });
  const second = await ingest(board, [folder]);

  expect([first.cancelled, first.failed, first.sources.length > 0]).toEqual([true, [], true]);
  expect(second.sources.filter(({ isNew }) => isNew)).toHaveLength(400 - first.sources.length);
});

it("counts messages when they are read, and judges how many a mailbox holds from its size", async () => {
  const board = await newBoard();
  const letters = Array.from({ length: 12 }, (_, at) => message(`Letter ${at + 10}. ${"Rent is due. ".repeat(99)}`));
  const events = [];

  await ingest(board, [folderOf({ box: mailbox(...letters) })], {
    private: true,
    onProgress: (progress) => events.push(progress),
  });

  const counts = events.filter(({ step }) => step === "ingest");
  expect(counts.map(({ done }) => done)).toEqual([...Array(13).keys()]);
  expect([counts[0].total, counts.at(-1).total]).toEqual([12, 12]);
  expect(events.filter((event) => event.message)).toEqual([]);
});
