import { strengthOf } from "../analysis/graph.ts";
import { commonMetaFields } from "../board/query/meta-fields.ts";
import type { Meta, Node } from "../board/records.ts";
import { type ExportedMemo, evidenceText, headsByNode, type Selection, textOf } from "./selection.ts";

const META_COLUMNS = 50;
// Gephi drops an edge whose weight is zero.
const WEIGHT_OF_NO_LINK = 0.001;

export type ExportCell = string | number | boolean;

/** An attribute of nodes or edges, in the formats that hold a table of each. An empty string is no value. */
export interface ExportColumn<Item> {
  name: string;
  type: "string" | "double" | "int" | "boolean";
  of(item: Item): ExportCell;
}

function text<Item>(name: string, of: (item: Item) => string): ExportColumn<Item> {
  return { name, type: "string", of };
}

function metaColumns(selection: Selection, recordType: "node" | "memo", ids: string[]): ExportColumn<{ meta: Meta }>[] {
  const columns = commonMetaFields(selection.board, recordType, ids, META_COLUMNS).map(({ key, numeric }) => ({
    name: `meta.${key}`,
    type: numeric ? ("double" as const) : ("string" as const),
    of({ meta }: { meta: Meta }): ExportCell {
      const value = Object.hasOwn(meta, key) ? meta[key] : undefined;
      return typeof value === "number" ? value : textOf(value);
    },
  }));
  return [text("meta", ({ meta }) => JSON.stringify(meta)), ...columns];
}

/** Joined with "|", or written as JSON where `import` would split that wrongly. */
function listText(items: string[]): string {
  return items.some((item) => /[|;]|^\[/.test(item)) ? JSON.stringify(items) : items.join("|");
}

export function kindOf({ meta }: { meta: Meta }): string {
  return textOf(meta.kind);
}

/** A node's columns other than id, name and kind. */
export function nodeColumns(selection: Selection): ExportColumn<Node>[] {
  const alone = headsByNode(selection.heads.filter(({ targetNodeIds }) => targetNodeIds.length === 1));
  const describe = (memo: ExportedMemo): string => `${memo.label} (${memo.memoId})\n${evidenceText(memo)}`.trim();
  const ids = selection.nodes.map(({ nodeId }) => nodeId);
  return [
    text("aliases", (node) => listText(node.aliases)),
    text("qid", (node) => node.qid ?? ""),
    text("memos", (node) => Array.from(selection.memos(alone.get(node.nodeId) ?? []), describe).join("\n\n")),
    ...metaColumns(selection, "node", ids),
  ];
}

export function weightOf(memo: ExportedMemo): number {
  if (memo.standing === "denied" || memo.standing === "rejected") return WEIGHT_OF_NO_LINK;
  return Number(
    strengthOf(
      { ...memo, lead: Number(memo.lead), review: memo.review.state, doubtful: Number(memo.standing === "doubtful") },
      memo.leadWeight,
    ).toFixed(4),
  );
}

/** An edge's columns other than id, ends, label and weight. */
export function edgeColumns(selection: Selection): ExportColumn<ExportedMemo>[] {
  const ids = selection.heads.map(({ memoId }) => memoId);
  return [
    text("memo_id", (memo) => memo.memoId),
    text("kind", kindOf),
    text("standing", (memo) => memo.standing),
    text("stance", (memo) => memo.stance),
    { name: "lead", type: "boolean", of: (memo) => memo.lead },
    { name: "symmetric", type: "boolean", of: (memo) => memo.symmetric },
    { name: "source_count", type: "int", of: (memo) => memo.sourceCount },
    text("review", (memo) => memo.review.state),
    text("made_by", (memo) => memo.madeBy),
    text("evidence", evidenceText),
    ...metaColumns(selection, "memo", ids),
  ];
}
