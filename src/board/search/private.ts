import type { Span } from "../../text/span.ts";
import { wordKeys } from "../../text/words.ts";
import type { Corkboard } from "../corkboard.ts";
import { ftsPhrase } from "../full-text.ts";
import { type NodeRow, SELECT_NODES, toNode } from "../node-list.ts";
import { withholderOf } from "../privacy/gate.ts";

// A shorter run of words is often a coincidence.
const QUOTED_WORDS = 8;

function namesPrivateNode(board: Corkboard, words: string[]): boolean {
  const text = ` ${words.join(" ")} `;
  return board.db
    .all<NodeRow>(`${SELECT_NODES} WHERE private = 1`)
    .map(toNode)
    .some(({ name, aliases }) => {
      const own = wordKeys(name);
      // Skip aliases that are one word of the name: a forename or surname alone matches too many people.
      const distinctive = aliases.map(wordKeys).filter((alias) => !own.includes(alias.join(" ")));
      return [own, ...distinctive].some((keys) => keys.length > 0 && text.includes(` ${keys.join(" ")} `));
    });
}

function quotesPrivateSource(board: Corkboard, words: string[]): boolean {
  const onlyInPrivate = `SELECT min(private) FROM fodder_fts JOIN fodder ON seq = fodder_fts.rowid WHERE fodder_fts MATCH ?`;
  return words.slice(QUOTED_WORDS - 1).some((_, start) => {
    return board.db.value(onlyInPrivate, ftsPhrase(words.slice(start, start + QUOTED_WORDS).join(" "))) === 1;
  });
}

/** Whether a text names a private node, or gives a private source's address or a run of its words. */
export function revealsPrivate(board: Corkboard, text: string): boolean {
  const words = wordKeys(text);
  // Other forms of a name, such as "Galton, S.", are refused too. One word alone matches too many people.
  const isFullForm = ({ start, end }: Span): boolean => wordKeys(text.slice(start, end)).length > 1;
  if (namesPrivateNode(board, words) || withholderOf(board).find(text).some(isFullForm)) return true;
  const urls = board.db.column<string>("SELECT DISTINCT url FROM fodder INDEXED BY fodder_private WHERE private = 1");
  const isGiven = (url: string): boolean => text.includes(url.replace(/^https?:\/\/(?=[^/]+\/.)/, ""));
  return urls.length > 0 && (urls.some(isGiven) || quotesPrivateSource(board, words));
}
