import { CorkboardError } from "../errors.ts";
import { foldName } from "../text/fold.ts";
import { canonicalJson, contentId } from "../text/hash.ts";
import type { Span } from "../text/span.ts";
import { groupingOf } from "./claims/grouping.ts";
import { memoIdFor } from "./claims/memo-ids.ts";
import type { Corkboard } from "./corkboard.ts";
import { now } from "./info.ts";
import { stampOf, structureOf } from "./locations.ts";
import { addToMemo } from "./memo-groups.ts";
import type { Evidence, Meta, Stance } from "./records.ts";
import { isKey, variantFor } from "./schema-shape.ts";
import { checkMeta, type MetaSchema, storedSchema } from "./schemas.ts";

export const MAX_TARGETS = 50;

export type Quote = Pick<Evidence, "start" | "end" | "quote" | "context">;

export interface Stored {
  statementId: string;
  memoId: string;
  outcome: "new memo" | "new evidence" | "known";
}

/** What one source says. */
export interface Statement {
  /** Ids of existing nodes. */
  targetNodeIds: string[];
  meta: Meta;
  stance: Stance;
  symmetric: boolean;
  /** The fields of `meta` that tell this claim from others on the same targets. */
  keys: Meta;
  /** Absent on an unsourced memo. */
  fodderId?: string;
  quotes: Quote[];
  madeBy: string;
  lead?: boolean;
  /** A memo shows the quotes of its highest-ranked statements first. */
  rank?: number;
}

type CheckedClaim = Pick<Statement, "targetNodeIds" | "meta" | "symmetric" | "keys">;

/** Checks a claim against the memo schema, and reads from the schema how it groups with others. */
export function checkClaim(schema: MetaSchema | undefined, targetNodeIds: string[], rawMeta: Meta): CheckedClaim {
  if (new Set(targetNodeIds).size < targetNodeIds.length) {
    throw new CorkboardError("invalid_input", "A memo names the same node twice among its targets.");
  }
  const meta = checkMeta(schema, rawMeta, "the memo");
  const variant = schema && variantFor(schema.json, meta);
  if (variant?.targets && variant.targets.length !== targetNodeIds.length) {
    const roles = variant.targets.join(", ");
    throw new CorkboardError("schema_mismatch", `A "${meta.kind}" memo takes these targets, in order: ${roles}.`);
  }
  const marked = Object.entries(variant?.properties ?? {}).flatMap(([name, field]) => (isKey(field) ? [name] : []));
  // With no kind and no marked key, nothing says that two different metas are one claim.
  const keyNames = meta.kind === undefined && marked.length === 0 ? Object.keys(meta) : ["kind", ...marked];
  const comparable = (value: unknown): unknown => (typeof value === "string" ? foldName(value) : (value ?? undefined));
  const keys = Object.fromEntries(keyNames.map((name) => [name, comparable(meta[name])]));
  return { targetNodeIds, meta, keys, symmetric: variant?.symmetric === true };
}

/** What statements must share, besides their targets, to form one memo. */
function claimOf({ keys, stance, symmetric, lead = false }: Statement): string {
  return canonicalJson({ keys, stance, symmetric, lead });
}

// A source's statements come one after another, and must not each parse its structure.
const lastQuoted = new WeakMap<Corkboard, { key: string; spans: Span[] }>();

/** Whether its words are a quoted reply or a forward. */
function isRepeated(board: Corkboard, { fodderId, quotes: [first] }: Statement): boolean {
  if (!fodderId || !first) return false;
  let known = lastQuoted.get(board);
  const key = `${fodderId} ${stampOf(board, fodderId)}`;
  if (known?.key !== key) {
    known = { key, spans: (structureOf(board, fodderId).speakers ?? []).filter(({ quoted }) => quoted) };
    lastQuoted.set(board, known);
  }
  return known.spans.some(({ start, end }) => start <= first.start && first.start < end);
}

/** Stores a statement once, and brings its memo up to date. */
export function storeStatement(board: Corkboard, statement: Statement): Stored {
  const { db } = board;
  const { targetNodeIds, meta, stance, symmetric, fodderId = null, quotes, lead = false } = statement;
  const claim = claimOf(statement);
  const spans = quotes.flatMap(({ start, end, context }) => (context ? [] : [[start, end]]));
  const targets = symmetric ? targetNodeIds.toSorted() : targetNodeIds;
  const statementId = contentId("s", claim, targets, meta, fodderId, spans);
  return db.joinWrite(() => {
    const known = db.value<string>("SELECT memo_id FROM statements WHERE statement_id = ?", statementId);
    if (known) return { statementId, memoId: known, outcome: "known" };
    const row = {
      statement_id: statementId,
      claim,
      target_node_ids: JSON.stringify(targetNodeIds),
      meta: JSON.stringify(meta),
      symmetric: Number(symmetric),
      grouping: lead ? "tie" : groupingOf(storedSchema(board, "memo")?.json, meta),
      fodder_id: fodderId,
      stance,
      lead: Number(lead),
      made_by: statement.madeBy,
      created_at: now(),
      repeated: Number(isRepeated(board, statement)),
    } as const;
    const memoId = memoIdFor(board, row);
    db.run(
      `INSERT INTO statements (statement_id, claim, target_node_ids, meta, symmetric, grouping, memo_id, fodder_id,
         stance, lead, rank, made_by, created_at, repeated)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      ...[statementId, claim, row.target_node_ids, row.meta, row.symmetric, row.grouping, memoId, fodderId],
      ...[stance, row.lead, statement.rank ?? 0, row.made_by, row.created_at, row.repeated],
    );
    for (const { start, end, quote, context } of quotes) {
      const sql = "INSERT OR IGNORE INTO quotes (statement_id, start, end, quote, context) VALUES (?, ?, ?, ?, ?)";
      db.run(sql, statementId, start, end, quote, context ? 1 : 0);
    }
    return { statementId, memoId, outcome: addToMemo(board, memoId, row) ? "new memo" : "new evidence" };
  });
}
