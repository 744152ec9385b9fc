import type { z } from "zod";
import type { Budget } from "../board/budget.ts";
import type { Corkboard } from "../board/corkboard.ts";
import type { OptionalStep } from "../config/sections/fetch.ts";
import type { Settings } from "../config/settings.ts";
import type { Reply, RequestOptions } from "../net/client.ts";
import type { CookieSession } from "./cookies.ts";
import type { Remedy } from "./problem.ts";

/** One page on its way through the chain. */
export interface PageFetch {
  url: string;
  settings: Settings;
  signal?: AbortSignal;
  timeoutMs: number;
  cookies: CookieSession;
  /** From a hook, for the page's own site. */
  headers: Record<string, string>;
  /** If true, the URL is never sent to an outside service. */
  private: boolean;
  /** Throws if robots.txt forbids an address that the page leads on to. */
  approve?: (url: string) => Promise<void>;
  /** Hosted readers are paid for from these. */
  board?: Corkboard;
  budget?: Budget;
  callBudget?: { usd: number };
}

/** What a step came back with. The gate decides whether it is the page. */
export interface Retrieved extends Reply {
  /** An API confirmed that this is the requested content, so wall detection is skipped. */
  vouched?: boolean;
  /** Metadata that came from outside the body. */
  facts?: { title?: string; author?: string; date?: string };
  snapshot?: { url: string; at?: string };
  note?: string;
}

export interface Step {
  /** Names it in traces, and is the `via` of what it gets. */
  name: string;
  /** Its name in fetch.skip_steps. */
  setting?: OptionalStep;
  /** The step is skipped after a failure that this remedy cannot help with. Absent: it is not tied to a remedy. */
  remedy?: Remedy;
  /** The step requests the page's own site, so its failure counts as the page's failure. */
  direct?: boolean;
  /** Copies of the page, best first. Throws when there is none. */
  get(pageFetch: PageFetch): AsyncIterable<Retrieved>;
}

/** Thrown by a step that cannot be tried. With `hint`, the message is appended to the page's failure reason. */
export class Skipped extends Error {
  readonly hint: boolean;

  constructor(reason: string, options: { hint?: boolean } = {}) {
    super(reason);
    this.hint = options.hint ?? false;
  }
}

export function maxBytesOf(settings: Settings): number {
  return Math.round(settings.fetch.max_mib * 2 ** 20);
}

/** The limits for every request made while fetching a page. */
export function limitsOf(
  pageFetch: PageFetch,
  purpose: "page" | "service",
): RequestOptions & { timeoutMs: number; maxBytes: number } {
  const { settings, signal, timeoutMs } = pageFetch;
  return { settings, purpose, signal, timeoutMs, maxBytes: maxBytesOf(settings) };
}

/** `limitsOf` for a request to the page's own site, plus its cookies and the robots.txt check on redirects. */
export function pageOptionsOf(pageFetch: PageFetch): ReturnType<typeof limitsOf> {
  return { ...limitsOf(pageFetch, "page"), cookies: pageFetch.cookies, beforeRedirect: pageFetch.approve };
}

/** Wraps text as a 200 reply. */
export function textReply(url: string, text: string, mediaType: string): Reply {
  const headers = new Headers({ "content-type": `${mediaType}; charset=utf-8` });
  return { url, status: 200, headers, body: Buffer.from(text) };
}

/** Parses a 200 reply's JSON with `schema`. Undefined for any other status or an invalid body. */
export function parseJsonReply<Value>(reply: Reply, schema: z.ZodType<Value>): Value | undefined {
  try {
    return reply.status === 200 ? schema.parse(JSON.parse(Buffer.from(reply.body).toString())) : undefined;
  } catch {
    return undefined;
  }
}
