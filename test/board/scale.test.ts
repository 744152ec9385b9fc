// Costs are counted, never timed: statements run, rows read and tables scanned.
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { recordCheck, statementToCheck } from "../../src/board/claims/checks.ts";
import { promoteCandidates } from "../../src/board/identity/candidates/decide.ts";
import { countPossibleDuplicates } from "../../src/board/identity/duplicates.ts";
import { SELECT_NODES } from "../../src/board/node-list.ts";
import { withOpaqueParameters } from "../../src/board/sqlite.ts";
import { storeClaim } from "../../src/board/store-claim.ts";
import { checkRounds } from "../../src/extract/second-reading/requests.ts";
import {
  addFodder,
  addMemo,
  addNode,
  coverage,
  exportBoard,
  extractMemos,
  listMemos,
  possibleDuplicates,
  promoteCandidate,
  unpromotedCandidates,
} from "../../src/index.ts";
import { QUEUES } from "../../src/operations/queues.ts";
import { blockingKeys } from "../../src/text/names/blocking.ts";
import { newBoard } from "../support/board.ts";
import { operate } from "../support/operations.ts";
import { scansOf, workOf } from "../support/work.ts";

const PAIR = ["Ada Marlock", "Ben Tarrow"];
const range = (count) => Array.from({ length: count }, (_, at) => at);
const line = (at) => `In entry ${at}, Ada Marlock worked for Ben Tarrow.`;

async function ledger(count, { nodes = PAIR, url = "file:ledger.txt", isPrivate = false, board = undefined } = {}) {
  board ??= await newBoard();
  for (const name of nodes) addNode(board, { name });
  const text = range(count).map(line).join("\n\n");
  const { fodderId } = await addFodder(board, { url, text, private: isPrivate });
  const add = (at, meta = { kind: "worked_for" }) =>
    addMemo(board, { targetNodeIds: PAIR, meta, evidence: [{ fodderId, quote: line(at) }] });
  const claim = (at, names = PAIR) => {
    const quotes = [{ start: text.indexOf(line(at)), end: text.indexOf(line(at)) + line(at).length }];
    const meta = { kind: "wrote_to", summary: `Letter ${at}` };
    const targets = names.map((name) => ({ name }));
    return storeClaim(board, { targets, meta, stance: "stated", fodderId, quotes, madeBy: "mail headers" });
  };
  return { board, add, claim };
}

/** What is done to a board of each size, as statements run and rows read. */
async function atTwoSizes(prepare) {
  const [small, large] = [await workOf(...(await prepare(30))), await workOf(...(await prepare(300)))];
  return { small, large, growth: Math.max(large.calls / small.calls, large.rows / small.rows) };
}

describe("one more statement on a hub costs the same", () => {
  it.each([
    ["a tie", () => ({ kind: "worked_for" })],
    ["an event", (at) => ({ kind: "paid", amount: at })],
    ["a once-only fact with disputed dates", (at) => ({ kind: "married", date: String(1500 + at) })],
  ])("%s", async (_, metaOf) => {
    const { growth } = await atTwoSizes(async (count) => {
      const { board, add } = await ledger(count + 1);
      board.db.write(() => range(count).map((at) => add(at, metaOf(at))));
      return [board, () => add(count, metaOf(count))];
    });
    expect(growth).toBe(1);
  });

  it("and scans no table, in a trigger or a cascade either", async () => {
    const { board, add, claim } = await ledger(3);
    const { statements } = await workOf(board, () => [add(0), add(1), claim(2), claim(2, ["Ada Marlock", "Cy Dunn"])]);
    const scans = [...statements.keys()].flatMap((sql) => scansOf(board, sql));
    // These are lists of work to do, or are only asked whether they are empty.
    const harmless = /^(ungrouped_candidates|unchecked|unkeyed_\w+|fodder_private)$/;
    expect(scans.filter((name) => !harmless.test(name))).toEqual([]);
    expect(scansOf(board, "SELECT 1 FROM quotes WHERE quote = ?")).toEqual(["quotes"]);
  });

  it("and so does a doubt", async () => {
    const { growth } = await atTwoSizes(async (count) => {
      const { board, add } = await ledger(count);
      const { statementId } = range(count)
        .map((at) => add(at))
        .at(-1)
        .statements.at(-1);
      return [board, () => recordCheck(board, statementToCheck(board, statementId, true), "wrong", "agent")];
    });
    expect(growth).toBe(1);
  });
});

