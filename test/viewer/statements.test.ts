import { expect, it } from "vitest";
import { recordCheck, statementToCheck } from "../../src/board/claims/checks.ts";
import { getMemo } from "../../src/board/memo-list.ts";
import { addFodder, addMemo, addNode, listMemos } from "../../src/index.ts";
import { countSources, linksOf } from "../../src/viewer/links.ts";
import { viewerData } from "../../src/viewer/viewer-data.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";
import { useChromium } from "./tab.ts";

const { view } = useChromium();
const LINK = "#link=ada-quill&link=bram-oakhollow";

async function twoPeople() {
  const board = await newBoard();
  const targets = ["Ada Quill", "Bram Oakhollow"].map((name) => addNode(board, { name }).nodeId);
  let count = 0;
  const say = async (quote: string, meta, { source = {}, targetNodeIds = targets } = {}) => {
    const { fodderId } = await addFodder(board, { url: `file:${++count}.txt`, text: quote, ...source });
    return addMemo(board, { targetNodeIds, meta, evidence: [{ fodderId, quote }] }).memoId;
  };
  const doubt = (memoId: string, reason: string, words = "") => {
    const found = getMemo(board, memoId).statements.find(({ evidence }) => evidence[0].quote.includes(words));
    recordCheck(board, statementToCheck(board, found.statementId, true), reason, "agent");
  };
  return { board, targets, say, doubt };
}

it("shows each statement of a tie with its own date, summary and quote, in the panel and the timeline", async () => {
  const { board, say } = await twoPeople();
  await say("They were at school together.", { kind: "friend_of", date: "1801", summary: "Schoolmates." });
  await say("In old age they fished.", { kind: "friend_of", date: "1850", summary: "Old friends." });
  const tab = await view(board);
  await tab.goTo(LINK);
  expect(await tab.text(".panel .facts")).toBe("2 independent sources");
  const [lines, quotes] = [await tab.texts(".statement .summary"), await tab.texts(".statement mark")];
  expect(lines.map((line, at) => `${line} ${quotes[at]}`).sort()).toEqual([
    "1801 Schoolmates. They were at school together.",
    "1850 Old friends. In old age they fished.",
  ]);
  await tab.goTo("#view=timeline");
  expect(await tab.texts(".timeline time, .timeline p")).toEqual([
    ...["1801", "They were at school together."],
    ...["1850", "In old age they fished."],
  ]);
  await tab.goTo("#view=table");
  for (const [query, year] of Object.entries({ fished: "1850", school: "1801" })) {
    await tab.page.click("input[type=search]", { count: 3 });
    await tab.enter(query);
    expect(await tab.text("td.date")).toBe(year);
  }
});

it("marks doubts, late statements, context, OCR and quotes that a newer version lacks", async () => {
  const { board, say, doubt } = await twoPeople();
  const quote = "He kept her books.";
  const source = { url: "file:life.txt", text: `Bram Oakhollow came to Ada Quill. The rain fell. ${quote}` };
  const memoId = await say(quote, { kind: "worked_for", date: "1810" }, { source });
  const [{ statementId, fodderId }] = getMemo(board, memoId).statements;
  board.db.run("DELETE FROM quotes WHERE context");
  board.db.run(
    'INSERT INTO quotes (statement_id, start, "end", quote, context) VALUES (?, 0, 33, ?, 1)',
    ...[statementId, source.text.slice(0, 33)],
  );
  board.db.run(
    "INSERT OR REPLACE INTO fodder_structure (fodder_id, structure) VALUES (?, ?)",
    ...[fodderId, JSON.stringify({ ocr: { pages: [1], doubtful: [] } })],
  );
  board.db.run("UPDATE fodder SET publisher = 'Quay Press', licence = 'CC0', published_at = '1902'");
  await addFodder(board, { url: source.url, text: "A second edition, which says nothing of it." });
  await operate(board.dir, "review", { memoIds: [memoId], state: "accepted" });
  await say("She may have hired a clerk.", { kind: "worked_for", date: "1812" });
  doubt(memoId, "The clerk is <b>not</b> named.", "clerk");

  const tab = await view(board);
  await tab.goTo(LINK);
  const [first, second] = await tab.texts(".statement");
  expect(await tab.text(".is-context blockquote")).toBe("Bram Oakhollow came to Ada Quill.");
  const { location } = getMemo(board, memoId).evidence[0];
  for (const words of [location, "Read by OCR", "Gone from a newer version", "Quay Press", "1902", "CC0"]) {
    expect(first).toContain(words);
  }
  expect(first).not.toMatch(/doubts|verdict/);
  expect(second).toContain("A second reading doubts this: The clerk is <b>not</b> named.");
  expect(second).toContain("This came after the verdict");
  expect(second).not.toMatch(/OCR|Gone/);
  expect(await tab.lines(".link.claim")).toHaveLength(1);
  await tab.goTo("#view=table");
  expect(await tab.texts("td .badge")).toEqual([
    ...["Partly doubtful", "Partly OCR"],
    ...["Partly superseded", "New since the verdict"],
  ]);
  await tab.goTo("#view=timeline");
  expect(await tab.texts(".timeline .badge")).toEqual(["OCR", "Superseded", "Doubtful", "After the verdict"]);
  expect(await tab.text(".timeline .doubt")).toContain("The clerk is");
});

