// Tries each provider that the user has set up against the real service. It spends real money, up to --max-usd.
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { Capability, PROVIDER_NAMES } from "../src/config/sections/search.ts";
import { loadSettings } from "../src/config/settings.ts";
import { messageOf } from "../src/errors.ts";
import { type Account, accountOf, whyUnusable } from "../src/search/account.ts";
import { attempt, isBlockedOffline, nativeFor, withCall } from "../src/search/call.ts";
import { endCooldowns } from "../src/search/ledger/cooldowns.ts";
import { tidyLinks } from "../src/search/links.ts";
import { lowestCeiling } from "../src/search/price.ts";
import type { Cited, Found, JobState, Offer, PageContents, ResearchOffer } from "../src/search/provider.ts";
import { PROVIDERS } from "../src/search/registry.ts";
import { dollars, plural, printable } from "../src/text/printable.ts";

const USAGE = "usage: npm run smoke:live -- [PROVIDER…] [--dry-run] [--research] [--max-usd 1]";
const QUESTION = { query: "How often is the bark of a cork oak harvested?" };
const REQUESTS = {
  search: { query: "cork", count: 3, page: 1 },
  contents: { url: "https://example.com/" },
  answer: QUESTION,
  research: QUESTION,
};
const POLL_EVERY_MS = 10_000;
const LONGEST_JOB_MS = 30 * 60_000;

interface Check {
  account: Account;
  capability: Capability;
}

function refuse(message: string): never {
  console.error(`${message}\n${USAGE}`);
  process.exit(2);
}

function readArguments(): { names: string[]; dryRun: boolean; research: boolean; maxUsd: number } {
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: {
        "dry-run": { type: "boolean", default: false },
        research: { type: "boolean", default: false },
        "max-usd": { type: "string", default: "1" },
      },
    });
    const unknown = positionals.find((name) => !PROVIDER_NAMES.includes(name));
    if (unknown) refuse(`There is no provider "${unknown}".`);
    const maxUsd = Number(values["max-usd"]);
    if (!(maxUsd >= 0)) refuse("--max-usd takes a number of dollars.");
    return { names: positionals, dryRun: values["dry-run"], research: values.research, maxUsd };
  } catch (error) {
    return refuse(messageOf(error));
  }
}

const { names, dryRun, research, maxUsd } = readArguments();
const settings = loadSettings();
const scope = { settings, callBudget: { usd: maxUsd } };

function taskOf({ account, capability }: Check) {
  const offer = account.provider[capability] as Offer<object, object>;
  return { account, capability, offer, request: REQUESTS[capability], native: nativeFor(account, capability) };
}

function mostUsd(check: Check): number {
  const { account, capability, offer, request, native } = taskOf(check);
  return lowestCeiling(account, capability, offer, request, native).usd;
}

async function reportOf(id: string, account: Account): Promise<Cited> {
  const offer = account.provider.research as ResearchOffer;
  for (const end = Date.now() + LONGEST_JOB_MS; Date.now() < end; await sleep(POLL_EVERY_MS)) {
    const job = await withCall(
      scope,
      { account, native: {}, ms: 60_000 },
      (call) => offer.poll?.(id, call) as Promise<JobState>,
    );
    if (job.state === "failed") throw new Error(job.reason);
    if (job.state === "done") return job;
  }
  throw new Error(`Job ${id} is still running.`);
}

/** What a good reply held. These requests all have answers, so a reply without any shows that we misread it. */
async function describeReply({ account, capability }: Check, reply: object): Promise<string> {
  if (capability === "contents") return plural((reply as PageContents).markdown.length, "character");
  const { id, report = reply } = reply as { id?: string; report?: Cited };
  const result = id ? await reportOf(id, account) : report;
  const links = await tidyLinks(capability === "search" ? (result as Found).hits : (result as Cited).citations);
  if (links.length === 0) throw new Error("The reply holds no link.");
  return plural(links.length, "link");
}

async function run(check: Check): Promise<{ ok: boolean; detail: string }> {
  endCooldowns(check.account.name);
  const { reply, trace } = await attempt(scope, taskOf(check));
  if (!reply) return { ok: false, detail: `${trace.status}: ${trace.reason}` };
  return describeReply(check, reply).then(
    (held) => ({ ok: true, detail: `${held}, ${trace.ms} ms` }),
    (error: unknown) => ({ ok: false, detail: messageOf(error) }),
  );
}

const label = ({ account, capability }: Check): string => `${account.name} ${capability}`.padEnd(28);
const accounts = PROVIDERS.filter(({ name, local }) => !local && (names.length === 0 || names.includes(name))).map(
  (provider) => accountOf(provider, settings),
);
const capabilities = Capability.options.filter((capability) => research || capability !== "research");
const checks = accounts
  .filter((account) => !isBlockedOffline(account))
  .flatMap((account) => capabilities.map((capability) => ({ account, capability })))
  .filter(({ account, capability }) => !whyUnusable(account, capability, names.length > 0));

const untried = accounts.filter((account) => !checks.some((check) => check.account === account));
if (untried.length > 0) console.log(`Not set up, or offline: ${untried.map(({ name }) => name).join(", ")}.\n`);
if (checks.length === 0) refuse("There is nothing to try. `corkboard providers` says what each provider needs.");
for (const check of checks) console.log(`${label(check)} up to ${dollars(mostUsd(check))}`);
const total = checks.reduce((sum, check) => sum + mostUsd(check), 0);
console.log(`\n${plural(checks.length, "call")} may cost ${dollars(total)} at list prices.`);
if (dryRun) process.exit(0);
if (total > maxUsd) refuse(`That is more than --max-usd (${dollars(maxUsd)}), so nothing was sent.`);

let failures = 0;
for (const check of checks) {
  const { ok, detail } = await run(check);
  if (!ok) failures++;
  console.log(`${ok ? "ok  " : "FAIL"} ${label(check)} ${printable(detail)}`);
}
console.log(
  `\n${checks.length - failures} of ${checks.length} work. Spent: ${dollars(maxUsd - scope.callBudget.usd)}.`,
);
process.exitCode = failures > 0 ? 1 : 0;