it("gives addMemo's caller the whole of a large memo, also after the board is closed", async () => {
  const { board, add } = await ledger(30);
  const early = range(29)
    .map((at) => add(at))
    .at(-1);
  expect(early).toEqual(listMemos(board)[0]);
  const last = add(29);
  const [whole] = listMemos(board);
  board.close();
  expect(structuredClone(last)).toEqual(whole);
  expect([early.evidence.length, last.evidence.length]).toEqual([29, 30]);
});

it("reads a page of candidates without their sightings", async () => {
  const { large } = await atTwoSizes(async (count) => {
    const { board, claim } = await ledger(count, { nodes: [] });
    board.db.write(() => range(count).map((at) => claim(at)));
    expect(unpromotedCandidates(board).items[0]).toMatchObject({ claimCount: count, mentionCount: count });
    return [board, () => unpromotedCandidates(board)];
  });
  expect(large.rows).toBeLessThan(100);
});

it("ranks candidates by one kind of claim without counting the claims again", async () => {
  const { board, claim } = await ledger(3, { nodes: [] });
  for (const at of range(3)) claim(at, ["Ada Marlock", at === 0 ? "Cy Dunn" : "Ben Tarrow"]);
  const ranked = (kind, after = undefined) => unpromotedCandidates(board, { kind, after, limit: 2 });
  const counts = ({ items }) => items.map(({ name, claimCount }) => `${name} ${claimCount}`);
  const first = ranked("wrote_to");
  expect([first, ranked("wrote_to", first.next), ranked("paid")].map(counts)).toEqual([
    ["Ada Marlock 3", "Ben Tarrow 2"],
    ["Cy Dunn 1"],
    [],
  ]);
  const { statements } = await workOf(board, () => ranked("wrote_to"));
  expect([...statements.keys()].filter((sql) => sql.includes("count("))).toEqual([]);
  promoteCandidate(board, "Ada Marlock");
  promoteCandidate(board, "Ben Tarrow");
  expect(counts(ranked("wrote_to"))).toEqual(["Cy Dunn 1"]);
});

it("keeps what a candidate may be up to date as nodes come, turn private and go", async () => {
  const { board, claim } = await ledger(1, { nodes: ["Ben Tarrow"] });
  claim(0);
  const likeIds = (includePrivate = true) => unpromotedCandidates(board, { includePrivate }).items[0].likeNodeIds;
  expect(likeIds()).toEqual([]);
  const { nodeId } = addNode(board, { name: "Ada J. Marlock" });
  expect(likeIds(false)).toEqual([nodeId]);
  const { statements } = await workOf(board, likeIds);
  expect([...statements.keys()].filter((sql) => sql.includes("node_keys"))).toEqual([]);
  addNode(board, { name: "Ada J. Marlock", private: true });
  expect([likeIds(), likeIds(false)]).toEqual([[nodeId], []]);
  await operate(board.dir, "remove", { ids: [nodeId], yes: true });
  expect(likeIds()).toEqual([]);
  expect(board.db.column("SELECT like_node_ids FROM candidate_ranks").join()).not.toContain(nodeId);
});

it("lists a page of every queue without going through sources, memos or statements", async () => {
  const { board, add, claim } = await ledger(2, { nodes: [...PAIR, "Marlock, Ada", "Di Frome"] });
  recordCheck(board, statementToCheck(board, add(0).statements[0].statementId, true), "wrong", "agent");
  claim(1, ["Ada Marlock", "Cy Dunn"]);
  await coverage(board);
  unpromotedCandidates(board);
  const pages = () => Promise.all(QUEUES.map((queue) => queue.page(board, { includePrivate: false })));
  const { statements } = await workOf(board, pages);
  const tableOf = (name) =>
    board.db.value(
      "SELECT tbl_name FROM sqlite_schema WHERE name = ? AND coalesce(sql, '') NOT LIKE '% WHERE %'",
      name,
    );
  const large = ["fodder", "memos", "statements", "quotes", "sightings", "held_statements", "held_targets", "mentions"];
  const scanning = [...statements.keys()].filter((sql) =>
    scansOf(board, sql).some((name) => large.includes(tableOf(name))),
  );
  expect(scanning).toEqual([]);
});

