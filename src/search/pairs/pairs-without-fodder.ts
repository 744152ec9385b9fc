import { z } from "zod";
import type { Corkboard } from "../../board/corkboard.ts";
import { refreshIndex } from "../../board/mention-index.ts";
import { getNode } from "../../board/node-list.ts";
import { type Paged, type PageOptions, pageOf } from "../../board/paging.ts";
import { revealsPrivate } from "../../board/search/private.ts";
import {
  type OpenSearch,
  openSearches,
  type QueuePosition,
  type SearchScope,
  sizeOfQueue,
} from "../../board/search/queue.ts";
import { refreshSearchQueue } from "../../board/search/ranking.ts";
import { nodeIdsOf } from "../../board/search/target.ts";
import { CorkboardError } from "../../errors.ts";
import { plural } from "../../text/printable.ts";
import { validate } from "../../text/validate.ts";
import { queryFor } from "./query.ts";
import { scopeFields, scopeOf } from "./scope.ts";

/** A search waiting in the queue, as `pairsWithoutFodder` lists it. */
export interface QueuedSearch {
  /** One node, to be searched alone, or a pair. */
  nodeIds: string[];
  query: string;
  /** Why it is in the queue, in a few words. */
  reason: string;
}

interface SearchQueuePage extends Paged<QueuedSearch> {
  /** Open pairs not queued because nothing suggests a link. `focus` and `acceptNSquared` include them. */
  leftOut: number;
}

const Options = z.object({ limit: z.int().min(1).max(1_000_000).optional(), ...scopeFields });
type SearchQueueOptions = PageOptions & z.infer<typeof Options>;

const Cursor = z.tuple([z.int(), z.int(), z.string(), z.string()]);

function cursorOf({ stage, rank, a, b }: QueuePosition): string {
  return Buffer.from(JSON.stringify([stage, rank, a, b])).toString("base64url");
}

function positionOf(cursor: string): QueuePosition {
  try {
    const [stage, rank, a, b] = Cursor.parse(JSON.parse(Buffer.from(cursor, "base64url").toString()));
    return { stage, rank, a, b };
  } catch {
    throw new CorkboardError("invalid_input", "`after` must be the `next` of an earlier page of this queue.");
  }
}

/** The first `count` of the items that are wanted. It reads no further. */
export function take<Item>(items: Iterable<Item>, count: number, wanted?: (item: Item) => boolean): Item[] {
  const taken: Item[] = [];
  for (const item of items) {
    if (wanted?.(item) !== false && taken.push(item) >= count) break;
  }
  return taken;
}

function reasonFor(search: OpenSearch, { focus }: SearchScope): string {
  const reasons = [
    search.b === "" && "not yet searched alone",
    nodeIdsOf(search).some((nodeId) => focus.includes(nodeId)) && "in focus",
    search.neighbours > 0 && plural(search.neighbours, "shared neighbour"),
    search.pages > 0 && `named apart in ${plural(search.pages, "source")}`,
    search.stage > 0 && `failed ${plural(search.stage, "time")}`,
  ];
  return reasons.filter(Boolean).join(", ") || "nothing connects them yet";
}

/**
 * Lists the searches still to be made, best first: single nodes, then the pairs that no source or memo connects.
 * Sends nothing. `limit` defaults to 50, and `after` takes the previous page's `next`. `focus`, `all`, `acceptNSquared`
 * and `includePrivate` have the same defaults as in `searchPairs`.
 *
 * @throws CorkboardError `invalid_input` for a bad option or cursor, `not_found` for an unknown node, or
 * `too_many_pairs` for `all` on a large board without `acceptNSquared`.
 */
export async function pairsWithoutFodder(board: Corkboard, options: SearchQueueOptions = {}): Promise<SearchQueuePage> {
  const scope = scopeOf(board, {
    ...validate(Options, options, "The request"),
    includePrivate: options.includePrivate,
  });
  const after = options.after ? positionOf(options.after) : undefined;
  await refreshIndex(board);
  refreshSearchQueue(board);
  const page = pageOf(options, (count) => take(openSearches(board, scope, after), count), cursorOf);
  const items = page.items.map((search) => {
    const nodeIds = nodeIdsOf(search);
    const nodes = nodeIds.map((id) => getNode(board, id));
    return { nodeIds, query: queryFor(nodes, (part) => revealsPrivate(board, part)), reason: reasonFor(search, scope) };
  });
  return { ...page, items, leftOut: sizeOfQueue(board, scope).leftOut };
}

/** The length of the queue, once the mention index is fresh. */
export function countPairsWithoutFodder(board: Corkboard): number {
  refreshSearchQueue(board);
  return sizeOfQueue(board, scopeOf(board, {})).left;
}
