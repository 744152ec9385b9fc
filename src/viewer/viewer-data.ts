import { basename } from "node:path";
import { leadWeights } from "../analysis/lead-weights.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { now } from "../board/info.ts";
import { listNodes } from "../board/node-list.ts";
import { withholderOf } from "../board/privacy/gate.ts";
import { withSnapshot } from "../board/query/snapshot.ts";
import type { Node } from "../board/records.ts";
import { kindsOf, variantsOf } from "../board/schema-shape.ts";
import { storedSchema } from "../board/schemas.ts";
import { readArrangement } from "../board/view/arrangement.ts";
import { memoIdsBySource } from "../board/view/rows.ts";
import type { LongCallOptions } from "../progress.ts";
import type { Withholder } from "../text/withhold.ts";
import { CitedSources } from "./citations.ts";
import { communityByNode } from "./communities.ts";
import { openingOf } from "./core.ts";
import { inIdOrder, type ViewerData, type ViewMemo, type ViewNode, type ViewSource } from "./data.ts";
import { linksOf } from "./links.ts";
import { readMemos } from "./memos.ts";
import { Outline } from "./outline.ts";
import { splitKind } from "./statements.ts";

/** Few enough that a batch is garbage before V8 moves it to the old generation, which it lets grow fourfold. */
const MEMOS_AT_ONCE = 200;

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

/** Takes some of the memos, and the sources that have been cited so far. */
type OnMemos = (memos: ViewMemo[], sources: ViewSource[]) => Promise<void> | void;

async function read(board: Corkboard, options: ViewerOptions, onMemos: OnMemos): Promise<Omit<ViewerData, "memos">> {
  const { includePrivate = false, includeRejected = false, wholeSources = false } = options;
  const visibility = { includePrivate, includeRejected };
  const withholder = withholderOf(board, includePrivate);
  const visible = listNodes(board, { includePrivate });
  const nodes = visible.map((node) => toViewNode(node, withholder));
  const indexOf = new Map(visible.map((node, index) => [node.nodeId, index]));

  const context = { includePrivate, withholder, indexOf, weights: leadWeights(board, visibility) };
  const cited = new CitedSources(board, { ...visibility, nodes, withholder, wholeSources });
  const outline = new Outline();
  const memoIds = memoIdsBySource(board, visibility);
  for (let done = 0; done < memoIds.length; done += MEMOS_AT_ONCE) {
    options.onProgress?.({ step: "view", done, total: memoIds.length });
    const { memos, citations } = readMemos(board, memoIds.slice(done, done + MEMOS_AT_ONCE), context);
    await cited.fillIn(citations, options.signal);
    outline.add(memos);
    await onMemos(memos, cited.sources);
  }

  const links = linksOf(inIdOrder(outline.memos), cited.sources);
  const communities = await communityByNode(links);
  for (const [index, node] of nodes.entries()) node.community = communities.get(index);
  return {
    title: options.title ?? titleOf(board),
    writtenAt: now(),
    nodes,
    sources: cited.sources,
    roles: rolesOf(board),
    opening: [...openingOf([...nodes.keys()], links)],
    arrangement: readArrangement(board, includePrivate),
  };
}

/**
 * Everything the page shows. The memos go to `onMemos` in batches, since a large board's quotes would not fit in memory
 * at once. It runs none of the board's code.
 */
export function readForViewer(
  board: Corkboard,
  options: ViewerOptions,
  onMemos: OnMemos,
): Promise<Omit<ViewerData, "memos">> {
  return withSnapshot(board, (snapshot) => read(snapshot, options, onMemos));
}

/** All of it at once, for `GET /api/viewer_data`. */
export async function viewerData(board: Corkboard, options: ViewerOptions = {}): Promise<ViewerData> {
  const batches: ViewMemo[][] = [];
  const rest = await readForViewer(board, options, (memos) => void batches.push(memos));
  return { ...rest, memos: inIdOrder(batches.flat()) };
}
