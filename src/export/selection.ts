import type { GraphOptions } from "../analysis/graph.ts";
import { leadWeights } from "../analysis/lead-weights.ts";
import { findPaths } from "../analysis/paths.ts";
import { caveatsOf, type Standing, standingOf } from "../analysis/standing.ts";
import type { Corkboard } from "../board/corkboard.ts";
import { findFodder, pageAt } from "../board/fodder-list.ts";
import { getMemo, listMemoHeads, type MemoFilter, type MemoHead } from "../board/memo-list.ts";
import { getNodeByPartialName, listNodes, nodeById } from "../board/node-list.ts";
import { withholderOf } from "../board/privacy/gate.ts";
import { type Gaps, gapsOf } from "../board/query/gaps.ts";
import type { Where } from "../board/query/predicate.ts";
import { type TimeCounts, timeCounts, timeLine } from "../board/query/time.ts";
import type { Evidence, FodderSummary, Memo, MemoStatement, Meta, Node } from "../board/records.ts";
import { CorkboardError } from "../errors.ts";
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
  /** The quotes of one of its statements. */
  citationsOf(statement: MemoStatement): Citation[];
  /** For a lead, its `leadWeight`. */
  leadWeight?: number;
}

type SelectionFilter = Pick<MemoFilter, "where" | "includeRejected" | "asOf" | "undated"> & {
  includePrivate: boolean;
  /** Only memos on at least one of these. */
  nodeIds?: string[];
  from?: string;
  to?: string;
  title?: string;
};

const MOST_SOURCES_KEPT = 15_000;
const WITHHELD_NOTE = `Where a public source or memo names a private node, the export says ${WITHHELD}.`;

/** The nodes of the best-evidenced path, if one is asked for. */
function pathOf(
  board: Corkboard,
  { from, to, nodeIds }: Pick<SelectionFilter, "from" | "to" | "nodeIds">,
  options: GraphOptions,
): string[] | undefined {
  if (from === undefined && to === undefined) return undefined;
  if (from === undefined || to === undefined || nodeIds) {
    throw new CorkboardError("invalid_input", "A path takes both `from` and `to`, and no other nodes.");
  }
  const path = findPaths(board, from, to, options).bestEvidenced;
  if (path) return path.nodeIds;
  throw new CorkboardError(
    "not_found",
    `Nothing on this board connects "${oneLine(from, 100)}" and "${oneLine(to, 100)}".`,
  );
}