it("keeps mail addresses of one firm from being compared with each other", () => {
  const [ours, theirs] = ["ada.marlock@firm.example", "ben.tarrow@firm.example"].map((name) =>
    blockingKeys(name, "person"),
  );
  expect(ours.filter((key) => theirs.includes(key))).toEqual([]);
});

it("finds a typo among namesakes whose surnames end alike, without loading the others", async () => {
  const board = await newBoard();
  const surnames = "Anderson Davidson Ferguson Harrison Nicholson Patterson Robinson Stevenson Thompson Williamson";
  for (const surname of surnames.split(" ")) addNode(board, { name: `John ${surname}` });
  expect(possibleDuplicates(board).items).toEqual([]);
  addNode(board, { name: "John Gerguson" });
  const { statements } = await workOf(board, () => countPossibleDuplicates(board));
  expect(statements.get(`${SELECT_NODES} WHERE node_id = ?`)).toBe(2);
  expect(possibleDuplicates(board).items[0].nodes.map(({ name }) => name)).toEqual(["John Ferguson", "John Gerguson"]);
});

it("counts for agents no held claim on a node that has turned private", async () => {
  const { board, claim } = await ledger(1, { nodes: ["Ada Marlock"] });
  claim(0);
  const counts = () =>
    [true, false].map((includePrivate) => unpromotedCandidates(board, { includePrivate }).items[0].claimCount);
  expect(counts()).toEqual([1, 1]);
  addNode(board, { name: "Ada Marlock", private: true });
  expect(counts()).toEqual([1, 0]);
});

it("promotes a hub's correspondents one by one without ranking the hub each time", async () => {
  const { growth } = await atTwoSizes(async (count) => {
    const { board, claim } = await ledger(count, { nodes: [] });
    board.db.write(() =>
      range(count).map((at) => claim(at, ["Ada Marlock", ["Cy Dunn", "Di Frome"][at] ?? "Ben Tarrow"])),
    );
    promoteCandidate(board, "Cy Dunn");
    return [board, () => promoteCandidate(board, "Di Frome")];
  });
  expect(growth).toBe(1);
});

it("moves a held claim once when both its names are promoted", async () => {
  const { board, claim } = await ledger(20, { nodes: [] });
  for (const at of range(20)) claim(at);
  const { statements } = await workOf(board, () => promoteCandidates(board, PAIR));
  expect([...statements.keys()].filter((sql) => sql.includes("INTO held_statements"))).toEqual([]);
  expect(listMemos(board)).toHaveLength(20);
});

it("plans the second reading of a hub in step with its statements", async () => {
  const { growth } = await atTwoSizes(async (count) => {
    const { board, add } = await ledger(count);
    board.db.write(() => range(count).map((at) => add(at, { kind: "paid", amount: at })));
    const asked = () =>
      [...checkRounds(board, { includePrivate: true, maxChars: 2000 })].flat().flatMap(({ entries }) => entries);
    return [board, () => expect(asked()).toHaveLength(count)];
  });
  expect(growth).toBeLessThan(11);
});

it("finds what is left to check without going through the other memos", async () => {
  const { board } = await ledger(1);
  const { statements } = await workOf(board, () => [...checkRounds(board, { includePrivate: true, maxChars: 2000 })]);
  expect([...statements.keys()].flatMap((sql) => scansOf(board, sql))).toEqual(["unchecked"]);
});

it("finds leads in step with the documents when one pair is in all of them", async () => {
  const { growth } = await atTwoSizes(async (count) => {
    const { board } = await ledger(1);
    for (const at of range(count / 3)) await addFodder(board, { url: `file:${at}.txt`, text: line(at + 1) });
    return [board, () => extractMemos(board, { model: "co-mention" }).then(() => coverage(board))];
  });
  expect(growth).toBeLessThan(11);
});

