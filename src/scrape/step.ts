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
  /** Its address is never named to an outside service. */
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
  /** An API has said that this is the thing asked for, so it is no wall, whatever its words. */
  vouched?: boolean;
  /** What the source says of itself, outside the body. */
  facts?: { title?: string; author?: string; date?: string };
  snapshot?: { url: string; at?: string };
  note?: string;
}

export interface Step {
  /** Names it in traces, and is the `via` of what it gets. */
  name: string;
  /** Its name in fetch.skip_steps. */
  setting?: OptionalStep;
  /** It is tried only after a failure that this may help with. Absent: whatever went wrong. */
  remedy?: Remedy;
  /** It asks the page's own site, so what it finds wrong is the page's failure. */
  direct?: boolean;
  /** Copies of the page, best first. Throws when there is none. */
  get(job: PageFetch): AsyncIterable<Retrieved>;
}

/** Thrown by a step that cannot be tried. A `hint` joins the page's reason. */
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

/** The limits under which every request for a job is made. */
export function limitsOf(
  job: PageFetch,
  purpose: "page" | "service",
): RequestOptions & { timeoutMs: number; maxBytes: number } {
  const { settings, signal, timeoutMs } = job;
  return { settings, purpose, signal, timeoutMs, maxBytes: maxBytesOf(settings) };
}

/** The same for a request to a page's own site, which also gets its cookies and a say on redirects. */
export function pageOptionsOf(job: PageFetch): ReturnType<typeof limitsOf> {
  return { ...limitsOf(job, "page"), cookies: job.cookies, beforeRedirect: job.approve };
}

/** Text that did not come as a plain reply. */
export function textReply(url: string, text: string, mediaType: string): Reply {
  const headers = new Headers({ "content-type": `${mediaType}; charset=utf-8` });
  return { url, status: 200, headers, body: Buffer.from(text) };
}

/** A service's good reply as `schema` describes it, or nothing. */
export function parseJsonReply<Value>(reply: Reply, schema: z.ZodType<Value>): Value | undefined {
  try {
    return reply.status === 200 ? schema.parse(JSON.parse(Buffer.from(reply.body).toString())) : undefined;
  } catch {
    return undefined;
  }
}
