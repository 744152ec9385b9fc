import { basename } from "node:path";
import { leadWeights } from "../analysis/lead-weights.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { now } from "../board/info.ts";
import { listNodes } from "../board/node-list.ts";
import { withholderOf } from "../board/privacy/gate.ts";
import { type Meta, type Node, withoutNulls } from "../board/records.ts";
import { kindsOf, variantsOf } from "../board/schema-shape.ts";
import { storedSchema } from "../board/schemas.ts";
import { citationRows, memoRows, type Visibility } from "../board/view/rows.ts";
import type { LongCallOptions } from "../progress.ts";
import { dateOf } from "../text/period.ts";
import type { Withholder } from "../text/withhold.ts";
import { distinctRows, gatherCitations } from "./citations.ts";
import { communityByNode } from "./communities.ts";
import { CORE_SIZE, coreOf } from "./core.ts";
import type { ViewerData, ViewMemo, ViewNode } from "./data.ts";
import { groupBy } from "./group-by.ts";
import { arrange } from "./layout/arrange.ts";
import { linksAmong, linksOf } from "./links.ts";

export interface ViewerOptions extends LongCallOptions {
  /** The page's heading. Default: the name of the board's folder. */
  title?: string;
  /** Include the whole text of each cited source, and not only excerpts. Default false. */
  wholeSources?: boolean;
  /** Include private nodes, memos and sources. Default false. */
  includePrivate?: boolean;
  /** Include rejected memos. Default false. */
  includeRejected?: boolean;
}

function splitKind(meta: Meta): { kind?: string; meta: Meta } {
  const { kind, ...rest } = meta;
  return typeof kind === "string" && kind ? { kind, meta: rest } : { meta };
}

function toViewNode(node: Node, withholder: Withholder): ViewNode {
  const { nodeId: id, name, aliases } = node;
  return { ...withholder.deep({ id, name, aliases, ...splitKind(node.meta) }), private: node.private || undefined };
}

function rolesOf(board: Corkboard): ViewerData["roles"] {
  const schema = storedSchema(board, "memo");
  return (schema ? variantsOf(schema.json) : []).flatMap(({ targets, ...variant }) =>
    targets ? kindsOf(variant).map((kind): [string, string[]] => [kind, targets]) : [],
  );
}

function titleOf(board: Corkboard): string {
  const words = basename(board.dir).replace(/[-_]+/g, " ").trim();
  return words.charAt(0).toUpperCase() + words.slice(1) || "Corkboard";
}

/** Everything the page shows, for a file or for `GET /api/viewer_data`. It runs none of the board's code. */
export async function viewerData(board: Corkboard, options: ViewerOptions = {}): Promise<ViewerData> {
  const { includePrivate = false, includeRejected = false, wholeSources = false } = options;
  const visibility: Visibility = { includePrivate, includeRejected };
  const everyNode = listNodes(board);
  const withholder = withholderOf(board, includePrivate);
  const visible = everyNode.filter((node) => includePrivate || !node.private);
  const nodes = visible.map((node) => toViewNode(node, withholder));
  const indexOf = new Map(visible.map((node, index) => [node.nodeId, index]));

  const stored = memoRows(board, visibility);
  const rowsByMemo = groupBy(citationRows(board, visibility), (row) => row.memoId);
  const citing = stored.flatMap((row) => {
    const indexes = (JSON.parse(row.target_node_ids) as string[]).map((id) => indexOf.get(id) ?? -1);
    // Another process may have added a node and its memos since the nodes were read.
    if (indexes.includes(-1)) return [];
    const targets = indexes.flatMap((index) => nodes[index] ?? []);
    const rows = distinctRows(rowsByMemo.get(row.memo_id) ?? []);
    const disputed: string[] = JSON.parse(row.disputed ?? "[]");
    return [{ row, indexes, targets, meta: JSON.parse(row.meta) as Meta, disputed, rows }];
  });
  const { citations, sources } = await gatherCitations(board, citing, { ...options, withholder, wholeSources });
  const weights = leadWeights(board, { includePrivate });
  const memos = citing.map(({ row, indexes, meta, rows }, index): ViewMemo => {
    const note = withholder.deep(row.review_note);
    return {
      id: row.memo_id,
      targets: indexes,
      ...splitKind(withholder.deep(meta)),
      date: dateOf(meta),
      stance: row.stance,
      symmetric: row.symmetric === 1,
      lead: row.lead === 1,
      weight: weights.get(row.memo_id),
      madeBy: row.made_by,
      review: withoutNulls({ state: row.review, by: row.reviewed_by, note, at: row.reviewed_at }),
      citations: citations[index] ?? [],
      quoteCount: rows.filter(({ start }) => start !== null).length,
    };
  });

  const links = linksOf(memos, sources);
  const communities = await communityByNode(links);
  for (const [index, node] of nodes.entries()) node.community = communities.get(index);
  const core = coreOf([...nodes.keys()], links, CORE_SIZE);
  const opening = [...arrange(core, linksAmong(core, links), "thorough")];
  return {
    title: options.title ?? titleOf(board),
    writtenAt: now(),
    nodes,
    memos,
    sources,
    roles: rolesOf(board),
    opening,
  };
}
