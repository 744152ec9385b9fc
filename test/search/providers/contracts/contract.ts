import type { Capability } from "../../../../src/config/sections/search.ts";
import type { FailureKind } from "../../../../src/search/failure.ts";

/**
 * How we know a fact: from the vendor, from other people's clients, or not at all. A test of an unconfirmed one shows
 * only what we do if the guess is right.
 */
type Grade = "documented" | "reported" | "unconfirmed";

export interface Reply {
  status?: number;
  headers?: Record<string, string>;
  body: unknown;
}

/** `to` is the method and the vendor's address. `fields` are all that is sent, in the query, form or JSON body. */
export interface Sent {
  to: string;
  fields?: Record<string, unknown>;
  headers?: Record<string, string>;
}

type Signal = [grade: Grade, kind: FailureKind, status: number, body: unknown, headers?: Record<string, string>];

export interface Row {
  sent: Sent | Sent[];
  /** One body for each request. */
  reply: unknown;
  later?: unknown;
  /** What we must read from it. */
  read: unknown;
  /** Nothing found, a page without text, or an answer without words. */
  empty: Reply & { grade?: Grade; kind?: FailureKind };
  signals?: Signal[];
  /** The fields that FILTERS add to the request, and those that DATES do. */
  filtered?: Record<string, unknown>;
  dated?: Record<string, unknown>;
  /** Fields of this row that the vendor has not confirmed. */
  unconfirmed?: string[];
  poll?: { to: string; running: string[]; failed: string[]; done: unknown; later?: unknown };
  cancel?: string;
}

export interface Contract extends Partial<Record<Capability, Row>> {
  grade: Grade;
  variable?: string;
  env?: Record<string, string>;
  /** Sent with every request. */
  headers?: Record<string, string>;
  /** They hold for each of its capabilities. */
  signals?: Signal[];
}

export const KEY = "k3y-of-the/test";
export const BEARER = { authorization: `Bearer ${KEY}` };
export const QUERY = "cork oak";
export const COUNT = 5;
export const PAGE = "https://example.org/oak?part=2";
/** In a reply, stands for a loopback site on which every page but /dead exists. */
export const SITE = "{site}";
export const JOB = "job_1";

export const FILTERS = {
  recency: "week",
  domains: ["example.org"],
  excludeDomains: ["spam.example"],
  language: "pt",
  country: "br",
  news: true,
  pageText: true,
} as const;
export const DATES = { since: "2024-01-31", until: "2025-03-04" };
export const WITH_SITES = `${QUERY} site:example.org -site:spam.example`;

export const [url, title, snippet, date] = [PAGE, "The cork oak", "Its bark regrows.", "2024-05-06"];
export const HIT = { url, title, snippet };
export const DATED_HIT = { ...HIT, date };
export const markdown = "# The cork oak\n\nIts bark regrows in nine years.";
export const text = "Every nine years.";
export const CITED = { text, citations: [{ url, title }] };

export const asking = (words: string) => ({ asymmetricMatch: (sent: unknown) => String(sent).includes(words) });
