import { z } from "zod";
import type { Corkboard } from "../../board/corkboard.ts";
import { getNode } from "../../board/node-list.ts";
import type { SearchScope } from "../../board/search/queue.ts";
import { countPublicNodes, SMALL_BOARD_NODES } from "../../board/search/ranking.ts";
import { CorkboardError } from "../../errors.ts";
import { plural } from "../../text/printable.ts";

export const LOCAL = "local";

export const scopeFields = {
  focus: z
    .array(z.string())
    .max(SMALL_BOARD_NODES)
    .optional()
    .describe("Nodes to put first, with their pairs with every other node."),
  all: z.boolean().optional().describe("Every open pair, also those with no reason. A large board refuses it."),
  acceptNSquared: z.boolean().optional().describe("Every open pair, however large the board."),
};

interface ScopeOptions extends z.infer<z.ZodObject<typeof scopeFields>> {
  nodeIds?: string[];
  providers?: string[];
  includePrivate?: boolean;
}

/** The providers that the call, or else the settings, ask for. */
export function namedProviders(board: Corkboard, { providers }: { providers?: string[] }): string[] | undefined {
  return providers?.length ? providers : board.settings.search.providers;
}

function refuseAllPairs(nodes: number): never {
  throw new CorkboardError(
    "too_many_pairs",
    `${plural(nodes, "node")} make ${plural((nodes * (nodes - 1)) / 2, "pair")}, each a search of its own. ` +
      "Work the ranked queue, name a few nodes as `focus`, or pass `acceptNSquared` (--accept-n-squared).",
  );
}

export function scopeOf(board: Corkboard, options: ScopeOptions): SearchScope {
  const idsOf = (references: string[]): string[] => {
    return [...new Set(references.map((reference) => getNode(board, reference, options).nodeId))];
  };
  const among = options.nodeIds && idsOf(options.nodeIds);
  const all = Boolean(options.all || options.acceptNSquared || among);
  if (all && !options.acceptNSquared) {
    const nodes = among?.length ?? countPublicNodes(board);
    if (nodes > SMALL_BOARD_NODES) refuseAllPairs(nodes);
  }
  const named = namedProviders(board, options) ?? [];
  const local = named.length > 0 && named.every((name) => name === LOCAL);
  return { focus: idsOf(options.focus ?? []), all, among, local };
}
