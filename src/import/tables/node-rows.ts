import { Name } from "../../board/nodes.ts";
import type { Meta } from "../../board/records.ts";
import { type JsonSchema, kindsOf, variantFor, variantsOf } from "../../board/schema-shape.ts";
import { CorkboardError } from "../../errors.ts";
import { type Cell, type Row, textOf } from "../../read/tables/table.ts";
import { NOT_CALCULATED } from "../../read/tables/xlsx.ts";
import { isPlainObject } from "../../text/hash.ts";
import { oneLine } from "../../text/printable.ts";
import { validate } from "../../text/validate.ts";
import { type Column, isOwnExport, lettersOf } from "./columns.ts";
import type { Table } from "./find-table.ts";
import type { ImportOptions } from "./options.ts";
import { booleanOf, type ColumnFormat, detectFormat, jsonOf, listOf, NO_VALUE, typedValue } from "./values.ts";

export interface ImportedNode {
  number: number;
  name: string;
  nodeId?: string;
  aliases: string[];
  meta: Meta;
  qid?: string;
  private?: boolean;
}

interface Field {
  at: number;
  header: string;
  key: string;
  format: ColumnFormat;
}

const SHEET_ERROR = /^#(REF!|VALUE!|NAME\?|DIV\/0!|NUM!|NULL!|SPILL!)$/;
/** The apostrophe that our CSV export adds so that a spreadsheet does not run a cell as a formula. */
export const FORMULA_GUARD = /^'(?=[\s\p{Cc}]*[=+\-@＝＋－＠])/u;

function refuse(problem: string): never {
  throw new CorkboardError("invalid_input", problem);
}

/**
 * A column's meta key: the schema's spelling if it has one. Otherwise snake case, unless the header was mapped, starts
 * with "meta." or is camel case.
 */
export function keyOf({ target, header }: Column, known: string[]): string {
  const name = target.replace(/^meta\./, "");
  const inSchema = known.find((key) => key === name) ?? known.find((key) => lettersOf(key) === lettersOf(name));
  if (inSchema) return inSchema;
  const isDeliberate = name !== header || /^\p{Ll}+\p{Lu}\S*$/u.test(name);
  return isDeliberate ? name : name.toLowerCase().replace(/\s+/g, "_");
}

function fieldsOf(table: Table, schema: JsonSchema | undefined, options: ImportOptions): Field[] {
  const variants = schema ? variantsOf(schema) : [];
  const known = variants.flatMap((variant) => Object.keys(variant.properties ?? {}));
  const fields = table.columns.flatMap((column, at): Field[] => {
    if (column.role !== "field" || !column.header) return [];
    const seen = schema ? detectFormat(table.rows.map(({ cells }) => cells[at] ?? "")) : {};
    const decimal = options.decimal ?? seen.decimal ?? table.decimal;
    const format = { decimal, dateOrder: options.dateOrder ?? seen.dateOrder };
    return [{ at, header: column.header, key: keyOf(column, known), format }];
  });
  const twice = fields.find((field) => fields.some((other) => other !== field && other.key === field.key));
  if (twice && !isOwnExport(table.columns) && !table.isJson) {
    throw new CorkboardError("ambiguous", `Two of its columns are called "${twice.key}". Rename one.`);
  }
  const isClosed = schema && variants.every((variant) => variant.properties && !("additionalProperties" in variant));
  const unknown = fields.filter(
    ({ at, key }) => isClosed && !known.includes(key) && table.rows.some(({ cells }) => cells[at]),
  );
  if (unknown.length > 0) {
    const problem = `The node schema has no field for "${unknown.map(({ header }) => header).join('", "')}"`;
    const advice = `Add it to the schema, \`skip\` it, or \`map\` it to one of: ${[...new Set(known)].join(", ")}`;
    throw new CorkboardError("schema_mismatch", `${problem}. ${advice}.`);
  }
  // `kind` goes first, because it decides the other fields' types.
  return fields.sort((a, b) => Number(b.key === "kind") - Number(a.key === "kind"));
}

export function inColumn<Value>(header: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw error instanceof CorkboardError ? new CorkboardError(error.code, `in "${header}", ${error.message}`) : error;
  }
}

