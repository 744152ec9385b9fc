import type { Corkboard } from "../board/corkboard.ts";
import { getFodder, hasFodder } from "../board/fodder-list.ts";
import { aboutOf, nameIndexOf } from "../board/name-index.ts";
import type { Fodder } from "../board/records.ts";
import { countLeading } from "../text/binary-search.ts";
import { findMentions, type TextMentions } from "../text/mentions.ts";
import { segment } from "../text/segment.ts";
import type { Span } from "../text/span.ts";
import type { Speaker } from "../text/structure.ts";

const MAX_CACHED_CHARS = 4_000_000;

/** A source with its sentences and the names in it. */
export interface Source {
  fodder: Fodder;
  paragraphs: Span[];
  sentences: (Span & { paragraph: number })[];
  found: TextMentions;
  speakers: Speaker[];
}

/** Returns undefined for a source that has been removed. */
export type SourceLoader = (fodderId: string) => Source | undefined;

/** Loads sources and caches the latest few, because many requests in a row need the same book. */
export function sourceLoader(board: Corkboard): SourceLoader {
  const cache = new Map<string, Source>();
  let cachedChars = 0;
  return (fodderId) => {
    const known = cache.get(fodderId);
    if (known || !hasFodder(board, fodderId)) return known;
    for (const [oldest, { fodder }] of cache) {
      if (cachedChars <= MAX_CACHED_CHARS || cache.size === 1) break;
      cache.delete(oldest);
      cachedChars -= fodder.text.length;
    }
    const fodder = getFodder(board, fodderId);
    const about = aboutOf(board, fodder);
    const source = {
      fodder,
      ...segment(fodder.text),
      found: findMentions(fodder.text, nameIndexOf(board), about),
      speakers: about.speakers ?? [],
    };
    cache.set(fodderId, source);
    cachedChars += fodder.text.length;
    return source;
  };
}

/** The spans that start inside `outer`. `spans` must be sorted by start. */
export function startingIn<Item extends Span>(spans: Item[], outer: Span): Item[] {
  const firstFrom = (offset: number): number => countLeading(spans, ({ start }) => start < offset);
  return spans.slice(firstFrom(outer.start), firstFrom(outer.end));
}
