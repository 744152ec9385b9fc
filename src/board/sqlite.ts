import { createRequire } from "node:module";
import { storageError } from "../config/files.ts";
import { CorkboardError, codeOf, messageOf } from "../errors.ts";

export type SqlValue = string | number | bigint | Uint8Array | null;
/** Values for `?`, or one object for `$name`. */
type Parameters = SqlValue[] | [Record<string, SqlValue>];

interface Statement {
  all(...parameters: Parameters): unknown[];
  get(...parameters: Parameters): unknown;
  run(...parameters: Parameters): { changes: number; lastInsertRowid: number | bigint };
  iterate(...parameters: Parameters): IterableIterator<unknown>;
  /** Bun only. Until every statement is finalized, closing leaves the database open. */
  finalize?(): void;
}

/** What better-sqlite3 and bun:sqlite have in common. */
interface Driver {
  readonly inTransaction: boolean;
  prepare(sql: string): Statement;
  exec(sql: string): unknown;
  close(): void;
}
type DriverClass = new (path: string, options: object) => Driver;

const LOCK_WAIT_MS = 120_000;
const READER_WAIT_MS = 3000;
/** The error text that a trigger raises to refuse a write to the temporary copy of a read-only board. */
export const READ_ONLY_MARK = "read-only board";
/** What a trigger raises to refuse a change to a private node. */
export const PRIVATE_NODE_MARK = "private node";
const MAX_PREPARED = 500;
const QUOTED_OR_PARAMETER = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[\s\S]*?\*\/|(\?|(?<=[\s(,=<>])\$\w+)/g;

function openDriver(path: string, readonly: boolean): Driver {
  const require = createRequire(import.meta.url);
  if (process.versions.bun) {
    const { Database } = require("bun:sqlite") as { Database: DriverClass };
    return new Database(path, { strict: true, readonly, create: !readonly });
  }
  const { version } = require("better-sqlite3/package.json") as { version: string };
  // This combination crashes the process instead of throwing, so check for it first.
  if (Number.parseInt(version, 10) >= 13 && Number.parseInt(process.versions.node, 10) < 22) {
    throw new CorkboardError(
      "missing_dependency",
      `better-sqlite3 ${version} needs Node 22 or later, and this is ${process.version}. ` +
        "In a checkout, use `npm run corkboard -- COMMAND`. Elsewhere, install corkboard again under this Node.",
    );
  }
  return new (require("better-sqlite3") as DriverClass)(path, { readonly });
}

/**
 * Where SQLite's planner has looked at a parameter, it plans the statement again for each new value, which can cost ten
 * times as much as running it. A unary plus hides the value from it, and changes nothing else.
 */
export function withOpaqueParameters(sql: string): string {
  return sql.replace(QUOTED_OR_PARAMETER, (text, parameter) => (parameter ? `+${text}` : text));
}

/** The one place that knows the SQLite driver. */
export class Database {
  readonly path: string;
  #open?: Driver;
  readonly #onClose?: () => void;
  readonly #prepared = new Map<string, Statement>();

  constructor(path: string, options: { readonly?: boolean; onClose?: () => void } = {}) {
    this.path = path;
    this.#onClose = options.onClose;
    this.#open = this.#explained(() => openDriver(path, options.readonly ?? false));
    this.exec(`PRAGMA busy_timeout = ${LOCK_WAIT_MS}; PRAGMA foreign_keys = ON`);
  }

  all<Row>(sql: string, ...parameters: Parameters): Row[] {
    return this.#explained(() => this.#prepare(sql).all(...parameters) as Row[]);
  }

  get<Row>(sql: string, ...parameters: Parameters): Row | undefined {
    return this.#explained(() => (this.#prepare(sql).get(...parameters) ?? undefined) as Row | undefined);
  }

  /** The first column of every row. */
  column<Value>(sql: string, ...parameters: Parameters): Value[] {
    return this.all<Record<string, Value>>(sql, ...parameters).map((row) => Object.values(row)[0] as Value);
  }

  /** The first column of the first row. */
  value<Value>(sql: string, ...parameters: Parameters): Value | undefined {
    const row = this.get<Record<string, Value>>(sql, ...parameters);
    return (row && Object.values(row)[0]) ?? undefined;
  }

  /** Row by row. Nothing else can be written until the loop ends. */
  *iterate<Row>(sql: string, ...parameters: Parameters): Generator<Row, void> {
    const statement = this.#explained(() => this.#driver.prepare(sql));
    try {
      yield* statement.iterate(...parameters) as IterableIterator<Row>;
    } catch (error) {
      throw this.#explain(error);
    } finally {
      statement.finalize?.();
    }
  }

  run(sql: string, ...parameters: Parameters): { changes: number; rowId: number } {
    const result = this.#explained(() => this.#prepare(sql).run(...parameters));
    return { changes: result.changes, rowId: Number(result.lastInsertRowid) };
  }

  exec(sql: string): void {
    this.#explained(() => this.#driver.exec(sql));
  }

  /**
   * Runs `work` in a transaction, which may be nested. Takes the write lock first, so it waits instead of failing
   * midway.
   */
  write<Result>(work: () => Result): Result {
    const nested = this.#driver.inTransaction;
    this.run(nested ? "SAVEPOINT inner" : "BEGIN IMMEDIATE");
    try {
      const result = work();
      this.run(nested ? "RELEASE inner" : "COMMIT");
      return result;
    } catch (error) {
      if (this.#driver.inTransaction) this.exec(nested ? "ROLLBACK TO inner; RELEASE inner" : "ROLLBACK");
      throw error;
    }
  }

  /** Like `write`, but inside another it takes no savepoint. For work whose errors end the outer `write` too. */
  joinWrite<Result>(work: () => Result): Result {
    return this.#driver.inTransaction ? work() : this.write(work);
  }

  /** Does `work` as `write` would, gives its result, and keeps none of its changes. */
  rehearse<Result>(work: () => Result): Result {
    return this.write(() => {
      this.run("SAVEPOINT rehearsal");
      const result = work();
      this.exec("ROLLBACK TO rehearsal; RELEASE rehearsal");
      return result;
    });
  }

  /** Many reads that see one state of the board, and take its lock once. Writers do not wait. */
  read<Result>(work: () => Result): Result {
    this.run("SAVEPOINT reading");
    try {
      return work();
    } finally {
      if (this.#driver.inTransaction) this.run("RELEASE reading");
    }
  }

  /** Lets processes read while another writes. */
  useWriteAheadLog(): void {
    // SQLite does not wait for the lock that this switch needs.
    for (const deadline = Date.now() + LOCK_WAIT_MS; ; ) {
      try {
        this.#driver.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
        return;
      } catch (error) {
        if (!codeOf(error)?.startsWith("SQLITE_BUSY") || Date.now() > deadline) throw this.#explain(error);
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      }
    }
  }

  /** Checkpoints and truncates the write-ahead log. Returns false if a reader prevented it. */
  emptyWriteAheadLog(): boolean {
    this.exec(`PRAGMA busy_timeout = ${READER_WAIT_MS}`);
    try {
      return this.get<{ busy: number }>("PRAGMA wal_checkpoint(TRUNCATE)")?.busy === 0;
    } finally {
      this.exec(`PRAGMA busy_timeout = ${LOCK_WAIT_MS}`);
    }
  }

  close(): void {
    if (!this.#open) return;
    this.#forgetPrepared();
    this.#open.close();
    this.#open = undefined;
    this.#onClose?.();
  }

  get #driver(): Driver {
    if (this.#open) return this.#open;
    throw new CorkboardError("invalid_input", "This board is closed. Await every call before `board.close()`.");
  }

  #forgetPrepared(): void {
    for (const statement of this.#prepared.values()) statement.finalize?.();
    this.#prepared.clear();
  }

  #prepare(sql: string): Statement {
    const known = this.#prepared.get(sql);
    if (known) return known;
    if (this.#prepared.size > MAX_PREPARED) this.#forgetPrepared();
    const statement = this.#driver.prepare(withOpaqueParameters(sql));
    this.#prepared.set(sql, statement);
    return statement;
  }

  #explained<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw this.#explain(error);
    }
  }

  #explain(error: unknown): unknown {
    const code = codeOf(error) ?? "";
    if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) {
      const advice = "Restore it from a backup; `corkboard doctor` lists them";
      return new CorkboardError("damaged_board", `${this.path} is damaged (${messageOf(error)}). ${advice}.`);
    }
    if (messageOf(error).startsWith(PRIVATE_NODE_MARK)) {
      return new CorkboardError("forbidden", "Only the user can change that node. Nothing was changed.");
    }
    if (messageOf(error).startsWith(READ_ONLY_MARK)) {
      return new CorkboardError("storage_failed", "This board's folder is read-only. Copy it somewhere you can write.");
    }
    return /^SQLITE_(FULL|READONLY|IOERR|CANTOPEN|BUSY)/.test(code) ? storageError(error, this.path) : error;
  }
}

/** Throws if the driver does not load, or has no full-text search. */
export function sqliteVersion(): string {
  const db = new Database(":memory:");
  try {
    db.exec("CREATE VIRTUAL TABLE probe USING fts5 (text)");
    return db.value<string>("SELECT sqlite_version()") ?? "";
  } finally {
    db.close();
  }
}
