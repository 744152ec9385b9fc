import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addMemo, coverage, extractMemos, getFodder, listMemos, listNodes, verify } from "../../../src/index.ts";
import { circleBoard, SCHEMA_CONFIG, SCHEMAS } from "../../extract/circle.ts";
import { cli, cliJson } from "../../support/cli.ts";
import { serveModel } from "../../support/model-server.ts";
import { operate } from "../../support/operations.ts";
import { numberOf } from "../../support/reading-model.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { BOULTON, lunarBoard, SMALL, WATT } from "./support.ts";

const agent = { caller: "agent" };

function allText(path) {
  if (statSync(path).isFile()) return readFileSync(path, "utf8");
  return readdirSync(path)
    .map((name) => allText(join(path, name)))
    .join("\n");
}

test("a memo is accepted, annotated and rejected from the command line, and each step can be undone", async () => {
  const { board, says } = await lunarBoard();
  const { memoId } = await says("Watt met Boulton.", [WATT, BOULTON], { kind: "met" });
  const review = async (...flags) => (await cliJson(["review", memoId, ...flags], { cwd: board.dir })).memos[0].review;
  expect(await review("--accept", "--note", "Checked the letter")).toMatchObject({ state: "accepted", by: "person" });
  expect(await review("--reject")).toMatchObject({ state: "rejected", note: "Checked the letter" });
  expect(listMemos(board)).toEqual([]);
  expect(await review("--undo")).toMatchObject({ state: "accepted" });
  expect(await review("--undo")).toEqual({ state: "unreviewed" });
  expect(await cli(["review", memoId], { cwd: board.dir })).toMatchObject({ code: 2 });
});

test("a note does not pass an agent's verdict off as a person's", async () => {
  const { says, run } = await lunarBoard();
  const { memoId } = await says("Watt met Boulton.", [WATT, BOULTON], { kind: "met" });
  await run("review", { memoIds: [memoId], accept: true }, agent);
  const { output } = await run("review", { memoIds: [memoId], note: "Not sure" });
  expect(output.memos[0].review).toMatchObject({ state: "accepted", by: "agent", note: "Not sure" });
});

test("one unknown or hidden memo stops the whole review", async () => {
  const { board, says, run } = await lunarBoard();
  const open = await says("Watt met Boulton.", [WATT, BOULTON], { kind: "met" });
  const secret = await says("Watt paid Small.", [WATT, SMALL], { kind: "paid" }, { private: true });
  await expect(run("review", { memoIds: [open.memoId, secret.memoId], reject: true }, agent)).rejects.toThrow(
    "no memo",
  );
  await expect(run("review", { memoIds: [open.memoId], accept: true, reject: true })).rejects.toThrow("Choose one");
  expect(listMemos(board)).toHaveLength(2);
});

const FORMATS = ["csv", "graphml", "gexf", "markdown", "obsidian", "mermaid", "ftm"];

test("a rejected memo leaves counts, paths and exports", async () => {
  const { board, says, run } = await lunarBoard();
  const { memoId } = await says("Watt swindled Boulton.", [WATT, BOULTON], { kind: "swindled" });
  await says("Boulton was swindled by Watt.", [WATT, BOULTON], { kind: "swindled" });
  await run("review", { memoIds: [memoId], reject: true });
  expect((await coverage(board)).memos).toBe(0);
  expect((await run("path", { from: WATT, to: BOULTON })).text).not.toContain("swindled");
  for (const format of FORMATS) {
    const out = join(scratchFolder(), "out");
    await run("export", { format, out });
    expect(allText(out), format).not.toContain(memoId);
    expect(allText(out), format).not.toMatch(/Watt swindled Boulton\.(?! The w)/);
  }
});

test.each(["denied", "alleged"])("what is %s says so wherever it is shown", async (stance) => {
  const { says, run } = await lunarBoard();
  await says("Watt and Boulton were talked of.", [WATT, BOULTON], { kind: "bribed" }, { stance });
  const shown = [
    (await run("memos")).text,
    (await run("path", { from: WATT, to: BOULTON })).text,
    (await run("neighbours", { nodeId: WATT })).text,
  ];
  for (const format of FORMATS) {
    const out = join(scratchFolder(), "out");
    await run("export", { format, out });
    shown.push(allText(out));
  }
  const claims = shown.filter((text) => text.includes("bribed"));
  expect(claims.length).toBeGreaterThan(6);
  for (const text of claims) expect(text.toLowerCase()).toContain(stance);
});

