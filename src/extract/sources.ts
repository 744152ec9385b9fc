import type { Corkboard } from "../board/corkboard.ts";
import { findFodder, getFodder } from "../board/fodder-list.ts";
import { nameIndexOf } from "../board/name-index.ts";
import type { Fodder } from "../board/records.ts";
import { type Found, findMentions } from "../text/mentions.ts";
import { segment } from "../text/segment.ts";
import type { Span } from "../text/span.ts";

const KEPT_CHARS = 4_000_000;

/** A source with its sentences and the names in it. */
export interface Source {
  fodder: Fodder;
  paragraphs: Span[];
  sentences: (Span & { paragraph: number })[];
  found: Found;
}

/** Gives nothing for a source that has since been removed. */
export type SourceLoader = (fodderId: string) => Source | undefined;

/** Loads sources, and keeps the latest few: a book is needed by many requests in a row. */
export function sourceLoader(board: Corkboard): SourceLoader {
  const kept = new Map<string, Source>();
  let keptChars = 0;
  return (fodderId) => {
    const known = kept.get(fodderId);
    if (known || !findFodder(board, fodderId)) return known;
    for (const [oldest, { fodder }] of kept) {
      if (keptChars <= KEPT_CHARS || kept.size === 1) break;
      kept.delete(oldest);
      keptChars -= fodder.text.length;
    }
    const fodder = getFodder(board, fodderId);
    const about = { title: fodder.title, author: fodder.author };
    const source = { fodder, ...segment(fodder.text), found: findMentions(fodder.text, nameIndexOf(board), about) };
    kept.set(fodderId, source);
    keptChars += fodder.text.length;
    return source;
  };
}

/** Those of `spans`, which are in order, that start inside `outer`. */
export function startingIn<Item extends Span>(spans: Item[], outer: Span): Item[] {
  const firstFrom = (offset: number): number => {
    let [low, high] = [0, spans.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((spans[middle]?.start ?? 0) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return spans.slice(firstFrom(outer.start), firstFrom(outer.end));
}
