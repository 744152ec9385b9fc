import { CorkboardError } from "../errors.ts";
import { oneLine, plural } from "../text/printable.ts";
import { indexableText } from "../text/search-terms.ts";
import { splitWords } from "../text/words.ts";
import type { Corkboard } from "./corkboard.ts";

const MAX_TERMS = 256;
const MAX_QUERY_CHARS = 4000;
const SNIPPET_CHARS = 280;
const LEAD_IN_CHARS = 60;
// Long texts are scanned for a snippet in chunks, stopping at the first place that has every term.
const SCAN_CHARS = 20_000;

/** A stored source that matches a full-text query. */
export interface SourceMatch {
  fodderId: string;
  url: string;
  title: string;
  snippet: string;
  /** Where the snippet starts in the source's text. */
  start: number;
  /** BM25: higher is better. */
  score: number;
}

interface SourceSearchOptions {
  limit: number;
  offset?: number;
  includePrivate: boolean;
  /** Also find sources that hold only some of the terms. */
  anyTerm?: boolean;
}

/** Quotes text as an FTS5 phrase, so no character acts as an operator. */
export function ftsPhrase(text: string): string {
  return `"${text.replaceAll('"', '""').replaceAll("\0", " ")}"`;
}

/** Splits a query into quoted phrases and single words. Terms joined by OR share a group. */
export function writtenTermsOf(query: string): string[][] {
  const parts = query.match(/["“”][^"“”]*["“”]|[^\s"“”]+/g) ?? [];
  if (query.length > MAX_QUERY_CHARS || parts.length > MAX_TERMS) {
    const limit = `${plural(MAX_QUERY_CHARS, "character")} and ${plural(MAX_TERMS, "term")}`;
    throw new CorkboardError("too_large", `A query of the board's sources may have ${limit}. Shorten it.`);
  }
  const groups: string[][] = [];
  for (const [index, part] of parts.entries()) {
    const term = part === "OR" && parts.length > 1 ? "" : indexableText(part) && part;
    const alternatives = parts[index - 1] === "OR" ? groups.at(-1) : undefined;
    if (term && alternatives) alternatives.push(term);
    else if (term) groups.push([term]);
  }
  return groups;
}

function* termMatches(text: string, groups: string[][]): Generator<{ start: number; group: number }> {
  const phrases = groups.flatMap((terms, group) => terms.map((term) => ({ keys: term.split(" "), group })));
  const firstWords = new Set(phrases.map(({ keys }) => keys[0]));
  for (let from = 0; from < text.length; from += SCAN_CHARS) {
    const before = Math.max(0, from - SNIPPET_CHARS);
    const words = splitWords(text.slice(before, from + SCAN_CHARS + SNIPPET_CHARS));
    for (const [at, word] of words.entries()) {
      const start = before + word.start;
      if (!firstWords.has(word.key) || start < from || start >= from + SCAN_CHARS) continue;
      for (const { keys, group } of phrases) {
        if (keys.every((key, index) => words[at + index]?.key === key)) yield { start, group };
      }
    }
  }
}

/** The first place at which the most terms stand close together. */
function bestOffset(text: string, groups: string[][]): number {
  const lastSeen = new Map<number, number>();
  let best = { start: 0, count: 0 };
  for (const { start, group } of termMatches(text, groups)) {
    lastSeen.set(group, start);
    const near = [...lastSeen.values()].filter((at) => start - at < SNIPPET_CHARS - 2 * LEAD_IN_CHARS);
    if (near.length > best.count) best = { start: Math.min(...near), count: near.length };
    if (best.count === groups.length) break;
  }
  return best.start;
}

function snippetOf(text: string, groups: string[][]): Pick<SourceMatch, "snippet" | "start"> {
  const place = bestOffset(text, groups);
  const from = Math.max(0, place - LEAD_IN_CHARS);
  const start = from === 0 ? 0 : place - (text.slice(from, place).match(/\s+(.*)/s)?.[1]?.length ?? 0);
  const piece = text.slice(start, start + SNIPPET_CHARS);
  const isCut = start + SNIPPET_CHARS < text.length;
  const words = isCut ? `${piece.replace(/\s\S{0,30}$|[\ud800-\udbff]$/, "")} …` : piece;
  return { snippet: oneLine(words), start };
}

/**
 * The board's sources that hold every word and quoted phrase of `query`, best first, whatever their case and accents.
 * OR joins alternatives. Nothing else in a query has a meaning, so any text is safe.
 */
export function searchSources(board: Corkboard, query: string, options: SourceSearchOptions): SourceMatch[] {
  const groups = writtenTermsOf(query).map((terms) => terms.map(indexableText));
  if (groups.length === 0) return [];
  const rows = board.db.all<Omit<SourceMatch, "snippet" | "start">>(
    `SELECT fodder_id AS fodderId, url, fodder.title, -bm25(fodder_fts, 4, 1) AS score
     FROM fodder_fts JOIN fodder ON seq = fodder_fts.rowid
     WHERE fodder_fts MATCH ? AND private <= ? ORDER BY score DESC, seq LIMIT ? OFFSET ?`,
    groups.map((terms) => `(${terms.map(ftsPhrase).join(" OR ")})`).join(options.anyTerm ? " OR " : " AND "),
    options.includePrivate ? 1 : 0,
    options.limit,
    options.offset ?? 0,
  );
  return rows.map((row) => {
    const text = board.db.value<string>("SELECT text FROM fodder WHERE fodder_id = ?", row.fodderId) ?? "";
    return { ...row, ...snippetOf(text, groups) };
  });
}
