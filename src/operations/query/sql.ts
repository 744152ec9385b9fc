import { z } from "zod";
import { runSql } from "../../analysis/sql.ts";
import { refreshIndex } from "../../board/mention-index.ts";
import { MAX_CELL_CHARS, SqlResult } from "../../board/query/select.ts";
import { oneLine, plural } from "../../text/printable.ts";
import { AGENT_PAGE_CHARS, pageSize } from "../fields.ts";
import { defineOperation } from "../operation.ts";
import { READ_ONLY_QUERY } from "./shared.ts";

const MAX_RESULT_CHARS = 20_000_000;
const AGENT_CELL_CHARS = 2000;

export const sql = defineOperation({
  name: "sql",
  summary: "Run one read-only SQL SELECT on the board's tables.",
  ...READ_ONLY_QUERY,
  input: z.strictObject({
    query: z
      .string()
      .max(100_000)
      .describe("SQLite. The main tables are nodes, memos, memo_targets, statements, quotes, fodder and candidates."),
    limit: z.int().min(1).max(100_000).optional().describe("The most rows."),
    timeoutSeconds: z.number().positive().max(60).default(10).describe("When to stop it."),
  }),
  output: SqlResult,
  cli: { positional: ["query"] },
  async run(context, { query, limit, timeoutSeconds }) {
    const board = await context.board();
    if (/\bmentions\b/i.test(query)) await refreshIndex(board, context);
    const isAgent = context.caller === "agent";
    const request = {
      query,
      includePrivate: context.includePrivate,
      maxRows: pageSize(limit, context.caller),
      maxChars: isAgent ? AGENT_PAGE_CHARS : MAX_RESULT_CHARS,
      maxCellChars: isAgent ? AGENT_CELL_CHARS : MAX_CELL_CHARS,
    };
    return runSql(board, request, { timeoutSeconds, signal: context.signal });
  },
  render({ columns, rows, stoppedBy, cellsCut }) {
    const lines = [columns, ...rows].map((row) => row.map((cell) => oneLine(String(cell ?? "NULL"))).join("\t"));
    const ending = [
      `${plural(rows.length, "row")}.`,
      stoppedBy && `There are more, past the limit on ${stoppedBy}: page with LIMIT and OFFSET.`,
      cellsCut > 0 && `${plural(cellsCut, "long value was", "long values were")} cut short.`,
    ];
    return [...lines, ending.filter(Boolean).join(" ")].join("\n");
  },
});
