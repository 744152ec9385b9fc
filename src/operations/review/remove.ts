import { z } from "zod";
import type { Corkboard } from "../../board/corkboard.ts";
import { findFodder } from "../../board/fodder-list.ts";
import { refreshIndex } from "../../board/mention-index.ts";
import { currentNodeId } from "../../board/node-list.ts";
import { planNodeRemoval, removeNode } from "../../board/remove/node.ts";
import { backupsHolding, purgeSources } from "../../board/remove/purge.ts";
import { removedIds } from "../../board/remove/removed-sources.ts";
import { deleteUnusedBlobs, planSourceRemoval, removeSource } from "../../board/remove/source.ts";
import { CorkboardError } from "../../errors.ts";
import { sourceUrl } from "../../text/url.ts";
import { defineOperation, isTheUser } from "../operation.ts";
import { findNodeOrSource, type NodeOrSource } from "./node-or-source.ts";
import { Removal, renderRemoval } from "./removal.ts";

function idsIfRemoved(board: Corkboard, reference: string): string[] {
  if (findFodder(board, sourceUrl(reference)) ?? findFodder(board, `file:${reference}`)) return [];
  return [sourceUrl(reference), `file:${reference}`].flatMap((address) => removedIds(board, address));
}

function findTargets(board: Corkboard, references: string[], includePrivate: boolean): NodeOrSource[] {
  const targets = references.map((reference) => {
    const target = findNodeOrSource(board, reference, includePrivate);
    if (currentNodeId(board, reference) === reference) return target;
    const kept = target.node?.nodeId;
    const advice = `Remove "${kept}" to remove both, or \`unmerge\` them first`;
    throw new CorkboardError("conflict", `"${reference}" is merged into "${kept}". ${advice}.`);
  });
  return [...new Map(targets.map((each) => [each.node?.nodeId ?? each.source?.url, each])).values()];
}

/** Plans and removes one at a time, so that each plan reflects the earlier removals. */
function removeAll(
  board: Corkboard,
  targets: NodeOrSource[],
  includePrivate: boolean,
): Pick<Removal, "nodes" | "sources"> & { blobs: string[] } {
  const done: ReturnType<typeof removeAll> = { nodes: [], sources: [], blobs: [] };
  for (const { node, source } of targets) {
    if (node) {
      done.nodes.push(planNodeRemoval(board, node));
      removeNode(board, node);
    } else {
      done.sources.push(planSourceRemoval(board, source, includePrivate));
      done.blobs.push(...removeSource(board, source));
    }
  }
  if (!includePrivate && [...done.nodes, ...done.sources].some(({ privateMemos }) => privateMemos > 0)) {
    throw new CorkboardError("forbidden", "Only the user can remove this, with `corkboard remove`.");
  }
  return done;
}

export const remove = defineOperation({
  name: "remove",
  summary: "Say what depends on nodes or sources and, once confirmed, remove them.",
  group: "decide",
  tool: "edit",
  input: z.strictObject({
    ids: z.array(z.string().min(1)).min(1).describe("Nodes by id or name, and sources by id or URL."),
    yes: z.boolean().default(false).describe("Go ahead. Without it, nothing changes."),
    purge: z.boolean().default(false).describe("Also clear a source's words from caches, the log and free space."),
  }),
  output: Removal,
  cli: { positional: ["ids"] },
  async run(context, { ids, yes, purge }) {
    if (purge && !isTheUser(context)) {
      throw new CorkboardError("forbidden", "Only the user can purge, with `corkboard remove --purge`.");
    }
    const board = await context.board();
    await refreshIndex(board, context);
    const earlier = ids
      .map((url) => ({ url, fodderIds: idsIfRemoved(board, url) }))
      .filter(({ fodderIds }) => fodderIds[0]);
    const removedBefore = earlier.map(({ url }) => url);
    const targets = findTargets(
      board,
      ids.filter((id) => !removedBefore.includes(id)),
      context.includePrivate,
    );
    if (purge && targets.some(({ node }) => node)) {
      throw new CorkboardError("invalid_input", "Only a source can be purged. Remove the node without `purge`.");
    }
    const work = (): ReturnType<typeof removeAll> => removeAll(board, targets, context.includePrivate);
    const { nodes, sources, blobs } = yes ? board.db.write(work) : board.db.rehearse(work);
    const gone = [...sources, ...earlier];
    const backups =
      gone.length > 0
        ? backupsHolding(
            board,
            gone.flatMap(({ fodderIds }) => fodderIds),
          )
        : [];
    const result = { removed: yes, nodes, sources, removedBefore, backups };
    if (!yes) return result;
    deleteUnusedBlobs(board, blobs);
    await refreshIndex(board, context);
    return purge ? { ...result, purge: purgeSources(board, gone) } : result;
  },
  render: (removal, { purge }) => renderRemoval(removal, purge),
  failed: ({ purge }) => purge?.logEmptied === false,
});
