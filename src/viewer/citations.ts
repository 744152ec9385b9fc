import { setImmediate } from "node:timers/promises";
import { evidenceOf } from "../board/claims/evidence.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { getFodder, pageAt } from "../board/fodder-list.ts";
import { nameIndexOf } from "../board/name-index.ts";
import type { Fodder } from "../board/records.ts";
import { sourcesWithPages, witnessOf } from "../board/view/rows.ts";
import type { LongCallOptions } from "../progress.ts";
import { groupBy } from "../text/group-by.ts";
import { findMentions, type NameIndex } from "../text/mentions.ts";
import { isWebUrl } from "../text/url.ts";
import { type Withholder, withhold } from "../text/withhold.ts";
import type { Excerpt, ViewNode, ViewSource } from "./data.ts";
import { cutExcerpt } from "./excerpts.ts";
import type { Citation, QuoteSpan } from "./memos.ts";

/** Past this many statements, the text around a quote is left out. It would be most of a very large file. */
const MOST_WITH_SURROUNDINGS = 20_000;
/** Past this many, names in a quote are not set in bold. Finding them is the slowest step. */
const MOST_WITH_NAMES = 2_000;

function lastPart(path: string): string {
  return path.split(/[/\\]|^file:/).findLast(Boolean) ?? "";
}

function describeSource(fodder: Fodder, withholder: Withholder): ViewSource {
  const linkable = (url?: string): string | undefined =>
    url && isWebUrl(url) && !withholder.isNamedIn(url) ? url : undefined;
  const place = isWebUrl(fodder.url) ? new URL(fodder.url).hostname.replace(/^www\./, "") : lastPart(fodder.url);
  const origin = withholder.isNamedIn(place) ? "" : place;
  const isPath = /^(file:|~?\/\S+\/|[a-z]:\\|\\\\)/i.test(fodder.title);
  return {
    id: fodder.fodderId,
    title: withholder.text(isPath ? lastPart(fodder.title) : fodder.title) || origin || "Untitled",
    url: linkable(fodder.url),
    origin,
    author: withholder.deep(fodder.author),
    publishedAt: fodder.publishedAt,
    publisher: withholder.deep(fodder.publisher),
    licence: withholder.deep(fodder.licence),
    fetchedAt: fodder.fetchedAt?.slice(0, 10),
    snapshotUrl: linkable(fodder.snapshotUrl),
    snapshotAt: fodder.snapshotAt,
    language: fodder.language,
    witness: undefined,
    private: fodder.private || undefined,
  };
}

/** Where a quote names the targets. Their full names go first, so that the matcher knows a bare surname. */
function namesIn(quote: string, targets: ViewNode[], index: NameIndex): Excerpt["names"] {
  const preface = `${targets.map(({ name }) => name).join(" and ")}.\n\n`;
  return findMentions(preface + quote, index)
    .mentions.filter(({ start, nodeIds }) => start >= preface.length && targets.some(({ id }) => nodeIds.includes(id)))
    .map(({ start, end }) => [start - preface.length, end - preface.length]);
}

/** The place of each statement that has surroundings: each link's first, then each one's second, up to the limit. */
function withSurroundings(citations: Citation[]): Map<Citation, number> {
  const counts = new Map<string, number>();
  const byRank: Citation[][] = [];
  for (const citation of citations) {
    if (citation.spans === "[]") continue;
    const link = `${citation.memo.lead} ${citation.memo.targets.toSorted()}`;
    const rank = counts.get(link) ?? 0;
    counts.set(link, rank + 1);
    if (!byRank[rank]?.push(citation)) byRank[rank] = [citation];
  }
  return new Map(
    byRank
      .flat()
      .slice(0, MOST_WITH_SURROUNDINGS)
      .map((citation, at) => [citation, at]),
  );
}

/** Gives each statement its source and quotes, empties `citations` and returns the sources. Only one text is in memory at a time. */
export async function readSources(
  board: Corkboard,
  citations: Citation[],
  options: LongCallOptions & { nodes: ViewNode[]; withholder: Withholder; wholeSources: boolean; showPages: boolean },
): Promise<ViewSource[]> {
  const { withholder, nodes } = options;
  const nameIndex = nameIndexOf(board);
  const withPages = options.showPages ? sourcesWithPages(board) : undefined;
  const surrounded = withSurroundings(citations);
  const bySource = groupBy(citations, ({ fodderId }) => fodderId);
  const total = bySource.size;
  // Each citation is let go once it has been read.
  citations.length = 0;
  const sources: ViewSource[] = [];
  const witnesses = new Map<string, number>();
  for (const [fodderId, citing] of bySource) {
    if (sources.length % 100 === 99) {
      options.onProgress?.({ step: "view", done: sources.length, total });
      await setImmediate();
    }
    options.signal?.throwIfAborted();
    const fodder = getFodder(board, fodderId);
    const privateSpans = withholder.find(fodder.text);
    const cut = new Map<string, Excerpt>();
    const bareExcerpt = ([start, end, context]: QuoteSpan): Excerpt => {
      const stored = { start, end, quote: fodder.text.slice(start, end), context: context === 1 };
      const { location, context: isContext, ocr, superseded } = evidenceOf(board, fodderId, stored);
      // Cloned, because a slice of the text would keep all of it in memory.
      const quote = structuredClone(withhold(fodder.text, privateSpans, stored));
      const page = pageAt(fodder, start);
      return { start, end, quote, location: withholder.deep(location), page, context: isContext, ocr, superseded };
    };
    for (const citation of citing) {
      citation.statement.source = sources.length;
      citation.statement.excerpts = (JSON.parse(citation.spans) as QuoteSpan[]).map((span) => {
        const excerpt = cut.get(span.join()) ?? bareExcerpt(span);
        cut.set(span.join(), excerpt);
        const place = surrounded.get(citation);
        if (place === undefined) return excerpt;
        const targets = citation.memo.targets.flatMap((node) => nodes[node] ?? []);
        const around = excerpt.context ? {} : structuredClone(cutExcerpt(fodder.text, excerpt, privateSpans));
        const names = place < MOST_WITH_NAMES ? namesIn(excerpt.quote, targets, nameIndex) : undefined;
        return { ...excerpt, ...around, names };
      });
    }
    bySource.delete(fodderId);
    const witness = witnessOf(board, fodderId);
    if (witness && !witnesses.has(witness)) witnesses.set(witness, witnesses.size);
    const source = describeSource(fodder, withholder);
    source.witness = witnesses.get(witness ?? "");
    if (withPages?.has(fodderId)) source.hasPages = true;
    if (options.wholeSources) source.text = withhold(fodder.text, privateSpans);
    sources.push(source);
  }
  return sources;
}
