import type { Corkboard } from "../board/corkboard.ts";
import { addProposedAliases, setQid } from "../board/identity/aliases.ts";
import type { Node } from "../board/records.ts";
import { logRun } from "../board/runs.ts";
import type { ItemNames } from "./from-wikimedia.ts";

const MOST_FROM_ONE_SOURCE = 15;

function looksLikeName(text: string): boolean {
  return text.length <= 100 && /\p{L}.*\p{L}/u.test(text) && !/[()/@#:<>\p{Cc}]/u.test(text);
}

/** Stores the usable ones of the names that a source proposed for a node. */
export function storeProposals(board: Corkboard, node: Node, names: string[], origin: string): void {
  const added = addProposedAliases(
    board,
    node.nodeId,
    names.filter(looksLikeName).slice(0, MOST_FROM_ONE_SOURCE),
    origin,
  );
  logRun(board, { step: "aliases", action: "add_aliases", subject: node.nodeId, detail: { origin, added } });
}

export function storeItem(board: Corkboard, node: Node, qid: string, names: ItemNames): void {
  setQid(board, node.nodeId, qid);
  storeProposals(board, node, names.wikidata, "wikidata");
  storeProposals(board, node, names.wikipedia ?? [], "wikipedia");
}
