import { z } from "zod";
import { CorkboardError } from "../../errors.ts";
import { foldName, slugify } from "../../text/fold.ts";
import { retargetStatements } from "../claims/retarget.ts";
import type { Corkboard } from "../corkboard.ts";
import { getFodder } from "../fodder-list.ts";
import { currentNodeId, getNode, nodeById } from "../node-list.ts";
import { addNodeFrom } from "../nodes.ts";
import { type Meta, Node } from "../records.ts";
import { logRun } from "../runs.ts";
import { markDistinct } from "./duplicates.ts";
import { shownMemos } from "./merge/regroup.ts";

export const SplitResult = z.object({
  node: Node.describe("The node that those sources mean."),
  from: Node,
  fodderIds: z.array(z.string()),
  memoIds: z.array(z.string()).describe("The memos that now hold what those sources say."),
});
export type SplitResult = z.infer<typeof SplitResult>;

export interface SplitOptions {
  /** The sources that mean somebody else, by id or URL. */
  sources: string[];
  /** A node that they mean, by id or name. Default: a new one. */
  to?: string;
  /** The new node's name. Default: the same name. */
  name?: string;
  /** The new node's fields. Default: only the `kind`. */
  meta?: Meta;
  /** Whether private nodes and sources can be named. Default true. */
  includePrivate?: boolean;
}

/** Whether a source names the node, or is cited for a claim about it. The mention index must be up to date. */
function speaksOf(board: Corkboard, fodderId: string, nodeId: string): boolean {
  if (board.db.value("SELECT 1 FROM mentions WHERE fodder_id = ? AND node_id = ?", fodderId, nodeId)) return true;
  const sql = "SELECT DISTINCT value FROM statements, json_each(target_node_ids) WHERE fodder_id = ?";
  return board.db.column<string>(sql, fodderId).some((target) => currentNodeId(board, target) === nodeId);
}

function addNamesake(board: Corkboard, from: Node, options: SplitOptions, isPrivate: boolean): Node {
  const name = options.name ?? from.name;
  const slug = slugify(name) || from.nodeId;
  let nodeId = slug;
  for (let attempt = 2; nodeById(board, nodeId); attempt++) nodeId = `${slug}-${attempt}`;
  const meta = { ...(from.meta.kind !== undefined && { kind: from.meta.kind }), ...options.meta };
  return addNodeFrom(board, { nodeId, name, meta, private: isPrivate }, "person");
}

/** Records that in a source, whatever meant one node means another. */
function reassign(board: Corkboard, fodderId: string, from: string, to: string): void {
  const { db } = board;
  const rows = db.all<{ named: string; meant: string }>(
    "SELECT node_id AS named, meant_id AS meant FROM split_sources WHERE fodder_id = ?",
    fodderId,
  );
  const led = rows.filter(({ meant }) => currentNodeId(board, meant) === from).map(({ named }) => named);
  for (const nodeId of [from, ...led]) {
    db.run(
      "INSERT OR REPLACE INTO split_sources (fodder_id, node_id, meant_id) VALUES (?, ?, ?)",
      fodderId,
      nodeId,
      to,
    );
  }
  db.run("DELETE FROM split_sources WHERE fodder_id = ? AND node_id = meant_id", fodderId);
  db.run("INSERT OR IGNORE INTO unindexed (fodder_id) VALUES (?)", fodderId);
}

/**
 * Gives what some sources say of a node to another, and keeps their mentions there. Call `refreshIndex` before and
 * after. Throws `not_found` or `ambiguous` for a bad reference, and `invalid_input` for a source that does not speak of
 * the node.
 */
export function splitNode(board: Corkboard, reference: string, options: SplitOptions): SplitResult {
  if (options.to !== undefined && (options.name !== undefined || options.meta !== undefined)) {
    throw new CorkboardError("invalid_input", "A name or meta is for a new node. Leave it out, or leave out `to`.");
  }
  return board.db.write(() => {
    const from = getNode(board, reference, options);
    const sources = options.sources.map((source) => {
      const { fodderId, private: isPrivate } = getFodder(board, source, options);
      if (speaksOf(board, fodderId, from.nodeId)) return { fodderId, isPrivate };
      throw new CorkboardError(
        "invalid_input",
        `${fodderId} says nothing of ${from.nodeId}. Name only sources that do.`,
      );
    });
    const fodderIds = [...new Set(sources.map(({ fodderId }) => fodderId))];
    const isPrivate = from.private || sources.every((source) => source.isPrivate);
    const to =
      options.to === undefined ? addNamesake(board, from, options, isPrivate) : getNode(board, options.to, options);
    if (to.nodeId === from.nodeId)
      throw new CorkboardError("invalid_input", `Both names stand for ${from.nodeId}. Name another node, or none.`);
    // Otherwise a second node of the same name would leave every other source's mentions open.
    if (options.to === undefined && [from.name, ...from.aliases].some((name) => foldName(name) === foldName(to.name))) {
      const others = board.db.column<string>(
        "SELECT fodder_id FROM mentions WHERE node_id = ? AND (count = 0 OR open < count)",
        from.nodeId,
      );
      for (const fodderId of others) reassign(board, fodderId, to.nodeId, from.nodeId);
      // A source that an earlier split gave to a third namesake stays with that one.
      const sql = `INSERT OR IGNORE INTO split_sources (fodder_id, node_id, meant_id)
        SELECT fodder_id, ?, meant_id FROM split_sources WHERE node_id = ?`;
      board.db.run(sql, to.nodeId, from.nodeId);
    }
    for (const fodderId of fodderIds) reassign(board, fodderId, from.nodeId, to.nodeId);
    const moved = retargetStatements(board, { from: from.nodeId, to: to.nodeId, fodderIds });
    markDistinct(board, [from.nodeId, to.nodeId]);
    logRun(board, {
      step: "edit",
      action: "split",
      subject: from.nodeId,
      detail: { to: to.nodeId, sources: fodderIds.length },
    });
    return {
      node: getNode(board, to.nodeId),
      from: getNode(board, from.nodeId),
      fodderIds,
      memoIds: shownMemos(board, moved, options.includePrivate ?? true),
    };
  });
}
