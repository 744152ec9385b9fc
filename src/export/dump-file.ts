import { closeSync, openSync, readSync } from "node:fs";
import { TextDecoder } from "node:util";
import { z } from "zod";
import type { Corkboard } from "../board/corkboard.ts";
import type { DumpRecord } from "../board/query/dump/restore.ts";
import { rowSchema } from "../board/query/dump/rows.ts";
import { RECORD_TABLES } from "../board/query/tables.ts";
import { firstBytes } from "../config/files.ts";
import { CorkboardError, messageOf } from "../errors.ts";
import { oneLine } from "../text/printable.ts";
import { describeIssues } from "../text/validate.ts";

export const DUMP_FORMAT = 1;
export const DUMP_SIGNATURE = /^\s*\{[^\n{]*"corkboard"\s*:\s*"board"/;

const CHUNK_BYTES = 2 ** 20;
// Each line is read into one string, and JavaScript's maximum string length is a little above this.
const MAX_LINE_CHARS = 500_000_000;

const Header = z.object({
  corkboard: z.literal("board"),
  format: z.int().positive(),
  memoSchema: z.string().optional(),
});
const Line = z.strictObject({ table: z.string(), row: z.unknown(), bytes: z.string().optional() });
const End = z.strictObject({ end: z.int() });

/** Windows tools save UTF-16 with or without a byte order mark. A dump starts with ASCII, so a zero byte reveals it. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xfe || first === 0) return "utf-16be";
  return first === 0xff || second === 0 ? "utf-16le" : "utf-8";
}

export function startOf(path: string): string {
  const head = firstBytes(path, 1024);
  return new TextDecoder(encodingOf(head)).decode(head);
}

function* textOf(path: string): Generator<string> {
  const decoder = new TextDecoder(encodingOf(firstBytes(path, 2)), { fatal: true });
  const chunk = Buffer.alloc(CHUNK_BYTES);
  const file = openSync(path, "r");
  try {
    for (let size = -1; size !== 0; ) {
      size = readSync(file, chunk);
      yield decoder.decode(chunk.subarray(0, size), { stream: size > 0 });
    }
  } catch (error) {
    throw new CorkboardError("unreadable", `${path} is not UTF-8 text, or is cut short (${messageOf(error)}).`);
  } finally {
    closeSync(file);
  }
}

function* linesOf(path: string): Generator<string> {
  let partial = "";
  for (const text of textOf(path)) {
    const [rest = "", ...starts] = text.split("\n");
    if (partial.length > MAX_LINE_CHARS) throw new CorkboardError("too_large", `${path} has a line of over 500 MB.`);
    partial += rest;
    for (const start of starts) {
      yield partial;
      partial = start;
    }
  }
  yield partial;
}

/** A dump on disk, which can be read more than once. Every line is checked as it is read. */
export class DumpFile {
  /** The hash of the memo schema under which its sources were read. Known once reading has begun. */
  memoSchema?: string;
  readonly #path: string;
  readonly #schemas: Map<string, ReturnType<typeof rowSchema>>;

  constructor(board: Corkboard, path: string) {
    this.#path = path;
    this.#schemas = new Map(RECORD_TABLES.map((table) => [table.name, rowSchema(board, table)]));
  }

  *records(): Generator<DumpRecord> {
    let line = 0;
    let rows = 0;
    let part: "header" | "rows" | "done" = "header";
    for (const text of linesOf(this.#path)) {
      line++;
      if (!text.trim()) continue;
      const value = this.#json(line, text);
      if (part === "done") this.#refuse(line, "the board has already ended. Import one board at a time");
      if (part === "header") {
        this.#readHeader(line, value);
        part = "rows";
      } else if (typeof value === "object" && value !== null && "end" in value) {
        const { end } = this.#parse(line, End, value);
        if (end !== rows) this.#refuse(line, `the file should hold ${end} rows, but holds ${rows}`);
        part = "done";
      } else {
        rows++;
        yield this.#record(line, value);
      }
    }
    if (part !== "done") this.#refuse(line, "the file ends too early. Copy or export it again");
  }

  #readHeader(line: number, value: unknown): void {
    const header = this.#parse(line, Header, value);
    this.memoSchema = header.memoSchema;
    if (header.format <= DUMP_FORMAT) return;
    const problem = `${this.#path} is in format ${header.format}, and this corkboard reads up to ${DUMP_FORMAT}`;
    throw new CorkboardError("newer_format", `${problem}. Update corkboard. Nothing was imported.`);
  }

  #record(line: number, value: unknown): DumpRecord {
    const { table, row, bytes } = this.#parse(line, Line, value);
    const schema = this.#schemas.get(table) ?? this.#refuse(line, `a board's export has no table "${table}"`);
    return {
      line,
      table,
      row: this.#parse(line, schema, row),
      bytes: bytes === undefined ? undefined : Buffer.from(bytes, "base64"),
    };
  }

  #json(line: number, text: string): unknown {
    try {
      return JSON.parse(text);
    } catch {
      return this.#refuse(line, "it is not JSON, or is cut short");
    }
  }

  #parse<Value>(line: number, schema: z.ZodType<Value>, value: unknown): Value {
    const parsed = schema.safeParse(value);
    return parsed.success ? parsed.data : this.#refuse(line, describeIssues(parsed.error));
  }

  #refuse(line: number, problem: string): never {
    const message = `${this.#path}, line ${line}: ${oneLine(problem, 500)}. Nothing was imported.`;
    throw new CorkboardError("invalid_input", message);
  }
}
