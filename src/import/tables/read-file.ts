import { readFileSync, statSync } from "node:fs";
import { basename, extname } from "node:path";
import { CorkboardError, codeOf, messageOf } from "../../errors.ts";
import { MIB } from "../../read/limits.ts";
import { readBibtex } from "../../read/tables/bibtex.ts";
import { type BibliographyEntry, readRis } from "../../read/tables/citations.ts";
import { isFtmEntity, readFtm } from "../../read/tables/ftm.ts";
import { readGedcom } from "../../read/tables/gedcom.ts";
import type { Graph } from "../../read/tables/graph.ts";
import { itemsOf, type JsonItem, jsonRows, numbered, readJson } from "../../read/tables/json.ts";
import { graphLists } from "../../read/tables/json-graph.ts";
import { otherSortOf } from "../../read/tables/other-sorts.ts";
import { TABLE_LIMITS } from "../../read/tables/table.ts";
import { readVcards } from "../../read/tables/vcard.ts";
import { readXlsx } from "../../read/tables/xlsx.ts";
import { isZip } from "../../read/zip.ts";
import { isPlainObject } from "../../text/hash.ts";
import { oneLine } from "../../text/printable.ts";
import { columnsOf, findHeader, holdsLinks, holdsNames } from "./columns.ts";
import { decodeFile } from "./decode-file.ts";
import { type ReadFileOptions, readText, type Table, tableOf } from "./find-table.ts";

/** `nodes` is the other half of a file that holds a table of links and a table of nodes. */
type Content = { table: Table; nodes?: Table } | { references: BibliographyEntry[] } | { graph: Graph };

export type ImportFile = Content & { name: string; bytes: Buffer };

function readBytes(path: string): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new CorkboardError("unreadable", "It is not a file. Add a folder with `ingest`.");
    if (stats.size <= TABLE_LIMITS.fileBytes) return readFileSync(path);
    throw new CorkboardError(
      "too_large",
      `It is over ${TABLE_LIMITS.fileBytes / MIB} MiB, the limit of one import. Split it.`,
    );
  } catch (error) {
    if (error instanceof CorkboardError) throw error;
    if (codeOf(error) === "ENOENT") throw new CorkboardError("not_found", "There is no such file.");
    throw new CorkboardError("unreadable", `It cannot be read (${messageOf(error)}).`);
  }
}

function readWorkbook(bytes: Buffer, options: ReadFileOptions): Content {
  const all = readXlsx(bytes);
  const { sheet: wanted } = options;
  const named = all.find(({ name }) => name.toLowerCase() === wanted?.toLowerCase()) ?? all[Number(wanted) - 1];
  if (wanted !== undefined && !named) {
    const names = oneLine(all.map(({ name }) => name).join(", "), 300);
    throw new CorkboardError("invalid_input", `It has no sheet "${oneLine(wanted, 60)}". Its sheets are: ${names}.`);
  }
  const sheets = named ? [named] : all.filter(({ hidden }) => !hidden);
  const read = sheets.map(({ name, rows: unpack }) => {
    const rows = unpack();
    const { at, score } = findHeader(rows, options);
    const header = score > 0 ? rows[at] : undefined;
    return { name, rows, columns: header ? columnsOf(header, options) : [] };
  });
  const links = read.find(({ columns }) => holdsLinks(columns));
  const nodes = links && read.find(({ columns }) => holdsNames(columns));
  const chosen = links ?? read.find(({ columns }) => columns.length > 0) ?? read.find(({ rows }) => rows.length > 0);
  const used = [nodes?.name, chosen?.name].filter(Boolean);
  const others = oneLine(sheets.flatMap(({ name }) => (used.includes(name) ? [] : name)).join(", "), 300);
  if (others) options.notes.push(`Read the sheet "${used.join('" and "')}". Import another with \`sheet\`: ${others}.`);
  const table = { ...tableOf(chosen?.rows ?? [], "Row", options), sheet: all.length > 1 ? chosen?.name : undefined };
  return { table, nodes: nodes && tableOf(nodes.rows, "Row", options) };
}

/** CSL-JSON leaves out the fields that no work has, so a list of printed books has no column of addresses. */
function withAddress({ number, value }: JsonItem): JsonItem {
  const isWork =
    isPlainObject(value) && "title" in value && "type" in value && ("issued" in value || "author" in value);
  return isWork && !("name" in value || "url" in value)
    ? { number, value: { URL: null, ...value } }
    : { number, value };
}

function readJsonFile(text: string, options: ReadFileOptions): Content {
  if (!text.trim()) throw new CorkboardError("unreadable", "It is empty.");
  const json = readJson(text);
  const unit = "whole" in json ? "Item" : "Line";
  const table = (items: JsonItem[]): Table => {
    return { ...tableOf(jsonRows(items, unit), unit, options), isJson: true, decimal: "." };
  };
  const lists = "whole" in json ? graphLists(json.whole, options.notes) : undefined;
  const itemsIn = (): JsonItem[] => ("whole" in json ? numbered(itemsOf(json.whole, options.notes)) : json.lines);
  const items = lists ? numbered(lists.nodes) : itemsIn();
  if (isFtmEntity(items[0]?.value))
    return { graph: readFtm([...items, ...numbered(lists?.links ?? [])], unit, options.notes) };
  if (!lists) return { table: table(items.map(withAddress)) };
  return { table: table(numbered(lists.links)), nodes: items.length > 0 ? table(items) : undefined };
}

function contentOf(bytes: Buffer, extension: string, options: ReadFileOptions): Content {
  if (isZip(bytes)) return readWorkbook(bytes, options);
  const { notes } = options;
  const text = decodeFile(bytes, options.encoding, notes);
  const head = text.slice(0, 65_536);
  if (/^\.(json|jsonl|ndjson|ijson)$/.test(extension) || /^\s*(\{\s*"|\[\s*[{["])/.test(head))
    return readJsonFile(text, options);
  if (extension === ".ged" || /^\s*0\s+HEAD\s/.test(head)) return { graph: readGedcom(text, notes) };
  if (/^[ \t]*BEGIN:VCARD/im.test(head)) return { graph: readVcards(text, notes) };
  if (extension === ".bib" || /^[ \t]*@\w+\s*\{[^\s,]*,/m.test(head)) return { references: readBibtex(text, notes) };
  if (extension === ".ris" || /^TY {1,2}- /m.test(head)) return { references: readRis(text) };
  const other = /^\.(csv|tsv|tab)$/.test(extension) ? undefined : otherSortOf(text);
  if (other) throw new CorkboardError("unreadable", `It seems to be ${other}.`);
  return { table: readText(text, extension, options) };
}

/** Reads a file, detecting its format from its content and extension. */
export function readImportFile(path: string, options: ReadFileOptions): ImportFile {
  const bytes = readBytes(path);
  return { name: basename(path), bytes, ...contentOf(bytes, extname(path).toLowerCase(), options) };
}
