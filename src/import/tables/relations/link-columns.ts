import { addressOf } from "../../../read/tables/citations.ts";
import { textOf } from "../../../read/tables/table.ts";
import { type Column, lettersOf } from "../columns.ts";
import type { Table } from "../find-table.ts";
import { keyOf } from "../node-rows.ts";

const SAMPLE_ROWS = 200;
/** Headers of a link's words, the likeliest first. */
const LABELS = `kind link type relationtype relationshiptype connectiontype edgetype linktype relation relationship
  connection predicate interaction reltype label role position name`.split(/\s+/);
export const DIRECTION = /^(directed|undirected|mutual|mixed)$/i;
const ADDRESS = /^(urls?|link|doi|source|sourceurl|sourcelink|reference|references|citation|evidence)$/;
const FIELDS: [field: string, header: RegExp][] = [
  ["date", /^(date|when|year)$/],
  ["from", /^(from|since|start|startdate|startyear|datefrom|fromdate|began|appointed|appointedon)$/],
  ["until", /^(until|to|end|enddate|endyear|dateto|todate|ended|resigned|resignedon)$/],
  ["amount", /^(amount|sum)$/],
  ["share", /^(share|percent|percentage|stake)$/],
];

interface EndColumns {
  key: number;
  /** Where an end is an id, its name may stand beside it. -1 if it does not, as for `kind`. */
  name: number;
  kind: number;
}

/** What each column of an edge list is for, by position. */
export interface LinkColumns {
  ends: EndColumns[];
  labels: number[];
  directions: number[];
  addresses: number[];
  stance: number;
  /** Every column that may be a field of the memo, with the field's name. */
  fields: Map<number, string>;
}

export function linkColumns({ columns, rows }: Table): LinkColumns {
  const headers = columns.map(({ role, target }) => (role === "field" ? lettersOf(target) : ""));
  const sample = (at: number): string[] =>
    rows
      .slice(0, SAMPLE_ROWS)
      .map(({ cells }) => textOf(cells[at]))
      .filter(Boolean);
  const where = (test: (header: string, at: number) => boolean): number[] =>
    headers.flatMap((header, at) => (header && test(header, at) ? at : []));
  const ends = (["source", "target"] as const).map((role): EndColumns => {
    const key = columns.findIndex((column) => column.role === role);
    const stem = lettersOf(columns[key]?.target ?? "").replace(/(id|name)$/, "");
    const beside = (suffixes: string[]): number =>
      headers.findIndex((header) => suffixes.some((suffix) => [stem + suffix, role + suffix].includes(header)));
    return { key, name: beside(["name", "label"]), kind: beside(["kind", "type"]) };
  });
  const addresses = where(
    (header, at) => ADDRESS.test(header) && (/^(urls?|doi|sourceurl)$/.test(header) || sample(at).some(addressOf)),
  );
  const directions = where(
    (header, at) =>
      /^(type|direction)$/.test(header) &&
      sample(at).filter((cell) => DIRECTION.test(cell)).length * 2 > sample(at).length,
  );
  const labels = LABELS.flatMap((label) =>
    where((header, at) => header === label && ![...addresses, ...directions].includes(at)),
  );
  const stance = headers.findIndex(
    (header, at) => header === "stance" && sample(at).some((cell) => /^(stated|alleged|denied)$/i.test(cell)),
  );
  const used = [...ends.flatMap(({ name, kind }) => [name, kind]), ...addresses, stance];
  const fieldOf = (column: Column): string =>
    FIELDS.find(([, header]) => header.test(lettersOf(column.target)))?.[0] ?? keyOf(column, []);
  const fields = new Map<number, string>();
  for (const at of where((_header, at) => !used.includes(at))) {
    const column = columns[at] as Column;
    const isTaken = [...fields.values()].includes(fieldOf(column));
    fields.set(at, isTaken ? `${keyOf(column, [])}_${at + 1}` : fieldOf(column));
  }
  return { ends, labels, directions, addresses, stance, fields };
}
