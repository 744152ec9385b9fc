import { CorkboardError } from "../../errors.ts";
import { cleanText, HEADER_WITHIN_ROWS, type Row, textOf } from "../../read/tables/table.ts";
import { foldName } from "../../text/fold.ts";
import { oneLine } from "../../text/printable.ts";
import { endColumns } from "./end-columns.ts";
import type { ImportOptions } from "./options.ts";

const ROLES = ["name", "aliases", "id", "qid", "private", "meta"] as const;
type Role = (typeof ROLES)[number] | "given" | "family" | "url" | "title" | "source" | "target" | "field" | "skipped";

/** Alternative headers for each role, likeliest first. Used when no column has the role's own name. */
const HEADER_SYNONYMS: [Role, string[]][] = [
  ["name", ["fullname", "names", "label"]],
  ["aliases", ["alias", "aka", "alsoknownas", "othernames"]],
  ["id", ["nodeid", "idid"]],
];
const NAME_PARTS: [Role, string[]][] = [
  ["given", ["firstname", "givenname"]],
  ["family", ["lastname", "familyname", "surname"]],
];
const SOURCE_ROLES: [Role, string[]][] = [
  ["url", ["url", "urls", "link", "doi"]],
  ["title", ["title"]],
];

export interface Column {
  /** As the file writes it. */
  header: string;
  /** As `map` renames it. */
  target: string;
  role: Role;
}

/** The form in which headers are compared: "Birth year", "birth_year" and "BIRTHYEAR" are one. */
export function lettersOf(header: string): string {
  return foldName(header).replace(/[^\p{L}\p{M}\p{N}]/gu, "");
}

/** Maps each normalized header to its new name, which is empty for a skipped column. */
function renamings({ map = [], skip = [] }: ImportOptions): Map<string, string> {
  const pairs = map.map((pair): [string, string] => {
    const at = pair.lastIndexOf("=");
    if (at > 0) return [lettersOf(pair.slice(0, at)), pair.slice(at + 1).trim()];
    throw new CorkboardError("invalid_input", `Write \`map\` as "COLUMN=FIELD", not "${oneLine(pair, 100)}".`);
  });
  return new Map([...pairs, ...skip.map((header): [string, string] => [lettersOf(header), ""])]);
}

function assign(columns: Column[], roles: [Role, string[]][]): void {
  for (const [role, headers] of roles) {
    const called = (header: string): Column[] =>
      columns.filter((column) => column.role === "field" && lettersOf(column.target) === header);
    const [column] = headers.flatMap(called);
    if (column && !hasRole(columns, role)) column.role = role;
  }
}

function hasRole(columns: Column[], role: Role): boolean {
  return columns.some((column) => column.role === role);
}

export function holdsNames(columns: Column[]): boolean {
  return hasRole(columns, "name") || (hasRole(columns, "given") && hasRole(columns, "family"));
}

export function holdsLinks(columns: Column[]): boolean {
  return hasRole(columns, "source");
}

/** Whether these are the columns of the nodes.csv that `export --format csv` writes. */
export function isOwnExport(columns: Column[]): boolean {
  return ["id", "label", "type", "memos", "meta"].every((name) => columns.some((c) => lettersOf(c.header) === name));
}

export function columnsOf(row: Row, options: ImportOptions): Column[] {
  const renamed = renamings(options);
  const columns = row.cells.map((cell): Column => {
    const header = oneLine(cleanText(textOf(cell)), 200);
    const target = renamed.get(lettersOf(header));
    const role = ROLES.find((name) => name === lettersOf(target ?? header)) ?? "field";
    return { header, target: target ?? header, role: target === "" ? "skipped" : role };
  });
  const headers = columns.map(({ role, target }) => (role === "skipped" ? "" : lettersOf(target)));
  const ends = endColumns(headers)?.map((at) => columns[at] as Column);
  const isChosen = ends?.every(({ header }) => renamed.has(lettersOf(header)));
  if (
    ends?.[0] &&
    ends[1] &&
    (isChosen || !headers.some((header) => /^(names?|fullname|lastname|surname)$/.test(header)))
  ) {
    for (const column of columns.filter(({ role }) => role === "name")) column.role = "field";
    [ends[0].role, ends[1].role] = ["source", "target"];
    return columns;
  }
  assign(columns, HEADER_SYNONYMS);
  if (!holdsNames(columns)) assign(columns, NAME_PARTS);
  if (!holdsNames(columns)) assign(columns, SOURCE_ROLES);
  for (const column of isOwnExport(columns) ? columns : []) {
    if (lettersOf(column.target) === "type") column.target = "kind";
    if (/^memos(json)?$/.test(lettersOf(column.target))) column.role = "skipped";
  }
  return columns;
}

/** The row that looks most like a header. Rows above it are a title. The score is 0 if there is none. */
export function findHeader(rows: Row[], options: ImportOptions): { at: number; score: number } {
  let best = { at: 0, score: 0 };
  for (const [at, row] of rows.slice(0, HEADER_WITHIN_ROWS).entries()) {
    const columns = columnsOf(row, options).filter(({ header }) => header);
    if (!holdsNames(columns) && !hasRole(columns, "url") && !holdsLinks(columns)) continue;
    const known = columns.filter(({ role }) => role !== "field").length;
    const score = 2 * known + Math.min(columns.length, 2) + Number(holdsNames(columns));
    if (score > best.score) best = { at, score };
  }
  return best;
}

export function headersOf(columns: Column[]): string {
  return oneLine(columns.map(({ header }) => header).join(", "), 400);
}

/** Refuses a `map` or `skip` that names no column. */
export function checkRenamings(columns: Column[], options: ImportOptions): void {
  const missing = [...renamings(options).keys()].find((name) => !columns.some((c) => lettersOf(c.header) === name));
  if (missing !== undefined) {
    throw new CorkboardError("invalid_input", `It has no column "${missing}". Its columns are: ${headersOf(columns)}.`);
  }
}

/** Refuses two columns for one thing. */
export function checkColumns(columns: Column[]): void {
  const single = columns.filter(
    ({ role, header }) => header && role !== "field" && role !== "skipped" && role !== "aliases",
  );
  const twice = single.find((column) => single.some((other) => other !== column && other.role === column.role));
  if (twice) {
    throw new CorkboardError(
      "ambiguous",
      `Two of its columns hold the ${twice.role}: ${headersOf(columns)}. Rename or \`skip\` one.`,
    );
  }
}
