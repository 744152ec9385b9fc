import { z } from "zod";
import { Meta, Stance } from "../../../board/records.ts";
import { type Relation, recordLine } from "../../../read/tables/graph.ts";
import { type Row, textOf } from "../../../read/tables/table.ts";
import { validate } from "../../../text/validate.ts";
import type { Table } from "../find-table.ts";
import { FORMULA_GUARD, inColumn } from "../node-rows.ts";
import type { Problems } from "../problems.ts";
import { booleanOf, jsonOf } from "../values.ts";

/** A memo on one node, as the column `memos_json` of nodes.csv lists it. */
const LoneMemo = z.object({ memoId: z.string(), meta: Meta, stance: Stance, text: z.string() });
export type LoneMemo = z.infer<typeof LoneMemo>;

function cellsOf({ columns }: Table, { cells }: Row): (header: string) => string {
  return (header) =>
    textOf(cells[columns.findIndex((column) => column.header.toLowerCase() === header)]).replace(FORMULA_GUARD, "");
}

/** Whether this is the edges.csv that `export --format csv` writes. */
export function isOwnEdgeList({ columns }: Table): boolean {
  return ["from", "to", "memo_id", "standing", "meta"].every((name) =>
    columns.some(({ header }) => header.toLowerCase() === name),
  );
}

function exportedRow(table: Table, row: Row): Relation {
  const cell = cellsOf(table, row);
  const meta = validate(
    Meta,
    inColumn("meta", () => jsonOf(cell("meta"))),
    '"meta"',
  );
  // The columns repeat the meta as text, so one counts only where it was edited.
  for (const { header } of table.columns.filter((column) => /^(meta\..*|kind)$/.test(column.header))) {
    const [key, text] = [header.replace(/^meta\./, ""), cell(header.toLowerCase())];
    const isNumber = typeof meta[key] === "number";
    if (text && text !== textOf({ value: meta[key] }).trim().normalize("NFC").replaceAll("\u00a0", " "))
      meta[key] = isNumber && !Number.isNaN(Number(text)) ? Number(text) : text;
  }
  const details = Object.entries(meta).map(([key, value]): [string, string] => [
    key,
    key === "kind" ? "" : textOf({ value }),
  ]);
  const said = ["from_name", "to_name", "type"].map((header): [string, string] => [header, cell(header)]);
  return {
    number: row.number,
    line: recordLine([...said, ...details, ["evidence", cell("evidence")]]),
    ends: [{ key: cell("from") }, { key: cell("to") }],
    label: "",
    fields: {},
    stance: validate(Stance, cell("stance"), '"stance"'),
    symmetric: inColumn("symmetric", () => booleanOf(cell("symmetric"))),
    exported: { memoId: cell("memo_id"), meta, lead: inColumn("lead", () => booleanOf(cell("lead"))) },
  };
}

/** The memos of edges.csv, but the rejected. One on three or more nodes has a row for each pair. */
export function exportedMemos(table: Table, problems: Problems): { relations: Relation[]; rejected: number } {
  const memos = new Map<string, Relation>();
  const standing = table.rows.filter((row) => cellsOf(table, row)("standing") !== "rejected");
  for (const row of standing) {
    const relation = problems.attempt(row.number, () => exportedRow(table, row));
    const memoId = relation?.exported?.memoId || String(row.number);
    const first = memos.get(memoId);
    if (relation && !first) memos.set(memoId, relation);
    else if (relation && first) {
      const added = relation.ends.filter(({ key }) => !first.ends.some((end) => end.key === key));
      first.ends.push(...added);
      if (added.length > 0) first.line += `; also: ${cellsOf(table, row)("to_name")}`;
    }
  }
  return { relations: [...memos.values()], rejected: table.rows.length - standing.length };
}

/** The memos on single nodes that nodes.csv holds. */
export function loneMemos(table: Table, problems: Problems): Relation[] {
  return table.rows.flatMap((row) => {
    const cell = cellsOf(table, row);
    const read = (): LoneMemo[] => validate(z.array(LoneMemo), jsonOf(cell("memos_json") || "[]"), '"memos_json"');
    return (problems.attempt(row.number, read) ?? []).map(({ memoId, meta, stance, text }) => ({
      ...{ number: row.number, ends: [{ key: cell("id") }], label: "", fields: {}, stance, symmetric: false },
      line: recordLine([
        ["label", cell("label")],
        ["memo", text],
      ]),
      exported: { memoId, meta, lead: false },
    }));
  });
}
