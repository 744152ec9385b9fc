import type { Corkboard } from "../board/corkboard.ts";
import { markAliasesChecked, removeAliases, setQid } from "../board/identity/aliases.ts";
import { getNode } from "../board/node-list.ts";
import { addAliases } from "../board/nodes.ts";
import type { Actor, Node } from "../board/records.ts";
import { logRun } from "../board/runs.ts";
import { CorkboardError, messageOf } from "../errors.ts";
import { oneLine } from "../text/printable.ts";
import { namesOfItems } from "./from-wikimedia.ts";
import { storeItem } from "./store.ts";
import { Wikimedia } from "./wikimedia.ts";

/** Adds and removes a node's aliases, and takes the node off the alias queue. */
export function changeAliases(
  board: Corkboard,
  node: Node,
  change: { add: string[]; remove: string[]; by: Actor },
): void {
  board.db.write(() => {
    const removed = change.remove.flatMap((alias) => {
      const found = removeAliases(board, node.nodeId, [alias]);
      if (found.length > 0) return found;
      const known = oneLine(node.aliases.join(", "), 500) || "none";
      throw new CorkboardError("not_found", `${node.nodeId} has no alias "${oneLine(alias, 100)}". It has: ${known}.`);
    });
    const added = addAliases(board, getNode(board, node.nodeId), change.add, change.by);
    markAliasesChecked(board, node.nodeId);
    logRun(board, { step: "aliases", action: "set_aliases", subject: node.nodeId, detail: { added, removed } });
  });
}

/** Sets a node's Wikidata item ("none" clears it) and stores that item's names. Returns any lookup errors. */
export async function identifyNode(board: Corkboard, node: Node, qid: string, signal?: AbortSignal): Promise<string[]> {
  const problems: string[] = [];
  const note = (error: unknown): void => void problems.push(messageOf(error));
  const mayLookUp = qid !== "none" && !node.private;
  const items = mayLookUp
    ? await namesOfItems(new Wikimedia(board.settings, signal), [qid], note).catch(note)
    : undefined;
  const names = items?.get(qid);
  if (items && !names) throw new CorkboardError("not_found", `Wikidata has no item ${qid}.`);
  board.db.write(() => {
    if (names) storeItem(board, node, qid, names);
    else setQid(board, node.nodeId, qid === "none" ? undefined : qid);
    if (names?.wikipedia) markAliasesChecked(board, node.nodeId);
    logRun(board, { step: "aliases", action: "set_qid", subject: node.nodeId, detail: { qid } });
  });
  return problems;
}
