import type { Settings } from "../../config/settings.ts";
import { messageOf } from "../../errors.ts";
import { accountOf, apiKeyOf } from "../../search/account.ts";
import { persistentLedger } from "../../search/ledger/database.ts";
import type { Provider } from "../../search/provider.ts";
import { PROVIDERS } from "../../search/registry.ts";
import { ordersOf, statusOf } from "../../search/status.ts";
import type { Finding } from "./check.ts";

async function checkKey(provider: Provider, settings: Settings): Promise<Finding | undefined> {
  const account = accountOf(provider, settings);
  const { name, config, hasKey } = account;
  const { state, reason } = statusOf(provider, settings);
  if (state === "off") return undefined;
  if (provider.key && config.api_key && !hasKey) {
    return ["problem", `providers.${name}.api_key names a variable that is not set.`];
  }
  const unreadable = await apiKeyOf(account).then(() => undefined, messageOf);
  if (unreadable) return ["problem", `${name}: ${unreadable}`];
  return state === "resting" || state === "over_budget" ? ["warning", `${name}: ${reason}`] : undefined;
}

/** Whether each search key can be read. A key's command is run, but no provider is asked. */
export async function searchKeys(settings: Settings): Promise<Finding> {
  persistentLedger();
  const found = await Promise.all(PROVIDERS.map((provider) => checkKey(provider, settings)));
  const findings = found.filter((finding) => finding !== undefined);
  if (ordersOf(settings).search.length === 0) findings.push(["warning", "No provider is left to search with."]);
  const keyed = PROVIDERS.filter((provider) => accountOf(provider, settings).hasKey).map(({ name }) => name);
  const summary = keyed.length > 0 ? `Set for ${keyed.join(", ")}. None was tried.` : "None, so search is keyless.";
  const worst = findings.find(([status]) => status === "problem") ?? findings[0];
  return [worst?.[0] ?? "ok", [...findings.map(([, detail]) => detail), summary].join(" ")];
}
