import { z } from "zod";
import { foldName } from "../../text/fold.ts";
import type { Corkboard } from "../corkboard.ts";
import { now } from "../info.ts";
import { getNode, type NodeRow, SELECT_NODES, toNode } from "../node-list.ts";
import { addAliases } from "../nodes.ts";
import { type Paged, type PageOptions, pageOf } from "../paging.ts";
import type { Node } from "../records.ts";

const MISSING_ALIASES = "alias_count = 0 AND aliases_checked_at IS NULL AND private = 0";
const NEIGHBOURS_SHOWN = 12;

export const Alias = z.object({
  alias: z.string(),
  origin: z
    .string()
    .describe('"person", "agent", "import", "candidate", "wikidata", "wikipedia", "model:ID" or "merge".'),
});
export type Alias = z.infer<typeof Alias>;

export interface WikidataChoice {
  qid: string;
  label: string;
  description: string;
}

export interface AliasQuestion extends Node {
  neighbours: string[];
  choices: WikidataChoice[];
}

/** Lists public nodes that have no aliases and have not been looked up yet. Private nodes are never looked up. */
export function nodesMissingAliases(board: Corkboard, options: PageOptions = {}): Paged<Node> {
  const sql = `${SELECT_NODES} WHERE ${MISSING_ALIASES} AND node_id > ? ORDER BY node_id LIMIT ?`;
  const load = (count: number): Node[] => board.db.all<NodeRow>(sql, options.after ?? "", count).map(toNode);
  return pageOf(options, load, (node) => node.nodeId);
}

export function isMissingAliases(board: Corkboard, nodeId: string): boolean {
  return board.db.value(`SELECT 1 FROM nodes WHERE node_id = ? AND ${MISSING_ALIASES}`, nodeId) === 1;
}

export function aliasesOf(board: Corkboard, nodeId: string): Alias[] {
  return board.db.all("SELECT alias, origin FROM aliases WHERE node_id = ? ORDER BY rowid", nodeId);
}

export function qidOf(board: Corkboard, nodeId: string): string | undefined {
  return board.db.value("SELECT qid FROM nodes WHERE node_id = ?", nodeId);
}

/** The names of the public nodes most often linked to this one, or named with it. */
export function neighbourNames(board: Corkboard, nodeId: string): string[] {
  return board.db.column(
    `SELECT name FROM (
       SELECT node_b AS node_id, claims, sources FROM pairs WHERE node_a = $id
       UNION ALL SELECT node_a, claims, sources FROM pairs WHERE node_b = $id
     ) JOIN nodes USING (node_id) WHERE private = 0 ORDER BY claims DESC, sources DESC, node_id LIMIT ${NEIGHBOURS_SHOWN}`,
    { id: nodeId },
  );
}

/** Records that the node's aliases were looked up, even if none were found. */
export function markAliasesChecked(board: Corkboard, nodeId: string): void {
  board.db.run("UPDATE nodes SET aliases_checked_at = ? WHERE node_id = ?", now(), nodeId);
}

export function wasAliasRemoved(board: Corkboard, nodeId: string, alias: string): boolean {
  return (
    board.db.value("SELECT 1 FROM removed_aliases WHERE node_id = ? AND folded = ?", nodeId, foldName(alias)) === 1
  );
}

/** Adds aliases from a look-up, except those the node has, those removed from it, and other nodes' names. */
export function addProposedAliases(board: Corkboard, nodeId: string, proposed: string[], origin: string): string[] {
  return proposed.flatMap((alias) => {
    const isTaken = board.db.value(
      `SELECT 1 FROM nodes WHERE folded = $folded
       UNION ALL SELECT 1 FROM aliases WHERE folded = $folded AND node_id = $nodeId`,
      { folded: foldName(alias), nodeId },
    );
    if (isTaken || wasAliasRemoved(board, nodeId, alias)) return [];
    return addAliases(board, getNode(board, nodeId), [alias], origin);
  });
}

/** Removes aliases from a node, ignoring case. Returns those that were removed. */
export function removeAliases(board: Corkboard, nodeId: string, aliases: string[]): string[] {
  return aliases.map(foldName).flatMap((folded) => {
    const sql = "DELETE FROM aliases WHERE node_id = ? AND folded = ? RETURNING alias";
    const removed = board.db.column<string>(sql, nodeId, folded);
    if (removed.length > 0)
      board.db.run("INSERT OR IGNORE INTO removed_aliases (node_id, folded) VALUES (?, ?)", nodeId, folded);
    return removed;
  });
}

/** Sets or clears a node's Wikidata item. Aliases that came from the previous item are deleted. */
export function setQid(board: Corkboard, nodeId: string, qid: string | undefined): void {
  const { db } = board;
  if (qidOf(board, nodeId) !== qid) {
    db.run("DELETE FROM aliases WHERE node_id = ? AND origin IN ('wikidata', 'wikipedia')", nodeId);
  }
  // Setting an item clears the check time, so that its aliases get looked up.
  db.run("UPDATE nodes SET qid = ?, aliases_checked_at = ? WHERE node_id = ?", qid ?? null, qid ? null : now(), nodeId);
  db.run("DELETE FROM alias_questions WHERE node_id = ?", nodeId);
}

export function askWhichItem(board: Corkboard, nodeId: string, choices: WikidataChoice[]): void {
  const sql = `INSERT INTO alias_questions (node_id, choices)
   VALUES (?, ?) ON CONFLICT DO UPDATE SET choices = excluded.choices`;
  board.db.run(sql, nodeId, JSON.stringify(choices));
  markAliasesChecked(board, nodeId);
}

export function aliasQuestions(board: Corkboard, options: PageOptions = {}): Paged<AliasQuestion> {
  const load = (count: number): AliasQuestion[] =>
    board.db
      .all<{ node_id: string; choices: string }>(
        `SELECT node_id, choices FROM alias_questions CROSS JOIN nodes USING (node_id)
         WHERE node_id > ? AND private <= ? ORDER BY node_id LIMIT ?`,
        ...[options.after ?? "", options.includePrivate === false ? 0 : 1, count],
      )
      .map(({ node_id, choices }) => ({
        ...getNode(board, node_id),
        neighbours: neighbourNames(board, node_id),
        choices: JSON.parse(choices),
      }));
  return pageOf(options, load, (question) => question.nodeId);
}

export function neighbourQids(board: Corkboard, nodeId: string): string[] {
  return board.db.column(
    `SELECT qid FROM nodes WHERE qid IS NOT NULL AND node_id IN (
       SELECT node_b FROM pairs WHERE node_a = $id UNION ALL SELECT node_a FROM pairs WHERE node_b = $id)`,
    { id: nodeId },
  );
}
