import { CorkboardError } from "../errors.ts";
import { foldName } from "../text/fold.ts";
import { canonicalJson, contentId } from "../text/hash.ts";
import type { Corkboard } from "./corkboard.ts";
import { now } from "./info.ts";
import { memoIdFor, refreshMemo } from "./memo-groups.ts";
import type { Evidence, Meta, Stance } from "./records.ts";
import { isKey, variantFor } from "./schema-shape.ts";
import { checkMeta, type MetaSchema } from "./schemas.ts";

export const MAX_TARGETS = 50;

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
  quotes: Omit<Evidence, "fodderId">[];
  madeBy: string;
  lead?: boolean;
  /** A memo shows the quotes of its highest-ranked statements first. */
  rank?: number;
}

type Claim = Pick<Statement, "targetNodeIds" | "meta" | "symmetric" | "keys">;

/** Checks a claim against the memo schema, and reads from the schema how it groups with others. */
export function checkClaim(schema: MetaSchema | undefined, targetNodeIds: string[], rawMeta: Meta): Claim {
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
export function claimOf({ keys, stance, symmetric, lead = false }: Statement): string {
  return canonicalJson({ keys, stance, symmetric, lead });
}

/** Stores a statement once, and brings its memo up to date. */
export function storeStatement(
  board: Corkboard,
  statement: Statement,
): { memoId: string; outcome: "new memo" | "new evidence" | "known" } {
  const { targetNodeIds, meta, stance, symmetric, fodderId = null, quotes, lead = false } = statement;
  const claim = claimOf(statement);
  const spans = quotes.map(({ start, end }) => [start, end]);
  const statementId = contentId(
    "s",
    claim,
    symmetric ? targetNodeIds.toSorted() : targetNodeIds,
    meta,
    fodderId,
    spans,
  );
  return board.db.write(() => {
    const memoId = memoIdFor(board, claim, targetNodeIds, symmetric);
    const isNewMemo = !board.db.value("SELECT 1 FROM memos WHERE memo_id = ?", memoId);
    const { changes } = board.db.run(
      `INSERT OR IGNORE INTO statements (statement_id, memo_id, fodder_id, target_node_ids, meta, stance,
         claim, symmetric, lead, rank, made_by, created_at)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      ...[statementId, memoId, fodderId, JSON.stringify(targetNodeIds), JSON.stringify(meta), stance, claim],
      ...[symmetric ? 1 : 0, lead ? 1 : 0, statement.rank ?? 0, statement.madeBy, now()],
    );
    if (changes === 0) return { memoId, outcome: "known" };
    for (const { start, end, quote } of quotes) {
      board.db.run(
        "INSERT OR IGNORE INTO quotes (statement_id, start, end, quote) VALUES (?, ?, ?, ?)",
        statementId,
        start,
        end,
        quote,
      );
    }
    refreshMemo(board, memoId);
    // Its one statement has just met the schema.
    if (isNewMemo) board.db.run("UPDATE memo_checks SET checked = 1 WHERE memo_id = ?", memoId);
    return { memoId, outcome: isNewMemo ? "new memo" : "new evidence" };
  });
}
