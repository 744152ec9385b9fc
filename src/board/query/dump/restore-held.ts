import { foldName } from "../../../text/fold.ts";
import { type HeldRow, storeOrHold, toClaim } from "../../claims/held.ts";
import { nodeById, nodesCalled } from "../../node-list.ts";
import { type Restoration, refuse } from "./restoration.ts";
import type { DumpRow } from "./rows.ts";

/** A claim is held here only if its names are not nodes of this board either. */
export function restoreHeld(restoration: Restoration, given: DumpRow): boolean {
  const { board } = restoration;
  const claim = toClaim(restoration.relinked(given) as unknown as HeldRow);
  const text = restoration.textOf(claim.fodderId);
  if (claim.quotes.some(({ start, end, quote }) => end - start !== quote.length || text.slice(start, end) !== quote)) {
    refuse(`a quote of ${given.held_id} is not what ${claim.fodderId} says`);
  }
  const targets = claim.targets.map((target) => {
    if ("nodeId" in target)
      return nodeById(board, target.nodeId) ? target : refuse(`its target "${target.nodeId}" is not a node`);
    const [node, other] = nodesCalled(board, target.name);
    return node && !other ? { nodeId: node.nodeId } : target;
  });
  return storeOrHold(board, { ...claim, targets }, String(given.created_at)).outcome !== "known";
}

export function restoreCandidateAlias(restoration: Restoration, row: DumpRow): boolean {
  return restoration.insert("candidate_aliases", { ...restoration.relinked(row), folded: foldName(String(row.alias)) });
}
