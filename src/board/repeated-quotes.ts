import { passageKey } from "../text/copies.ts";
import { segment } from "../text/segment.ts";
import type { Span } from "../text/span.ts";
import type { Speaker } from "../text/structure.ts";
import { wordKeys } from "../text/words.ts";
import type { Corkboard } from "./corkboard.ts";
import { ftsPhrase } from "./full-text.ts";
import { structureOf } from "./locations.ts";

const PHRASE_WORDS = 12;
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
      const others = board.db.all<Omit<Quoting, "private">>(
        `SELECT fodder_id AS fodderId, seq, text FROM fodder
         WHERE seq IN (SELECT rowid FROM fodder_fts WHERE fodder_fts MATCH ?) AND seq <> ? AND private <= ?
         ORDER BY seq LIMIT ${SOURCES_COMPARED}`,
        ...[ftsPhrase(words.slice(0, PHRASE_WORDS).join(" ")), source.seq, source.private],
      );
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
