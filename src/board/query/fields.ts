import { REVIEW_STATE } from "../claims/statement-sql.ts";
import { ReviewState, Stance } from "../records.ts";
import { sourceCountSql } from "./links.ts";

export type RecordType = "node" | "memo";

export interface FilterField {
  /** "name" is text that is compared whatever its case and accents. */
  type: "text" | "name" | "number" | "flag";
  sql: string;
  /** For a field that holds a list: the FROM and WHERE clauses that give its items. */
  items?: string;
  choices?: readonly string[];
}

/** The statements of a row of `memos` that the caller may see, as `s`, with their sources as `f`. */
export function statementsSql(includePrivate: boolean, join = ""): string {
  return `FROM statements s LEFT JOIN fodder f USING (fodder_id) ${join}
    WHERE s.memo_id = memos.memo_id ${includePrivate ? "" : "AND f.private IS NOT 1"}`;
}

const NODE_FIELDS: Record<string, FilterField> = {
  nodeId: { type: "text", sql: "nodes.node_id" },
  name: { type: "name", sql: "nodes.folded" },
  aliases: { type: "name", sql: "a.folded", items: "FROM aliases a WHERE a.node_id = nodes.node_id" },
  kind: { type: "text", sql: "(nodes.meta ->> 'kind')" },
  qid: { type: "text", sql: "nodes.qid" },
  private: { type: "flag", sql: "nodes.private" },
  createdAt: { type: "text", sql: "nodes.created_at" },
};

function memoFields(includePrivate: boolean): Record<string, FilterField> {
  return {
    memoId: { type: "text", sql: "memos.memo_id" },
    kind: { type: "text", sql: "memos.kind" },
    targetNodeIds: { type: "text", sql: "t.node_id", items: "FROM memo_targets t WHERE t.memo_id = memos.memo_id" },
    stance: { type: "text", sql: "memos.stance", choices: Stance.options },
    lead: { type: "flag", sql: "memos.lead" },
    symmetric: { type: "flag", sql: "memos.symmetric" },
    review: { type: "text", sql: REVIEW_STATE, items: statementsSql(includePrivate), choices: ReviewState.options },
    grouping: {
      type: "text",
      sql: "s.grouping",
      items: statementsSql(includePrivate),
      choices: ["tie", "event", "once"],
    },
    doubtful: { type: "flag", sql: "memos.doubtful" },
    sourceCount: { type: "number", sql: sourceCountSql(includePrivate) },
    fodderIds: { type: "text", sql: "s.fodder_id", items: statementsSql(includePrivate) },
    url: { type: "text", sql: "f.url", items: statementsSql(includePrivate) },
    quote: { type: "text", sql: "q.quote", items: statementsSql(includePrivate, "JOIN quotes q USING (statement_id)") },
    madeBy: { type: "text", sql: "memos.made_by" },
    createdAt: { type: "text", sql: "memos.created_at" },
  };
}

/** What a predicate can name, besides meta. */
export function filterFieldsOf(recordType: RecordType, includePrivate: boolean): Map<string, FilterField> {
  return new Map(Object.entries(recordType === "node" ? NODE_FIELDS : memoFields(includePrivate)));
}