it("says where sources give two dates for a once-only fact", async () => {
  const { board, say } = await twoPeople();
  for (const date of ["1811-03", "1811-04"]) await say(`They wed in ${date}.`, { kind: "married", date });
  const tab = await view(board);
  await tab.goTo(LINK);
  expect(await tab.text(".panel .disputed")).toBe("Its sources disagree on: date.");
  expect(await tab.text(".panel .differs")).toMatch(/^This source gives date as (March|April) 1811\.$/);
});

it("draws a link as doubtful only if all its claims are", async () => {
  const { board, say, doubt } = await twoPeople();
  doubt(await say("Somebody paid.", { kind: "paid" }), "Nobody is named.");
  expect(await (await view(board)).texts(".link.doubtful .mark, .legend b")).toEqual(["!", "Doubtful", "Arrow"]);
  await say("They met.", { kind: "met" });
  expect(await (await view(board)).attributes(".link", "class")).toEqual(["link stroke claim"]);
});

it("lists a link's events by date, each short until opened, and gives the line its label's arrow", async () => {
  const { board, targets, say } = await twoPeople();
  await say("Bram paid Ada.", { kind: "paid", date: "1805" }, { targetNodeIds: targets.toReversed() });
  for (const date of ["1820", undefined, "1799"]) await say(`Ada called (${date}).`, { kind: "visited", date });
  const tab = await view(board);
  expect(await tab.text(".captions text")).toBe("visited +1");
  const [{ pointsToA, pointsToB }] = linksOf((await viewerData(board)).memos, []);
  expect([pointsToA, pointsToB]).toEqual([false, true]);
  await tab.goTo(LINK);
  expect(await tab.texts(".entries .facts")).toEqual([
    ...["1799 · 1 source", "1805 · 1 source"],
    ...["1820 · 1 source", "1 source"],
  ]);
  expect((await tab.texts(".entries .direction"))[1]).toBe("Bram Oakhollow → Ada Quill");
  expect(await tab.texts(".panel mark")).toEqual([]);
  await tab.click(".entries details:nth-child(2) summary");
  expect(await tab.texts(".panel mark")).toEqual(["Bram paid Ada."]);
});

it("pages a long tie and a link with many events", async () => {
  const { board, targets } = await twoPeople();
  const quotes = Array.from({ length: 150 }, (_, at) => `They dined in ${1700 + at}.`);
  const { fodderId } = await addFodder(board, { url: "file:diary.txt", text: quotes.join(" ") });
  board.db.write(() => {
    for (const [at, quote] of quotes.entries()) {
      for (const kind of ["met", "friend_of"])
        addMemo(board, {
          targetNodeIds: targets,
          meta: { kind, date: `${1700 + at}` },
          evidence: [{ fodderId, quote }],
        });
    }
  });
  const tab = await view(board);
  await tab.goTo(LINK);
  expect(await tab.texts(".entries > .memo")).toHaveLength(30);
  await tab.press("Show more (121 left)");
  expect(await tab.texts(".entries > .memo")).toHaveLength(130);
  await tab.goTo(`#memo=${listMemos(board).find(({ meta }) => meta.kind === "friend_of").memoId}`);
  await tab.press("Show more (147 left)");
  expect(new Set(await tab.texts(".statement mark")).size).toBe(33);
});

it("counts independent sources as the memo does, with copies and repeated words", async () => {
  const { board, say } = await twoPeople();
  for (const kind of ["knew", "advised"]) {
    for (const text of ["One text.", "One text.", "Another text.", "A reply."]) await say(`${kind}: ${text}`, { kind });
  }
  board.db.run(`UPDATE statements SET repeated = 1 WHERE meta ->> 'kind' = 'advised'
    OR statement_id IN (SELECT statement_id FROM quotes WHERE quote LIKE '%reply%')`);
  const { memos, sources } = await viewerData(board);
  const counts = memos.map((memo) => countSources([memo], sources));
  expect(counts).toEqual(memos.map(({ id }) => getMemo(board, id).sourceCount));
  expect(counts.toSorted()).toEqual([1, 2]);
});
