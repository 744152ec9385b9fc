import type { Database } from "../sqlite.ts";
import { sourceCountSql } from "./links.ts";

/** A table, and the parts of it that are visible without private access. */
export interface BoardTable {
  name: string;
  /** The SQL condition for a row to be public. */
  shown: string;
  /** SQL for the public value of each column that could give something private away. */
  masked?: Record<string, string>;
  /** Columns that a board works out by itself, which a dump leaves out. */
  derived?: string[];
  /** Left out of the copy that SQL queries run on. */
  dumpOnly?: boolean;
}

const HIDDEN_NODES = `(WITH RECURSIVE hidden (id) AS (
  SELECT node_id FROM nodes WHERE private = 1 UNION SELECT old_id FROM redirects JOIN hidden ON node_id = id
) SELECT id FROM hidden)`;
const HIDDEN_SOURCES = "(SELECT fodder_id FROM fodder WHERE private = 1)";
const HIDDEN_MEMOS = "(SELECT memo_id FROM memos WHERE private = 1)";
const NOTHING_HIDDEN = `NOT EXISTS ${HIDDEN_NODES} AND NOT EXISTS ${HIDDEN_SOURCES}`;

const publicNodes = (...columns: string[]): string =>
  columns.map((column) => `coalesce(${column}, '') NOT IN ${HIDDEN_NODES}`).join(" AND ");
const publicList = (column: string): string =>
  `(SELECT json_group_array(value) FROM json_each(${column}) WHERE value NOT IN ${HIDDEN_NODES})`;
const PUBLIC_SOURCE = `coalesce(fodder_id, '') NOT IN ${HIDDEN_SOURCES}`;
const PUBLIC_MEMO = `memo_id NOT IN ${HIDDEN_MEMOS}`;
const PUBLIC_STATEMENT = `${PUBLIC_SOURCE} AND ${PUBLIC_MEMO}
  AND NOT EXISTS (SELECT 1 FROM json_each(target_node_ids) WHERE value IN ${HIDDEN_NODES})`;
const OF_PUBLIC_STATEMENT = `statement_id IN (SELECT statement_id FROM statements WHERE ${PUBLIC_STATEMENT})`;
const PUBLIC_SIGHTINGS = `FROM sightings WHERE candidate_id = candidates.candidate_id AND ${PUBLIC_SOURCE}`;
const PUBLIC_CANDIDATE = `${publicNodes("node_id")} AND folded NOT IN (SELECT folded FROM nodes WHERE private = 1)
  AND (EXISTS (SELECT 1 ${PUBLIC_SIGHTINGS}) OR mention_count = 0 AND ${NOTHING_HIDDEN})`;

const OF_PUBLIC_CANDIDATE = `candidate_id IN (SELECT candidate_id FROM candidates WHERE ${PUBLIC_CANDIDATE})`;

