import { Stance } from "../../../board/records.ts";
import { CorkboardError } from "../../../errors.ts";
import { addressOf } from "../../../read/tables/citations.ts";
import { type Entity, type Relation, recordLine } from "../../../read/tables/graph.ts";
import { type Cell, type Row, textOf } from "../../../read/tables/table.ts";
import { isPlainObject } from "../../../text/hash.ts";
import { oneLine } from "../../../text/printable.ts";
import { isOwnExport, lettersOf } from "../columns.ts";
import { impliedLabel } from "../end-columns.ts";
import type { Table } from "../find-table.ts";
import { checkCells, FORMULA_GUARD, inColumn, nodeReader } from "../node-rows.ts";
import type { ImportOptions } from "../options.ts";
import { Problems } from "../problems.ts";
import { type ColumnFormat, detectFormat, jsonOf, NO_VALUE, partialDateOf } from "../values.ts";
import { DIRECTION, type LinkColumns } from "./link-columns.ts";

const STILL_GOING = /^(present|current|now|ongoing|today|unknown|\?)$/i;

/** How a table writes its numbers and dates, as far as its cells and the options say. */
export function formatOf(table: Table, { fields }: LinkColumns, options: ImportOptions): ColumnFormat {
  const seen = (wanted: RegExp): ColumnFormat => {
    const places = [...fields].flatMap(([at, field]) => (wanted.test(field) ? at : []));
    const values = new Set<Cell>();
    for (const { cells } of places.length > 0 ? table.rows : []) for (const at of places) values.add(cells[at] ?? "");
    return detectFormat([...values]);
  };
  return {
    decimal: options.decimal ?? seen(/^(amount|share)$/).decimal ?? table.decimal,
    dateOrder: options.dateOrder ?? seen(/^(date|from|until)$/).dateOrder,
  };
}

/** Gives the function that reads one row of an edge list. `names` has the name for each id. */
export function linkReader(
  table: Table,
  layout: LinkColumns,
  names: Map<string, string>,
  format: ColumnFormat,
): (row: Row) => Relation[] {
  const { columns } = table;
  const [from = "", to = ""] = layout.ends.map(({ key }) => lettersOf(columns[key]?.header ?? ""));
  const metaAt = columns.findIndex(({ role }) => role === "meta");
  return ({ number, cells }) => {
    const row = { number, cells };
    checkCells(row, columns);
    const text = (at = -1): string => (NO_VALUE.test(textOf(row.cells[at])) ? "" : textOf(row.cells[at]));
    const ends = layout.ends.map(({ key, kind }) => {
      if (/\n.*[,;\t]/.test(text(key)))
        throw new CorkboardError("invalid_input", 'a name runs over several lines. Is a quotation mark (") left open?');
      if (text(key)) return { key: oneLine(text(key)), kind: text(kind).toLowerCase() || undefined };
      throw new CorkboardError("invalid_input", `"${columns[key]?.header}" is empty`);
    });
    const labelAt = layout.labels.find((at) => text(at) && !DIRECTION.test(text(at)));
    const fields: Record<string, Cell> = {};
    for (const [at, field] of layout.fields) {
      if (!text(at) || at === labelAt || (layout.directions.includes(at) && DIRECTION.test(text(at)))) continue;
      const cell = table.isJson || field === "amount" ? (row.cells[at] ?? "") : text(at);
      if (!/^(date|from|until)$/.test(field)) fields[field] = cell;
      else if (!STILL_GOING.test(text(at)))
        fields[field] = inColumn(columns[at]?.header ?? "", () => partialDateOf(text(at), format));
    }
    const meta = text(metaAt) ? inColumn("meta", () => jsonOf(row.cells[metaAt] ?? "")) : {};
    if (!isPlainObject(meta)) throw new CorkboardError("invalid_input", '"meta" must be a JSON object');
    for (const [field, value] of Object.entries(meta)) fields[field] ??= typeof value === "string" ? value : { value };
    const stance = Stance.safeParse(text(layout.stance).toLowerCase() || "stated").data;
    if (!stance) throw new CorkboardError("invalid_input", "its stance is not stated, alleged or denied");
    const shown = columns.map(({ header, role }, at): [string, string] => {
      const name = role === "source" || role === "target" ? names.get(text(at)) : undefined;
      return [header, role === "skipped" ? "" : name && name !== text(at) ? `${name} (${text(at)})` : text(at)];
    });
    const direction = layout.directions.map(text).find((cell) => DIRECTION.test(cell));
    const relation: Relation = {
      ...{ number: row.number, line: recordLine(shown), ends, fields, stance },
      label: oneLine(text(labelAt) || textOf(fields.kind), 200) || (impliedLabel(from, to) ?? ""),
      symmetric: /^(undirected|mutual)$/i.test(direction ?? "") || undefined,
      urls: layout.addresses
        .flatMap((at) => text(at).split(/[\s|]+|;(?=\s|http)/))
        .flatMap((part) => addressOf(part) ?? []),
    };
    // Kumu lists several elements in one cell.
    const keysOf = ({ key }: { key: string }): string[] =>
      names.has(key)
        ? [key]
        : key
            .split("|")
            .map((part) => part.trim())
            .filter(Boolean);
    const [firsts = [], seconds = []] = ends.map((end) => keysOf(end).map((key) => ({ ...end, key })));
    return firsts.flatMap((first) => seconds.map((second) => ({ ...relation, ends: [first, second] })));
  };
}

