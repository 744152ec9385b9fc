import { isWebUrl } from "../../text/url.ts";
import { WITHHELD } from "../../text/withheld-mark.ts";
import type { Excerpt, ViewSource } from "../data.ts";

const EDGE_WORDS = 5;

function encodeTerm(words: string[]): string {
  return encodeURIComponent(words.join(" ").toWellFormed()).replaceAll("-", "%2D");
}

/** The URL text fragment that scrolls a browser to a quote. Each term must lie within one block of the page. */
function textFragment(quote: string): string {
  const blocks = quote
    .replaceAll(WITHHELD, "\n")
    .split(/\n|\s\|\s/)
    .map((block) =>
      block
        .replace(/^\s*(?:[-*•|]|#+|\d+\.)\s|\s\|\s*$/g, "")
        .split(/\s+/)
        .filter(Boolean),
    )
    .filter((words) => words.length > 0);
  const [first, last] = [blocks[0], blocks.at(-1)];
  if (!first || !last) return "";
  const isShort = first === last && first.length <= 2 * EDGE_WORDS;
  const terms = isShort ? [first] : [first.slice(0, EDGE_WORDS), last.slice(-EDGE_WORDS)];
  return `#:~:text=${terms.map(encodeTerm).join(",")}`;
}

/** Where the quote can be read on the web: in the archive's snapshot if the text came from one. */
export function addressOf(source: ViewSource, excerpt?: Excerpt): string | undefined {
  const url = source.snapshotUrl ?? source.url;
  if (!url || !isWebUrl(url)) return undefined;
  if (!excerpt) return url;
  return url.replace(/#.*/s, "") + (excerpt.page ? `#page=${excerpt.page}` : textFragment(excerpt.quote));
}
