import type { Settings } from "../config/settings.ts";
import { CorkboardError } from "../errors.ts";
import { isWebUrl } from "../text/url.ts";
import { attempt, nativeFor } from "./call.ts";
import type { SearchContext } from "./context.ts";
import { cooldownOf, describeCooldown } from "./ledger/cooldowns.ts";
import type { Trace } from "./results.ts";
import { candidatesFor, routeFor } from "./route.ts";

/** The hosted readers that the user has set up, in the order to try them. */
export function hostedReaders(settings: Settings): string[] {
  if (candidatesFor(settings, "contents").accounts.length === 0) return [];
  return routeFor(settings, "contents").accounts.map(({ name }) => name);
}

/**
 * One page through one hosted reader, within its budget. The caller checks that the address is not a private one.
 * The call's trace is added to `traces`.
 */
export async function readHosted(
  provider: string,
  url: string,
  context: SearchContext,
  traces: Trace[] = [],
): Promise<{ title?: string; markdown: string; url: string }> {
  const { accounts, skipped } = candidatesFor(context.settings, "contents", [provider]);
  const [account] = accounts;
  const offer = account?.provider.contents;
  if (!account || !offer)
    throw new CorkboardError("invalid_config", `${provider}: ${skipped[0]?.reason ?? "No such reader."}`);
  const cooldown = cooldownOf(account, "contents");
  if (cooldown) throw new CorkboardError("fetch_failed", `${provider} is resting. ${describeCooldown(cooldown)}`);
  const native = nativeFor(account, "contents");
  const { reply, trace } = await attempt(context, { account, capability: "contents", offer, request: { url }, native });
  traces.push(trace);
  if (reply)
    return { title: reply.title, markdown: reply.markdown, url: reply.url && isWebUrl(reply.url) ? reply.url : url };
  const code = trace.status === "over_cap" ? "budget_exceeded" : "fetch_failed";
  throw new CorkboardError(code, `${provider} (${trace.status}): ${trace.reason}`);
}