/** The nodes of an edge list that writes each end's name beside its id. */
export function entitiesBeside({ rows }: Table, { ends }: LinkColumns): Entity[] {
  const entities = new Map<string, Entity>();
  for (const { number, cells } of ends.every(({ name }) => name >= 0) ? rows : []) {
    for (const end of ends) {
      const [key = "", name, kind] = [end.key, end.name, end.kind].map((at) =>
        textOf(cells[at]).replace(FORMULA_GUARD, ""),
      );
      if (key && name && !entities.has(key))
        entities.set(key, {
          number,
          key,
          name,
          nodeId: key,
          aliases: [],
          fields: { kind: kind?.toLowerCase() || undefined },
        });
    }
  }
  return [...entities.values()];
}

/** The rows of a table of nodes that goes with an edge list. Gephi and Kumu call a node's kind its type. */
export function entitiesOf(table: Table, options: ImportOptions): Entity[] {
  const headers = table.columns.map(({ role, target }) => (role === "field" ? lettersOf(target) : role));
  const typeAt = headers.includes("kind")
    ? -1
    : headers.findIndex((header) => /^(type|elementtype|nodetype)$/.test(header));
  const columns = table.columns.map((column, at) => (at === typeAt ? { ...column, target: "kind" } : column));
  const read = nodeReader({ ...table, columns }, undefined, { ...options, kind: undefined, private: undefined });
  const [nameAt, idAt, addressAt] = ["name", "id", "address"].map((header) => headers.indexOf(header)) as [
    number,
    number,
    number,
  ];
  const problems = new Problems(table.unit);
  const entities = table.rows.flatMap(({ number, cells }, at): Entity[] => {
    // ICIJ's addresses have no name, and Gephi leaves the label empty where the id is the name.
    const standIn = cells[addressAt] || (/\p{L}/u.test(textOf(cells[idAt])) && cells[idAt]);
    const filled =
      cells[nameAt] || !standIn
        ? cells
        : columns.map((_, place) => (place === nameAt ? standIn : (cells[place] ?? "")));
    const row = problems.attempt(number, () => read({ number, cells: filled }));
    if (!row) return [];
    const { meta, nodeId, ...rest } = row;
    const fields =
      typeof meta.kind === "string" && !isOwnExport(columns) ? { ...meta, kind: meta.kind.toLowerCase() } : meta;
    const key = nodeId ?? (table.isJson ? `#${at}` : row.name);
    return [{ ...rest, key, fields, nodeId: nodeId === row.name && !isOwnExport(columns) ? undefined : nodeId }];
  });
  problems.throwIfAny();
  return entities;
}
