import { plural } from "../../text/printable.ts";
import { isWebUrl } from "../../text/url.ts";
import type { Selection } from "../selection.ts";
import { type Block, block, listOf } from "./blocks.ts";
import { dateInWords } from "./dates.ts";

const MAX_LISTED = 50;

function listed(blocks: Block[]): Block[] {
  const more = blocks.length - MAX_LISTED;
  return more > 0
    ? [...blocks.slice(0, MAX_LISTED), block("item", `And ${more.toLocaleString("en-US")} more.`)]
    : blocks;
}

/** The end of a report: what was searched and not found, and what has not been read. */
export function gapBlocks(selection: Selection): Block[] {
  const gaps = selection.gaps();
  const focus = selection.focus.map(({ nodeId }) => nodeId);
  const searches = gaps.fruitless.flatMap(({ a, b, web, searchedAt }) => {
    const nodeIds = [a, b].filter(Boolean);
    const names = nodeIds.flatMap((nodeId) => selection.nameOf(nodeId) ?? []);
    if (names.length < nodeIds.length || (focus.length > 0 && !nodeIds.some((nodeId) => focus.includes(nodeId))))
      return [];
    return block(
      "item",
      `${listOf(names)}: ${web ? "the web" : "the board's own sources"}, ${dateInWords(searchedAt)}.`,
    );
  });
  const counts = [
    gaps.unreadPassages > 0 && `${plural(gaps.unreadPassages, "passage")} that may link two names`,
    gaps.unreadSoloPassages > 0 && `${plural(gaps.unreadSoloPassages, "passage")} about one name alone`,
  ].filter((count) => count !== false);
  const unread = [
    ...(counts.length > 0 ? [block("item", `Not read for claims: ${listOf(counts)}.`)] : []),
    ...(gaps.hasUnsearched ? [block("item", "Some sources have not yet been searched for all of these names.")] : []),
    ...(gaps.heldClaims > 0
      ? [block("item", `Left out, as a name in each is not on the board: ${plural(gaps.heldClaims, "claim")}.`)]
      : []),
    ...listed(
      gaps.unfetched.map(({ url, title, reason }) =>
        block("item", title && `${title}, `, isWebUrl(url) ? { url } : url, `: ${reason ?? "not fetched yet."}`),
      ),
    ),
    ...listed(gaps.unreadFiles.map(({ path, reason }) => block("item", `${path}: ${reason}`))),
  ];
  return [
    block("section", "Searched and not found"),
    block(
      "paragraph",
      searches.length > 0
        ? "No claim was found for these. That does not show that there is none."
        : "The board records no search that came up empty.",
    ),
    ...listed(searches),
    block("section", "Not yet read"),
    ...(unread.length > 0 ? unread : [block("paragraph", "Nothing is waiting to be read.")]),
  ];
}
