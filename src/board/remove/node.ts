import { z } from "zod";
import type { Corkboard } from "../corkboard.ts";
import { idsOf } from "../identity/merge/merged-nodes.ts";
import type { Node } from "../records.ts";
import { logRun } from "../runs.ts";
import { IDS, MemoLoss, memoLoss, removeStatements } from "./statements.ts";

const namesOne = (column: string): string => `EXISTS (SELECT 1 FROM json_each(${column}) WHERE value IN ${IDS})`;
const without = (table: string, column: string): string => `UPDATE ${table} SET ${column} =
  (SELECT json_group_array(value) FROM json_each(${column}) WHERE value NOT IN ${IDS}) WHERE ${namesOne(column)}`;
const ABOUT_IT = namesOne("statements.target_node_ids");

/** What was read about it is lost with it, so its passages are read again if the node comes back. */
const MISS_IN_READINGS = `UPDATE readings SET missed_node_ids = (
    SELECT json_group_array(value) FROM (SELECT value FROM json_each(missed_node_ids) UNION SELECT value FROM json_each($ids)))
  WHERE missed_node_ids IS NOT NULL AND fodder_id IN (
    SELECT fodder_id FROM statements WHERE ${ABOUT_IT}
    UNION SELECT fodder_id FROM held_statements JOIN held_targets USING (held_id) WHERE node_id IN ${IDS})`;

/** The id of a private node gives its name away, so these readings hold only for the nodes that they list. */
const FORGET_IN_READINGS = `UPDATE readings SET missed_node_ids = NULL WHERE ${namesOne("missed_node_ids")}`;

const STEPS = [
  `DELETE FROM redirects WHERE old_id IN ${IDS}`,
  `DELETE FROM nodes WHERE node_id IN ${IDS}`,
  ...["mentions", "fodder_targets", "removed_aliases"].map((table) => `DELETE FROM ${table} WHERE node_id IN ${IDS}`),
  ...["search_hits", "searches", "search_queue"].map(
    (table) => `DELETE FROM ${table} WHERE node_a IN ${IDS} OR node_b IN ${IDS}`,
  ),
  `DELETE FROM search_queue WHERE proposer IN ${IDS}`,
  `UPDATE searches SET proposer = NULL WHERE proposer IN ${IDS}`,
  `UPDATE candidates SET status = 'rejected', node_id = NULL WHERE node_id IN ${IDS}`,
  without("readings", "node_ids"),
  `DELETE FROM held_statements WHERE held_id IN (SELECT held_id FROM held_targets WHERE node_id IN ${IDS})`,
  without("sightings", "near_node_ids"),
  `DELETE FROM hand_offs WHERE EXISTS (SELECT 1 FROM json_tree(sections) WHERE atom IN ${IDS})`,
];

export const NodeRemoval = MemoLoss.extend({
  nodeId: z.string(),
  name: z.string(),
  mergedIds: z.array(z.string()).describe("Nodes that were merged into it, and go with it."),
  aliases: z.int(),
  sources: z.int().describe("Sources that name it. They stay."),
});
export type NodeRemoval = z.infer<typeof NodeRemoval>;

/** What depends on a node. */
export function planNodeRemoval(board: Corkboard, { nodeId, name, aliases }: Node): NodeRemoval {
  const ids = idsOf(board, nodeId);
  const sources = board.db.value<number>("SELECT count(*) FROM mentions WHERE node_id = ?", nodeId) ?? 0;
  return { nodeId, name, mergedIds: ids.slice(1), aliases: aliases.length, sources, ...memoLoss(board, ABOUT_IT, ids) };
}

/** Removes a node, the nodes merged into it and every memo on it. */
export function removeNode(board: Corkboard, node: Node): void {
  board.db.write(() => {
    const ids = idsOf(board, node.nodeId);
    const bound = { ids: JSON.stringify(ids) };
    board.db.run(MISS_IN_READINGS, bound);
    removeStatements(board, ABOUT_IT, ids);
    if (node.private) {
      // These rows are hidden only while the private node exists, so erase them with it.
      board.db.run(`DELETE FROM candidates WHERE node_id IN ${IDS}`, bound);
      board.db.run(
        `UPDATE runs SET subject = NULL, error = NULL, detail = NULL WHERE subject IN ${IDS}
         OR EXISTS (SELECT 1 FROM json_each($names) WHERE instr(error, value) OR instr(detail, json_quote(value)))`,
        { ...bound, names: JSON.stringify([...ids, node.name]) },
      );
    }
    for (const step of STEPS) board.db.run(step, bound);
    if (node.private) board.db.run(FORGET_IN_READINGS, bound);
    logRun(board, { step: "edit", action: "remove_node", subject: node.private ? undefined : node.nodeId });
  });
}
