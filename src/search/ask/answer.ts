import { z } from "zod";
import { codeOf, messageOf } from "../../errors.ts";
import type { Account } from "../account.ts";
import { allFinished } from "../all-finished.ts";
import { type CacheEntry, cacheEntryFor } from "../cache.ts";
import { attempt, nativeFor } from "../call.ts";
import { CitedLink, Queued, queueCitations, tidyCited } from "../citations.ts";
import type { SearchContext } from "../context.ts";
import { privacyRefusal } from "../privacy.ts";
import { Cited, type Offers } from "../provider.ts";
import { Panel, Trace } from "../results.ts";
import { allProvidersFailed, inTurn } from "../route.ts";
import { type AskRouteOptions, askRoute } from "./route.ts";

export const Answer = z.object({
  query: z.string(),
  provider: z.string().optional(),
  text: z.string().optional().describe("The provider's own prose, which is never evidence."),
  citations: z.array(CitedLink),
  panels: z.array(Panel).optional(),
  fodderIds: Queued,
  traces: z.array(Trace),
  error: z.string().optional().describe("Why there is no answer."),
});
export type Answer = z.infer<typeof Answer>;

async function answerOne(query: string, options: AskRouteOptions, context: SearchContext): Promise<Answer> {
  const { accounts, traces } = askRoute(context, "answer", options);
  const unanswered = (error: unknown): Answer => ({ query, citations: [], traces, error: messageOf(error) });
  const refusal = privacyRefusal(context, query, options.native);
  if (refusal) return unanswered(refusal);
  const answered = ({ name }: Account, { text, citations, panels }: Cited): Answer => {
    const fodderIds = options.queue && context.board ? queueCitations(context.board, citations) : undefined;
    return { query, provider: name, text, citations, panels, fodderIds, traces };
  };
  const cacheEntryOf = (account: Account): CacheEntry<Cited> => {
    const request = { answer: query, native: nativeFor(account, "answer", options.native) };
    return cacheEntryFor(account, Cited, request, options.fresh);
  };
  for (const account of accounts) {
    const cached = cacheEntryOf(account).read();
    if (!cached) continue;
    traces.push({ provider: account.name, status: "ok", ms: 0, cached: true });
    return answered(account, cached);
  }
  try {
    for (const { account, isLast } of inTurn(accounts, "answer", traces)) {
      const own = account.provider.answer as Offers["answer"];
      const offer: Offers["answer"] = { ...own, run: async (request, call) => tidyCited(await own.run(request, call)) };
      const native = nativeFor(account, "answer", options.native);
      const task = { account, offer, request: { query }, native, isLast };
      const { reply, trace } = await attempt(context, { ...task, capability: "answer" });
      traces.push(trace);
      if (!reply) continue;
      cacheEntryOf(account).write(reply);
      return answered(account, reply);
    }
  } catch (error) {
    if (codeOf(error) !== "cancelled") throw error;
    return unanswered(error);
  }
  return unanswered(allProvidersFailed("answer", traces));
}

/** One answer for each distinct question. One that fails has its `error`, and does not stop the others. */
export function answerAll(queries: string[], options: AskRouteOptions, context: SearchContext): Promise<Answer[]> {
  return allFinished([...new Set(queries)].map((query) => answerOne(query, options, context)));
}
