import { setImmediate } from "node:timers/promises";
import { z } from "zod";
import { CorkboardError } from "../errors.ts";
import { stemmerFor } from "../text/stems.ts";
import { findSentences, type WordPattern, type WordQuery, wordQueryOf } from "../text/word-search.ts";
import type { Corkboard } from "./corkboard.ts";
import { ftsPhrase, writtenTermsOf } from "./full-text.ts";
import { locate } from "./locations.ts";

export const Hit = z.object({
  fodderId: z.string(),
  title: z.string().describe("The source's title, or else its URL."),
  start: z.int(),
  end: z.int(),
  quote: z.string().describe("The sentence: the stored text from `start` to `end`."),
  location: z.string().optional().describe("Where a reader finds it."),
  ocr: z.boolean().optional().describe("True if it was read by OCR."),
});
export type Hit = z.infer<typeof Hit>;

interface HitOptions {
  offset: number;
  limit: number;
  includePrivate: boolean;
  exact?: boolean;
  fodderId?: string;
  signal?: AbortSignal;
}

const LONGEST_PAUSE_MS = 50;

function ftsQueryOf(query: WordQuery): string {
  const word = ({ prefix, hasEndings }: WordPattern): string => `${ftsPhrase(prefix)}${hasEndings ? "*" : ""}`;
  return query.map((phrases) => `(${phrases.map((words) => words.map(word).join(" + ")).join(" OR ")})`).join(" AND ");
}

/** One page of the sentences that match, by source and then in the order of the text, and how many there are. */
export async function findHits(
  board: Corkboard,
  written: string,
  options: HitOptions,
): Promise<{ hits: Hit[]; total: number }> {
  const groups = writtenTermsOf(written);
  if (groups.length === 0) throw new CorkboardError("invalid_input", "The query has no letter or digit. Give a word.");
  const queries = new Map<string, WordQuery>();
  for (const language of board.db.column<string | undefined>("SELECT DISTINCT language FROM fodder")) {
    queries.set(language ?? "", wordQueryOf(groups, options.exact ? undefined : await stemmerFor(language ?? "")));
  }
  if (queries.size === 0) return { hits: [], total: 0 };
  const candidates = board.db.column<number>(
    "SELECT rowid FROM fodder_fts WHERE fodder_fts MATCH ? ORDER BY rowid",
    [...new Set([...queries.values()].map((query) => `(${ftsQueryOf(query)})`))].join(" OR "),
  );
  const hits: Hit[] = [];
  let total = 0;
  let pausedAt = performance.now();
  for (const seq of candidates) {
    if (performance.now() - pausedAt > LONGEST_PAUSE_MS) {
      await setImmediate();
      options.signal?.throwIfAborted();
      pausedAt = performance.now();
    }
    const source = board.db.get<{ fodderId: string; title: string; language: string; text: string }>(
      `SELECT fodder_id AS fodderId, iif(title = '', url, title) AS title, coalesce(language, '') AS language, text
       FROM fodder WHERE seq = ? AND private <= ? AND fodder_id = coalesce(?, fodder_id)`,
      ...[seq, Number(options.includePrivate), options.fodderId ?? null],
    );
    const query = source && queries.get(source.language);
    if (!query) continue;
    const { fodderId, title, text } = source;
    for (const { start, end } of findSentences(text, query)) {
      if (total++ < options.offset || hits.length >= options.limit) continue;
      const place = locate(board, fodderId, start);
      hits.push({ fodderId, title, start, end, quote: structuredClone(text.slice(start, end)), ...place });
    }
  }
  return { hits, total };
}
