import { setImmediate } from "node:timers/promises";
import { evidenceOf } from "../board/claims/evidence.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { getFodder, pageAt } from "../board/fodder-list.ts";
import { nameIndexOf } from "../board/name-index.ts";
import type { Fodder } from "../board/records.ts";
import { citationCounts, sourcesWithPages, type Visibility, witnessOf } from "../board/view/rows.ts";
import { groupBy } from "../text/group-by.ts";
import { findMentions, type NameIndex } from "../text/mentions.ts";
import type { Span } from "../text/span.ts";
import { isWebUrl } from "../text/url.ts";
import { type Withholder, withhold } from "../text/withhold.ts";
import type { Excerpt, ViewNode, ViewSource } from "./data.ts";
import { cutExcerpt } from "./excerpts.ts";
import { type Citation, QUOTES_PER_LEAD, type QuoteSpan } from "./memos.ts";
import { mayShowPages } from "./strips.ts";

/** Past this many statements, the text around a quote is left out. It would be most of a very large file. */
const MOST_WITH_SURROUNDINGS = 20_000;
/** Past this many, names in a quote are not set in bold. Finding them is the slowest step. */
const MOST_WITH_NAMES = 2_000;
const SOURCES_PER_TURN = 100;
const LONG_TEXT = 20_000;
const MOST_KEPT_CHARS = 30_000_000;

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

/**
 * Gives each citation its place in the order in which they get surroundings: each link's first, then each one's second.
 * `counts` says how many each link has, at most.
 */
function placer(counts: number[]): (citation: Citation) => number {
  const atRank: number[] = [];
  for (const count of counts) {
    for (let rank = 0; rank < Math.min(count, MOST_WITH_SURROUNDINGS); rank++) atRank[rank] = (atRank[rank] ?? 0) + 1;
  }
  let before = 0;
  const nextPlaces = atRank.map((count) => {
    before += count;
    return before - count;
  });
  const ranks = new Map<string, number>();
  return ({ memo }) => {
    const link = `${memo.lead} ${memo.targets.toSorted()}`;
    const rank = ranks.get(link) ?? 0;
    ranks.set(link, rank + 1);
    const place = nextPlaces[rank] ?? Number.POSITIVE_INFINITY;
    if (rank < nextPlaces.length) nextPlaces[rank] = place + 1;
    return place;
  };
}

interface SourceOptions extends Visibility {
  nodes: ViewNode[];
  withholder: Withholder;
  wholeSources: boolean;
}

/** Collects the sources that a viewer's statements cite. */
export class CitedSources {
  readonly sources: ViewSource[] = [];
  readonly #board: Corkboard;
  readonly #options: SourceOptions;
  readonly #withPages: Set<string>;
  readonly #placeOf: (citation: Citation) => number;
  readonly #indexes = new Map<string, number>();
  /** Batch after batch may cite a long text, so the latest are kept, and where each names a private node. */
  readonly #longSources = new Map<string, Fodder>();
  readonly #privateSpans = new Map<string, Span[]>();
  #keptChars = 0;
  readonly #witnesses = new Map<string, number>();

  constructor(board: Corkboard, options: SourceOptions) {
    this.#board = board;
    this.#options = options;
    this.#withPages = mayShowPages(board, options.includePrivate) ? sourcesWithPages(board) : new Set();
    this.#placeOf = placer(citationCounts(board, options, QUOTES_PER_LEAD));
  }

  /** Gives each statement its source and quotes. */
  async fillIn(citations: Citation[], signal: AbortSignal | undefined): Promise<void> {
    const placed = citations.map((citation) => {
      return { ...citation, place: citation.spans.length > 0 ? this.#placeOf(citation) : Number.POSITIVE_INFINITY };
    });
    for (const [at, [fodderId, citing]] of [...groupBy(placed, (each) => each.fodderId)].entries()) {
      if (at % SOURCES_PER_TURN === 0) await setImmediate();
      signal?.throwIfAborted();
      this.#read(this.#load(fodderId), citing);
    }
  }

  #load(fodderId: string): Fodder {
    const fodder = this.#longSources.get(fodderId) ?? getFodder(this.#board, fodderId);
    if (fodder.text.length <= LONG_TEXT || this.#longSources.has(fodderId)) return fodder;
    if (this.#keptChars > MOST_KEPT_CHARS) {
      this.#longSources.clear();
      this.#keptChars = 0;
    }
    this.#longSources.set(fodderId, fodder);
    this.#keptChars += fodder.text.length;
    return fodder;
  }

  #read(fodder: Fodder, citing: (Citation & { place: number })[]): void {
    const { withholder, nodes } = this.#options;
    const privateSpans = this.#privateSpans.get(fodder.fodderId) ?? withholder.find(fodder.text);
    if (fodder.text.length > LONG_TEXT) this.#privateSpans.set(fodder.fodderId, privateSpans);
    const source = this.#indexes.get(fodder.fodderId) ?? this.#add(fodder, privateSpans);
    const cut = new Map<string, Excerpt>();
    const bareExcerpt = ([start, end, context]: QuoteSpan): Excerpt => {
      const stored = { start, end, quote: fodder.text.slice(start, end), context: context === 1 };
      const { location, context: isContext, ocr, superseded } = evidenceOf(this.#board, fodder.fodderId, stored);
      // Cloned, because a slice of the text would keep all of it in memory.
      const quote = structuredClone(withhold(fodder.text, privateSpans, stored));
      const page = pageAt(fodder, start);
      return { start, end, quote, location: withholder.deep(location), page, context: isContext, ocr, superseded };
    };
    for (const { memo, statement, spans, place } of citing) {
      statement.source = source;
      statement.excerpts = spans.map((span) => {
        const excerpt = cut.get(span.join()) ?? bareExcerpt(span);
        cut.set(span.join(), excerpt);
        if (place >= MOST_WITH_SURROUNDINGS) return excerpt;
        const targets = memo.targets.flatMap((node) => nodes[node] ?? []);
        const around = excerpt.context ? {} : structuredClone(cutExcerpt(fodder.text, excerpt, privateSpans));
        const names = place < MOST_WITH_NAMES ? namesIn(excerpt.quote, targets, nameIndexOf(this.#board)) : undefined;
        return { ...excerpt, ...around, names };
      });
    }
  }

  #add(fodder: Fodder, privateSpans: Span[]): number {
    const witness = witnessOf(this.#board, fodder.fodderId);
    if (witness && !this.#witnesses.has(witness)) this.#witnesses.set(witness, this.#witnesses.size);
    const source = describeSource(fodder, this.#options.withholder);
    source.witness = this.#witnesses.get(witness ?? "");
    if (this.#withPages.has(fodder.fodderId)) source.hasPages = true;
    if (this.#options.wholeSources) source.text = withhold(fodder.text, privateSpans);
    this.#indexes.set(fodder.fodderId, this.sources.length);
    return this.sources.push(source) - 1;
  }
}
