import { accountOf, whyUnusable } from "./account.ts";
import { attempt, nativeFor } from "./call.ts";
import type { SearchContext } from "./context.ts";
import type { Offer, Provider } from "./provider.ts";
import type { Trace } from "./results.ts";
import { skip } from "./route.ts";

const PROBES = {
  search: { query: "cork oak", count: 3, page: 1 },
  contents: { url: "https://example.com/" },
  answer: { query: "What is a cork oak?" },
};

/** One real call of the cheapest kind that the provider is set up for, within its budget. It never starts a job. */
export async function testProvider(provider: Provider, context: SearchContext): Promise<Trace> {
  const offered = (["search", "contents", "answer"] as const).filter((each) => provider[each]);
  const capability =
    offered.find((each) => !whyUnusable(accountOf(provider, context.settings, each), each, true)) ??
    offered[0] ??
    "search";
  const account = accountOf(provider, context.settings, capability);
  const obstacle = whyUnusable(account, capability, true);
  if (obstacle) return skip(account.name, obstacle);
  const request = PROBES[capability];
  const offer = provider[capability] as Offer<typeof request, object>;
  return (await attempt(context, { account, capability, offer, request, native: nativeFor(account, capability) }))
    .trace;
}
