import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { addFodder, addMemo, listMemos, verify } from "../../../src/index.ts";
import { BOULTON, lunarBoard, WATT } from "../review/support.ts";

const PAIR = [WATT, BOULTON];
const gift = { kind: "paid", summary: "A gift of £100.", date: "1775" };
const sameGift = { kind: "paid", summary: "He gave a hundred pounds." };
const annuity = { kind: "paid", summary: "An annuity." };

test("each event is a memo, and a source with equal fields is a second witness to it", async () => {
  const { board, says } = await lunarBoard();
  const first = await says("A gift.", PAIR, gift);
  await says("An annuity.", PAIR, annuity);
  await says("The gift again.", PAIR, gift);

  const counts = listMemos(board).map(({ meta, sourceCount }) => [meta.summary, sourceCount]);
  expect(counts.sort()).toEqual([
    ["A gift of £100.", 2],
    ["An annuity.", 1],
  ]);
  expect(first.grouping).toBe("event");
});

test("a tie shows one statement whole, shows each with its own words, and matches a filter on any", async () => {
  const { board, says, run } = await lunarBoard();
  const metas = [
    { kind: "friend_of", summary: "Close." },
    { kind: "friend_of", date: "1790" },
    { kind: "friend_of", date: "1770" },
  ];
  for (const [at, meta] of metas.entries()) await says(`Account ${at}.`, PAIR, meta);

  const [memo, other] = listMemos(board);
  expect(other).toBeUndefined();
  expect(metas).toContainEqual(memo.meta);
  expect(memo.statements[0]).toMatchObject({ meta: memo.meta, evidence: [memo.evidence[0]] });
  const found = (condition) => listMemos(board, { where: { "meta.date": condition } }).length;
  expect([found("1790"), found("1770"), found({ gt: "1775", lt: "1785" }), found({ exists: false })]).toEqual([
    1, 1, 0, 0,
  ]);
  const { text } = await run("memos", { memoIds: [memo.memoId] });
  expect(text).toMatch(/summary: Close\.\n +“Account 0\.”/);
  expect(text).toMatch(/date: 1790\n +“Account 1\.”\n +— para\. 1,/);
});

test("a once-only fact takes its fields from several statements", async () => {
  const { board, says } = await lunarBoard();
  await says("At Handsworth.", PAIR, { kind: "married", place: "Handsworth" });
  await says("In 1776.", PAIR, { kind: "married", date: "1776" });
  expect(listMemos(board)).toMatchObject([{ meta: { place: "Handsworth", date: "1776" }, sourceCount: 2 }]);
});

test("events are joined and parted again, and every id goes on leading to a memo", async () => {
  const { board, says, run } = await lunarBoard();
  const ids = [(await says("A gift.", PAIR, gift)).memoId, (await says("A hundred.", PAIR, sameGift)).memoId];

  await run("join", { memoIds: ids });
  await says("A hundred, again.", PAIR, sameGift);
  expect(listMemos(board)).toMatchObject([{ meta: gift, sourceCount: 3 }]);
  for (const id of ids)
    expect((await run("memos", { memoIds: [id] })).output.items).toMatchObject([{ sourceCount: 3 }]);

  await run("part", { memoIds: [ids[1]] });
  expect(listMemos(board).map(({ memoId }) => memoId)).toEqual(ids.toSorted());
  await run("part", { memoIds: [ids[1]] });
  expect(listMemos(board).map(({ sourceCount }) => sourceCount)).toEqual([1, 1, 1]);
  expect((await verify(board)).problems).toEqual([]);
});

test("only events of one kind and direction can be joined", async () => {
  const { says, run } = await lunarBoard();
  const [paid, repaid] = [await says("Paid.", PAIR, gift), await says("Repaid.", [BOULTON, WATT], gift)];
  const tie = await says("Friends.", PAIR, { kind: "friend_of" });
  await expect(run("join", { memoIds: [paid.memoId, repaid.memoId] })).rejects.toThrow(/cannot be one event/);
  await expect(run("join", { memoIds: [paid.memoId, tie.memoId] })).rejects.toThrow(/is not an event/);
});

test("a schema's marks overrule a kind's name, and changing them regroups what is there", async () => {
  const schemaWith = (marks) => `import { z } from "zod";
    export const Memo = z.object({ kind: z.literal("paid"), summary: z.string(), date: z.string().optional() }).meta(${marks});`;
  const { board, says } = await lunarBoard({
    config: '[schemas]\nmemo = "schemas:Memo"',
    schemas: schemaWith("{ event: false }"),
  });
  const { memoId } = await says("A gift.", PAIR, gift);
  await says("An annuity.", PAIR, annuity);
  expect(listMemos(board)).toHaveLength(1);

  writeFileSync(join(board.dir, "schemas.ts"), schemaWith("{}"));
  await says("A hundred.", PAIR, sameGift);
  expect(listMemos(board)).toHaveLength(3);
  expect(listMemos(board, { where: { memoId } })).toMatchObject([{ meta: gift }]);
});

test("a statement that comes after a verdict shows as unreviewed", async () => {
  const { board, says, run } = await lunarBoard();
  const accepted = await says("Friends.", PAIR, { kind: "friend_of", summary: "Old friends." });
  const rejected = await says("Rivals.", PAIR, { kind: "rival_of", summary: "Misread." });
  await run("review", { memoIds: [accepted.memoId], accept: true });
  await run("review", { memoIds: [rejected.memoId], reject: true });
  await says("Still friends.", PAIR, { kind: "friend_of", summary: "A later word.", date: "1800" });
  await says("True rivals.", PAIR, { kind: "rival_of", summary: "Rivals after all." });

  const [friends, rivals] = ["friend_of", "rival_of"].map(
    (kind) => listMemos(board, { kind, where: { review: "unreviewed" } })[0],
  );
  expect(friends).toMatchObject({ meta: accepted.meta, review: { state: "accepted", unreviewed: 1 } });
  expect(friends.statements.map(({ review }) => review)).toEqual(["accepted", "unreviewed"]);
  expect(rivals).toMatchObject({ review: { state: "unreviewed" }, evidence: [{ quote: "True rivals." }] });
  expect(listMemos(board, { where: { review: "rejected" } })).toMatchObject([{ evidence: [{ quote: "Rivals." }] }]);
  expect((await run("memos")).text).toContain("1 later statement unreviewed");
});

test("a quote says when its source's newer version lacks it", async () => {
  const { board, run } = await lunarBoard();
  const url = "https://example.org/story";
  const { fodderId } = await addFodder(board, { url, text: "Watt paid Boulton. Watt knew Boulton well." });
  for (const [kind, quote] of [
    ["paid", "Watt paid Boulton."],
    ["knew", "Watt knew Boulton well."],
  ]) {
    addMemo(board, { targetNodeIds: PAIR, meta: { kind }, evidence: [{ fodderId, quote }] });
  }
  await addFodder(board, { url, text: "Corrected. Watt knew\nBoulton well." });

  const superseded = (kind) => listMemos(board, { kind })[0].evidence[0].superseded;
  expect([superseded("paid"), superseded("knew")]).toEqual([true, undefined]);
  expect((await run("memos", { kind: "paid" })).text).toContain("NOT in the source's newer version");
});
