import { z } from "zod";
import type { Corkboard } from "../board/corkboard.ts";
import type { Capability, Mode, ProviderSettings, Tier } from "../config/sections/search.ts";
import type { Settings } from "../config/settings.ts";
import type { Cost, Failure, FailureKind } from "./failure.ts";
import type { Filters } from "./options.ts";
import { Panel, Sitelink } from "./results.ts";

export type { Cost };
export type Fields = Record<string, unknown>;

export interface WireRequest {
  method?: "GET" | "POST";
  headers?: Record<string, string>;
  query?: Fields;
  json?: Fields;
  form?: Fields;
}

export interface WireReply {
  /** The request's path, as the vendor documents it. */
  path: string;
  status: number;
  headers: Headers;
  text: string;
}

/** What an adapter works with. Its requests carry the key, go to `base_url` if set, and throw `Failure`. */
export interface Call {
  settings: Settings;
  config: ProviderSettings;
  board?: Corkboard;
  includePrivate: boolean;
  key?: string;
  /** The provider's own request fields, from the settings and the caller. */
  native: Fields;
  signal: AbortSignal;
  report(message: string): void;
  /** Sends `defaults`, then `native`, then `fields`, the later winning, and parses the reply as JSON. */
  get(url: string, fields: Fields, defaults?: Fields): Promise<unknown>;
  post(url: string, fields: Fields, defaults?: Fields): Promise<unknown>;
  /** Sends exactly what it is given. */
  send(url: string, request?: WireRequest): Promise<string>;
}

export type Setup = Pick<Call, "settings" | "config">;

export const ResultLink = z.object({
  url: z.string(),
  title: z.string().optional(),
  snippet: z.string().optional(),
  date: z.string().optional(),
  text: z.string().optional(),
  partialText: z.boolean().optional(),
  sitelinks: z.array(Sitelink).optional(),
});
export type ResultLink = z.infer<typeof ResultLink>;

export const Found = z.object({
  hits: z.array(ResultLink),
  panels: z.array(Panel).optional(),
  /** What had to be left out of the request after the provider refused it. */
  notHonoured: z.array(z.string()).optional(),
});
export type Found = z.infer<typeof Found>;

export const Cited = z.object({ text: z.string(), citations: z.array(ResultLink), panels: z.array(Panel).optional() });
export type Cited = z.infer<typeof Cited>;

export interface PageContents {
  title?: string;
  markdown: string;
  url?: string;
}

export type JobState = Cost &
  ({ state: "running" } | { state: "failed"; reason: string } | ({ state: "done" } & Cited));

export interface SearchRequest extends Filters {
  query: string;
  count: number;
  /** From 1. Above 1 only for an offer that is `paged`. */
  page: number;
}

export interface Offer<Request, Reply> {
  /** The list price of one call or, if it has a `ceiling`, what it usually costs. */
  usd?: number | ((request: Request, native: Fields, setup: Setup) => number);
  /** The most that a call can cost, where that is not known until the reply. It is reserved under every cap. */
  ceiling?(request: Request, native: Fields, setup: Setup): Cost;
  /** Native fields that lower the ceiling. They are tried in order when a cap has no room for it. */
  tighter?: Fields[];
  /** What one call takes from a balance. Default 1. */
  units?: number | ((request: Request, native: Fields) => number);
  /** For a call that needs longer than `search.timeout_s`. */
  timeoutS?: number;
  run(request: Request, call: Call): Promise<Reply & Cost>;
}

export interface SearchOffer extends Offer<SearchRequest, Found> {
  /** The filters that `run` passes on. Any other is left out of the request and reported as not honoured. */
  filters: (keyof Filters)[];
  /** Which of those it cannot take with these values. They are treated in the same way. */
  refuses?(filters: Filters): Partial<Record<keyof Filters, boolean>>;
  /** The most hits that one call gives. */
  maxCount: number;
  paged?: boolean;
}

/** `run` gives a job's `id` to `poll`. A provider that has no jobs has no `poll`, and `run` waits for the `report`. */
export interface ResearchOffer extends Offer<{ query: string }, { id?: string; report?: Cited }> {
  poll?(id: string, call: Call): Promise<JobState>;
  cancel?(id: string, call: Call): Promise<unknown>;
}

export interface Offers {
  search: SearchOffer;
  contents: Offer<{ url: string }, PageContents>;
  answer: Offer<{ query: string }, Cited>;
  research: ResearchOffer;
}

export interface Provider extends Partial<Offers> {
  name: string;
  tier: Tier;
  /** What its free plan covers, in a month or (tier "credit") in all. Once that is used, it ranks as paid. */
  allowance?: { calls: number } | { usd: number };
  /** What its balance is counted in. Default "calls". */
  unit?: "credits" | "tokens";
  key?: {
    variables: string[];
    /** Where the key goes. The default is `Authorization: Bearer`. */
    header?: string;
    parameter?: string;
    /** The value of the Authorization header, where it is not `Bearer KEY`. */
    authorization?(key: string): string;
    optional?: boolean;
    /** A published key that anyone may use, and so no secret. */
    shared?: string;
    /** The variable is usually set for some other program. */
    borrowed?: boolean;
    /** Another service whose `api_key` and `base_url` it uses while it has none of its own. */
    sharedWith?: string;
    /** Capabilities that are sold with a key of their own, in this variable or table of `providers`. */
    separate?: { capabilities: Capability[]; login: string; variable: string };
  };
  headers?: Record<string, string>;
  baseUrlVariable?: string;
  /** Requests a second that the vendor's own servers allow. */
  rps?: number;
  /** Wikimedia runs it, and counts the requests to all its sites together. This replaces `rps`. */
  wikimedia?: boolean;
  /** The modes in which it goes first in its tier or, for a specialist, is asked at all. */
  modes?: Mode[];
  /** It covers one kind of source, so it never stands in for a general search. */
  specialist?: boolean;
  /** Its index is small, so an empty result is not conclusive. */
  smallIndex?: boolean;
  /** It answers from this machine: nothing is sent, paid or cached. */
  local?: boolean;
  /** "no_storing": results stay off the disk. "show_only": nor are they fetched, or mixed with others. */
  terms?: "no_storing" | "show_only";
  /** What the user has still to set up, given whether they have a key and have asked for it by name. */
  needs?(
    setup: { config: ProviderSettings; baseUrl?: string; hasKey: boolean; chosen: boolean },
    capability: Capability,
  ): string | undefined;
  /** Detects this provider's own errors, on any status. If it returns undefined, the HTTP status decides. */
  classify?(reply: WireReply): FailureKind | Failure | undefined;
}
