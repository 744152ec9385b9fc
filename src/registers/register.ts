import type { z } from "zod";
import type { Node, Stance } from "../board/records.ts";
import type { RecordChoice } from "../board/registers.ts";
import type { Fields, Provider } from "../search/provider.ts";

/** What a register sent, as it came, and the address that was asked, with no key. */
export interface Reply<Data = unknown> {
  url: string;
  text: string;
  data: Data;
}

/** One request through the broker. Undefined if the register has no such record. Throws `Failure`. */
export type Ask = <Data>(url: string, query: Fields, schema: z.ZodType<Data>) => Promise<Reply<Data> | undefined>;

export interface Party {
  /** Its id in this register, if it has one. */
  id?: string;
  name: string;
  kind?: string;
}

/** One relation that a register lists. */
export interface Listing {
  from: Party;
  /** Reads from `from` to `to`. */
  label: string;
  to: Party;
  /** Such as `role`, `amount`, `date`, `from` and `until`. */
  fields?: Record<string, string | null | undefined>;
  /** More of the register's own words, for the quote. */
  remarks?: (string | false | null | undefined)[];
  /** The addresses that the register cites for it. */
  references?: string[];
  stance?: Stance;
  /** The register only repeats Wikipedia. */
  copied?: boolean;
  reply: Reply;
}

export interface RegisterRecord {
  /** Differs from the id asked for if the register has merged the two. */
  id: string;
  name: string;
  /** Its ids in other registers, by their names. */
  otherIds?: Record<string, string | undefined>;
  listings: Listing[];
  /** What was not read. */
  notes?: (string | false)[];
}

export interface Register {
  /** Its name, key, pace and errors, as the broker takes them. */
  provider: Provider;
  title: string;
  licence: string;
  /** What one search costs. */
  searchUsd?: number;
  id: RegExp;
  /** The fields of a node's meta that hold its id, as letters only. */
  idFields: string[];
  /** Whether it has records of such a node. */
  covers(node: Node): boolean;
  search(node: Node, ask: Ask): Promise<RecordChoice[]>;
  read(id: string, ask: Ask): Promise<RegisterRecord | undefined>;
}

/** The most pages of one list that are read for a record. */
export const MOST_PAGES = 5;

export function cutShort(what: string): string {
  return `Only the first ${MOST_PAGES} pages of its ${what} were read.`;
}

export function described(...facts: (string | number | false | null | undefined)[]): string {
  return facts.filter(Boolean).join(", ");
}

/** Whether a node may be a person, or an organisation. One of unknown kind may be either. */
export function mayBe(sort: "person" | "organization", { meta }: Node): boolean {
  const kind = String(meta.kind);
  if (/^(work|book|paper|concept|place|location|event|product)$/i.test(kind)) return false;
  return sort === "person"
    ? !/^(org|company|public|business|institution)/i.test(kind)
    : !/^(person|people|human|individual)$/i.test(kind);
}
