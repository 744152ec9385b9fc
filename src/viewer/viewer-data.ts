import { basename } from "node:path";
import type { Corkboard } from "../board/corkboard.ts";
import { now } from "../board/info.ts";
import { listNodes } from "../board/node-list.ts";
import { withholderOf } from "../board/privacy/gate.ts";
import type { Node } from "../board/records.ts";
import { kindsOf, variantsOf } from "../board/schema-shape.ts";
import { storedSchema } from "../board/schemas.ts";
import { readArrangement } from "../board/view/arrangement.ts";
import type { LongCallOptions } from "../progress.ts";
import type { Withholder } from "../text/withhold.ts";
import { readSources } from "./citations.ts";
import { communityByNode } from "./communities.ts";
import { openingOf } from "./core.ts";
import type { ViewerData, ViewNode } from "./data.ts";
import { linksOf } from "./links.ts";
import { readMemos } from "./memos.ts";
import { splitKind } from "./statements.ts";
import { mayShowPages } from "./strips.ts";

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
  const everyNode = listNodes(board);
  const withholder = withholderOf(board, includePrivate);
  const visible = everyNode.filter((node) => includePrivate || !node.private);
  const nodes = visible.map((node) => toViewNode(node, withholder));
  const indexOf = new Map(visible.map((node, index) => [node.nodeId, index]));

  const { memos, citations } = readMemos(board, indexOf, { includePrivate, includeRejected, withholder });
  const showPages = mayShowPages(board, includePrivate);
  const sources = await readSources(board, citations, { ...options, nodes, withholder, wholeSources, showPages });

  const links = linksOf(memos, sources);
  const communities = await communityByNode(links);
  for (const [index, node] of nodes.entries()) node.community = communities.get(index);
  return {
    title: options.title ?? titleOf(board),
    writtenAt: now(),
    nodes,
    memos,
    sources,
    roles: rolesOf(board),
    opening: [...openingOf([...nodes.keys()], links)],
    arrangement: readArrangement(board, includePrivate),
  };
}
