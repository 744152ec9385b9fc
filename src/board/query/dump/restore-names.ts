import { CorkboardError } from "../../../errors.ts";
import { foldName } from "../../../text/fold.ts";
import { canonicalJson, contentId } from "../../../text/hash.ts";
import { ownMeta, parseInherited } from "../../identity/merge/inherited-fields.ts";
import { refreshInherited } from "../../identity/merge/merge.ts";
import { refreshMemosOfNode } from "../../memo-groups.ts";
import { currentNodeId, nodeById } from "../../node-list.ts";
import type { Meta } from "../../records.ts";
import { type Restoration, refuse } from "./restoration.ts";
import type { DumpRow } from "./rows.ts";

/** A node that the board has keeps its own values, and gains the fields it lacks. Private on either side is private. */
export function restoreNode(restoration: Restoration, row: DumpRow): boolean {
  const { board } = restoration;
  const folded = foldName(String(row.name));
  const existing = nodeById(board, String(row.node_id));
  const inherited = row.borrowed
    ? parseInherited(String(row.borrowed), String(row.node_id), "invalid_input")
    : undefined;
  if (inherited) restoration.inheritedByNode.set(String(row.node_id), { inherited, isNewNode: !existing });
  if (!existing) return restoration.insert("nodes", { ...row, folded });
  if (
    existing.nodeId === row.node_id &&
    ![existing.name, ...existing.aliases].some((name) => foldName(name) === folded)
  ) {
    const problem = `the id "${existing.nodeId}" is "${row.name}" in the file, but "${existing.name}" on this board`;
    throw new CorkboardError("conflict", `${problem}. If they are one, add that name as an alias first`);
  }
  const all = JSON.parse(String(row.meta ?? "{}")) as Meta;
  const given = inherited ? ownMeta(all, inherited) : all;
  const meta = { ...given, ...existing.meta };
  if (canonicalJson(meta) !== canonicalJson({ ...existing.meta, ...given })) {
    restoration.notice("Nodes whose meta differs, and stays as this board has it");
  }
  const becomesPrivate = row.private === 1 && !existing.private;
  if (!becomesPrivate && canonicalJson(meta) === canonicalJson(existing.meta)) return false;
  const values = [JSON.stringify(meta), Number(existing.private || becomesPrivate), existing.nodeId];
  board.db.run("UPDATE nodes SET meta = ?, private = ? WHERE node_id = ?", ...values);
  if (becomesPrivate) refreshMemosOfNode(board, existing.nodeId);
  return false;
}

/** Restores a merge, unless this board has the merged node as a separate node. */
export function restoreRedirect(restoration: Restoration, row: DumpRow): boolean {
  const { board } = restoration;
  const oldId = String(row.old_id);
  if (nodeById(board, oldId)?.nodeId === oldId) {
    restoration.notice("Merges left undone, because this board has both nodes");
    restoration.merges.leftUndone = true;
    return false;
  }
  if (currentNodeId(board, String(row.node_id)) === oldId) refuse(`"${oldId}" is merged into itself`);
  const isNew = restoration.insert("redirects", row);
  restoration.merges.added ||= isNew;
  return isNew;
}

/** Recomputes inherited fields where the import left a node with different merges than it had before. */
export function finishMerges({ board, inheritedByNode, merges }: Restoration): void {
  for (const [nodeId, { isNewNode }] of inheritedByNode) {
    if (isNewNode ? merges.leftUndone : merges.added) refreshInherited(board, nodeId);
  }
}

export function restoreAlias(restoration: Restoration, row: DumpRow): boolean {
  const { inherited, isNewNode } = restoration.inheritedByNode.get(String(row.node_id)) ?? {};
  const isInherited = inherited?.aliases.some(({ alias, origin }) => alias === row.alias && origin === row.origin);
  if (isInherited && !isNewNode) return false;
  const nodeId = currentNodeId(restoration.board, String(row.node_id));
  return restoration.insert("aliases", { ...row, node_id: nodeId, folded: foldName(String(row.alias)) });
}

export function restoreCandidate(restoration: Restoration, row: DumpRow): boolean {
  const { db } = restoration.board;
  const folded = foldName(String(row.name));
  const given = String(row.candidate_id);
  const existing = db.value<string>("SELECT candidate_id FROM candidates WHERE folded = ?", folded);
  const isTaken = db.value("SELECT 1 FROM candidates WHERE candidate_id = ?", given) !== undefined;
  const candidateId = existing ?? (isTaken ? contentId("c", folded) : given);
  restoration.ids.candidate_id.set(given, candidateId);
  return restoration.insert("candidates", { ...row, candidate_id: candidateId, folded });
}
