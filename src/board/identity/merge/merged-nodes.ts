import { z } from "zod";
import { foldName } from "../../../text/fold.ts";
import { validate } from "../../../text/validate.ts";
import type { Corkboard } from "../../corkboard.ts";
import { now } from "../../info.ts";
import { getNode } from "../../node-list.ts";
import { Meta } from "../../records.ts";
import { Alias, aliasesOf } from "../aliases.ts";

const NodeRecord = z.object({
  name: z.string(),
  meta: Meta,
  private: z.boolean(),
  qid: z.string().optional(),
  aliases: z.array(Alias),
  aliasesCheckedAt: z.string().optional(),
  aliasQuestion: z.string().optional(),
  createdAt: z.string(),
});

/** A node that is merged into another, as it was before. */
export interface MergedNode extends z.infer<typeof NodeRecord> {
  nodeId: string;
  mergedAt: string;
}

interface RedirectRow {
  old_id: string;
  record: string;
  merged_at: string;
}

function toMergedNode({ old_id, record, merged_at }: RedirectRow): MergedNode {
  const node = validate(NodeRecord, JSON.parse(record), `The record of the merged node "${old_id}"`, "damaged_board");
  return { ...node, nodeId: old_id, mergedAt: merged_at };
}

/** Every merged node, oldest merge first. */
export function allMergedNodes(board: Corkboard): MergedNode[] {
  return board.db.all<RedirectRow>("SELECT * FROM redirects ORDER BY rowid").map(toMergedNode);
}

/** The nodes merged into this one, directly or through others, oldest merge first. */
export function nodesMergedInto(board: Corkboard, nodeId: string): MergedNode[] {
  const sql = `WITH RECURSIVE under (id) AS (SELECT ? UNION SELECT old_id FROM redirects JOIN under ON node_id = id)
    SELECT * FROM redirects WHERE node_id IN under ORDER BY rowid`;
  return board.db.all<RedirectRow>(sql, nodeId).map(toMergedNode);
}

/** A node's id, and every old id that stands for it. */
export function idsOf(board: Corkboard, nodeId: string): string[] {
  return [nodeId, ...nodesMergedInto(board, nodeId).map((merged) => merged.nodeId)];
}

/** Replaces a node with a redirect, which keeps its fields so the merge can be undone. */
export function archiveNode(board: Corkboard, nodeId: string, intoId: string): void {
  const { db } = board;
  const record = NodeRecord.parse({
    ...getNode(board, nodeId),
    aliases: aliasesOf(board, nodeId),
    aliasesCheckedAt: db.value("SELECT aliases_checked_at FROM nodes WHERE node_id = ?", nodeId),
    aliasQuestion: db.value("SELECT choices FROM alias_questions WHERE node_id = ?", nodeId),
    createdAt: db.value("SELECT created_at FROM nodes WHERE node_id = ?", nodeId),
  });
  db.run(
    "INSERT INTO redirects (old_id, node_id, record, merged_at) VALUES (?, ?, ?, ?)",
    nodeId,
    intoId,
    JSON.stringify(record),
    now(),
  );
  db.run("DELETE FROM nodes WHERE node_id = ?", nodeId);
}

/** Undoes `archiveNode`. */
export function unarchiveNode(board: Corkboard, node: MergedNode): void {
  const { db } = board;
  const { nodeId, name } = node;
  db.run("DELETE FROM redirects WHERE old_id = ?", nodeId);
  db.run(
    `INSERT INTO nodes (node_id, name, folded, meta, private, qid, aliases_checked_at, created_at)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?)`,
    ...[nodeId, name, foldName(name), JSON.stringify(node.meta), Number(node.private), node.qid ?? null],
    ...[node.aliasesCheckedAt ?? null, node.createdAt],
  );
  for (const { alias, origin } of node.aliases) {
    db.run(
      "INSERT INTO aliases (node_id, alias, folded, origin) VALUES (?, ?, ?, ?)",
      nodeId,
      alias,
      foldName(alias),
      origin,
    );
  }
  if (node.aliasQuestion)
    db.run("INSERT INTO alias_questions (node_id, choices) VALUES (?, ?)", nodeId, node.aliasQuestion);
}

export function markMergedPrivate(board: Corkboard, nodeId: string): void {
  board.db.run("UPDATE redirects SET record = json_set(record, '$.private', json('true')) WHERE old_id = ?", nodeId);
}