/** What a board knows, in an order in which it can be restored. A dump holds these. */
export const RECORD_TABLES: BoardTable[] = [
  {
    name: "runs",
    shown: "1",
    // Their free text can name anything.
    masked: Object.fromEntries(
      ["subject", "error", "detail"].map((name) => [name, `iif(${NOTHING_HIDDEN}, ${name}, NULL)`]),
    ),
    derived: ["run_id"],
  },
  { name: "nodes", shown: "private = 0", derived: ["folded", "alias_count", "indexed"] },
  { name: "redirects", shown: publicNodes("old_id") },
  { name: "aliases", shown: publicNodes("node_id"), derived: ["folded"] },
  { name: "removed_aliases", shown: publicNodes("node_id") },
  { name: "distinct_nodes", shown: publicNodes("node_a", "node_b") },
  { name: "arranged_nodes", shown: publicNodes("node_id") },
  { name: "alias_questions", shown: publicNodes("node_id") },
  {
    name: "fodder",
    shown: "private = 0",
    masked: {
      witness: `iif(witness IN ${HIDDEN_SOURCES},
        (SELECT min(fodder_id) FROM fodder copy WHERE copy.witness = fodder.witness AND copy.private = 0), witness)`,
    },
    derived: ["seq"],
  },
  { name: "fodder_structure", shown: PUBLIC_SOURCE },
  { name: "file_origins", shown: PUBLIC_SOURCE, dumpOnly: true },
  { name: "removed_sources", shown: "private = 0" },
  { name: "fodder_targets", shown: `${PUBLIC_SOURCE} AND ${publicNodes("node_id")}` },
  { name: "split_sources", shown: `${PUBLIC_SOURCE} AND ${publicNodes("node_id", "meant_id")}` },
  { name: "name_scans", shown: PUBLIC_SOURCE },
  { name: "statements", shown: PUBLIC_STATEMENT },
  { name: "quotes", shown: OF_PUBLIC_STATEMENT },
  { name: "reviews", shown: OF_PUBLIC_STATEMENT, derived: ["review_id"] },
  { name: "event_decisions", shown: OF_PUBLIC_STATEMENT },
  { name: "former_memo_ids", shown: OF_PUBLIC_STATEMENT },
  { name: "statement_checks", shown: OF_PUBLIC_STATEMENT },
  {
    name: "candidates",
    shown: PUBLIC_CANDIDATE,
    masked: { mention_count: `(SELECT count(*) ${PUBLIC_SIGHTINGS})` },
    derived: ["folded", "mention_count", "claim_count"],
  },
  {
    name: "sightings",
    shown: `${PUBLIC_SOURCE} AND ${OF_PUBLIC_CANDIDATE}`,
    masked: { near_node_ids: publicList("near_node_ids") },
  },
  { name: "candidate_aliases", shown: `${PUBLIC_SOURCE} AND ${OF_PUBLIC_CANDIDATE}`, derived: ["folded"] },
  {
    name: "held_statements",
    shown: `${PUBLIC_SOURCE} AND held_id NOT IN (SELECT held_id FROM held_targets WHERE node_id IN ${HIDDEN_NODES})`,
    dumpOnly: true,
  },
  {
    name: "readings",
    shown: PUBLIC_SOURCE,
    masked: {
      node_ids: publicList("node_ids"),
      missed_node_ids: `iif(missed_node_ids IS NULL, NULL, ${publicList("missed_node_ids")})`,
    },
  },
  { name: "register_ids", shown: publicNodes("node_id") },
  { name: "register_questions", shown: publicNodes("node_id") },
  { name: "register_candidates", shown: OF_PUBLIC_CANDIDATE },
  { name: "search_hits", shown: `${PUBLIC_SOURCE} AND ${publicNodes("node_a", "node_b")}` },
  {
    name: "searches",
    shown: publicNodes("node_a", "node_b"),
    masked: { proposer: `iif(proposer IN ${HIDDEN_NODES}, NULL, proposer)` },
    derived: ["stale", "unanswered"],
  },
];

/** The derived tables that are worth querying by hand. */
export const SUMMARY_TABLES: BoardTable[] = [
  { name: "memos", shown: "private = 0", masked: { source_count: sourceCountSql(false) } },
  { name: "memo_targets", shown: PUBLIC_MEMO },
  { name: "links", shown: PUBLIC_MEMO },
  { name: "mentions", shown: `${PUBLIC_SOURCE} AND ${publicNodes("node_id")}` },
  { name: "spending", shown: "1" },
];

export interface ColumnInfo {
  name: string;
  type: string;
  required: number;
}

export function tableColumns(db: Database, table: BoardTable): ColumnInfo[] {
  const sql = `SELECT name, type, "notnull" AND dflt_value IS NULL OR pk AS required FROM pragma_table_info(?)`;
  // These go into SQL, and come from a database that someone else may have written.
  return db.all<ColumnInfo>(sql, table.name).filter(({ name, type }) => /^\w+ \w*$/.test(`${name} ${type}`));
}

/** A SELECT of these columns, in the order in which the rows were written where the table keeps one. */
export function selectRows(db: Database, table: BoardTable, columns: string[], includePrivate: boolean): string {
  const values = columns.map((name) => `${(!includePrivate && table.masked?.[name]) || `"${name}"`} AS "${name}"`);
  const hasOrder = db.value("SELECT wr FROM pragma_table_list WHERE name = ?", table.name) === 0;
  return `SELECT ${values.join(", ")} FROM ${table.name}
    WHERE ${includePrivate ? "1" : table.shown} ${hasOrder ? "ORDER BY rowid" : ""}`;
}
