import { passageKey } from "../text/copies.ts";
import { segment } from "../text/segment.ts";
import type { Span } from "../text/span.ts";
import type { Speaker } from "../text/structure.ts";
import { wordKeys } from "../text/words.ts";
import type { Corkboard } from "./corkboard.ts";
import { ftsPhrase } from "./full-text.ts";
import { structureOf } from "./locations.ts";

const PHRASE_WORDS = 12;
const TELLING_WORDS = [3, 6];
const FEWEST_WORDS = 4;
const SOURCES_COMPARED = 10;

interface Quoting {
  fodderId: string;
  seq: number;
  private: number;
  text: string;
}

/** The words of another source that are read there: its own, and what it quotes too if it is the shorter of the two. */
function wordsReadIn(board: Corkboard, other: Omit<Quoting, "private">, source: Quoting): string {
  const { text } = other;
  if ((text.length - source.text.length || other.seq - source.seq) < 0) return passageKey(text);
  const own: string[] = [];
  let from = 0;
  for (const { start, end, quoted } of structureOf(board, other.fodderId).speakers ?? []) {
    if (!quoted) continue;
    own.push(passageKey(text.slice(from, start)));
    from = Math.max(from, end);
  }
  return [...own, passageKey(text.slice(from))].join("\n");
}

/**
 * The first other sources that may hold these words. A phrase costs more the commoner its words are, so it is sought
 * only if too many sources have its longest words close together.
 */
function sourcesThatMayHold(board: Corkboard, words: string[], source: Quoting): Omit<Quoting, "private">[] {
  const matching = (query: string): Omit<Quoting, "private">[] =>
    board.db.all(
      `SELECT fodder_id AS fodderId, seq, fodder.text FROM fodder_fts CROSS JOIN fodder ON seq = fodder_fts.rowid
       WHERE fodder_fts MATCH ? AND seq <> ? AND private <= ? ORDER BY fodder_fts.rowid LIMIT ${SOURCES_COMPARED}`,
      ...[query, source.seq, source.private],
    );
  const longest = [...new Set(words)].sort((a, b) => b.length - a.length).map(ftsPhrase);
  for (const count of TELLING_WORDS) {
    const near = matching(`NEAR(${longest.slice(0, count).join(" ")}, ${PHRASE_WORDS})`);
    if (near.length < SOURCES_COMPARED) return near;
  }
  return matching(ftsPhrase(words.join(" ")));
}

/**
 * The quoted sentences of a source that another source holds too, as a reply holds the mail it answers. Records those
 * sources, so call it in a write.
 */
export function findRepeatedQuotes(board: Corkboard, source: Quoting, speakers: Speaker[]): Span[] {
  const read = new Map<string, string>();
  return speakers
    .filter(({ quoted }) => quoted)
    .flatMap(({ start, end }) => {
      const quote = source.text.slice(start, end);
      const sentences = segment(quote).sentences.map((span) => ({ ...span, text: quote.slice(span.start, span.end) }));
      // A quoted header is seldom worded as the original's.
      const prose = sentences.filter(({ text }) => !/^[\w -]{2,12}: |wrote:$/.test(text));
      const words = wordKeys(prose.reduce((longest, { text }) => (text.length > longest.length ? text : longest), ""));
      if (words.length < FEWEST_WORDS) return [];
      const others = sourcesThatMayHold(board, words.slice(0, PHRASE_WORDS), source);
      for (const other of others)
        if (!read.has(other.fodderId)) read.set(other.fodderId, wordsReadIn(board, other, source));
      return sentences.flatMap((sentence) => {
        const key = passageKey(sentence.text);
        const original = others.find(({ fodderId }) => read.get(fodderId)?.includes(key));
        if (!original) return [];
        board.db.run(
          "INSERT OR IGNORE INTO quoted_sources (fodder_id, original_id) VALUES (?, ?)",
          source.fodderId,
          original.fodderId,
        );
        return [{ start: start + sentence.start, end: start + sentence.end }];
      });
    });
}
