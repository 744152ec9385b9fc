import { z } from "zod";
import { CorkboardError } from "../../../errors.ts";
import { foldName } from "../../../text/fold.ts";
import { canonicalJson } from "../../../text/hash.ts";
import { oneLine } from "../../../text/printable.ts";
import type { Corkboard } from "../../corkboard.ts";
import { refreshMemosOfNode } from "../../memo-groups.ts";
import { getNode } from "../../node-list.ts";
import { claimName } from "../../nodes.ts";
import { Node } from "../../records.ts";
import { logRun } from "../../runs.ts";
import { dropInherited, inheritFields } from "./inherited-fields.ts";
import { allMergedNodes, archiveNode, idsOf, type MergedNode, nodesMergedInto, unarchiveNode } from "./merged-nodes.ts";
import { hasMixedReviews, laterMemosNaming, linksNodeToItself, regroupStatements, shownMemos } from "./regroup.ts";
import { dropInheritedSearches, inheritSearches } from "./searches.ts";

export const MergeResult = z.object({
  node: Node,
  mergedId: z.string().describe("The old id, which now stands for the node."),
  alreadyMerged: z.boolean(),
  memos: z.int().describe("How many memos moved."),
  differing: z.array(z.string()).describe("Fields of the merged node whose values the node did not take."),
  selfLinks: z.array(z.string()).describe("Memos that linked the two nodes to each other."),
  mixedReviews: z.array(z.string()).describe("Memos that say the same as a rejected one. Each keeps its own verdict."),
});
export type MergeResult = z.infer<typeof MergeResult>;

export const UnmergeResult = z.object({
  node: Node.describe("The node that is back."),
  from: Node,
  memos: z.int().describe("How many memos moved back."),
  toReview: z
    .array(z.string())
    .describe("Memos made since the merge that stay with `from`, yet whose quotes name `node`."),
});
export type UnmergeResult = z.infer<typeof UnmergeResult>;

interface Visibility {
  /** Whether private nodes can be named and private memos are reported. Default true. */
  includePrivate?: boolean;
}

function mergedCalled(merged: MergedNode[], reference: string): MergedNode[] {
  const byId = merged.filter(({ nodeId }) => nodeId === reference);
  return byId.length > 0 ? byId : merged.filter(({ name }) => foldName(name) === foldName(reference));
}

function dropAllInherited(board: Corkboard, nodeId: string): void {
  dropInherited(board, nodeId);
  dropInheritedSearches(board, nodeId);
}

/** Reapplies what a node inherits from merged nodes, and returns the updated node. */
function rebuild(board: Corkboard, before: Pick<Node, "nodeId" | "private">): Node {
  inheritFields(board, before.nodeId);
  inheritSearches(board, before.nodeId);
  const node = getNode(board, before.nodeId);
  if (node.private !== before.private) refreshMemosOfNode(board, node.nodeId);
  return node;
}

/** Recomputes what a node inherits after its merges changed some other way, such as by an import. */
export function refreshInherited(board: Corkboard, nodeId: string): void {
  const node = getNode(board, nodeId);
  dropAllInherited(board, node.nodeId);
  rebuild(board, node);
}

function differingFields(kept: Node, dropped: Node): string[] {
  const fields = Object.keys(dropped.meta).filter((key) => {
    return canonicalJson(kept.meta[key] ?? null) !== canonicalJson(dropped.meta[key] ?? null);
  });
  return dropped.qid && dropped.qid !== kept.qid ? [...fields, "qid"] : fields;
}

/**
 * Merges `drop` into `keep`, whose id and name stay. `unmergeNode` undoes it, and repeating a merge changes nothing.
 * Throws `not_found` or `ambiguous` for a bad reference, and `invalid_input` if both name the same node.
 */
export function mergeNodes(board: Corkboard, keep: string, drop: string, options: Visibility = {}): MergeResult {
  return board.db.write(() => {
    const kept = getNode(board, keep, options);
    const dropped = getNode(board, drop, options);
    if (kept.nodeId === dropped.nodeId) {
      const [merged] = [drop, keep].flatMap((name) => mergedCalled(nodesMergedInto(board, kept.nodeId), name));
      if (!merged) throw new CorkboardError("invalid_input", `Both names stand for ${kept.nodeId}. Name two nodes.`);
      const nothing = { memos: 0, differing: [], selfLinks: [], mixedReviews: [] };
      return { node: kept, mergedId: merged.nodeId, alreadyMerged: true, ...nothing };
    }
    const movedIds = idsOf(board, dropped.nodeId);
    dropAllInherited(board, kept.nodeId);
    dropAllInherited(board, dropped.nodeId);
    archiveNode(board, dropped.nodeId, kept.nodeId);
    const node = rebuild(board, kept);
    const memoIds = shownMemos(board, regroupStatements(board, movedIds), options.includePrivate ?? true);
    for (const name of [node.name, ...node.aliases]) claimName(board, name, node.nodeId);
    logRun(board, { step: "edit", action: "merge", subject: node.nodeId, detail: { merged: dropped.nodeId } });
    return {
      node,
      mergedId: dropped.nodeId,
      alreadyMerged: false,
      memos: memoIds.length,
      differing: differingFields(node, dropped),
      selfLinks: memoIds.filter((memoId) => linksNodeToItself(board, memoId)),
      mixedReviews: memoIds.filter((memoId) => hasMixedReviews(board, memoId)),
    };
  });
}

/** The id of the merged node that someone means. */
function findMerged(board: Corkboard, reference: string | undefined, options: Visibility): string {
  const all = allMergedNodes(board).filter(({ nodeId }) => {
    return options.includePrivate !== false || !getNode(board, nodeId).private;
  });
  const named = reference === undefined ? all.slice(-1) : mergedCalled(all, reference);
  const useKept = named.length === 0 && reference !== undefined;
  const [merged, ...others] = useKept ? nodesMergedInto(board, getNode(board, reference, options).nodeId) : named;
  if (merged && others.length === 0) return merged.nodeId;
  const asked = oneLine(reference ?? "", 100);
  if (!merged) {
    const problem = reference === undefined ? "There is no merge to undo." : `"${asked}" is not part of any merge.`;
    throw new CorkboardError("not_found", problem);
  }
  const ids = [merged, ...others].map(({ nodeId }) => nodeId).join(", ");
  throw new CorkboardError("ambiguous", `"${asked}" could mean the merge of any of: ${ids}. Use one of these ids.`);
}

/**
 * Undoes a merge. `reference` is the merged node's old id or name, or the node it was merged into (default: the latest
 * merge). Throws `not_found` if there is no such merge, and `ambiguous` if several fit.
 */
export function unmergeNode(board: Corkboard, reference?: string, options: Visibility = {}): UnmergeResult {
  return board.db.write(() => {
    const nodeId = findMerged(board, reference, options);
    const joined = getNode(board, nodeId);
    dropAllInherited(board, joined.nodeId);
    const merged = nodesMergedInto(board, joined.nodeId).find((member) => member.nodeId === nodeId) as MergedNode;
    unarchiveNode(board, merged);
    const node = rebuild(board, merged);
    const from = rebuild(board, joined);
    const includePrivate = options.includePrivate ?? true;
    const moved = shownMemos(board, regroupStatements(board, idsOf(board, nodeId)), includePrivate);
    const toReview = shownMemos(board, laterMemosNaming(board, from.nodeId, merged.mergedAt, node), includePrivate);
    logRun(board, { step: "edit", action: "unmerge", subject: from.nodeId, detail: { restored: nodeId } });
    return { node, from, memos: moved.length, toReview };
  });
}
