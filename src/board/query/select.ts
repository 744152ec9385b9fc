import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { Database, type SqlValue } from "../sqlite.ts";
import { copyPublicTables } from "./public-copy.ts";

export const MAX_CELL_CHARS = 1_000_000;

export interface SqlRequest {
  query: string;
  includePrivate: boolean;
  maxRows: number;
  maxChars: number;
  maxCellChars: number;
}

export const SqlResult = z.object({
  columns: z.array(z.string()),
  rows: z.array(z.array(z.union([z.string(), z.number(), z.null()]))).describe("A blob is given in hexadecimal."),
  stoppedBy: z.enum(["rows", "size"]).optional().describe("The limit that ended the result early."),
  cellsCut: z.int().describe("How many values were too long, and end in an ellipsis."),
});
export type SqlResult = z.infer<typeof SqlResult>;

const LEADING_COMMENTS = /^(?:\s|--[^\n]*\n|\/\*(?:(?!\*\/).)*\*\/)*/s;

/** A value that JSON can carry. Past 2^53, a number would come back changed. */
function asJson(column: string): string {
  return `CASE WHEN typeof(${column}) = 'blob' THEN hex(${column})
    WHEN typeof(${column}) <> 'text' AND ${column} NOT BETWEEN -9007199254740991 AND 9007199254740991
    THEN CAST(${column} AS TEXT) ELSE ${column} END AS ${column}`;
}

function collect(db: Database, request: SqlRequest): SqlResult {
  const columns = db.column<string>("SELECT name FROM pragma_table_info('your_query', 'temp')");
  const places = columns.map((_name, index) => `c${index}`);
  // The OFFSET stops SQLite from folding the query into `asJson`, which would work each value out several times.
  const select = `WITH found (${places.join(", ")}) AS (SELECT * FROM temp.your_query LIMIT -1 OFFSET 0)
    SELECT ${places.map(asJson).join(", ")} FROM found`;
  const result: SqlResult = { columns, rows: [], cellsCut: 0 };
  const cellChars = Math.min(request.maxCellChars, Math.floor(request.maxChars / (2 * columns.length)));
  let chars = JSON.stringify(columns).length;
  for (const found of db.iterate<Record<string, Exclude<SqlValue, bigint | Uint8Array>>>(select)) {
    if (result.rows.length === request.maxRows) return { ...result, stoppedBy: "rows" };
    const values = Object.values(found);
    const row = values.map((value) => {
      return typeof value === "string" && value.length > cellChars
        ? `${value.slice(0, cellChars).toWellFormed()}…`
        : value;
    });
    chars += JSON.stringify(row).length;
    if (chars > request.maxChars) return { ...result, stoppedBy: "size" };
    result.cellsCut += row.filter((value, index) => value !== values[index]).length;
    result.rows.push(row);
  }
  return result;
}

/** Runs someone's SELECT. It can take any time and any memory, so only a process that can be killed may call this. */
export function select(path: string, request: SqlRequest): SqlResult {
  const query = request.query.replace(LEADING_COMMENTS, "");
  if (!/^(select|with|values)\b/i.test(query)) {
    throw new CorkboardError("invalid_input", "Only a SELECT can run here: it starts with SELECT, WITH or VALUES.");
  }
  const db = request.includePrivate ? new Database(path, { readonly: true }) : copyPublicTables(path, query);
  try {
    db.exec("PRAGMA temp_store = MEMORY");
    // As the body of a view, nothing but a SELECT parses: no write, ATTACH, VACUUM or PRAGMA.
    db.run(`CREATE TEMP VIEW your_query AS ${query}`);
    db.exec("PRAGMA query_only = ON");
    return collect(db, request);
  } finally {
    db.close();
  }
}
