import { CorkboardError } from "../../../errors.ts";
import { canonicalJson } from "../../../text/hash.ts";
import type { Corkboard } from "../../corkboard.ts";
import type { Inherited } from "../../identity/merge/inherited-fields.ts";
import type { DumpRow } from "./rows.ts";

export function refuse(problem: string): never {
  throw new CorkboardError("invalid_input", problem);
}

/** One import under way, inside its transaction. */
export class Restoration {
  readonly board: Corkboard;
  /** For each id in the dump, the id here. They differ where the board had already given the id to something else. */
  readonly ids = {
    fodder_id: new Map<string, string>(),
    statement_id: new Map<string, string>(),
    candidate_id: new Map<string, string>(),
  };
  /** Sources that share a witness in the dump share this one here. */
  readonly witnesses = new Map<string, string>();
  /** What each node in the dump inherited from nodes merged into it. */
  readonly inheritedByNode = new Map<string, { inherited: Inherited; isNewNode: boolean }>();
  readonly merges = { added: false, leftUndone: false };
  readonly newStatements = new Set<string>();
  readonly changedMemos = new Set<string>();
  readonly newBlobs: string[] = [];
  /** Notices for the person importing, each with how often it applied. */
  readonly notices = new Map<string, number>();
  readonly #unmatched = new Map<string, Map<string, number>>();

  #lastSource = { fodderId: "", text: "" };

  constructor(board: Corkboard) {
    this.board = board;
  }

  textOf(fodderId: string): string {
    if (this.#lastSource.fodderId !== fodderId) {
      const text = this.board.db.value<string>("SELECT text FROM fodder WHERE fodder_id = ?", fodderId) ?? "";
      this.#lastSource = { fodderId, text };
    }
    return this.#lastSource.text;
  }

  notice(what: string): void {
    this.notices.set(what, (this.notices.get(what) ?? 0) + 1);
  }

  /** The row with the dump's ids replaced by this board's. */
  relinked(row: DumpRow): DumpRow {
    const links = Object.entries(this.ids).flatMap(([column, ids]) => {
      const id = row[column];
      if (id === undefined) return [];
      return [[column, ids.get(String(id)) ?? refuse(`no earlier line has the ${column} "${id}"`)]];
    });
    return { ...row, ...Object.fromEntries(links) };
  }

  /** False if the table already has a row with its key. */
  insert(table: string, row: DumpRow): boolean {
    const columns = Object.keys(row).map((name) => `"${name}"`);
    const sql = `INSERT INTO ${table} (${columns}) VALUES (${columns.map(() => "?")}) ON CONFLICT DO NOTHING`;
    return this.board.db.run(sql, ...Object.values(row)).changes > 0;
  }

  /**
   * Inserts into a table with no key, where duplicates are valid. Each existing row cancels one equal row of the dump.
   */
  insertUnlessHeld(table: string, row: DumpRow, columns: string[]): boolean {
    const keyOf = (of: DumpRow): string => canonicalJson(columns.map((name) => of[name] ?? null));
    let held = this.#unmatched.get(table);
    if (!held) {
      held = new Map();
      for (const old of this.board.db.iterate<DumpRow>(`SELECT * FROM ${table}`))
        held.set(keyOf(old), (held.get(keyOf(old)) ?? 0) + 1);
      this.#unmatched.set(table, held);
    }
    const count = held.get(keyOf(row)) ?? 0;
    if (count === 0) return this.insert(table, row);
    held.set(keyOf(row), count - 1);
    return false;
  }
}