function along(path: string[]): Where {
  return {
    or: path.slice(1).map((nodeId, at) => ({ and: [{ targetNodeIds: nodeId }, { targetNodeIds: path[at] ?? "" }] })),
  };
}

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
  /** The nodes that were asked for or, if `isPath`, those of the path in order. */
  readonly focus: Node[];
  readonly isPath: boolean;
  readonly title?: string;
  readonly time?: TimeCounts;
  /** What `asOf` left out, as a sentence. */
  readonly timeNote?: string;
  /** What the person exporting should know. Formats add to it. */
  readonly notes: string[] = [];
  /** In memos read, unless a format counts something else. */
  readonly progress = { done: 0, total: 0 };
  readonly #withholder: Withholder;
  readonly #nodesById: Map<string, Node>;
  readonly #leadWeights: Map<string, number>;
  readonly #sources = new Map<string, FodderSummary | undefined>();

  constructor(board: Corkboard, { nodeIds, from, to, title, ...filter }: SelectionFilter) {
    this.board = board;
    this.includePrivate = filter.includePrivate;
    const path = pathOf(board, { from, to, nodeIds }, filter);
    const named = path ?? nodeIds?.map((reference) => getNodeByPartialName(board, reference, filter).nodeId);
    this.#withholder = withholderOf(board, filter.includePrivate);
    const heads = listMemoHeads(board, {
      ...filter,
      and: named && [path ? along(path) : { target: { nodeId: { in: named } } }],
    });
    const isPart = named !== undefined || filter.where !== undefined;
    const wanted = isPart && new Set([...(named ?? []), ...heads.flatMap((head) => head.targetNodeIds)]);
    const visible = listNodes(board, { includePrivate: filter.includePrivate });
    this.heads = this.#withholder.deep(heads);
    this.nodes = this.#withholder.deep(wanted ? visible.filter(({ nodeId }) => wanted.has(nodeId)) : visible);
    this.#leadWeights = leadWeights(board, { includePrivate: filter.includePrivate });
    this.#nodesById = new Map(this.nodes.map((node) => [node.nodeId, node]));
    this.focus = (named ?? []).flatMap((nodeId) => this.#nodesById.get(nodeId) ?? []);
    this.isPath = path !== undefined;
    this.title = title && this.#withholder.text(title);
    this.time = timeCounts(board, filter);
    this.timeNote = this.time && timeLine(filter, this.time);
    if (this.timeNote) this.notes.push(this.timeNote);
  }

  /** Undefined for a node that may not be shown. */
  nameOf(nodeId: string): string | undefined {
    const node = nodeById(this.board, nodeId);
    return node && (this.includePrivate || !node.private) ? this.#withholder.text(node.name) : undefined;
  }

  gaps(): Gaps {
    return this.#withheld(gapsOf(this.board, this.includePrivate));
  }

  *memos(heads: MemoHead[] = this.heads): Generator<ExportedMemo> {
    for (const { memoId } of heads) {
      this.progress.done++;
      const memo = this.#withheld(getMemo(this.board, memoId, this));
      yield {
        ...memo,
        targets: memo.targetNodeIds.flatMap((nodeId) => this.#nodesById.get(nodeId) ?? []),
        standing: standingOf(memo),
        label: labelOf(memo),
        leadWeight: this.#leadWeights.get(memoId),
        citations: this.#cite(memo.evidence),
        citationsOf: ({ evidence }) => this.#cite(evidence),
      };
    }
  }

  #cite(quotes: Evidence[]): Citation[] {
    return quotes.flatMap((evidence) => {
      const source = this.source(evidence.fodderId);
      return source ? [{ ...evidence, source, page: pageAt(source, evidence.start) }] : [];
    });
  }

  #withheld<Value>(value: Value): Value {
    const shown = this.#withholder.deep(value);
    const isNews = shown !== value && !this.notes.includes(WITHHELD_NOTE) && JSON.stringify(shown)?.includes(WITHHELD);
    if (isNews) this.notes.push(WITHHELD_NOTE);
    return shown;
  }

  source(fodderId: string): FodderSummary | undefined {
    if (this.#sources.size > MOST_SOURCES_KEPT) this.#sources.clear();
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

/** What to know of a quote besides its words and its place. */
export function quoteCaveats({ context, ocr, superseded }: Evidence): string[] {
  const caveats = [context && "context", ocr && "read by OCR", superseded && "not in the source's newer version"];
  return caveats.filter((caveat) => typeof caveat === "string");
}

/** What to know of one statement, apart from its memo. */
export function statementCaveats(memo: Memo, { doubt, review }: MemoStatement): string[] {
  const isLater = review === "unreviewed" && memo.review.state === "accepted";
  return [doubt && `doubtful, ${doubt}`, isLater && "unreviewed"].filter((caveat): caveat is string => Boolean(caveat));
}

export function fieldsText(meta: Meta): string {
  const fields = Object.entries(meta).filter(([key, value]) => key !== "kind" && textOf(value));
  return fields.map(([key, value]) => `${key}: ${textOf(value)}`).join("; ");
}

/** Each quote with where it is from, as plain text. Where a memo has several statements, each has its own fields first. */
export function evidenceText(memo: ExportedMemo): string {
  const quoted = (citations: Citation[]): string[] =>
    citations.map((citation) => {
      const { quote, source, location } = citation;
      const facts = [source.title, location, source.url, source.licence, ...quoteCaveats(citation)];
      return `“${quote}” (${facts.filter(Boolean).join(", ")})`;
    });
  if (memo.lead) return quoted(memo.citations).join("\n\n");
  const texts = memo.statements.map((statement) => {
    const about = [
      memo.statements.length > 1 && fieldsText(statement.meta),
      ...statementCaveats(memo, statement),
    ].filter(Boolean);
    return [...(about.length > 0 ? [`[${about.join("; ")}]`] : []), ...quoted(memo.citationsOf(statement))].join("\n");
  });
  return texts.filter(Boolean).join("\n\n");
}
