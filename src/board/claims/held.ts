import { z } from "zod";
import { foldName } from "../../text/fold.ts";
import { contentId } from "../../text/hash.ts";
import type { Corkboard } from "../corkboard.ts";
import { now } from "../info.ts";
import { currentNodeId } from "../node-list.ts";
import type { Stance } from "../records.ts";
import type { Statement, Stored } from "../statements.ts";
import { storeExtracted } from "./stay-rejected.ts";

/** A node, or the name of a candidate. */
export const Target = z.union([z.strictObject({ nodeId: z.string() }), z.strictObject({ name: z.string() })]);
export type Target = z.infer<typeof Target>;

/** A statement whose targets need not be nodes. */
export type Claim = Omit<Statement, "targetNodeIds" | "fodderId" | "lead" | "rank"> & {
  targets: Target[];
  fodderId: string;
};

export interface HeldRow {
  held_id: string;
  fodder_id: string;
  targets: string;
  meta: string;
  keys: string;
  stance: Stance;
  symmetric: number;
  quotes: string;
  made_by: string;
}

export function toClaim(row: HeldRow): Claim {
  return {
    targets: JSON.parse(row.targets),
    meta: JSON.parse(row.meta),
    keys: JSON.parse(row.keys),
    stance: row.stance,
    symmetric: row.symmetric === 1,
    fodderId: row.fodder_id,
    quotes: JSON.parse(row.quotes),
    madeBy: row.made_by,
  };
}

function hold(board: Corkboard, claim: Claim, createdAt: string): boolean {
  const { targets, meta, keys, stance, symmetric, fodderId, quotes, madeBy } = claim;
  const spans = quotes.flatMap(({ start, end, context }) => (context ? [] : [[start, end]]));
  const heldId = contentId("h", targets, meta, stance, fodderId, spans);
  const { changes } = board.db.run(
    `INSERT OR IGNORE INTO held_statements (held_id, fodder_id, targets, meta, keys, stance, symmetric, quotes, made_by, created_at)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    ...[heldId, fodderId, JSON.stringify(targets), JSON.stringify(meta), JSON.stringify(keys), stance],
    ...[Number(symmetric), JSON.stringify(quotes), madeBy, createdAt],
  );
  for (const target of changes > 0 ? targets : []) {
    const [folded, nodeId] = "name" in target ? [foldName(target.name), null] : [null, target.nodeId];
    board.db.run("INSERT INTO held_targets (held_id, folded, node_id) VALUES (?, ?, ?)", heldId, folded, nodeId);
  }
  return changes > 0;
}

/** Stores a claim as a statement if its targets are all nodes, and holds it if not. */
export function storeOrHold(board: Corkboard, claim: Claim, createdAt = now()): Stored | { outcome: "held" | "known" } {
  const { targets, ...rest } = claim;
  const nodeIds = targets.flatMap((target) => ("nodeId" in target ? target.nodeId : []));
  // Two names that turn out to be one node give no link. The claim stays held.
  const distinct = new Set(nodeIds.map((nodeId) => currentNodeId(board, nodeId)));
  if (distinct.size === targets.length) return storeExtracted(board, { ...rest, targetNodeIds: nodeIds });
  return { outcome: hold(board, claim, createdAt) ? "held" : "known" };
}

/** Gives held claims other targets. Those that then have only nodes become statements. */
export function retargetHeld(board: Corkboard, heldIds: string[], replace: (target: Target) => Target): void {
  for (const heldId of heldIds) {
    const row = board.db.get<HeldRow & { created_at: string }>(
      "SELECT * FROM held_statements WHERE held_id = ?",
      heldId,
    );
    if (!row) continue;
    board.db.run("DELETE FROM held_statements WHERE held_id = ?", heldId);
    const claim = toClaim(row);
    storeOrHold(board, { ...claim, targets: claim.targets.map(replace) }, row.created_at);
  }
}

/** New targets by folded name, while `renamingTogether` puts them off. */
const putOff = new WeakMap<Corkboard, Map<string, Target>>();

function rename(board: Corkboard, renamed: Map<string, Target>): void {
  const heldIds = board.db.column<string>(
    `SELECT held_id FROM held_statements WHERE held_id IN (
       SELECT held_id FROM held_targets WHERE folded IN (SELECT value FROM json_each(?))
     ) ORDER BY rowid`,
    JSON.stringify([...renamed.keys()]),
  );
  retargetHeld(board, heldIds, (target) => ("name" in target && renamed.get(foldName(target.name))) || target);
}

/** Gives the claims that wait on a name to a node, or to another candidate. */
export function renameHeld(board: Corkboard, name: string, to: Target): void {
  const waiting = putOff.get(board);
  if (!waiting) rename(board, new Map([[foldName(name), to]]));
  else if (!waiting.has(foldName(name))) waiting.set(foldName(name), to);
}

function collectingRenames<Result>(board: Corkboard, renamed: Map<string, Target>, work: () => Result): Result {
  putOff.set(board, renamed);
  try {
    return work();
  } finally {
    putOff.delete(board);
  }
}

/** Applies the `renameHeld` calls of `work` at its end, so that a claim among several of the names is moved once. */
export function renamingTogether<Result>(board: Corkboard, work: () => Result): Result {
  const renamed = new Map<string, Target>();
  const result = collectingRenames(board, renamed, work);
  rename(board, renamed);
  return result;
}

/** Ignores the `renameHeld` calls of `work`. Only for a rehearsal. */
export function withoutRenaming<Result>(board: Corkboard, work: () => Result): Result {
  return collectingRenames(board, new Map(), work);
}
