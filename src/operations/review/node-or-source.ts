import type { Corkboard } from "../../board/corkboard.ts";
import { findFodder } from "../../board/fodder-list.ts";
import { getNode, nodeById, nodesCalled } from "../../board/node-list.ts";
import type { FodderSummary, Node } from "../../board/records.ts";
import { CorkboardError } from "../../errors.ts";
import { oneLine } from "../../text/printable.ts";
import { sourceUrl } from "../../text/url.ts";

export type NodeOrSource = { node: Node; source?: undefined } | { source: FodderSummary; node?: undefined };

/** Finds a node or source by id, then by URL or name, then by the name of an ingested file. */
export function findNodeOrSource(board: Corkboard, reference: string, includePrivate: boolean): NodeOrSource {
  const find = (address: string): FodderSummary | undefined => {
    const source = findFodder(board, address);
    return source && (includePrivate || !source.private) ? source : undefined;
  };
  const asked = oneLine(reference, 200);
  const isNode = nodeById(board, reference) !== undefined || nodesCalled(board, reference).length > 0;
  const source = find(reference) ?? find(sourceUrl(reference)) ?? (isNode ? undefined : find(`file:${reference}`));
  if (source && !nodeById(board, reference)) return { source };
  if (!isNode && /^m_[0-9a-f]{14}$/.test(reference)) {
    throw new CorkboardError(
      "invalid_input",
      `${asked} is a memo, and what a source says is never changed. Reject it with \`review\`.`,
    );
  }
  if (!isNode && /^(f_|\w+:\S)/.test(reference)) {
    throw new CorkboardError("not_found", `There is no source "${asked}". Give a fodderId or a URL.`);
  }
  return { node: getNode(board, reference, { includePrivate }) };
}
