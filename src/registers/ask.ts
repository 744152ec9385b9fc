import { z } from "zod";
import type { Account } from "../search/account.ts";
import { cacheEntryFor } from "../search/cache.ts";
import { attempt } from "../search/call.ts";
import type { SearchContext } from "../search/context.ts";
import { Failure } from "../search/failure.ts";
import { parseJson } from "../search/json.ts";

import type { Call, Fields } from "../search/provider.ts";
import { jsonOf } from "../search/wire.ts";
import type { Ask } from "./register.ts";

const Body = z.object({ text: z.string().optional() });
type Body = z.infer<typeof Body>;

/** For a register's `classify`: the record is now at another path. */
export class Moved extends Failure {
  readonly location: string;

  constructor(location: string) {
    super("bad_request", "The record has moved more than once.");
    this.location = location;
  }
}

/** A missing record is an answer, and must not rest the register. */
async function bodyAt(call: Call, url: string, query: Fields, mayMove = true): Promise<Body> {
  try {
    return { text: await call.send(url, { query }) };
  } catch (error) {
    // Only the path is followed, so that the key goes to no other host.
    if (error instanceof Moved && mayMove)
      return bodyAt(call, new URL(url).origin + new URL(error.location, url).pathname, query, false);
    if (error instanceof Failure && (error.status === 404 || error.status === 410)) return {};
    throw error;
  }
}

/** Asks a register under the broker's privacy gate, cache, pace and budgets. `spent` adds up what that cost. */
export function askerFor(
  context: SearchContext,
  account: Account,
  options: { usd?: number; fresh?: boolean },
  spent: { usd: number },
): Ask {
  return async (url, query, schema) => {
    const request = { url, query: Object.values(query).join(" ") };

    const run = async (_request: unknown, call: Call): Promise<Body> => {
      const body = await bodyAt(call, url, query);
      if (body.text === undefined || schema.safeParse(jsonOf(body.text)).success) return body;
      throw new Failure("malformed", "Its reply is not what its API describes.");
    };
    const cacheEntry = cacheEntryFor(account, Body, { url, query }, options.fresh);
    let body = cacheEntry.read();
    if (!body) {
      const offer = { usd: options.usd, run };
      const { reply, failure, trace } = await attempt(context, {
        account,
        capability: "search",
        offer,
        request,
        native: {},
        isLast: true,
      });
      spent.usd += trace.usd ?? 0;
      if (!reply) throw failure ?? new Failure("busy", `It is resting. ${trace.reason}`);
      body = reply;
      cacheEntry.write(body);
    }
    if (body.text === undefined) return undefined;
    const parsed = schema.safeParse(parseJson(body.text));
    if (!parsed.success) throw new Failure("malformed", "Its cached reply is not what its API describes. Try `fresh`.");
    const parameters = new URLSearchParams(
      Object.entries(query).map(([name, value]) => [name, String(value)]),
    ).toString();
    return { url: parameters ? `${url}?${parameters}` : url, text: body.text, data: parsed.data };
  };
}
