import type { Corkboard } from "../board/corkboard.ts";
import { neighbourNames, neighbourQids, qidOf, type WikidataChoice } from "../board/identity/aliases.ts";
import type { Node } from "../board/records.ts";
import { describedItem, onlySupported, plausibleItems } from "./choose-item.ts";
import { itemsById, itemsCalled, itemsLinkedFrom, redirectsTo } from "./wikidata.ts";
import type { Wikimedia } from "./wikimedia.ts";

const MOST_CHOICES = 8;

export interface ItemNames {
  wikidata: string[];
  /** Absent if Wikipedia could not be asked. */
  wikipedia?: string[];
}

/** The items that a node may be: none, the one it is, or several for somebody to choose from. */
export async function itemsFor(board: Corkboard, api: Wikimedia, node: Node): Promise<WikidataChoice[]> {
  const qid = qidOf(board, node.nodeId);
  if (qid) return [{ qid, label: node.name, description: "" }];
  const choices = plausibleItems(node, await itemsCalled(api, node.name));
  if (choices.length < 2) return choices;
  const described = describedItem(node, neighbourNames(board, node.nodeId), choices);
  if (described) return [described];
  const known = neighbourQids(board, node.nodeId);
  // An item's statements can be megabytes, so fetch them only when they could decide the match.
  if (known.length === 0 || choices.length > MOST_CHOICES) return choices;
  const links = await itemsLinkedFrom(
    api,
    choices.map((choice) => choice.qid),
  );
  const linked = onlySupported(choices, (choice) => known.some((id) => links.get(choice.qid)?.includes(id)));
  return linked ? [linked] : choices;
}

/**
 * The names of up to 50 items. If Wikipedia fails, `onFailure` gets the error and Wikidata's names are still returned.
 */
export async function namesOfItems(
  api: Wikimedia,
  qids: string[],
  onFailure: (error: unknown) => void,
): Promise<Map<string, ItemNames>> {
  const items = [...(await itemsById(api, qids))];
  const titles = items.flatMap(([, item]) => item.title ?? []);
  const redirects = await redirectsTo(api, titles).catch(onFailure);
  return new Map(
    items.map(([qid, { names, title }]) => {
      const titles = title === undefined ? [] : [title.replace(/ \(.*\)$/, ""), ...(redirects?.get(title) ?? [])];
      return [qid, { wikidata: names, wikipedia: redirects || title === undefined ? titles : undefined }];
    }),
  );
}
