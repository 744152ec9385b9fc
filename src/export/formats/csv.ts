import type { Node } from "../../board/records.ts";
import type { LoneMemo } from "../../import/tables/relations/own-export.ts";
import { type ExportCell, type ExportColumn, edgeColumns, kindOf, nodeColumns, weightOf } from "../columns.ts";
import type { FolderFormat } from "../format.ts";
import { edgesOf, evidenceText, headsByNode, type Selection } from "../selection.ts";

// Without this mark, Excel reads UTF-8 as a local code page.
const BYTE_ORDER_MARK = "\ufeff";
const FORMULA = /^[\t\r]|^[\s\p{Cc}]*[=+\-@＝＋－＠]/u;

function cell(value: ExportCell): string {
  if (typeof value !== "string") return String(value);
  // PostgreSQL refuses a NUL in text.
  const text = (FORMULA.test(value) ? `'${value}` : value).replaceAll("\0", "\ufffd");
  return /^[\w.-]*$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}

function row(cells: ExportCell[]): string {
  return `${cells.map(cell).join(",")}\r\n`;
}

/** A memo on one node has no row in edges.csv, so `import` reads it from this column. */
function loneMemoColumns(selection: Selection): ExportColumn<Node>[] {
  const alone = headsByNode(selection.heads.filter(({ targetNodeIds }) => targetNodeIds.length === 1));
  const of = ({ nodeId }: Node): string => {
    const memos = [...selection.memos(alone.get(nodeId) ?? [])].filter(({ standing }) => standing !== "rejected");
    const listed = memos.map((memo): LoneMemo => {
      return {
        memoId: memo.memoId,
        meta: memo.meta,
        stance: memo.stance,
        text: `${memo.label} ${evidenceText(memo)}`.trim(),
      };
    });
    return listed.length > 0 ? JSON.stringify(listed) : "";
  };
  return alone.size > 0 ? [{ name: "memos_json", type: "string", of }] : [];
}

// Kumu expects the capitalised columns, in these positions.
function* nodeRows(selection: Selection): Generator<string> {
  const columns = [...nodeColumns(selection), ...loneMemoColumns(selection)];
  yield BYTE_ORDER_MARK + row(["ID", "Label", "Type", ...columns.map(({ name }) => name)]);
  for (const node of selection.nodes)
    yield row([node.nodeId, node.name, kindOf(node), ...columns.map(({ of }) => of(node))]);
}

function* edgeRows(selection: Selection): Generator<string> {
  const columns = edgeColumns(selection);
  const fixed = ["ID", "From", "To", "Type", "Direction", "from_name", "to_name", "weight"];
  yield BYTE_ORDER_MARK + row([...fixed, ...columns.map(({ name }) => name)]);
  for (const memo of selection.memos()) {
    const direction = memo.symmetric ? "undirected" : "directed";
    const values = [weightOf(memo), ...columns.map(({ of }) => of(memo))];
    for (const { id, from, to } of edgesOf(memo)) {
      yield row([id, from.nodeId, to.nodeId, memo.label, direction, from.name, to.name, ...values]);
    }
  }
}

function* quoteRows(selection: Selection): Generator<string> {
  const about = ["memo_id", "label", "target_names", "quote", "title", "url", "page"];
  yield BYTE_ORDER_MARK +
    row([...about, "fodder_id", "quote_start", "quote_end", "text_sha256", "location", "licence"]);
  for (const { memoId, label, targets, citations } of selection.memos()) {
    const names = targets.map(({ name }) => name).join("|");
    for (const { quote, source, page = "", start, end, location = "" } of citations) {
      const proof = [source.fodderId, start, end, source.textSha256 ?? ""];
      yield row([
        memoId,
        label,
        names,
        quote,
        source.title,
        source.url,
        page,
        ...proof,
        location,
        source.licence ?? "",
      ]);
    }
  }
}

export const csv: FolderFormat = {
  passes: 2,
  files: (selection) => [
    { name: "nodes.csv", text: nodeRows(selection) },
    { name: "edges.csv", text: edgeRows(selection) },
    { name: "quotes.csv", text: quoteRows(selection) },
  ],
};
