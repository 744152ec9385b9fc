import { leadWeights } from "../analysis/lead-weights.ts";
import { caveatsOf, type Standing, standingOf } from "../analysis/standing.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { findFodder, pageAt } from "../board/fodder-list.ts";
import { getMemo, listMemoHeads, type MemoFilter, type MemoHead } from "../board/memo-list.ts";
import { getNode, listNodes } from "../board/node-list.ts";
import { withholderOf } from "../board/privacy/gate.ts";
import type { Evidence, FodderSummary, Memo, Node } from "../board/records.ts";
import { oneLine } from "../text/printable.ts";
import { WITHHELD } from "../text/withheld-mark.ts";
import type { Withholder } from "../text/withhold.ts";

export interface Citation extends Evidence {
  source: FodderSummary;
  page?: number;
}

export interface ExportedMemo extends Memo {
  targets: Node[];
  standing: Standing;
  /** The memo's caveats, then its kind: "alleged: paid". */
  label: string;
  citations: Citation[];
  /** For a lead, its `leadWeight`. */
  leadWeight?: number;
}

type SelectionFilter = Pick<MemoFilter, "where" | "includeRejected"> & {
  includePrivate: boolean;
  /** Only memos on at least one of these. */
  nodeIds?: string[];
};

const WITHHELD_NOTE = `Where a public source or memo names a private node, the export says ${WITHHELD}.`;

function labelOf(memo: Memo): string {
  const kind = typeof memo.meta.kind === "string" ? oneLine(memo.meta.kind) : "memo";
  const caveats = caveatsOf(memo).join(", ");
  return [caveats, memo.lead ? "named together" : kind].filter(Boolean).join(": ");
}

/** What an export holds. Memos and their quotes are read one at a time, as a format asks for them. */
export class Selection {
  readonly board: Corkboard;
  readonly includePrivate: boolean;
  readonly nodes: Node[];
  readonly heads: MemoHead[];
  /** What the person exporting should know. Formats add to it. */
  readonly notes: string[] = [];
  readonly #withholder: Withholder;
  readonly #nodesById: Map<string, Node>;
  readonly #leadWeights: Map<string, number>;
  readonly #sources = new Map<string, FodderSummary | undefined>();

  constructor(board: Corkboard, { nodeIds, ...filter }: SelectionFilter) {
    this.board = board;
    this.includePrivate = filter.includePrivate;
    const named = nodeIds?.map((reference) => getNode(board, reference, filter).nodeId);
    this.#withholder = withholderOf(board, filter.includePrivate);
    const heads = listMemoHeads(board, { ...filter, and: named && [{ target: { nodeId: { in: named } } }] });
    const isPart = named !== undefined || filter.where !== undefined;
    const wanted = isPart && new Set([...(named ?? []), ...heads.flatMap((head) => head.targetNodeIds)]);
    const visible = listNodes(board, { includePrivate: filter.includePrivate });
    this.heads = this.#withholder.deep(heads);
    this.nodes = this.#withholder.deep(wanted ? visible.filter(({ nodeId }) => wanted.has(nodeId)) : visible);
    this.#leadWeights = leadWeights(board, { includePrivate: filter.includePrivate });
    this.#nodesById = new Map(this.nodes.map((node) => [node.nodeId, node]));
  }

  *memos(heads: MemoHead[] = this.heads): Generator<ExportedMemo> {
    for (const { memoId } of heads) {
      const memo = this.#withheld(getMemo(this.board, memoId, this));
      yield {
        ...memo,
        targets: memo.targetNodeIds.flatMap((nodeId) => this.#nodesById.get(nodeId) ?? []),
        standing: standingOf(memo),
        label: labelOf(memo),
        leadWeight: this.#leadWeights.get(memoId),
        citations: memo.evidence.flatMap((evidence) => {
          const source = this.#source(evidence.fodderId);
          return source ? [{ ...evidence, source, page: pageAt(source, evidence.start) }] : [];
        }),
      };
    }
  }

  #withheld<Value>(value: Value): Value {
    const shown = this.#withholder.deep(value);
    const isNews = shown !== value && !this.notes.includes(WITHHELD_NOTE) && JSON.stringify(shown)?.includes(WITHHELD);
    if (isNews) this.notes.push(WITHHELD_NOTE);
    return shown;
  }

  #source(fodderId: string): FodderSummary | undefined {
    if (!this.#sources.has(fodderId)) this.#sources.set(fodderId, this.#withheld(findFodder(this.board, fodderId)));
    return this.#sources.get(fodderId);
  }
}

/** The memos on each node. */
export function headsByNode(heads: MemoHead[]): Map<string, MemoHead[]> {
  const byNode = new Map<string, MemoHead[]>();
  for (const head of heads) {
    for (const nodeId of head.targetNodeIds) {
      const group = byNode.get(nodeId) ?? [];
      byNode.set(nodeId, group);
      group.push(head);
    }
  }
  return byNode;
}

export interface Edge {
  id: string;
  from: Node;
  to: Node;
  memo: ExportedMemo;
}

/** One edge for each pair of a memo's targets, from the earlier to the later. A memo on one node has none. */
export function edgesOf(memo: ExportedMemo): Edge[] {
  const { memoId, targets } = memo;
  return targets.flatMap((from, first) =>
    targets.slice(first + 1).map((to, gap) => {
      return { id: targets.length === 2 ? memoId : `${memoId}-${first + 1}-${first + gap + 2}`, from, to, memo };
    }),
  );
}

/** A value of meta as text. */
export function textOf(value: unknown): string {
  return typeof value === "string" ? value : value === undefined || value === null ? "" : JSON.stringify(value);
}

/** Each quote with where it is from, as plain text. */
export function evidenceText(memo: ExportedMemo): string {
  const quoted = memo.citations.map(({ quote, source, page }) => {
    return `“${quote}” (${[source.title, page && `p. ${page}`, source.url].filter(Boolean).join(", ")})`;
  });
  return quoted.join("\n\n");
}
