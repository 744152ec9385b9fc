import { z } from "zod";
import { Capability, ProviderName } from "../../config/sections/search.ts";
import { CorkboardError } from "../../errors.ts";
import { endCooldowns } from "../../search/ledger/cooldowns.ts";
import { persistentLedger } from "../../search/ledger/database.ts";
import { balanceOf, setBalance } from "../../search/ledger/usage.ts";
import { PROVIDERS } from "../../search/registry.ts";
import { Trace } from "../../search/results.ts";
import { providerCalled } from "../../search/route.ts";
import { ordersOf, ProviderStatus, statusOf } from "../../search/status.ts";
import { testProvider } from "../../search/test-provider.ts";
import { dollars } from "../../text/printable.ts";
import { maxUsdField } from "../fields.ts";
import { defineOperation, isTheUser } from "../operation.ts";
import { nativeLines, renderProviders, statusLines } from "./providers-text.ts";
import { searchContextOf } from "./search-context.ts";

const provider = ProviderName.describe('A provider\'s name, such as "serper".');

export const providers = defineOperation({
  name: "providers",
  summary: "Show the search providers: their order, health and budgets, and what the others need. Sends nothing.",
  group: "web",
  tool: "triage",
  readOnly: true,
  input: z.strictObject({ provider: ProviderName.optional().describe("Only this one.") }),
  output: z.object({
    providers: z.array(ProviderStatus),
    order: z.record(Capability, z.array(z.string())).describe("Who is asked for each capability, best first."),
  }),
  cli: { positional: ["provider"] },
  async run(context, input) {
    const settings = await context.settings();
    const listed = input.provider ? [providerCalled(input.provider)] : PROVIDERS;
    return { providers: listed.map((each) => statusOf(each, settings)), order: ordersOf(settings) };
  },
  render: (output, input) =>
    input.provider
      ? [...statusLines(output.providers), ...nativeLines(input.provider)].join("\n")
      : renderProviders(output),
});

export const providersTest = defineOperation({
  name: "providers test",
  summary: "Try one provider with one real call, which may cost money. For the user it also ends the provider's rest.",
  group: "web",
  tool: "edit",
  input: z.strictObject({ provider, maxUsd: maxUsdField }),
  output: z.object({ ok: z.boolean(), trace: Trace }),
  cli: { positional: ["provider"] },
  async run(context, input) {
    if (isTheUser(context)) endCooldowns(input.provider);
    const trace = await testProvider(providerCalled(input.provider), await searchContextOf(context, input.maxUsd));
    return { ok: trace.status === "ok" || trace.status === "empty", trace };
  },
  render({ ok, trace: { provider: name, status, reason, ms, usd = 0 } }) {
    const verdict = ok ? `${name} works (${ms} ms).` : `${name} does not work (${status}): ${reason}`;
    return `${verdict}\nCost: ${dollars(usd)}.`;
  },
  failed: ({ ok }) => !ok,
});

export const providersBalance = defineOperation({
  name: "providers balance",
  summary: "Say how many calls, credits or tokens a provider has left. Only the user can raise or clear a balance.",
  group: "web",
  tool: "edit",
  input: z.strictObject({
    provider,
    units: z.number().nonnegative().optional().describe("What is left. Each call takes from it, down to none."),
    clear: z.boolean().optional().describe("Stop counting."),
  }),
  output: ProviderStatus,
  cli: { positional: ["provider", "units"] },
  async run(context, { provider: name, units, clear = false }) {
    if (clear === (units !== undefined)) throw new CorkboardError("invalid_input", "Give either `units` or `clear`.");
    const settings = await context.settings();
    persistentLedger().write(() => {
      const isRaised = (units ?? Number.POSITIVE_INFINITY) > (balanceOf(name) ?? Number.POSITIVE_INFINITY);
      if (isRaised && !isTheUser(context)) {
        throw new CorkboardError("forbidden", "Only the user can raise a balance, with `corkboard providers balance`.");
      }
      setBalance(name, units);
    });
    return statusOf(providerCalled(name), settings);
  },
  render: (status) => statusLines([status]).join("\n"),
});
