import type { Withholder } from "../text/withhold.ts";

type Row = Record<string, unknown>;

/** Fields that describe a record. Unlike texts, quotes and what ids are computed from, they need not stay exact. */
const DESCRIPTIVE: Record<string, string[]> = {
  nodes: ["meta", "borrowed"],
  redirects: ["record"],
  fodder: ["title", "author", "publisher", "reason"],
  reviews: ["note"],
  statement_checks: ["doubt"],
};
const OWN_ID: Record<string, string> = {
  nodes: "node_id",
  redirects: "old_id",
  fodder: "fodder_id",
  statements: "statement_id",
  candidates: "candidate_id",
};
const REFERENCES: Record<string, string[]> = {
  node_id: ["node_id", "meant_id", "node_a", "node_b", "target_node_ids", "targets"],
  fodder_id: ["fodder_id"],
  statement_id: ["statement_id"],
  candidate_id: ["candidate_id"],
};
/** A name in these cannot be searched for. */
const PACKED = /\0|\ufffd|^%PDF|^\{\\rtf|Content-Transfer-Encoding/i;

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return value !== null && typeof value === "object" ? Object.values(value).flatMap(stringsIn) : [];
}

/** Leaves out of a dump each row that names a private node, and each row that rests on one that was left out. */
export class PublicRows {
  /** How many rows were left out, by table. */
  readonly leftOut = new Map<string, number>();
  readonly #withholder: Withholder;
  readonly #missing = new Set<string>();

  constructor(withholder: Withholder) {
    this.#withholder = withholder;
  }

  /** The row as it may be shown, if at all. Give the tables in the order of the dump. */
  pass(table: string, row: Row): Row | undefined {
    const shown = this.#withholder.deep(row);
    const descriptive = DESCRIPTIVE[table] ?? [];
    const namesPrivate = Object.keys(row).some((field) => {
      return !descriptive.includes(field) && JSON.stringify(shown[field]) !== JSON.stringify(row[field]);
    });
    const restsOnMissing = Object.entries(REFERENCES).some(([kind, fields]) => {
      return fields.flatMap((field) => stringsIn(row[field])).some((id) => this.#missing.has(`${kind} ${id}`));
    });
    if (!namesPrivate && !restsOnMissing) return shown;
    const idField = OWN_ID[table];
    if (idField) this.#missing.add(`${idField === "old_id" ? "node_id" : idField} ${row[idField]}`);
    this.leftOut.set(table, (this.leftOut.get(table) ?? 0) + 1);
    return undefined;
  }

  /** Raw bytes can name someone where the text that was read from them does not. */
  mayShow(bytes: Buffer): boolean {
    const text = bytes.toString();
    return !PACKED.test(text) && this.#withholder.find(text).length === 0;
  }
}
