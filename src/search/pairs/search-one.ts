import type { Budget } from "../../board/budget.ts";
import type { Corkboard } from "../../board/corkboard.ts";
import { queueSource, storeSource } from "../../board/fodder.ts";
import { searchSources } from "../../board/full-text.ts";
import { currentNodeId } from "../../board/node-list.ts";
import type { Node } from "../../board/records.ts";
import { wasRemoved } from "../../board/remove/removed-sources.ts";
import { logRun } from "../../board/runs.ts";
import { hasText, recordHit } from "../../board/search/hits.ts";
import { revealsPrivate } from "../../board/search/private.ts";
import { recordSearch } from "../../board/search/searched.ts";
import { nodeIdsOf, type SearchTarget } from "../../board/search/target.ts";
import { CorkboardError } from "../../errors.ts";
import { textOfPage } from "../../import/documents/add-fodder.ts";
import { readPageOffThread } from "../../import/documents/read-off-thread.ts";
import type { Page } from "../../read/read-page.ts";
import { isWebUrl, sourceUrl } from "../../text/url.ts";
import { type BrokerOptions, type SearchOptions, searchOnce } from "../broker.ts";
import type { Hit } from "../results.ts";
import { localQueryFor, queryFor } from "./query.ts";
import type { DoneSearch } from "./result.ts";
import { LOCAL, namedProviders } from "./scope.ts";

const LOCAL_HITS = 10;
const MARKDOWN = "text/markdown; charset=utf-8";

interface WebOptions extends SearchOptions {
  budget?: Budget;
  signal?: AbortSignal;
}

/** The broker's options, for both a search and its estimate. */
export function brokerOptions(board: Corkboard, options: WebOptions): BrokerOptions {
  // The mention index has already been through the board's own sources.
  const providers = namedProviders(board, options)?.filter((name) => name !== LOCAL);
  return { ...options, providers, settings: board.settings, board, crawl: true };
}

/**
 * The page text that came with a hit. Undefined if the board already has it, or it is unreadable and must be fetched.
 */
async function providedPage(board: Corkboard, url: string, hit: Hit): Promise<Page | undefined> {
  if (!hit.text?.trim() || hit.partialText || hasText(board, url)) return undefined;
  try {
    const page = await readPageOffThread(Buffer.from(hit.text), { url, contentType: MARKDOWN });
    return page.text.trim() ? page : undefined;
  } catch (error) {
    if (error instanceof CorkboardError) return undefined;
    throw error;
  }
}

export async function searchTheWeb(
  board: Corkboard,
  target: SearchTarget,
  nodes: Node[],
  options: WebOptions,
): Promise<DoneSearch> {
  const query = queryFor(nodes, (part) => revealsPrivate(board, part));
  const { hits } = await searchOnce(query, brokerOptions(board, options));
  const found: { url: string; hit: Hit; page?: Page }[] = [];
  for (const hit of hits.filter(({ url }) => isWebUrl(url))) {
    const url = sourceUrl(hit.url);
    found.push({ url, hit, page: await providedPage(board, url, hit) });
  }
  return board.db.write(() => {
    const nodeIds = nodeIdsOf(target);
    const targetNodeIds = nodeIds.map((nodeId) => currentNodeId(board, nodeId));
    const wanted = found.filter(({ url }) => !wasRemoved(board, url));
    const sources = wanted.map(({ url, hit, page }) => {
      const source = queueSource(board, { url, title: hit.title, targetNodeIds });
      if (page && !hasText(board, url)) {
        const origin = {
          bytes: Buffer.from(hit.text ?? ""),
          contentType: MARKDOWN,
          via: `provider:${hit.textProvider}`,
        };
        storeSource(board, { ...textOfPage(page), ...origin, url, title: hit.title || page.title });
      }
      recordHit(board, source.fodderId, targetNodeIds);
      return source;
    });
    recordSearch(board, target, "web");
    const newSources = sources.filter(({ isNew }) => isNew).length;
    const detail = { nodeIds, hits: sources.length, newSources, removed: found.length - wanted.length || undefined };
    logRun(board, { step: "search", action: "searched", subject: target.a, detail });
    const providers = [...new Set(hits.flatMap((hit) => hit.providers))];
    return { nodeIds, query, providers, fodderIds: [...new Set(sources.map(({ fodderId }) => fodderId))], newSources };
  });
}

export function searchOwnSources(
  board: Corkboard,
  target: SearchTarget,
  nodes: Node[],
  includePrivate: boolean,
): DoneSearch {
  const query = localQueryFor(nodes);
  const nodeIds = nodeIdsOf(target);
  const fodderIds = searchSources(board, query, { limit: LOCAL_HITS, includePrivate }).map((match) => match.fodderId);
  board.db.write(() => {
    for (const fodderId of fodderIds) recordHit(board, fodderId, nodeIds);
    recordSearch(board, target, "local");
  });
  return { nodeIds, query, providers: [LOCAL], fodderIds, newSources: 0 };
}
