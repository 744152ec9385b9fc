import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { recordSighting } from "../../src/board/candidates.ts";
import { select } from "../../src/board/query/select.ts";
import { RECORD_TABLES, SUMMARY_TABLES } from "../../src/board/query/tables.ts";
import { packagePath } from "../../src/config/package.ts";
import { addCandidates } from "../../src/index.ts";
import { newBoard } from "../support/board.ts";
import { cliJson, start } from "../support/cli.ts";
import { harbourBoard, SECRETS } from "../support/harbour.ts";
import { operate } from "../support/operations.ts";
import { snapshotOf } from "../support/snapshot.ts";

const COUNTING = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)";

/** The child process's work, done here to save starting one. */
function run(board, query, includePrivate = true) {
  return select(board.db.path, { query, includePrivate, maxRows: 1000, maxChars: 1e6, maxCellChars: 1e5 });
}

it("gives columns and rows as they are", async () => {
  const { board } = await harbourBoard();
  const query = "SELECT name, 2, name, x'00ff', 9007199254740993, NULL AS __proto__ FROM nodes ORDER BY name DESC;";
  const output = await cliJson(["sql", query, "--limit", "2"], { cwd: board.dir });
  expect(output).toMatchObject({
    columns: ["name", "2", "name:1", "x'00ff'", "9007199254740993", "__proto__"],
    stoppedBy: "rows",
  });
  expect(output.rows[1]).toEqual(["Eve Elm", 2, "Eve Elm", "00FF", "9007199254740993", null]);
  expect(run(board, "-- none\n/* at all */ SELECT name FROM nodes WHERE 0")).toEqual({
    columns: ["name"],
    rows: [],
    cellsCut: 0,
  });
  expect(run(board, "SELECT count(*) FROM fodder_fts('knots')").rows).toEqual([[1]]);
  await expect(operate(board.dir, "sql", { query: "SELECT nmae FROM nodes" })).rejects.toMatchObject({
    code: "invalid_input",
    message: expect.stringContaining("no such column: nmae"),
  });
});

it("runs nothing but a SELECT", async () => {
  const { board } = await harbourBoard();
  const before = await snapshotOf(board);
  const copy = join(board.dir, "copy.db");
  const queries = [
    "DELETE FROM nodes",
    "WITH a AS (SELECT 1) DELETE FROM nodes RETURNING *",
    "SELECT 1; DELETE FROM nodes",
    `VACUUM INTO '${copy}'`,
    `SELECT 1; VACUUM INTO '${copy}'`,
    `ATTACH '${copy}' AS other`,
    "PRAGMA query_only = OFF",
    `SELECT load_extension('${copy}')`,
    "",
  ];
  for (const query of queries)
    for (const includePrivate of [true, false]) expect(() => run(board, query, includePrivate), query).toThrow();
  expect(existsSync(copy)).toBe(false);
  expect(await snapshotOf(board)).toEqual(before);
});

it("holds nothing private for an agent, by whatever name a table is reached", async () => {
  const { board, memos } = await harbourBoard();
  const fodderId = board.db.value("SELECT fodder_id FROM fodder WHERE private");
  recordSighting(board, {
    name: "hush",
    evidence: { fodderId, start: 0, end: 6, quote: "Monday" },
    nearNodeIds: ["zed"],
  });
  addCandidates(board, ["Fay Fir"]);
  await snapshotOf(board);
  for (const { name } of [...RECORD_TABLES, ...SUMMARY_TABLES]) {
    const seen = JSON.stringify(run(board, `SELECT * FROM main.${name}`, false));
    for (const secret of [...SECRETS, fodderId]) expect(seen, name).not.toContain(secret);
  }
  for (const table of ["board.fodder", "fodder_fts_data", "batches"])
    expect(() => run(board, `SELECT * FROM ${table}`, false)).toThrow(/no such table/);
  expect(run(board, "SELECT name FROM candidates", false).rows).toEqual([["Fay Fir"]]);
  expect(run(board, "SELECT count(*) FROM fodder WHERE text LIKE '%knots%'", false).rows).toEqual([[1]]);
  const query = `SELECT source_count, (SELECT count(*) FROM fodder WHERE text LIKE '%hush%') FROM memos WHERE memo_id = '${memos.married}'`;
  expect((await operate(board.dir, "sql", { query }, { caller: "agent" })).output.rows).toEqual([[1, 0]]);
  expect((await operate(board.dir, "sql", { query })).output.rows).toEqual([[2, 2]]);
});

it("stops at its limits of size, time and memory, and when cancelled", async () => {
  const { dir } = await newBoard();
  const wide = await operate(
    dir,
    "sql",
    { query: `${COUNTING} SELECT hex(zeroblob(5000)) FROM n` },
    { caller: "agent" },
  );
  expect(wide.output).toMatchObject({ stoppedBy: "size", cellsCut: wide.output.rows.length });
  expect(wide.text.length).toBeLessThan(20_000);
  const query = `${COUNTING} SELECT count(*) FROM n`;
  await expect(operate(dir, "sql", { query, timeoutSeconds: 0.5 })).rejects.toMatchObject({ code: "timed_out" });
  await expect(operate(dir, "sql", { query }, { signal: AbortSignal.timeout(300) })).rejects.toMatchObject({
    code: "cancelled",
  });
  const greedy = `${COUNTING} SELECT zeroblob(1000000) || i AS big FROM n ORDER BY -i`;
  await expect(operate(dir, "sql", { query: greedy, timeoutSeconds: 60 })).rejects.toMatchObject({ code: "too_large" });
});

it("works under Bun", async ({ skip }) => {
  const bun = packagePath("node_modules/.bin/bun");
  skip(!existsSync(bun), "Bun is not installed");
  const { board } = await harbourBoard();
  const query = "SELECT count(*) AS n FROM nodes";
  const { stdout } = await start(bun, [packagePath("dist/cli.js"), "sql", query, "--json"], { cwd: board.dir })
    .finished;
  expect(JSON.parse(stdout).rows).toEqual([[7]]);
  const request = { query, includePrivate: false, maxRows: 9, maxChars: 99, maxCellChars: 9 };
  const stdin = JSON.stringify({ path: board.db.path, request, limits: { maxBytes: 1e9, deadline: 1e15 } });
  const child = await start(bun, [packagePath("dist/sql.js")], { stdin }).finished;
  expect(JSON.parse(child.stdout).result.rows).toEqual([[6]]);
});
