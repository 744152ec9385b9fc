import Database from "better-sqlite3";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { buildNameIndex, findMentions } from "../../src/text/mentions.ts";
import { indexableText, mentionQuery } from "../../src/text/search-terms.ts";
import { byron, hunt, mary, node, percy } from "./nodes.ts";

function searcher(texts) {
  const db = new Database(":memory:");
  db.exec("CREATE VIRTUAL TABLE fts USING fts5(text, content='', tokenize='unicode61 remove_diacritics 2')");
  const insert = db.prepare("INSERT INTO fts (rowid, text) VALUES (?, ?)");
  for (const [at, text] of texts.entries()) insert.run(BigInt(at), indexableText(text));
  const select = db.prepare("SELECT rowid FROM fts WHERE fts MATCH ?").pluck();
  return (one) => select.all(mentionQuery(one));
}

test("finds a name in any script, and passes over the other documents", () => {
  const search = searcher([
    "雪莱见到了拜伦。",
    "伦敦的礼拜",
    "_Shelley's_ boat",
    "New roads to Leeds",
    "in New\r\nYork",
    "ไบรอนเป็นกวี",
  ]);
  expect(search(node("a", "拜伦"))).toEqual([0]);
  expect(search(percy)).toEqual([2]);
  expect(search(node("b", "New York"))).toEqual([4]);
  expect(search(node("c", "ไบรอน"))).toEqual([5]);
});

test("a name with no letters has no query", () => {
  expect(mentionQuery(node("a", '"*"'))).toBe("");
});

test("every document that mentions a node matches its query", async () => {
  const names = [
    "Søren Kierkegaard",
    "Conan O'Brien",
    "Zorbex Holdings Ltd",
    "U.S.",
    "AT&T",
    "Johann Strauß",
    "バイロン",
    "바이런",
    "गांधी",
    "محمد علي",
    "Ἀθῆναι",
    "İzmir",
    "Анна Корсакова",
    "Волжский банк",
    "Liisa Rautanen",
    "Wang Xiaolin",
    "Norvex International Ltd",
    "البنك الساحلي",
  ];
  const nodes = [percy, mary, byron, hunt, ...names.map((name) => node(name, name))];
  const words = [
    ...names,
    ...["Анной Корсаковой", "Волжском банке", "Liisa Rautaselle", "Wang Xiao-lin", "NORVEX INTL", "للبنك الساحلی"],
    ..."Shelley Shelleys the Mary Percy P. Mrs. Lord BYRON Hunt Leigh Zorbex ZHL US Strauss Soren O’Brien ﾊﾞｲﾛﾝ Ｂyron By\u00adron izmir and met".split(
      " ",
    ),
  ];
  const piece = fc.tuple(fc.constantFrom(...words), fc.constantFrom(" ", " ", ". ", "\r\n", "_", "-", "'s ", ""));
  const texts = (await fc.sample(fc.array(piece, { maxLength: 8 }), { seed: 1, numRuns: 1500 })).map((text) =>
    text.flat().join(""),
  );
  const search = searcher(texts);
  const index = buildNameIndex(nodes);
  const found = texts.map((text) => findMentions(text, index).mentions.flatMap(({ nodeIds }) => nodeIds));
  for (const one of nodes) {
    const matched = new Set(search(one));
    expect(found.flat()).toContain(one.nodeId);
    expect(texts.filter((_, at) => found[at].includes(one.nodeId) && !matched.has(at))).toEqual([]);
  }
});
