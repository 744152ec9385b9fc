import * as fc from "fast-check";
import { expect, it } from "vitest";
import { addNode, and, listMemos, listNodes, match, not, or } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { cli, cliJson } from "../support/cli.ts";
import { harbourBoard, say } from "../support/harbour.ts";
import { operate } from "../support/operations.ts";

it("finds nodes by their fields, meta and memos", async () => {
  const { board } = await harbourBoard();
  const cases = [
    [match({ kind: "company" }), "acme"],
    [match({ name: "ANN ALDER" }), "ann"],
    [match({ aliases: { contains: "alder" } }), "ann"],
    [match({ aliases: { exists: true } }), "ann zed"],
    [match({ "meta.born": { gt: 1800 } }), "bo"],
    [match({ meta: { born: { gte: 1790, lt: 1810 } } }), "ann"],
    [match({ "meta.born": { in: [1790, "unknown"] } }), "ann cy"],
    [match({ "meta.born": null, kind: "person" }), "dee eve zed"],
    [match({ "meta.tags": "poet" }), "ann"],
    [match({ "meta.home.town": { startsWith: "éV" } }), "bo"],
    [match({ "meta.home": "Évry" }), ""],
    [match({ "meta.retired": true }), "cy"],
    [match({ "meta.retired": 1 }), ""],
    [match({ name: { contains: "*" } }), ""],
    [match({ name: "x' OR 1 = 1 --", "meta.a') OR 1 --": 1 }), ""],
    [match({ memo: { kind: "married" } }), "bo cy"],
    [and(match({ kind: "person" }), not(match({ "meta.born": { gt: 1800 } }))), "ann cy dee eve zed"],
    [or(match({ nodeId: "bo" }), match({ private: true })), "bo zed"],
    [or(), ""],
  ];
  for (const [predicate, expected] of cases) {
    const ids = (filter) =>
      listNodes(board, filter)
        .map(({ nodeId }) => nodeId)
        .join(" ");
    expect([predicate, ids(predicate)]).toEqual([predicate, expected]);
    expect(ids({ where: JSON.parse(JSON.stringify(predicate)), limit: 50 })).toBe(expected);
  }
});

it("finds memos by their fields, quotes and targets", async () => {
  const { board, memos } = await harbourBoard();
  const found = (where, options = {}) => {
    const ids = listMemos(board, { where, ...options }).map(({ memoId }) => memoId);
    return Object.keys(memos).filter((name) => ids.includes(memos[name]));
  };
  expect(found({ sourceCount: { gte: 2 } })).toEqual(["taught", "married"]);
  expect(found({ stance: { ne: "stated" } })).toEqual(["alleged", "denied"]);
  expect(found({ lead: true })).toEqual(["lead"]);
  expect(found({ quote: { contains: "KNOTS" } })).toEqual(["taught"]);
  expect(found({ quote: { exists: false } })).toEqual(["unsourced"]);
  expect(found({ "meta.date": { gte: "1821", lt: "1822" } })).toEqual(["taught"]);
  expect(found({ target: { kind: "company" }, targetNodeIds: "cy" })).toEqual(["owned"]);
  expect(found({ kind: "met" })).toEqual(["denied"]);
  expect(found({ review: "rejected" })).toEqual(["rejected"]);

  const hidden = { includePrivate: false };
  expect(found({ sourceCount: { gte: 2 } }, hidden)).toEqual(["taught"]);
  for (const where of [{ quote: { contains: "hush" } }, { url: "file:leak.txt" }, { target: { private: true } }]) {
    expect(found(where)).not.toEqual([]);
    expect(found(where, hidden)).toEqual([]);
  }
  expect(listNodes(board, { ...match({ memo: { kind: "hush" } }), ...hidden })).toEqual([]);
});

it("agrees with plain JavaScript on any predicate over any meta", async () => {
  const board = await newBoard();
  const keys = ["a", 'b."c', "é[0]"];
  const value = fc.constantFrom(0, 1, 2.5, "1", "é", "É*", "[x]", true, false);
  const metas = await fc.sample(
    fc.dictionary(fc.constantFrom(...keys), fc.oneof(value, fc.array(value, { maxLength: 2 }))),
    { numRuns: 40 },
  );
  const nodes = metas.map((meta, index) => addNode(board, { name: `n${100 + index}`, meta: { ...meta } }));
  const tests = {
    eq: (held, given) => held === given,
    gt: (held, given) => typeof held === typeof given && held > given,
    contains: (held, given) => typeof held === "string" && held.toLowerCase().includes(given.toLowerCase()),
  };
  const condition = fc.oneof(
    fc.record({ eq: value }),
    fc.record({ gt: fc.constantFrom(0, 1, "1") }),
    fc.record({ contains: fc.constantFrom("é", "*", "[", "]", "?") }),
  );
  const { where } = fc.letrec((tie) => ({
    where: fc.oneof(
      { maxDepth: 3 },
      fc.tuple(fc.constantFrom(...keys), condition).map(([key, test]) => ({ meta: { [key]: { ...test } } })),
      fc.array(tie("where"), { maxLength: 3 }).map((parts) => and(...parts)),
      fc.array(tie("where"), { maxLength: 3 }).map((parts) => or(...parts)),
      tie("where").map(not),
    ),
  }));
  const holds = (predicate, meta) => {
    if (predicate.and) return predicate.and.every((part) => holds(part, meta));
    if (predicate.or) return predicate.or.some((part) => holds(part, meta));
    if (predicate.not) return !holds(predicate.not, meta);
    const [[key, test]] = Object.entries(predicate.meta);
    const [[operator, given]] = Object.entries(test);
    return [meta[key] ?? []].flat().some((held) => tests[operator](held, given));
  };
  await fc.assert(
    fc.property(where, (predicate) => {
      expect(listNodes(board, { where: predicate })).toEqual(nodes.filter(({ meta }) => holds(predicate, meta)));
    }),
  );
});

