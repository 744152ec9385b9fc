import { z } from "zod";
import type { Corkboard } from "../board/corkboard.ts";
import { queueSource } from "../board/fodder.ts";
import { findFodder } from "../board/fodder-list.ts";
import { nameIndexOf } from "../board/name-index.ts";
import { nodeById } from "../board/node-list.ts";
import { CorkboardError } from "../errors.ts";
import { pageAddress, requireAddress } from "../scrape/address.ts";
import { PageReport } from "../scrape/record.ts";
import { canonicalUrl } from "../search/links.ts";
import { termsOn } from "../search/terms.ts";
import { findMentions } from "../text/mentions.ts";
import { oneLine, plural } from "../text/printable.ts";
import { wordKeys } from "../text/words.ts";
import { createFetchContext, type FetchContextOptions, readOne, searchIn } from "./fetch-context.ts";
import { wordsOfPath } from "./recover.ts";

const NOT_READABLE = /\.(png|jpe?g|gif|svg|webp|ico|css|js|zip|gz|mp[34]|webm|exe|dmg)$/i;
const NODE_SCORE = 2;
const RELATED_SCORE = 0.5;

const RankedLink = z.object({
  url: z.string(),
  text: z.string(),
  from: z.enum(["page", "search", "both"]),
  nodeIds: z.array(z.string()).describe("The nodes that its words or address name."),
  score: z.number().describe("2 for each node, up to 1 for the query's words, and 0.5 for a search hit."),
  onBoard: z.boolean(),
});
type RankedLink = z.infer<typeof RankedLink>;

export const PageLinks = z.object({
  page: PageReport,
  items: z.array(RankedLink),
  total: z.int(),
  next: z.string().optional(),
  queued: z.int(),
  notes: z.array(z.string()),
  spentUsd: z.number(),
});
export type PageLinks = z.infer<typeof PageLinks>;

interface PageLinksOptions extends FetchContextOptions {
  query?: string;
  /** How many of the top links not yet on the board to add to its fetch queue. Default: 0. */
  queue?: number;
  limit: number;
  after?: string;
}

type Candidate = Pick<RankedLink, "url" | "text" | "from"> & { snippet?: string; mayKeep: boolean };

/** Removes duplicates, links to the page itself, and links to non-documents. */
function distinct(candidates: Candidate[], ownUrls: string[]): Candidate[] {
  const own = ownUrls.map(canonicalUrl);
  const kept = new Map<string, Candidate>();
  for (const candidate of candidates) {
    const url = pageAddress(candidate.url);
    if (!url || own.includes(canonicalUrl(url)) || NOT_READABLE.test(new URL(url).pathname)) continue;
    const first = kept.get(canonicalUrl(url));
    const merged =
      first && first.from !== candidate.from
        ? { ...first, snippet: `${candidate.text}. ${candidate.snippet}`, from: "both" as const }
        : first;
    kept.set(canonicalUrl(url), merged ?? { ...candidate, url });
  }
  return [...kept.values()];
}

function nodeFinder(board: Corkboard | undefined, includePrivate: boolean): (words: string) => string[] {
  if (!board) return () => [];
  const index = nameIndexOf(board);
  return (words) => {
    const named = findMentions(words, index).mentions.flatMap(({ nodeIds }) => (nodeIds.length === 1 ? nodeIds : []));
    return [...new Set(named)].filter((nodeId) => includePrivate || !nodeById(board, nodeId)?.private);
  };
}

function ranked(
  candidates: Candidate[],
  { board, includePrivate, query = "" }: PageLinksOptions,
): (RankedLink & { mayKeep: boolean })[] {
  const nodesIn = nodeFinder(board, includePrivate);
  const wanted = [...new Set(wordKeys(query))];
  const links = candidates.map(({ url, text, from, snippet = "", mayKeep }) => {
    // Addresses are mostly in lower case, and names are known by their capitals.
    const path = wordsOfPath(url).replace(/(?<=^| )\p{Ll}/gu, (letter) => letter.toUpperCase());
    const words = [text, snippet, path].join("\n\n");
    const nodeIds = nodesIn(words);
    const keys = new Set(wordKeys(words));
    const asked = wanted.filter((word) => keys.has(word)).length / Math.max(1, wanted.length);
    const score = Number((NODE_SCORE * nodeIds.length + asked + (from === "page" ? 0 : RELATED_SCORE)).toFixed(2));
    const stored = board && findFodder(board, url);
    return {
      url,
      text: oneLine(text, 200),
      from,
      nodeIds,
      score,
      onBoard: !!stored && (includePrivate || !stored.private),
      mayKeep,
    };
  });
  // The sort is stable, so among equals the page's main content stays first.
  return links.sort((a, b) => b.score - a.score);
}

/** Lists a page's outgoing links and, given a query, related pages, ranked by relevance to the board. */
export async function listPageLinks(given: string, options: PageLinksOptions): Promise<PageLinks> {
  const { board, query, queue = 0, limit } = options;
  const url = requireAddress(given);
  const start = Number(options.after ?? 0);
  if (!Number.isInteger(start) || start < 0)
    throw new CorkboardError("invalid_input", "`after` must be the `next` of a page.");
  const fetchContext = await createFetchContext(options);
  const { report, page, private: isPrivate } = await readOne(url, fetchContext);
  const related = query ? await searchIn(query, fetchContext) : undefined;
  const hits = (related?.hits ?? []).filter((hit) =>
    termsOn(hit, fetchContext.settings).some((terms) => terms !== "show_only"),
  );
  const candidates: Candidate[] = [
    ...(page?.links ?? []).map((link) => ({ ...link, from: "page" as const, mayKeep: true })),
    ...hits.map((hit) => {
      const mayKeep = termsOn(hit, fetchContext.settings).includes(undefined);
      return { url: hit.url, text: hit.title, snippet: hit.snippet, from: "search" as const, mayKeep };
    }),
  ];
  const links = ranked(distinct(candidates, [url, report.finalUrl ?? url]), options);
  const chosen = links.filter(({ onBoard, mayKeep }) => !onBoard && mayKeep).slice(0, queue);
  board?.db.write(() => {
    for (const link of chosen) {
      // A private page's links may say as much as its text.
      queueSource(board, {
        url: link.url,
        title: link.text,
        targetNodeIds: link.nodeIds,
        private: isPrivate && link.from === "page",
      });
      link.onBoard = true;
    }
  });
  const items = links.slice(start, start + limit).map(({ mayKeep: _mayKeep, ...link }) => link);
  const next = start + limit < links.length ? String(start + limit) : undefined;
  const notes = related?.error ? [related.error] : [];
  const leftOut = (related?.hits.length ?? 0) - hits.length;
  if (leftOut > 0) notes.push(`Left out ${plural(leftOut, "search hit")} that only \`search\` may show.`);
  return {
    page: report,
    items,
    total: links.length,
    next,
    queued: chosen.length,
    notes,
    spentUsd: fetchContext.spentUsd(),
  };
}
