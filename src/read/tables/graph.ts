import type { Cell } from "./table.ts";

/** A person or thing that a file describes. */
export interface Entity {
  /** Where the file has it. */
  number: number;
  /** What the file's relations call it. */
  key: string;
  name: string;
  aliases: string[];
  /** With its `kind`, if the file gives one. */
  fields: Record<string, unknown>;
  /** The id to give its node, if that is free. */
  nodeId?: string;
  qid?: string;
  private?: boolean;
  /** It has only a forename or a surname, by which nobody can be recognised. */
  isPartlyNamed?: boolean;
}

/** What one row or record says. */
export interface Relation {
  number: number;
  /** The record as one line of plain text, which its memo quotes. */
  line: string;
  /** Keys of entities, or else names or ids of nodes. */
  ends: { key: string; kind?: string }[];
  /** The file's words for it, which read from the first end to the second. */
  label: string;
  /** `date`, `from` and `until` are in ISO form. */
  fields: Record<string, Cell>;
  stance?: "stated" | "alleged" | "denied";
  symmetric?: boolean;
  /** Sources that the record cites. */
  urls?: string[];
  /** The memo as our own export wrote it. */
  exported?: { memoId: string; meta: Record<string, unknown>; lead: boolean };
}

export interface Graph {
  entities: Entity[];
  relations: Relation[];
  /** How messages label a position in this file. */
  unit: "Row" | "Line" | "Item";
}

/** "Heading: value" for each value that is not empty, so that a quote says what its cells mean. */
export function recordLine(values: [heading: string, value: string | undefined][]): string {
  const given = values.flatMap(([heading, value]) => (value ? `${heading}: ${value}` : []));
  return given.join("; ").replace(/\s+/g, " ");
}