it("names what is wrong with a predicate or a filter", async () => {
  const board = await newBoard();
  const deep = Array.from({ length: 30 }).reduce((inner) => not(inner), {});
  const cases = [
    [match({ knid: "x" }), /no memo field "knid" \(the nearest is "kind"\)/],
    [match({ constructor: "x" }), /no memo field "constructor"/],
    [match({ kind: { contain: "x" } }), /no operator "contain" \(the nearest is "contains"\)/],
    [match({ stance: "alledged" }), /the nearest is "alleged"/],
    [match({ sourceCount: "2" }), /sourceCount holds a number/],
    [match({ kind: ["a", "b"] }), /write \{"in"/],
    [match({ kind: undefined }), /kind, eq: expected text/],
    [match("kind"), /expected conditions by field/],
    [deep, /nested over 20/],
    [or(...Array(600).fill({})), /over 500 parts/],
    [{ stance: "denied" }, /A filter has no "stance"/],
    [{ since: "2026-02-30" }, /is not a date/],
    [{ since: "01/02/2026" }, /is not a date/],
  ];
  for (const [filter, message] of cases) {
    expect(() => listMemos(board, filter)).toThrow(
      expect.objectContaining({ code: "invalid_input", message: expect.stringMatching(message) }),
    );
  }
});

it("tells what is new since a date", async () => {
  const { board, memos } = await harbourBoard();
  for (const table of ["nodes", "statements", "memos"])
    board.db.run(`UPDATE ${table} SET created_at = '2001-01-01T00:00:00.000Z'`);
  board.db.run("UPDATE fodder SET fetched_at = '2001-01-01T00:00:00.000Z'");
  addNode(board, { name: "Fay Fir" });
  const fresh = await say(board, ["fay-fir", "ann"], "met", "Fay Fir met Ann Alder.");
  await say(board, ["cy", "acme"], "owned", "Acme Ropes was Cy Cedar's.");
  await say(board, ["ann", "bo"], "taught", "Ann Alder hush Bo Birch.", { private: true });

  const { output, text } = await operate(board.dir, "changes", { since: "2002" }, { caller: "agent" });
  expect(output.nodes.items.map(({ name }) => name)).toEqual(["Fay Fir"]);
  expect(output.memos.items.map(({ memoId }) => memoId)).toEqual([fresh]);
  expect(output.strengthened.items.map(({ memoId }) => memoId)).toEqual([memos.owned]);
  expect(text).toContain("1 node, 2 sources, 1 memo, and new evidence for 1 older memo");
  expect(listMemos(board, { since: "2002-01-01 09:30" })).toHaveLength(3);
  expect(listNodes(board, { since: "2001-01-01T01:00:00+01:00" })).toHaveLength(8);
  expect(listNodes(board, { since: "2001-01-01T00:00:01" })).toHaveLength(1);
});

it("takes a predicate on the command line", async () => {
  const { board, memos } = await harbourBoard();
  const { items } = await cliJson(["memos", "--where", '{"stance": "alleged"}'], { cwd: board.dir });
  expect(items.map(({ memoId }) => memoId)).toEqual([memos.alleged]);
  const wrong = await cli(["nodes", "--where", '{"nmae": "x"}'], { cwd: board.dir });
  expect(wrong).toMatchObject({ code: 2, stderr: expect.stringContaining('the nearest is "name"') });
});

it("ends an agent's page when it is full, and loses nothing", async () => {
  const board = await newBoard();
  for (let index = 0; index < 90; index++) addNode(board, { name: `n${index}`, meta: { note: "x".repeat(390) } });
  const seen = [];
  for (let after = ""; after !== undefined; ) {
    const { output, text } = await operate(board.dir, "nodes", { limit: 1000, after }, { caller: "agent" });
    expect(text.length).toBeLessThan(20_000);
    seen.push(...output.items);
    after = output.next;
  }
  expect(seen).toEqual(listNodes(board));
});

it.each([{ limit: Number.NaN }, { limit: -1 }, { limit: "2" }, { after: {} }])(
  "refuses the paging %j",
  async (paging) => {
    const board = await newBoard();
    for (const list of [listNodes, listMemos]) expect(() => list(board, paging)).toThrow(/The filter is not valid/);
  },
);