export function checkCells({ cells }: Row, columns: Column[]): void {
  for (const [at, cell] of cells.entries()) {
    const { header, role } = columns[at] ?? {};
    if (cell === "" || role === "skipped") continue;
    if (!header) {
      const advice = "Give the column a header, or put quotation marks around a cell that holds the separator";
      refuse(`"${oneLine(textOf(cell), 60)}" stands in column ${at + 1}, which has no header. ${advice}`);
    }
    if (cell === NOT_CALCULATED) refuse(`"${header}" is a formula with no value. Open the file and save it again`);
    if (SHEET_ERROR.test(textOf(cell))) refuse(`"${header}" holds the spreadsheet error ${textOf(cell)}`);
  }
}

export function schemaOfField(schema: JsonSchema, meta: Meta, key: string): JsonSchema {
  const kinds = key === "kind" ? variantsOf(schema).map(kindsOf) : [];
  if (kinds.length > 0 && kinds.every((each) => each.length > 0)) return { enum: kinds.flat() };
  const field = variantFor(schema, meta)?.properties?.[key] ?? {};
  return field.$ref ? { anyOf: variantsOf(field, schema) } : field;
}

/** Gives the function that reads one row of this table as a node. */
export function nodeReader(
  table: Table,
  schema: JsonSchema | undefined,
  options: ImportOptions,
): (row: Row) => ImportedNode {
  const { columns } = table;
  const fields = fieldsOf(table, schema, options);
  const isExport = isOwnExport(columns);
  const withKind = (meta: Meta): Meta => {
    if (meta.kind !== undefined || options.kind === undefined) return meta;
    return { kind: typedValue(options.kind, schema ? schemaOfField(schema, meta, "kind") : {}, {}), ...meta };
  };

  const metaOf = (cells: Cell[], whole: Cell | undefined): Meta => {
    const given = whole === undefined ? {} : inColumn("meta", () => jsonOf(whole));
    if (!isPlainObject(given)) refuse('"meta" must be a JSON object, such as {"kind": "person"}');
    let meta = withKind(given);
    for (const { at, header, key, format } of fields) {
      const cell = cells[at] ?? "";
      // An export repeats its meta in columns, as text. Use such a cell only if it was edited.
      if (cell === "" || (key in given && textOf({ value: given[key] }).trim() === textOf(cell))) continue;
      const plain = typeof cell === "string" || !table.isJson ? textOf(cell) : cell.value;
      const value = schema ? inColumn(header, () => typedValue(cell, schemaOfField(schema, meta, key), format)) : plain;
      if (value !== undefined && value !== "#N/A") meta = { ...meta, [key]: value };
    }
    return meta;
  };

  return (row) => {
    checkCells(row, columns);
    const cells = isExport ? row.cells.map((cell) => textOf(cell).replace(FORMULA_GUARD, "")) : row.cells;
    const all = (role: Column["role"]): Cell[] => cells.filter((cell, at) => cell !== "" && columns[at]?.role === role);
    const text = (role: Column["role"]): string | undefined =>
      all(role)
        .map(textOf)
        .find((each) => !NO_VALUE.test(each));
    const [name = `${text("given") ?? ""} ${text("family") ?? ""}`.trim()] = all("name");
    if (name === "" || name === "#N/A") refuse("it has no name");
    if (typeof name !== "string" && typeof name.value === "object") refuse("its name is not text");
    if (/\n.*[,;\t]/.test(textOf(name))) refuse('its name runs over several lines. Is a quotation mark (") left open?');
    const qid = text("qid")
      ?.replace(/^https?:.*\//, "")
      .toUpperCase();
    if (qid && !/^Q[1-9]\d*$/.test(qid)) refuse(`"${oneLine(qid, 60)}" is not a Wikidata id such as Q5679`);
    const aliases = all("aliases").flatMap((cell) => listOf(cell, isExport ? /\|/ : undefined).map(textOf));
    return {
      number: row.number,
      name: validate(Name, textOf(name), "its name"),
      nodeId: text("id"),
      aliases: aliases.filter((alias) => !NO_VALUE.test(alias)),
      meta: metaOf(cells, all("meta")[0]),
      qid,
      private: options.private || all("private").some((cell) => inColumn("private", () => booleanOf(cell))),
    };
  };
}