test("a rejected claim stays out when a new schema makes the model read again and word it otherwise", async () => {
  let subject = "maths";
  await serveModel(({ user }) => ({
    memos: [
      {
        sentences: [numberOf(user, "taught")],
        targets: ["William Small", "Thomas Jefferson"],
        kind: "taught",
        fields: [{ name: "subject", value: subject }],
      },
    ],
  }));
  const board = await circleBoard(["William Small taught Thomas Jefferson."], {
    config: SCHEMA_CONFIG,
    schemas: SCHEMAS,
  });
  await extractMemos(board);
  const [memo] = listMemos(board);
  await operate(board.dir, "review", { memoIds: [memo.memoId], reject: true, note: "Another Small" });

  subject = "mathematics";
  writeFileSync(join(board.dir, "schemas.ts"), SCHEMAS.replace("the other's teacher", "teacher to the other one"));
  expect(await extractMemos(board)).toMatchObject({ passages: 1, memos: 0 });
  expect(listMemos(board)).toEqual([]);
  expect(listMemos(board, { includeRejected: true }).map(({ review }) => review.note)).toEqual([
    "Another Small",
    "Another Small",
  ]);

  addMemo(board, {
    targetNodeIds: memo.targetNodeIds,
    meta: { kind: "taught", subject: "law" },
    evidence: memo.evidence,
  });
  expect(listMemos(board)).toHaveLength(1);
  expect((await verify(board)).ok).toBe(true);
});

test("after a schema change old memos open, and a queue holds those that no longer fit until they are reviewed", async () => {
  const { board, says, run, waiting } = await lunarBoard({ config: SCHEMA_CONFIG, schemas: SCHEMAS });
  await says("Watt met Boulton.", [WATT, BOULTON], { kind: "met" });
  const dated = await says("Watt met Small in 1767.", [WATT, SMALL], { kind: "met", year: 1767 });
  const taught = await says("Small taught Watt.", [SMALL, WATT], { kind: "taught" });
  await run("review", { memoIds: [taught.memoId], accept: true });
  expect(await waiting("memosOutsideSchema")).toBe(0);

  writeFileSync(
    join(board.dir, "schemas.ts"),
    SCHEMAS.replace('"taught"', '"tutored"').replace("year: z.int()", "when: z.string()"),
  );
  const { output, text } = await run("triage", { queue: "memosOutsideSchema" });
  expect(output.items.map(({ memoId }) => memoId).sort()).toEqual([dated.memoId, taught.memoId].sort());
  expect(text).toContain('no field "year"');
  expect(listMemos(board)).toHaveLength(3);
  await run("review", { memoIds: [dated.memoId], accept: true });
  expect(await waiting("memosOutsideSchema")).toBe(1);
  await run("review", { memoIds: [taught.memoId], reject: true });
  expect(await waiting("memosOutsideSchema")).toBe(0);
});

test("a node's name, meta and privacy can be changed, and its id and old name still find it", async () => {
  const { board, says, run } = await lunarBoard();
  await says("Watt met Boulton.", [WATT, BOULTON], { kind: "met" });
  await run("edit", { id: WATT, meta: { born: 1736, trade: "smith" } });
  const { output } = await run("edit", {
    id: "James Watt",
    name: "James Watt Sr.",
    meta: { trade: null },
    private: true,
  });
  expect(output.node).toEqual({
    nodeId: WATT,
    name: "James Watt Sr.",
    aliases: ["James Watt"],
    meta: { born: 1736 },
    private: true,
  });
  expect(listMemos(board, { includePrivate: false })).toEqual([]);
  await expect(run("edit", { id: WATT, private: false }, agent)).rejects.toThrow("no node");
  await expect(run("edit", { id: WATT, title: "Sir" })).rejects.toThrow("is a node. Give any of: name, meta, private");
  await run("edit", { id: WATT, private: false });
  expect(listMemos(board, { includePrivate: false })).toHaveLength(1);
  expect(listNodes(board)).toHaveLength(3);
});

test("an agent that may see private things cannot publish them", async () => {
  const { says, run } = await lunarBoard({ config: "privacy.show_to_agents = true" });
  const { fodderId } = await says("Watt met Boulton.", [WATT, BOULTON], {}, { private: true });
  await expect(run("edit", { id: fodderId, private: false }, agent)).rejects.toMatchObject({ code: "forbidden" });
});

test("a source's title, author and date can be changed, and search follows", async () => {
  const { board, says, run } = await lunarBoard();
  const { fodderId, url } = await says("Watt met Boulton.", [WATT, BOULTON], {}, { title: "Untitled scan" });
  await run("edit", { id: url, title: "Soho letter", author: "William Small", date: "3 May 1768" });
  expect(getFodder(board, fodderId)).toMatchObject({
    title: "Soho letter",
    author: "William Small",
    publishedAt: "1768-05-03",
  });
  const hits = (word) => board.db.value("SELECT count(*) FROM fodder_fts WHERE fodder_fts MATCH ?", word);
  expect([hits("soho"), hits("untitled"), hits("boulton")]).toEqual([1, 0, 1]);
  await expect(run("edit", { id: url, date: "01/02/1768" })).rejects.toThrow("is not a date");
  expect((await verify(board)).ok).toBe(true);
});

test("an agent that edits a source does not learn of the private nodes that it is about", async () => {
  const { says, run } = await lunarBoard();
  const { fodderId } = await says("Watt met Boulton.", [WATT, BOULTON], {}, { targetNodeIds: [WATT, SMALL] });
  await run("edit", { id: SMALL, private: true });
  expect((await run("edit", { id: fodderId, title: "A letter" }, agent)).output.source.targetNodeIds).toEqual([WATT]);
});