it("shows what two possible duplicates share, but nothing private", async () => {
  const board = await newBoard();
  for (const name of ["Ada Marlock", "Marlock, Ada", "Abe Cole", "Zoe Cole"]) addNode(board, { name });
  for (const twin of ["Ada Marlock", "Marlock, Ada"]) {
    for (const other of ["Abe Cole", "Zoe Cole"]) addMemo(board, { targetNodeIds: [twin, other] });
  }
  const shared = () => possibleDuplicates(board).items[0].sharedNodeIds;
  expect(shared()).toEqual(["abe-cole", "zoe-cole"]);
  addNode(board, { name: "Zoe Cole", private: true });
  expect(shared()).toEqual(["abe-cole"]);
});

describe("a memo with many statements", () => {
  async function large() {
    const { board, add } = await ledger(25);
    const hidden = await ledger(3, { board, url: "file:secret.txt", isPrivate: true });
    for (const at of range(3)) hidden.add(at);
    const { memoId, statements } = range(25)
      .map((at) => add(at))
      .at(-1);
    recordCheck(board, statementToCheck(board, statements[20].statementId, true), "wrong", "agent");
    return { board, memoId };
  }

  it("is whole for a program, and else has its best, its first doubt and its totals", async () => {
    const { board, memoId } = await large();
    const [whole] = (await operate(board.dir, "memos")).output.items;
    expect([whole.statements.length, whole.statementCount]).toEqual([28, undefined]);

    const { output, text } = await operate(board.dir, "memos", {}, { statementLimit: 5 });
    const lists = { fodderIds: [], evidence: [], statements: [] };
    expect({ ...output.items[0], ...lists }).toEqual({ ...whole, ...lists, statementCount: 28 });
    expect(output.items[0].statements).toEqual([
      ...whole.statements.slice(0, 5),
      whole.statements.find(({ doubt }) => doubt),
    ]);
    expect(text).toContain(`28 statements in all: \`statements ${memoId}\` lists them`);

    const near = await operate(board.dir, "neighbours", { nodeId: PAIR[0], statementLimit: 1 }, { caller: "agent" });
    expect(near.output.items[0].memo.statementCount).toBe(25);
  });

  it("is cut short as a side of a conflict too", async () => {
    const { board } = await large();
    addMemo(board, { targetNodeIds: PAIR, meta: { kind: "worked_for" }, stance: "denied" });
    const sidesOf = async (input) => {
      const { output, text } = await operate(board.dir, "triage", { queue: "conflicts", ...input });
      expect(text).toContain("and 26 more statements");
      const [{ sides, statementCounts }] = output.items[0].disagreements;
      return [sides.map((side) => side.length), statementCounts];
    };
    expect(await sidesOf({})).toEqual([[28, 1], undefined]);
    expect(await sidesOf({ statementLimit: 5 })).toEqual([
      [5, 1],
      [28, 1],
    ]);
  });

  it("is refused as a Word report past 20,000 statements, before anything is read", async () => {
    const { board } = await large();
    board.db.run(`WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 20000)
      INSERT INTO statements (statement_id, memo_id, target_node_ids, meta, stance, claim, symmetric, lead, made_by, created_at, grouping)
      SELECT i, memo_id, target_node_ids, meta, stance, claim, symmetric, lead, made_by, created_at, grouping
      FROM n, (SELECT * FROM statements LIMIT 1)`);
    const writing = exportBoard(board, { format: "docx", out: join(board.dir, "report.docx") });
    await expect(writing).rejects.toMatchObject({ code: "too_large", message: expect.stringContaining("20,000") });
  });

  it.each([
    ["person", 28],
    ["agent", 25],
  ])("gives each statement once, page by page, to a caller who is %s", async (caller, count) => {
    const { board, memoId } = await large();
    const ids = [];
    let after: string | undefined;
    do {
      const { output } = await operate(board.dir, "statements", { memoId, limit: 10, after }, { caller });
      ids.push(...output.items.map(({ statementId }) => statementId));
      after = output.next;
    } while (after);
    expect([ids.length, new Set(ids).size]).toEqual([count, count]);
    await expect(operate(board.dir, "statements", { memoId, after: "x" })).rejects.toThrow("`after` must be");
  });
});

it("hides parameters from SQLite's planner, and leaves quoted text alone", () => {
  const quoted = "'a? $b' \"c?\" [d?] `e?` /* f? */ g$h -- i?";
  expect(withOpaqueParameters(`SELECT ?, $a, ($b) ${quoted}\n=?`)).toBe(`SELECT +?, +$a, (+$b) ${quoted}\n=+?`);
});
